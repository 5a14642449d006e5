import { guessedEncoding } from '../../common/check/decode.js';
import { failed, FailureError } from '../../common/check/failure.js';
import { seen, type Result } from '../../common/check/reading.js';
import type { Task } from '../../common/check/request.js';
import { selectorProblem } from '../../common/check/selector-problem.js';
import { LIMITS } from '../../common/limits.js';
import { readBinary } from './binary.js';
import { readFeed } from './feed.js';
import { readHtml } from './html/reader.js';
import { readJsonFeed } from './json-feed.js';
import { readJson } from './json/reader.js';
import type { Page } from './page.js';
import { readPdf } from './pdf.js';
import { Source, type Reader, type Select } from './source.js';
import { readText } from './text.js';
import { readXml } from './xml/reader.js';

/** The first that knows the page gets it. What none of them knows is plain text. */
const READERS: Reader[] = [
  readPdf,
  readBinary,
  readJsonFeed,
  readJson,
  readFeed,
  readXml,
  readHtml,
];

async function open(source: Source): Promise<Select> {
  for (const reader of READERS) {
    const select = await reader(source);
    if (select) return select;
  }
  return readText(source);
}

function readOne(select: Select, selection: Task): Result {
  const { selector, exclude = [] } = selection;
  const detail = [selector ?? [], exclude].flat().find(selectorProblem);
  if (detail !== undefined) return failed('bad-selector', { detail });

  const result = select(selection);
  if (result.type === 'failure') return result;
  const { text, items, choices } = result.reading;
  if (selection.search) return choices ? result : failed('no-parts');
  // A blank page is a fault. A picked part that is empty (no slots today) is worth watching.
  if (text === '' && selector === null && !items) return failed('no-text');
  const size = Buffer.byteLength(text);
  const itemsSize = items ? Buffer.byteLength(JSON.stringify(items)) : 0;
  return size > LIMITS.textBytes || itemsSize > 3 * LIMITS.textBytes
    ? failed('text-too-long')
    : result;
}

function noteGuess(result: Result, page: Page): Result {
  if (result.type === 'failure' || ['pdf', 'binary'].includes(result.reading.kind)) return result;
  const guessed = guessedEncoding(page);
  return guessed ? seen({ ...result.reading, guessedEncoding: guessed }) : result;
}

function failureOf(error: unknown): Result {
  if (error instanceof FailureError) return error.result;
  throw error;
}

/** What each selection sees on a page. The page is parsed once for all of them. */
export async function read(page: Page, selections: Task[]): Promise<Result[]> {
  const select = await open(new Source(page)).catch((error: unknown) => () => failureOf(error));
  return selections.map((selection) => {
    try {
      return noteGuess(readOne(select, selection), page);
    } catch (error) {
      return failureOf(error);
    }
  });
}
