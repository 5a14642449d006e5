import { read } from '../../crawler/read/read.js';

const title = (n: number) => `<a href="/items/${n}">Oak table with ${n} drawers</a>`;

/** What comes before the items, and one item. */
const LAYOUTS: Record<string, [string, (n: number) => string]> = {
  cards: ['<div>', (n) => `<div class="card"><h3>${title(n)}</h3><p>€${n}.50</p></div>`],
  rows: [
    '<table>',
    (n) => `<tr><td>${title(n)}<td>3 May 2027<td><a href="/users/${n % 9}">Ann</a>`,
  ],
  'rows with no links': ['<table>', (n) => `<tr><td>Station ${n}<td>Open<td>${n} mm`],
  'two siblings each': ['<dl>', (n) => `<dt>${title(n)}<dd>Lisbon, 3 May 2027`],
  'all on one line': ['<div>', (n) => `<span class="card">${title(n)} <b>€${n}</b></span> `],
};

async function timeToRead(html: string) {
  const page = { url: 'https://site.test/', contentType: 'text/html', body: Buffer.from(html) };
  let [ms, items] = [Infinity, 0];
  for (let run = 0; run < 3; run++) {
    const before = process.cpuUsage();
    const [result] = await read(page, [{ selector: null, asText: true }]);
    const { user, system } = process.cpuUsage(before);
    ms = Math.min(ms, (user + system) / 1000);
    items = (result?.type === 'reading' && result.reading.list?.items.length) || 0;
  }
  return `${items} items in ${ms.toFixed(0)} ms`;
}

/** The CPU time to read a list of 1,000 items and one of 10,000, as the best of three runs. */
export async function listGrowth() {
  const lines: string[] = [];
  for (const [name, [start, item]] of Object.entries(LAYOUTS)) {
    const pageOf = (length: number) =>
      `<!doctype html><h1>Tables</h1>${start}${Array.from({ length }, (_, n) => item(n + 1)).join('')}`;
    const large = await timeToRead(pageOf(10_000));
    lines.push(`${name}: ${await timeToRead(pageOf(1000))}, ${large}`);
  }
  return lines;
}
