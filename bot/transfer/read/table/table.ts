import { CsvError, parse } from 'csv-parse/sync';
import { LIMITS } from '../../../../common/domain/limits.js';
import { tidyLine, tidyLines } from '../../../../common/domain/text.js';
import type { Contents, Draft } from '../../draft.js';
import { contentsOf, eachEntry, UnreadableError, type Entry } from '../contents.js';
import { headerLines } from '../fields.js';
import { isPortable, textOrPattern } from '../ignore-rules.js';
import { unionOf } from '../selectors.js';
import { isAddress, type Column } from './columns.js';
import { intervalIn } from './interval.js';
import { layoutOf } from './layout.js';

const linesIn = (cell: string): string[] =>
  cell
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);

/** The settings that a cell adds to a draft, or undefined if it cannot be imported. */
function settingIn(
  cell: string,
  { role, unitMs }: Column,
  draft: Draft,
): Partial<Draft> | undefined {
  switch (role) {
    case 'url':
      return { url: cell };
    case 'name':
      return draft.name ? undefined : { name: tidyLine(cell) };
    case 'selector': {
      const selector = unionOf([...linesIn(draft.selector ?? ''), ...linesIn(cell)]);
      return selector ? { selector } : undefined;
    }
    case 'tags':
      return { tags: [...(draft.tags ?? []), ...cell.split(/[,;\n]|\s(?=#)/)] };
    case 'exclude':
      return { exclude: [...(draft.exclude ?? []), ...linesIn(cell)] };
    case 'ignore': {
      const lines = tidyLines(cell);
      if (!lines.every(isPortable)) return undefined;
      const rules = lines.map((line) => [textOrPattern(line)]);
      return { ignored: [...(draft.ignored ?? []), ...rules] };
    }
    case 'interval': {
      const intervalMs = intervalIn(tidyLine(cell), unitMs);
      return intervalMs && !draft.intervalMs ? { intervalMs } : undefined;
    }
    case 'headers': {
      const headers = headerLines(cell);
      return headers.length === linesIn(cell).length ? { headers } : undefined;
    }
    case undefined:
      return undefined;
  }
}

function readRow(cells: string[], columns: Column[], place: string): Entry {
  // Extra cells mean that an unquoted delimiter shifted the row, so no cell can be trusted.
  if (cells.slice(columns.length).some(Boolean)) return { name: place, why: 'malformed' };
  const draft: Draft = { url: '' };
  const lost: string[] = [];
  for (const [at, column] of columns.entries()) {
    const cell = cells[at];
    const setting = cell ? settingIn(cell, column, draft) : {};
    if (setting) Object.assign(draft, setting);
    else lost.push(column.label);
  }
  const url = tidyLine(draft.url);
  const isLink = isAddress(url) || /^\w+:\/\//.test(url);
  return isLink ? { ...draft, url, lost } : { name: draft.name ?? place, why: 'no-address' };
}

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
    // An unclosed quote runs to the end of the file, so report the line after the last complete
    // row.
    const before = Buffer.from(text).subarray(0, Number(error.bytes)).toString();
    throw new UnreadableError('damaged', `line ${before.split('\n').length}`);
  }
}

/** CSV or TSV of two columns or more. One column is a list. */
export function readTable(file: string): Contents | undefined {
  // Excel may write a first line such as `sep=;` to name the delimiter.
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
