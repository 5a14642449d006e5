import type { ElementSignature } from '../../../common/domain/reading/element-signature.js';
import type { Span, TextIndex } from './text-index.js';

const SAMPLE_CHARS = 150;
const CONTEXT_CHARS = 150;

type Sample = Pick<ElementSignature, 'head' | 'tail' | 'length'>;

export function sampleOf({ text }: TextIndex, { start, end }: Span): Sample {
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

/** Gives a function that says how much of its letter triples another text shares, from 0 to 1. */
export function overlapWith(text: string): (other: string) => number {
  const known = trigrams(text);
  return (other) => {
    const theirs = trigrams(other);
    const shared = [...theirs].filter((gram) => known.has(gram)).length;
    return other === text ? 1 : (2 * shared) / (known.size + theirs.size);
  };
}

/** The same for an element's text, where a difference in length counts too. */
export function likenessTo(sample: Sample): (other: Sample) => number {
  const overlap = overlapWith(sample.head + sample.tail);
  return (other) => {
    const size =
      Math.min(sample.length + 1, other.length + 1) / Math.max(sample.length + 1, other.length + 1);
    return size > 0.4 ? overlap(other.head + other.tail) * Math.sqrt(size) : 0;
  };
}

const withoutDigits = (text: string): string => text.replace(/\d+/g, '0');

/**
 * How many characters agree, going outwards from the element. Numbers count as alike, since
 * neighbours change too. A short context that agrees up to the page's edge agrees fully.
 */
export function agreement(known: string, found: string, isBefore: boolean): number {
  const [a, b] = [withoutDigits(known), withoutDigits(found)];
  if (a === b) return CONTEXT_CHARS;
  const at = (text: string, step: number): string | undefined =>
    text.at(isBefore ? -1 - step : step);
  let length = 0;
  while (length < a.length && at(a, length) === at(b, length)) length++;
  return length;
}

export function contextOf(
  { text }: TextIndex,
  { start, end }: Span,
): Pick<ElementSignature, 'before' | 'after'> {
  return {
    before: text.slice(Math.max(start - CONTEXT_CHARS, 0), start).toWellFormed(),
    after: text.slice(end, end + CONTEXT_CHARS).toWellFormed(),
  };
}
