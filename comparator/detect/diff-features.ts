/** Compares the links, pictures and states of the lines that two readings have in common. */

import type { Block, Feature, Region } from '../../common/domain/reading/blocks.js';
import { clip } from '../../common/domain/text.js';
import type { Difference } from './difference.js';
import { keysOf } from './noise/line-keys.js';
import { repeatedKeys, type Side } from './pair-lines.js';

export interface PairedSide extends Side {
  blocks: Block[];
}

/** A feature that came, went or changed, in the line with this index in the later reading. */
interface FeatureChange {
  before?: Feature;
  after?: Feature;
  line: number;
  /** The link that came with a change of state. */
  link?: Feature;
}

/** Compares the features that belong to no line, as in a watched part with no text. */
export function diffLinelessFeatures(before: Region, after: Region): Difference[] {
  const lineless = ({ layout }: Region): Feature[] =>
    layout?.features.filter(({ line }) => line < 0) ?? [];
  return changesIn(lineless(before), lineless(after), -1).flatMap((one) => differenceOf(one, []));
}

export function areSameFeatures(before: Feature[] = [], after: Feature[] = []): boolean {
  for (const [at, { type, label, position, value }] of before.entries()) {
    const other = after[at];
    const isSameSubject =
      label === other?.label && type === other.type && position === other.position;
    if (!isSameSubject || value !== other.value) return false;
  }
  return before.length === after.length;
}

export function diffFeatures(old: PairedSide, now: PairedSide): Difference[] {
  const differing: [number, number][] = [];
  for (const [was, is] of linePairs(old, now))
    if (!areSameFeatures(old.blocks[was]?.features, now.blocks[is]?.features))
      differing.push([was, is]);
  if (differing.length === 0) return [];
  const [oldFeatures, nowFeatures] = [
    old.blocks.flatMap(({ features }) => features),
    now.blocks.flatMap(({ features }) => features),
  ];
  const changes: FeatureChange[] = [];

  // "Read more" may be paired with the "Read more" of another story, so in a line that repeats, an
  // address counts only if the page as a whole has gained or lost it.
  const repeated = repeatedKeys([old, now]);
  const [had, has] = [countBy(oldFeatures, addressKey), countBy(nowFeatures, addressKey)];
  const isOnlyMoved = (feature: Feature | undefined): boolean =>
    !feature ||
    (feature.type !== 'state' && had.get(addressKey(feature)) === has.get(addressKey(feature)));

  for (const [lineBefore, line] of differing) {
    const isUnique = !repeated.has(now.keys[line] ?? '');
    const [was, is] = [old.blocks[lineBefore], now.blocks[line]];
    const found = changesIn(was?.features ?? [], is?.features ?? [], line, was?.text !== is?.text);
    for (const change of withLinksInStates(found)) {
      const isReplaced = change.before !== undefined && change.after !== undefined;
      const isInCell = (change.before ?? change.after)?.position !== undefined;
      if (
        !(isOnlyMoved(change.before) && isOnlyMoved(change.after)) ||
        isInCell ||
        (isUnique && isReplaced)
      )
        changes.push(change);
    }
  }
  return changes.flatMap((change) => differenceOf(change, now.blocks));
}

const addressKey = ({ type, label, value }: Feature): string =>
  `${type} ${type === 'link' ? label : ''} ${value}`;

