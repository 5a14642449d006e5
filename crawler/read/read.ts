import { LIMITS } from '../../common/domain/limits.js';
import { withoutTokens } from '../../common/domain/reading/address-tokens.js';
import type { Layout } from '../../common/domain/reading/blocks.js';
import { failed, FailureError } from '../../common/domain/reading/failure.js';
import { digestOf, type Fingerprint } from '../../common/domain/reading/fingerprint.js';
import { succeeded, type Reading, type Result } from '../../common/domain/reading/reading.js';
import type { Task } from '../../common/domain/reading/request.js';
import { selectorProblem } from '../../common/domain/reading/selector-problem.js';
import { tidyLines } from '../../common/domain/text.js';
import { readBinary, readLargeFile } from './binary.js';
import { readCalendar } from './calendar.js';
import { readJsonFeed } from './feed/json-feed.js';
import { readFeed } from './feed/xml-feed.js';
import { readHtml } from './html/reader.js';
import { readJson } from './json/reader.js';
import { readOffice } from './office.js';
import type { Outcome, Page, Part } from './page.js';
import { readPdf } from './pdf.js';
import { Source, withoutSelectors, type Reader, type Select } from './source.js';
import { readXml } from './xml/reader.js';

/** Tried in order. A page that none of them recognises is read as plain text. */
const READERS: Reader[] = [
  readLargeFile,
  readOffice,
  readPdf,
  readBinary,
  readCalendar,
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

function validateReading(reading: Reading, { selector, search }: Task, source: Source): Result {
  const { kind, text, items, choices } = reading;
  if (search && !choices) return failed('no-parts');
  // A blank page is a failure, but an empty selection (no slots today) is a valid reading.
  if (!search && text === '' && selector === null && !items && kind !== 'calendar')
    return failed('no-text');
  const itemsSize = items ? Buffer.byteLength(JSON.stringify(items)) : 0;
  const boilerplateSize = Buffer.byteLength(reading.boilerplate?.text ?? '');
  if (
    Math.max(Buffer.byteLength(text), boilerplateSize) > LIMITS.textBytes ||
    itemsSize > 3 * LIMITS.textBytes
  )
    return failed('text-too-long');
  if (source.page.showsMore) return succeeded({ ...reading, showsMore: true });
  const isText = !['pdf', 'word', 'excel', 'binary'].includes(kind);
  const guessedEncoding = isText ? source.guessedEncoding : undefined;
  return succeeded(guessedEncoding ? { ...reading, guessedEncoding } : reading);
}

function readOne(source: Source, select: Select, task: Task, skipSignature = false): Result {
  const detail = [task.selector ?? [], task.exclude ?? []].flat().find(selectorProblem);
  if (detail !== undefined) return failed('bad-selector', { detail });
  try {
    const result = select(task, skipSignature);
    return result.type === 'failure' ? result : validateReading(result.reading, task, source);
  } catch (error) {
    return failureOf(error);
  }
}

const afterSameReading = (previous: Fingerprint, markup: string | undefined): Fingerprint => ({
  markup,
  otherMarkup: markup === previous.markup ? previous.otherMarkup : previous.markup,
  reading: previous.reading,
});

/**
 * Reads each part, or returns "unchanged" if its fingerprint still matches. The page is parsed at
 * most once.
 */
export async function readChanged(page: Page, parts: Part[]): Promise<Outcome[]> {
  const source = new Source(
    page,
    parts.map(({ selection }) => selection),
  );
  const select = await open(source);
  const markup = select.markupHash?.();

  return parts.map(({ selection, previous }): Outcome => {
    if (previous && markup && [previous.markup, previous.otherMarkup].includes(markup))
      return { result: 'unchanged', fingerprint: afterSameReading(previous, markup) };
    const skipSignature = previous !== undefined && selection.selector !== null;
    const result = readOne(source, select, selection, skipSignature);
    const needed = select.frames?.() ?? [];
    const frames = needed.length > 0 ? needed : undefined;
    if (result.type === 'failure') return { result, frames };
    const fingerprint: Fingerprint = {
      // A frame can change while the markup around it does not.
      markup: frames ? undefined : select.markupHash?.(),
      reading: hashOf(result.reading),
    };
    if (fingerprint.reading === previous?.reading)
      return {
        result: 'unchanged',
        fingerprint: afterSameReading(previous, fingerprint.markup),
        frames,
      };
    return {
      result:
        skipSignature && result.reading.kind === 'html'
          ? readOne(source, select, selection)
          : result,
      fingerprint,
      frames,
    };
  });
}

/**
 * Reads each selection of a page. `isPlain` disables the fast paths, so that tests can compare
 * against them.
 */
export async function read(page: Page, selections: Task[], isPlain = false): Promise<Result[]> {
  const source = new Source(page, isPlain ? undefined : selections);
  const select = await open(source);
  return selections.map((selection) => readOne(source, select, selection));
}

/** Plain text and CSV, by lines. */
const readText = ({ text }: Source): Select =>
  withoutSelectors({ kind: 'text', title: '', text: tidyLines(text).join('\n') });

/** Leaves out what changes while the watched part does not: the element signature, and the tokens in addresses. */
const hashOf = ({ text, ...rest }: Reading): string =>
  digestOf(JSON.stringify(withoutVisitDetails(rest)), text);

const withBareAddresses = (layout: Layout | undefined): Layout | undefined =>
  layout && {
    ...layout,
    features: layout.features.map((one) => (one.url ? { ...one, url: undefined } : one)),
  };

export const withoutVisitDetails = <T extends Omit<Reading, 'text'>>(reading: T): T => ({
  ...reading,
  landmark: undefined,
  former: undefined,
  showsMore: undefined,
  layout: withBareAddresses(reading.layout),
  list: reading.list && {
    items: reading.list.items.map((one) => ({ ...one, link: one.link && withoutTokens(one.link) })),
    next: reading.list.next && withoutTokens(reading.list.next),
  },
  boilerplate: reading.boilerplate && {
    ...reading.boilerplate,
    layout: withBareAddresses(reading.boilerplate.layout),
  },
});
