import { isTag, type Element } from 'domhandler';
import { findAll } from 'domutils';
import type { ElementSignature } from '../../../common/domain/reading/element-signature.js';
import { lineHash } from '../../../common/domain/text.js';
import { parentOf } from '../html/elements.js';
import { contextOf, sampleKey, sampleOf } from './similarity.js';
import type { TextIndex, TextRange } from './text-index.js';

const GROUP_HEADS = 12;
const HEAD_CHARS = 40;
const WRAPPER = /^(div|span)$/;
const IDENTIFYING_ATTRIBUTES = [
  'href',
  'src',
  'name',
  'for',
  'itemprop',
  'role',
  'title',
  'aria-label',
  'type',
];

/**
 * A range of text and the elements that contain exactly that range: one element and its wrappers.
 */
export interface Passage extends TextRange {
  elements: Element[];
  key: string;
}

/** The page's passages of text. With `emptyTag`, the elements of that tag with no text instead. */
export function passagesOf(index: TextIndex, emptyTag?: string): Passage[] {
  const passages = new Map<string, Passage>();
  for (const [element, range] of index.ranges) {
    const isEmpty = range.end === range.start;
    if (emptyTag === undefined ? isEmpty : !isEmpty || element.name !== emptyTag) continue;
    const id = isEmpty ? String(passages.size) : `${range.start} ${range.end}`;
    const key = isEmpty ? identifiersOf(element) : undefined;
    const passage = passages.get(id) ?? {
      ...range,
      elements: [],
      key: key ?? sampleKey(sampleOf(index, range)),
    };
    passage.elements.push(element);
    passages.set(id, passage);
  }
  return [...passages.values()];
}

function identifiersOf(element: Element): string {
  const link =
    element.name === 'a'
      ? undefined
      : element.children.filter(isTag).find(({ name }) => name === 'a');
  return [element, link]
    .flatMap((one) => IDENTIFYING_ATTRIBUTES.flatMap((name) => one?.attribs[name] ?? []))
    .join(' ')
    .slice(0, 500);
}

/**
 * Hashes of the ancestors' tags, the descendants' tags and the identifying attributes. 0 means
 * none.
 */
export function traitsOf(element: Element): number[] {
  const around: string[] = [];
  for (let above = parentOf(element); above; above = parentOf(above))
    if (!WRAPPER.test(above.name)) around.push(above.name);
  const inside = findAll(({ name }) => name !== 'div', element.children).map(({ name }) => name);
  return [around.join(), inside.sort().join(), identifiersOf(element)].map((trait) =>
    trait ? lineHash(trait) : 0,
  );
}

export const headsOf = (index: TextIndex, elements: Element[]): string[] =>
  elements.map((element) => index.textOf(element).slice(0, HEAD_CHARS).toWellFormed());

/** The signature of a selector's matches. Undefined if none of them is visible. */
export function signatureOf(index: TextIndex, matches: Element[]): ElementSignature | undefined {
  const shown = matches.filter((match) => index.ranges.has(match));
  const [first] = shown;
  if (!first) return undefined;
  const passages = passagesOf(index, index.sizeOf(first) === 0 ? first.name : undefined);
  const own = passages.find(({ elements }) => elements.includes(first));
  if (!own) return undefined;

  const duplicates = passages.filter(({ key }) => key === own.key);
  const group = { count: shown.length, heads: headsOf(index, shown.slice(0, GROUP_HEADS)) };
  return {
    tag: first.name,
    ...sampleOf(index, own),
    ...contextOf(index, own),
    key: lineHash(own.key),
    traits: traitsOf(first),
    depth: own.start / (index.text.length || 1),
    twins: duplicates.length,
    rank: duplicates.indexOf(own),
    others: bloomOf(
      new Set([...passages.map(({ key }) => key), ...index.runs.map(({ text }) => text)]),
    ),
    group: shown.length > 1 ? group : undefined,
  };
}

const BYTES_PER_KEY = 2;
const MAX_BYTES = 10_000;

function bitsOf(key: string, bytes: number): number[] {
  const first = lineHash(key);
  const step = Math.imul(first ^ (first >>> 15), 0x2c1b3c6d) >>> 0;
  return [0, 1, 2, 3, 4].map((n) => (first + n * step) % (8 * bytes));
}

/** A Bloom filter of the keys, in base64. It can give false positives but never false negatives. */
function bloomOf(keys: Set<string>): string {
  const bytes = Buffer.alloc(Math.min(BYTES_PER_KEY * keys.size + 33, MAX_BYTES));
  for (const key of keys) {
    for (const bit of bitsOf(key, bytes.length))
      bytes[bit >> 3] = (bytes[bit >> 3] ?? 0) | (1 << (bit % 8));
  }
  return bytes.toString('base64');
}

export function bloomLookup(bloom: string): (key: string) => boolean {
  const bytes = Buffer.from(bloom, 'base64');
  return (key) =>
    bitsOf(key, bytes.length).every((bit) => (bytes[bit >> 3] ?? 0) & (1 << (bit % 8)));
}
