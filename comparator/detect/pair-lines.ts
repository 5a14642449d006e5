import { isOnlyMask } from './noise/line-keys.js';

/** One text: the key of each line, and the index of its partner in the other text. */
export interface Side {
  keys: string[];
  partner: (number | undefined)[];
}

const STATUS =
  /^(up|down|open|closed|on|off|yes|no|ok|full|free|busy|online|offline|(un|not)?available|instock|outofstock|soldout|operational|degraded\w*|\w*outage|cancell?ed|delayed|ontime|pass(ed|ing)?|fail(ed|ing)?|[^\p{L}]*\p{L}{0,3}[^\p{L}]*\d[^\p{L}]*\p{L}{0,3}|\d[\d.,]*\p{L}{1,14}|[^\p{L}]+)$/iu;
const VALUE_CHARS = 24;

/** A value ("€39", "Open", any line that repeats) means nothing without the label beside it. */
function valuesIn(sides: Side[]): Set<string> {
  const values = repeatedKeys(sides);
  for (const { keys } of sides)
    for (const key of keys)
      if (isOnlyMask(key) || (key.length <= VALUE_CHARS && STATUS.test(key))) values.add(key);
  return values;
}

type Describe = (side: Side, at: number, isBefore: boolean) => string | undefined;

/** Pairs, in order, the unpaired lines for which `describe` gives the same string. */
function pairBy(before: Side, after: Side, describe: Describe): void {
  const free = new Map<string, number[]>();
  for (let at = before.keys.length - 1; at >= 0; at--) {
    const description = before.partner[at] === undefined ? describe(before, at, true) : undefined;
    if (description !== undefined) free.getOrInsert(description, []).push(at);
  }
  for (const at of after.keys.keys()) {
    const description = after.partner[at] === undefined ? describe(after, at, false) : undefined;
    const match = description === undefined ? undefined : free.get(description)?.pop();
    if (match !== undefined) [before.partner[match], after.partner[at]] = [at, match];
  }
}

/**
 * For each line, an id of the nearest label above it (step 1) or below it (step -1). Paired labels
 * have the same id in both texts.
 */
function labelsOf(side: Side, isBefore: boolean, values: Set<string>, step: 1 | -1): string[] {
  const labels: string[] = [];
  let label = 'edge';
  for (let at = step > 0 ? 0 : side.keys.length - 1; at >= 0 && at < side.keys.length; at += step) {
    labels[at] = label;
    if (values.has(side.keys[at] ?? '')) continue;
    const partner = side.partner[at];
    label = partner === undefined ? 'changed' : String(isBefore ? at : partner);
  }
  return labels;
}

/**
 * Pairs each line with the equal line in the other text, wherever it has moved. A value must move
 * together with its label, so two services that swap "Up" and "Down" count as a change.
 */
export function pairLines(beforeKeys: string[], afterKeys: string[]): [Side, Side] {
  const sides: [Side, Side] = [
    { keys: beforeKeys, partner: [] },
    { keys: afterKeys, partner: [] },
  ];
  const values = valuesIn(sides);
  pairBy(...sides, ({ keys }, at) => (values.has(keys[at] ?? '') ? undefined : keys[at]));

  const byLabel = ([1, -1] as const).map((step): Describe => {
    const [ofBefore, ofAfter] = sides.map((side, index) =>
      labelsOf(side, index === 0, values, step),
    );
    return ({ keys }, at, isBefore) =>
      `${(isBefore ? ofBefore : ofAfter)?.[at] ?? ''} ${keys[at] ?? ''}`;
  });
  // A label may stand above its values or below them, so both are tried and the better is kept.
  const attempts = [byLabel, byLabel.toReversed()].map((order): [Side, Side] => {
    const [before, after] = [
      { ...sides[0], partner: [...sides[0].partner] },
      { ...sides[1], partner: [...sides[1].partner] },
    ];
    for (const describe of order) pairBy(before, after, describe);
    pairBy(before, after, ({ keys }, at) => (isOnlyMask(keys[at] ?? '') ? keys[at] : undefined));
    return [before, after];
  });
  const paired = ([side]: [Side, Side]): number =>
    side.partner.filter((at) => at !== undefined).length;
  return attempts.reduce((best, next) => (paired(next) > paired(best) ? next : best));
}

/** The keys that occur more than once in one of the texts. */
export function repeatedKeys(sides: Side[]): Set<string> {
  const repeated = new Set<string>();
  for (const { keys } of sides) {
    const seen = new Set<string>();
    for (const key of keys) (seen.has(key) ? repeated : seen).add(key);
  }
  return repeated;
}
