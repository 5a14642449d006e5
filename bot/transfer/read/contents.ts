import { LIMITS } from '../../../common/domain/limits.js';
import { tidyLine } from '../../../common/domain/text.js';
import type { Contents, Draft, Skipped, Unreadable } from '../draft.js';

export type Entry = Draft | Skipped;

/** Thrown from anywhere in a parser to reject the whole file. */
export class UnreadableError extends Error {
  readonly unreadable: Unreadable;

  constructor(problem: Unreadable['problem'], detail?: string) {
    super(problem);
    this.unreadable = detail ? { problem, detail } : { problem };
  }
}

/** A shared rule is copied into every watch, so a small file could expand to gigabytes. */
const RESULT_CHARS = 3 * LIMITS.importBytes;

const isEmpty = (value: unknown): boolean =>
  value === undefined || value === '' || (Array.isArray(value) && value.length === 0);

function withoutEmpty({ url, name, lost, ...settings }: Draft): Draft {
  const given = Object.entries({
    name: name && tidyLine(name),
    ...settings,
    lost: [...new Set(lost)],
  });
  return { url, ...Object.fromEntries(given.filter(([, value]) => !isEmpty(value))) };
}

export function contentsOf(format: Contents['format'], entries: Iterable<Entry>): Contents {
  const drafts: Draft[] = [];
  const skipped: Skipped[] = [];
  let chars = 0;
  for (const entry of entries) {
    if ('why' in entry) skipped.push(entry);
    else drafts.push(withoutEmpty(entry));
    chars += JSON.stringify(entry).length;
    if (chars > RESULT_CHARS) throw new UnreadableError('too-heavy');
    if (Math.max(drafts.length, skipped.length) > LIMITS.importWatches) {
      throw new UnreadableError('too-many');
    }
  }
  return { format, drafts, skipped };
}

/**
 * Reads lazily, so that reaching a limit stops the work. `place` ("entry 3") labels an item with no
 * name.
 */
export function* eachEntry<T>(
  items: Iterable<T>,
  read: (item: T, place: string) => Entry,
): Generator<Entry> {
  let count = 0;
  for (const item of items) yield read(item, `entry ${++count}`);
}
