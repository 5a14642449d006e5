import { NOT_TEXT, runOnce } from './run-once.js';

export const urlwatch = runOnce({
  name: 'urlwatch',
  setup: 'filters re.sub (scripts, styles, comments) and html2text re; diffs to a file',
  config: () => ({
    display: { new: false },
    report: { stdout: { color: false } },
    job_defaults: { url: { filter: [{ 're.sub': NOT_TEXT }, { html2text: 're' }] } },
  }),
  args: ['--cache', './cache.db'],
  jobs: { noisy: 900, identical: 900, changing: 450, live: 450, tls: 450, slow: 180 },
});

/** The method that its manual recommends for page text, which parses the page as Pagebell does. */
export const urlwatchParsing = runOnce({
  name: 'urlwatch',
  setup: 'filters css (body, without scripts and styles) and html2text re; diffs to a file',
  config: () => ({
    display: { new: false },
    report: { stdout: { color: false } },
    job_defaults: {
      url: {
        filter: [{ css: { selector: 'body', exclude: 'script, style' } }, { html2text: 're' }],
      },
    },
  }),
  args: ['--cache', './cache.db'],
  jobs: { noisy: 450, identical: 360, changing: 270, live: 340, tls: 450, slow: 180 },
});
