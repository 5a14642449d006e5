import { isTag, type Element } from 'domhandler';
import { findAll } from 'domutils';
import type { ElementSignature } from '../../../common/domain/reading/element-signature.js';
import { lineHash } from '../../../common/domain/text.js';
import { bloomOf } from './bloom.js';
import { contextOf, sampleKey, sampleOf } from './likeness.js';
import { parentOf, type Span, type TextIndex } from './text-index.js';

const GROUP_HEADS = 12;
const HEAD_CHARS = 40;
const WRAPPER = /^(div|span)$/;
const POINTERS = ['href', 'src', 'name', 'for', 'itemprop', 'role', 'title', 'aria-label', 'type'];

/** A stretch of text, and the elements that show just that: one, and those that only wrap it. */
export interface Place extends Span {
  elements: Element[];
  key: string;
}

/** With `emptyTag`, the places are instead the elements of that tag which show no text. */
export function placesOf(index: TextIndex, emptyTag?: string): Place[] {
  const places = new Map<string, Place>();
  for (const [element, span] of index.spans) {
    const isEmpty = span.end === span.start;
    if (emptyTag === undefined ? isEmpty : !isEmpty || element.name !== emptyTag) continue;
    const id = isEmpty ? String(places.size) : `${span.start} ${span.end}`;
    const key = isEmpty ? pointersOf(element) : undefined;
    const place = places.get(id) ?? {
      ...span,
      elements: [],
      key: key ?? sampleKey(sampleOf(index, span)),
    };
    place.elements.push(element);
    places.set(id, place);
  }
  return [...places.values()];
}

function pointersOf(element: Element): string {
  const link =
    element.name === 'a'
      ? undefined
      : element.children.filter(isTag).find(({ name }) => name === 'a');
  return [element, link]
    .flatMap((one) => POINTERS.flatMap((name) => one?.attribs[name] ?? []))
    .join(' ')
    .slice(0, 500);
}

/** 0 stands for a trait that the element does not have. */
export function traitsOf(element: Element): number[] {
  const around: string[] = [];
  for (let above = parentOf(element); above; above = parentOf(above))
    if (!WRAPPER.test(above.name)) around.push(above.name);
  const inside = findAll(({ name }) => name !== 'div', element.children).map(({ name }) => name);
  return [around.join(), inside.sort().join(), pointersOf(element)].map((trait) =>
    trait ? lineHash(trait) : 0,
  );
}

export const headsOf = (index: TextIndex, elements: Element[]): string[] =>
  elements.map((element) => index.textOf(element).slice(0, HEAD_CHARS).toWellFormed());

/** What to remember of a selector's matches. Undefined if none of them is shown. */
export function signatureOf(index: TextIndex, matches: Element[]): ElementSignature | undefined {
  const shown = matches.filter((match) => index.spans.has(match));
  const [first] = shown;
  if (!first) return undefined;
  const places = placesOf(index, index.sizeOf(first) === 0 ? first.name : undefined);
  const own = places.find(({ elements }) => elements.includes(first));
  if (!own) return undefined;

  const twins = places.filter(({ key }) => key === own.key);
  const group = { count: shown.length, heads: headsOf(index, shown.slice(0, GROUP_HEADS)) };
  return {
    tag: first.name,
    ...sampleOf(index, own),
    ...contextOf(index, own),
    key: lineHash(own.key),
    traits: traitsOf(first),
    depth: own.start / (index.text.length || 1),
    twins: twins.length,
    rank: twins.indexOf(own),
    others: bloomOf(
      new Set([...places.map(({ key }) => key), ...index.pieces.map(({ text }) => text)]),
    ),
    group: shown.length > 1 ? group : undefined,
  };
}
