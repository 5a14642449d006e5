import type { Series } from '../../common/models/series.js';

/** A spreadsheet would run a cell that starts like a formula, so such a one gets an apostrophe. */
const textCell = (text: string): string =>
  `"${text.replace(/^(?=\s*[=+\-@＝＋－＠])/, "'").replaceAll('"', '""')}"`;

/** An unknown value is an empty cell. The byte-order mark tells Excel that it is UTF-8. */
export function seriesCsv(name: string, { points, currency }: Series): Buffer {
  const rows = points.map(([at, value, inStock]) =>
    [new Date(at).toISOString(), value, currency, inStock, textCell(name)].join(),
  );
  return Buffer.from(`\uFEFF${['time,value,currency,in_stock,name', ...rows].join('\r\n')}\r\n`);
}
