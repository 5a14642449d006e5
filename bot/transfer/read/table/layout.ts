import { columnNamed, isAddress, roleByContent, type Column } from './columns.js';

interface ColumnLayout {
  columns: Column[];
  /** How many rows of titles and header come before the first watch. */
  above: number;
  /** How many of the header's names are known. */
  known: number;
}

const filled = (row: string[]): number => row.filter(Boolean).length;
const knownIn = (row: string[]): number => row.filter((cell) => columnNamed(cell).role).length;
const bestOf = (scores: number[]): number => scores.indexOf(Math.max(...scores));
/** A name may look like a bare site, as "Booking.com" does. */
const addressScore = (cell = ''): number => (isAddress(cell) ? (cell.includes('/') ? 3 : 1) : 0);

/**
 * Whether the delimiter really ends the URL. It may be part of it, like the comma in `/@51.5,-0.1`.
 */
function isCutAfterAddress(rows: string[][]): boolean {
  const isSurely = ([url = '', next = '']: string[]): boolean =>
    next === '' || /^\p{L}.*\s/u.test(next) || !/[^/]\/(?!\/)|\?/.test(url);
  const cut = rows.filter((row) => row.length > 1);
  if (cut.length <= rows.length / 2) return false;
  const sites = new Set(cut.map(([url = '']) => url.replace(/(?<=[^/])\/(?!\/).*/, '')));
  const areNames = cut.every(([, next = '']) => /^[\p{Lu}\p{Lo}][\p{L}\d-]*$/u.test(next));
  return cut.some(isSurely) || (areNames && sites.size > 1);
}

function headerAt(rows: string[][], first: number): number {
  const scores = rows.slice(0, first).map((row) => (filled(row) > 1 ? knownIn(row) : 0));
  if (scores.some(Boolean)) return scores.lastIndexOf(Math.max(...scores));
  const [before = [], row = []] = [rows[first - 1], rows[first]];
  return filled(before) > 1 && before.length === row.length ? first - 1 : -1;
}

/**
 * Infers the columns from the first rows. Returns undefined if they are not a table of URLs.
 * `isSurelyCut` means that the delimiter cannot be part of a URL, as with a tab.
 */
export function layoutOf(rows: string[][], isSurelyCut: boolean): ColumnLayout | undefined {
  const firstAddress = rows.findIndex((row) => row.some(isAddress));
  const first = firstAddress < 0 ? rows.length : firstAddress;
  const at = headerAt(rows, first);
  const header = rows[at]?.map(columnNamed) ?? [];
  const known = header.filter(({ role }) => role).length;
  const body = rows.slice(at < 0 ? first : at + 1);
  const width = at < 0 ? Math.max(0, ...body.map((row) => row.length)) : header.length;
  const cells = Array.from({ length: width }, (_, index) => body.map((row) => row[index] ?? ''));

  const scores = cells.map((column) => column.reduce((sum, cell) => sum + addressScore(cell), 0));
  const isNamed = header.some(({ role }) => role === 'url');
  const urlAt = bestOf(
    scores.map((score, index) => {
      // Prefer the column named "URL", even if a column of image URLs has more entries.
      return header[index]?.role === 'url' ? 1000 * score + 0.5 : score;
    }),
  );
  if (!isNamed || known < 2) {
    const linked = body.filter((row) => isAddress(row[urlAt] ?? ''));
    if (width < 2 || linked.length <= body.length / 2) return undefined;
    if (linked.some((row) => row.slice(0, urlAt).some((cell) => cell.includes('://'))))
      return undefined;
    if (known === 0 && urlAt === 0 && !isSurelyCut && !isCutAfterAddress(linked)) return undefined;
  }

  const columns = cells.map((column, index): Column => {
    const { label, role, unitMs } = header[index] ?? {};
    const other = known > 0 ? role : roleByContent(column);
    return {
      label: label || `column ${index + 1}`,
      role: index === urlAt ? 'url' : other === 'url' ? undefined : other,
      unitMs,
    };
  });
  return { columns, above: rows.length - body.length, known };
}
