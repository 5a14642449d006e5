import { spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { HOSTILE } from '../../test/support/hostile.js';
import { pdf } from '../../test/support/pdf.js';
import { MAIN } from '../../test/support/program.js';
import { scratchFolder } from '../../test/support/wait.js';

const REPORT =
  'data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))';

/** One `pagebell check` of a file, in a process of its own. */
function measure(body: string | Buffer, selector?: string) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'page'), body);
  const args = [
    '--import',
    REPORT,
    MAIN,
    'check',
    join(folder, 'page'),
    '--json',
    ...(selector ? ['--selector', selector] : []),
  ];
  const { stdout, stderr } = spawnSync(process.execPath, args, {
    encoding: 'utf8',
    maxBuffer: 1e8,
  });
  rmSync(folder, { recursive: true });
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.trim().split('\n').at(-1)!);
  return {
    ms: (userCPUTime + systemCPUTime) / 1000,
    mib: maxRSS / 1024,
    outcome: JSON.parse(stdout).error?.code ?? 'read',
  };
}

const fill = (bytes: number, row: (n: number) => string) =>
  Array.from({ length: Math.ceil(bytes / row(1e4).length) }, (_, n) => row(n));
const PADDING = 'lorem ipsum dolor sit amet '.repeat(6);
const html = (bytes) =>
  `<!doctype html><ul>${fill(bytes, (n) => `<li class="row" title="${PADDING}"><a href="/${n}">Item ${n}</a></li>`).join('')}</ul>`;

const KINDS: Record<string, [(bytes: number) => string | Buffer, string?]> = {
  HTML: [html],
  'HTML, CSS': [html, 'ul > li:nth-child(7) a'],
  'HTML, XPath': [html, '//li/a[contains(., "1")]'],
  JSON: [
    (bytes) =>
      `[${fill(bytes, (n) => JSON.stringify({ id: n, price: n / 4, about: PADDING })).join()}]`,
    '$[*].price',
  ],
  feed: [
    (bytes) =>
      `<rss><channel>${fill(bytes, (n) => `<item><title>Item ${n}</title><link>/${n}</link><description>${PADDING.repeat(3)}</description></item>`).join('')}</channel></rss>`,
  ],
  PDF: [
    (bytes) =>
      pdf(Array(Math.ceil(bytes / 50_000)).fill([]), {
        stream: [
          Buffer.from(
            `BT /F1 9 Tf 50 700 Td (${PADDING}) Tj ET\n${'10 10 m 99 99 l S\n'.repeat(2760)}`,
          ),
          '',
        ],
      }),
  ],
};

/** Medians of three runs, minus the cost of a nearly empty page of the same kind. */
export async function growth() {
  return Object.entries(KINDS).map(([kind, [make, selector]]) => {
    const [none, small, large] = [2000, 1e6, 1e7].map((bytes) => {
      const body = make(bytes);
      return [1, 2, 3].map(() => measure(body, selector)).sort((a, b) => a.ms - b.ms)[1]!;
    }) as ReturnType<typeof measure>[];
    const pair = (key: 'ms' | 'mib') => {
      const [one, ten] = [small![key] - none![key], large![key] - none![key]];
      return `${Math.round(one)} → ${Math.round(ten)} (×${(ten / one).toFixed(1)})`;
    };
    return `${kind}, 1 MB → 10 MB: CPU ms ${pair('ms')}, MiB ${pair('mib')}, ${large!.outcome}`;
  });
}

export async function hostile() {
  return Object.entries(HOSTILE).map(([name, { body, selector }]) => {
    const { ms, mib, outcome } = measure(body(), selector);
    return `${name}: ${outcome} after ${(ms / 1000).toFixed(1)} s of CPU, at ${Math.round(mib)} MiB, whole process`;
  });
}