function countBy<T>(items: T[], keyOf: (item: T) => string): Map<string, number> {
  const counts = new Map<string, number>();
  for (const key of items.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}

const withoutNumbers = (text: string): string => text.replace(/\d+/g, '#');

/**
 * The paired lines, and those in which only a number changed. That number may be noise, as in
 * "Timetable (512 downloads)", and must not hide that the link leads to a new file.
 */
function linePairs(old: PairedSide, now: PairedSide): [number, number][] {
  const unpaired = ({ keys, partner }: Side): Map<string, number> => {
    const lines = new Map<string, number>();
    keys.forEach((key, at) => {
      if (partner[at] === undefined)
        lines.set(withoutNumbers(key), lines.has(withoutNumbers(key)) ? -1 : at);
    });
    return lines;
  };
  const [gone, fresh] = [unpaired(old), unpaired(now)];
  const pairs: [number, number][] = [];
  for (const [line, key] of now.keys.entries()) {
    let partner = now.partner[line];
    if (partner === undefined && fresh.get(withoutNumbers(key)) === line)
      partner = gone.get(withoutNumbers(key));
    if (partner !== undefined && partner >= 0) pairs.push([partner, line]);
  }
  return pairs;
}

/** A cell and the button in it have one label, and their states are taken together. */
function bySubject(
  features: Feature[],
  keyOf: (feature: Feature) => string,
): Map<string, Feature[]> {
  const groups = new Map<string, Feature[]>();
  for (const feature of features) {
    const group = groups.getOrInsert(keyOf(feature), []);
    const [first] = group;
    if (first?.type !== 'state') group.push(feature);
    else
      group[0] = {
        ...first,
        value: [...new Set(`${first.value}, ${feature.value}`.split(', '))].sort().join(', '),
      };
  }
  return groups;
}

function changesIn(
  before: Feature[],
  after: Feature[],
  line: number,
  isEdited = false,
): FeatureChange[] {
  if (before.length + after.length === 0) return [];
  function keyOf({ type, position, label }: Feature): string {
    // A picture's description changes with the picture, and an edited line's labels with its numbers.
    const isLoose = isEdited && /\p{L}/u.test(label);
    const name = type === 'picture' ? '' : isLoose ? withoutNumbers(keysOf([label]).join()) : label;
    return `${type} ${position ?? ''} ${name}`;
  }
  const [old, now] = [bySubject(before, keyOf), bySubject(after, keyOf)];
  return [...new Set([...old.keys(), ...now.keys()])].flatMap((key) => {
    const [gone, fresh] = [
      without(old.get(key), now.get(key)),
      without(now.get(key), old.get(key)),
    ];
    // Where a number came or went, its link or state went with it, and the text says so.
    const length = (isEdited && /\d$/.test(key) ? Math.min : Math.max)(gone.length, fresh.length);
    return Array.from({ length }, (_, at) => ({ before: gone[at], after: fresh[at], line }));
  });
}

/** A day that turns free often becomes a link too, and that is one change. */
function withLinksInStates(changes: FeatureChange[]): FeatureChange[] {
  const featureOf = ({ before, after }: FeatureChange): Feature | undefined => after ?? before;
  const states = new Map(
    changes
      .filter((one) => featureOf(one)?.type === 'state')
      .map((one) => [featureOf(one)?.label, one]),
  );
  return changes.filter((one) => {
    const state =
      featureOf(one)?.type === 'link' &&
      !(one.before && one.after) &&
      states.get(featureOf(one)?.label);
    if (state) state.link = one.after;
    return !state;
  });
}

function without(features: Feature[] = [], others: Feature[] = []): Feature[] {
  const values = new Set(others.map(({ value }) => value));
  return features.filter(({ value }) => !values.has(value));
}

function differenceOf({ before, after, line, link }: FeatureChange, blocks: Block[]): Difference[] {
  const feature = after ?? before;
  if (!feature) return [];
  const { type } = feature;
  const block = blocks[line];
  // A picture with no description is better named by its heading than by a paragraph above it.
  const nearby = (block?.text.length ?? 0) > 60 ? (blocks[block?.heading ?? -1] ?? block) : block;
  const label = feature.label || clip(nearby?.text ?? '', 80);
  // A day needs its month, and "Book" the row or the line that it stands in.
  const [heading, lineAbove] = [blocks[block?.heading ?? -1]?.text, blocks[line - 1]?.text];
  const isDay = /^\d{1,2}$/.test(label) && !/\p{L}/u.test(block?.text ?? '');
  const isInLine =
    feature.label !== '' &&
    !isDay &&
    block !== undefined &&
    !block.text.startsWith(label.replace(/…$/, ''));
  const above = isInLine
    ? block.text
    : (heading ?? (isDay || !feature.label ? undefined : lineAbove) ?? null);

  const lineOf = (one: Feature | undefined): string[] =>
    one ? [`${label} [${type}: ${one.value}]`.trim()] : [];
  const target = type === 'state' ? link : after;
  const url = target?.url ?? target?.value;
  const detail = { type, label, before: before?.value ?? null, after: after?.value ?? null, url };
  return [
    {
      kind: 'detail',
      above,
      removed: lineOf(before),
      added: lineOf(after),
      detail,
      line,
      lineText: block?.text,
    },
  ];
}
