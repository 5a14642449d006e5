import { CsvError, parse } from 'csv-parse/sync';
import { LIMITS } from '../../../../common/domain/limits.js';
import type { Contents } from '../../draft.js';
import { contentsOf, eachEntry, UnreadableError } from '../contents.js';
import { layoutOf } from './layout.js';
import { readRow } from './row.js';

const DELIMITERS = ['\t', ';', ',', '|'];
const SAMPLE_CHARS = 256 * 1024;
const SAMPLE_ROWS = 100;

interface Row {
  cells: string[];
  line: number;
}

/** Empty rows, comments and ruled lines such as `---|---`. */
const isBlank = (cells: string[]): boolean =>
  cells.every((cell) => /^[-:=]*$/.test(cell)) ||
  (/^# /.test(cells[0] ?? '') && !cells.slice(1).some((cell) => cell.includes('://')));

function rowsIn(text: string, delimiter: string, isSample: boolean): Row[] {
  const rows: Row[] = [];
  parse(isSample ? text.slice(0, SAMPLE_CHARS) : text, {
    delimiter,
    record_delimiter: '\n',
    relax_quotes: true,
    relax_column_count: true,
    ltrim: delimiter !== '\t',
    skip_records_with_empty_values: true,
    skip_empty_lines: true,
    skip_records_with_error: isSample,
    to: isSample ? SAMPLE_ROWS : -1,
    on_record(record, { lines }) {
      const cells = record.map((cell) => cell.trim());
      if (!isBlank(cells)) rows.push({ cells, line: lines });
      if (rows.length > 2 * LIMITS.importWatches) throw new UnreadableError('too-many');
      return null;
    },
  });
  return rows;
}

function allRowsIn(text: string, delimiter: string): Row[] {
  try {
    return rowsIn(text, delimiter, false);
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // An open quote runs to the end, so the fault lies after the last row that was read whole.
    const before = Buffer.from(text).subarray(0, Number(error.bytes)).toString();
    throw new UnreadableError('damaged', `line ${before.split('\n').length}`);
  }
}

/** CSV or TSV of two columns or more. One column is a list. */
export function readTable(file: string): Contents | undefined {
  // Excel's own first line, which names the delimiter.
  const [statement = '', stated] = /^"?sep=(.)"?[,;\t]*$/im.exec(file.slice(0, 100)) ?? [];
  const text = file.replace(statement, '');
  const tables = (stated ? [stated] : DELIMITERS).flatMap((delimiter) => {
    const sample = rowsIn(text, delimiter, true).map(({ cells }) => cells);
    const isSpaced = text.slice(0, SAMPLE_CHARS).includes(`${delimiter} `);
    const layout = layoutOf(
      sample,
      stated !== undefined || delimiter === '\t' || (isSpaced && delimiter === '|'),
    );
    return layout ? [{ delimiter, ...layout }] : [];
  });
  const [table] = tables.sort((a, b) => b.known - a.known);
  if (!table) return undefined;
  const rows = allRowsIn(text, table.delimiter).slice(table.above);
  return contentsOf(
    'CSV',
    eachEntry(rows, ({ cells, line }) => readRow(cells, table.columns, `line ${line}`)),
  );
}
