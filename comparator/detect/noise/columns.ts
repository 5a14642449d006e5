/** Finds the column of each changed cell in a table row. */

const BETWEEN_CELLS = ' | ';

export interface Cell {
  /** The name of its column. */
  column: string;
  before: string;
  after: string;
}

/** For each line, the nearest row at or above it that has no digits, which is taken for its table's header. */
export function headersOf(lines: string[]): string[] {
  let header = '';
  return lines.map((line) => {
    if (line.includes(BETWEEN_CELLS) && !/\d/.test(line)) header = line;
    return header;
  });
}

/** Undefined unless both rows have a cell for each column of the header. */
export function changedCells(before: string, after: string, header: string): Cell[] | undefined {
  const [columns = [], was = [], is = []] = [header, before, after].map((row) =>
    row.split(BETWEEN_CELLS),
  );
  if (columns.length < 2 || was.length !== columns.length || is.length !== columns.length)
    return undefined;
  return columns
    .map((column, at) => ({ column, before: was[at] ?? '', after: is[at] ?? '' }))
    .filter((cell) => cell.before !== cell.after);
}

/** One cell has emptied and another has been filled, as when a shift moves from Monday to Tuesday. */
export function hasMovedCell(before: string, after: string): boolean {
  const [was = [], is = []] = [before, after].map((row) =>
    row.split('|').map((cell) => cell.trim() !== ''),
  );
  return was.some((full, at) => full && !is[at]) && is.some((full, at) => full && !was[at]);
}
