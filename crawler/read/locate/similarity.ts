import type { ElementSignature } from '../../../common/domain/reading/element-signature.js';
import type { TextIndex, TextRange } from './text-index.js';

const SAMPLE_CHARS = 150;
const CONTEXT_CHARS = 150;

type Sample = Pick<ElementSignature, 'head' | 'tail' | 'length'>;

export function sampleOf({ text }: TextIndex, { start, end }: TextRange): Sample {
  const split = Math.min(start + SAMPLE_CHARS, end);
  return {
    head: text.slice(start, split).toWellFormed(),
    tail: text.slice(Math.max(end - SAMPLE_CHARS, split), end).toWellFormed(),
    length: end - start,
  };
}

export const sampleKey = ({ head, tail, length }: Sample): string => `${length} ${head}${tail}`;

function trigrams(text: string): Set<string> {
  const padded = `^${text}$`;
  return new Set(Array.from({ length: text.length }, (_, at) => padded.slice(at, at + 3)));
}

/** Returns a function that scores another text by shared trigrams, from 0 to 1. */
export function overlapWith(text: string): (other: string) => number {
  const expected = trigrams(text);
  return (other) => {
    const theirs = trigrams(other);
    const shared = theirs.intersection(expected).size;
    return other === text ? 1 : (2 * shared) / (expected.size + theirs.size);
  };
}

/** Like `overlapWith`, for text samples. A difference in length lowers the score. */
export function similarityTo(sample: Sample): (other: Sample) => number {
  const overlap = overlapWith(sample.head + sample.tail);
  return (other) => {
    const size =
      Math.min(sample.length + 1, other.length + 1) / Math.max(sample.length + 1, other.length + 1);
    return size > 0.4 ? overlap(other.head + other.tail) * Math.sqrt(size) : 0;
  };
}

const withoutDigits = (text: string): string => text.replace(/\d+/g, '0');

/**
 * Counts matching characters of context, moving away from the element. All numbers are treated as
 * equal, since nearby values change too. Identical contexts get the full score even if the page's
 * edge makes them short.
 */
export function matchingChars(expected: string, found: string, isBefore: boolean): number {
  const [a, b] = [withoutDigits(expected), withoutDigits(found)];
  if (a === b) return CONTEXT_CHARS;
  const at = (text: string, step: number): string | undefined =>
    text.at(isBefore ? -1 - step : step);
  let length = 0;
  while (length < a.length && at(a, length) === at(b, length)) length++;
  return length;
}

export function contextOf(
  { text }: TextIndex,
  { start, end }: TextRange,
): Pick<ElementSignature, 'before' | 'after'> {
  return {
    before: text.slice(Math.max(start - CONTEXT_CHARS, 0), start).toWellFormed(),
    after: text.slice(end, end + CONTEXT_CHARS).toWellFormed(),
  };
}
