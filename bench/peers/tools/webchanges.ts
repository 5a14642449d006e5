import { NOT_TEXT, runOnce } from './run-once.js';

export const webchanges = runOnce({
  name: 'webchanges',
  setup:
    'filters re.sub (scripts, styles, comments) and html2text strip_tags; ssl_no_verify over HTTP; ' +
    'textfiles database; no version check; diffs to a file',
  config: (isSecure) => ({
    version_check: { enabled: false },
    display: { new: false },
    report: { stdout: { color: false } },
    // Faster than its default, sqlite3.
    database: { engine: 'textfiles' },
    job_defaults: {
      url: {
        // Otherwise it loads the root certificates for every job, even for plain HTTP.
        ssl_no_verify: !isSecure,
        filters: [{ 're.sub': NOT_TEXT }, { html2text: 'strip_tags' }],
      },
    },
  }),
  args: ['--database', './snapshots.db'],
  jobs: { noisy: 450, identical: 450, changing: 450, live: 450, tls: 450, slow: 90 },
});
