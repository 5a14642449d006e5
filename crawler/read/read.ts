import { LIMITS } from '../../common/domain/limits.js';
import { failed, FailureError } from '../../common/domain/reading/failure.js';
import { digestOf, type Fingerprint } from '../../common/domain/reading/fingerprint.js';
import { succeeded, type Reading, type Result } from '../../common/domain/reading/reading.js';
import type { Task } from '../../common/domain/reading/request.js';
import { selectorProblem } from '../../common/domain/reading/selector-problem.js';
import { readBinary } from './binary.js';
import { readFeed } from './feed.js';
import { readHtml } from './html/reader.js';
import { readJsonFeed } from './json-feed.js';
import { readJson } from './json/reader.js';
import type { Outcome, Page, Part } from './page.js';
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

function failureOf(error: unknown): Result {
  if (error instanceof FailureError) return error.result;
  throw error;
}

async function open(source: Source): Promise<Select> {
  try {
    for (const reader of READERS) {
      const select = await reader(source);
      if (select) return select;
    }
    return readText(source);
  } catch (error) {
    return () => failureOf(error);
  }
}

function vetted(reading: Reading, { selector, search }: Task, source: Source): Result {
  const { kind, text, items, choices } = reading;
  if (search && !choices) return failed('no-parts');
  // A blank page is a fault. A picked part that is empty (no slots today) is worth watching.
  if (!search && text === '' && selector === null && !items) return failed('no-text');
  const itemsSize = items ? Buffer.byteLength(JSON.stringify(items)) : 0;
  if (Buffer.byteLength(text) > LIMITS.textBytes || itemsSize > 3 * LIMITS.textBytes)
    return failed('text-too-long');
  const guessedEncoding = kind === 'pdf' || kind === 'binary' ? undefined : source.guessedEncoding;
  return succeeded(guessedEncoding ? { ...reading, guessedEncoding } : reading);
}

function readOne(source: Source, select: Select, task: Task, isBrief = false): Result {
  const detail = [task.selector ?? [], task.exclude ?? []].flat().find(selectorProblem);
  if (detail !== undefined) return failed('bad-selector', { detail });
  try {
    const result = select(task, isBrief);
    return result.type === 'failure' ? result : vetted(result.reading, task, source);
  } catch (error) {
    return failureOf(error);
  }
}

/** The landmark moves with any change on the page, and is no part of what the watch sees. */
const hashOf = ({ text, ...rest }: Reading): string =>
  digestOf(JSON.stringify({ ...rest, landmark: undefined }), text);

/** What each part sees on a page, unless that is what it knows already. The page is parsed once, if at all. */
export async function readChanged(page: Page, parts: Part[]): Promise<Outcome[]> {
  const source = new Source(
    page,
    parts.map(({ selection }) => selection),
  );
  const select = await open(source);
  const markup = select.markupHash?.();

  return parts.map(({ selection, previous }): Outcome => {
    if (previous && markup !== undefined && markup === previous.markup)
      return { result: 'unchanged', fingerprint: { markup, reading: previous.reading } };
    const isBrief = previous !== undefined && selection.selector !== null;
    const result = readOne(source, select, selection, isBrief);
    if (result.type === 'failure') return { result };
    const fingerprint: Fingerprint = {
      markup: select.markupHash?.(),
      reading: hashOf(result.reading),
    };
    if (fingerprint.reading === previous?.reading) return { result: 'unchanged', fingerprint };
    return {
      result:
        isBrief && result.reading.kind === 'html' ? readOne(source, select, selection) : result,
      fingerprint,
    };
  });
}

/** What each selection sees on a page. `isPlain` takes no shortcut, and is what the shortcuts are tested against. */
export async function read(page: Page, selections: Task[], isPlain = false): Promise<Result[]> {
  const source = new Source(page, isPlain ? undefined : selections);
  const select = await open(source);
  return selections.map((selection) => readOne(source, select, selection));
}
