import { failed } from '../../common/check/failure.js';
import type { Result } from '../../common/check/reading.js';
import type { Selection } from '../../common/check/request.js';
import { LIMITS } from '../../common/limits.js';
import { tidyLine } from '../../common/text.js';
import { FailureError } from '../fetch/transport-failure.js';
import { decode } from './decode.js';
import { openHtml } from './html/html-reader.js';
import type { Page } from './page.js';

function open(page: Page): (selection: Selection) => Result {
  const source = decode(page);
  const type = page.contentType?.toLowerCase() ?? '';
  const isMarkup =
    type.includes('html') || (!type.startsWith('text/plain') && /^\s*</.test(source));
  if (isMarkup) return openHtml(source);
  if (source.includes('\0')) return () => failed('unreadable');

  const text = source
    .split(/\r\n?|\n/)
    .map(tidyLine)
    .filter(Boolean)
    .join('\n');
  return ({ selector }) =>
    selector === null
      ? { type: 'reading', reading: { kind: 'text', title: '', text } }
      : failed('no-match', { detail: selector });
}

function withinLimits(result: Result, { selector }: Selection): Result {
  if (result.type === 'failure') return result;
  const { text } = result.reading;
  // A blank page is a fault. A picked part that is empty (no slots today) is worth watching.
  if (text === '' && selector === null) return failed('no-text');
  return Buffer.byteLength(text) > LIMITS.textBytes ? failed('text-too-long') : result;
}

/** What each selection sees on a page. The page is parsed once for all of them. */
export function read(page: Page, selections: Selection[]): Result[] {
  try {
    const select = open(page);
    return selections.map((selection) => withinLimits(select(selection), selection));
  } catch (error) {
    if (error instanceof FailureError) return selections.map(() => error.result);
    throw error;
  }
}
