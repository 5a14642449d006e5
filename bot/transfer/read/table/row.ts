import { tidyLine, tidyLines } from '../../../../common/domain/text.js';
import type { Draft } from '../../draft.js';
import type { Entry } from '../contents.js';
import { headerLines } from '../fields.js';
import { textOrPattern } from '../ignore-rules.js';
import { unionOf } from '../selectors.js';
import { isAddress, type Column } from './columns.js';
import { intervalIn } from './interval.js';

const linesIn = (cell: string): string[] =>
  cell
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);

/** What a cell adds to a draft. Undefined if it does not carry over. */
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
    case 'exclude':
      return { exclude: [...(draft.exclude ?? []), ...linesIn(cell)] };
    case 'ignore': {
      const rules = tidyLines(cell).map((line) => [textOrPattern(line)]);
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

export function readRow(cells: string[], columns: Column[], place: string): Entry {
  // A delimiter that was not quoted has moved the cells, so none of them can be trusted.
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
