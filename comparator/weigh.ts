import type { Reading } from '../common/check/reading.js';
import type { News } from '../common/models/alert.js';
import type { Hunk } from '../common/models/change.js';
import type { Noise, Pending } from '../common/models/noise.js';
import { shapeId, type Filters, type Shape } from '../common/noise/rule.js';
import { lineHash, linesOf } from '../common/text.js';
import { afterCheck, afterFleeting, judgeFlip } from './noise/flips.js';
import {
  aged,
  isAllRestless,
  restlessIn,
  shapesFor,
  withoutRestless,
  type Restless,
} from './noise/learn.js';
import { noteOf, sift, type Note, type Sifted } from './noise/sift.js';

export interface Terms {
  now: number;
  filters: Filters;
  /** A change needs a second look before it alerts. */
  confirms: boolean;
}

/** With `noise.pending` set, nothing is decided yet and the baseline stays. */
export interface Weighed {
  noise: Noise;
  news: News[];
}

/** A line counts as noise only once it has been new at this many looks in a row. */
const LOOKS_TO_LEARN = 3;
const CALM_CHECKS = 3;
const MAX_HELD = 6;
const MAX_SUSPECTS = 2000;

export function withNotes(noise: Noise, notes: Note[], at: number): Noise {
  const kindOf = ({ why, rule }: Note): string => JSON.stringify([why, rule]);
  const kinds = new Set(notes.map(kindOf));
  const older = noise.held.filter((held) => !kinds.has(kindOf(held)));
  return {
    ...noise,
    held: [...notes.map((note) => ({ ...note, at })), ...older].slice(0, MAX_HELD),
  };
}

const waiting = (noise: Noise, reading: Reading, looks: number, lines: string[]): Weighed => ({
  noise: {
    ...noise,
    pending: { reading, looks, suspects: lines.slice(0, MAX_SUSPECTS).map(lineHash) },
  },
  news: [],
});

function settle(
  before: Noise,
  { diff, notes }: Sifted,
  fresh: Shape[],
  { filters, now }: Terms,
): Weighed {
  const noise = {
    ...before,
    pending: null,
    learned: aged(before.learned, notes, fresh),
    flips: afterCheck(before.flips),
    restlessFor:
      diff.length > 0 && before.restlessFor > 0 ? CALM_CHECKS : Math.max(before.restlessFor - 1, 0),
  };
  const [first] = diff;
  if (!first) return { noise: withNotes(noise, notes, now), news: [] };

  const { flips, action } = judgeFlip(noise.flips, diff, filters.flips);
  const held = action === 'hold' ? [noteOf('known-version', first)] : [];
  const change: News = { type: 'change', diff, asksAboutFlips: action === 'ask' || undefined };
  return {
    noise: withNotes({ ...noise, flips }, [...held, ...notes], now),
    news: action === 'hold' ? [] : [change],
  };
}

function learn(
  noise: Noise,
  reading: Reading,
  sifted: Sifted,
  restless: Restless[],
  terms: Terms,
): Weighed {
  const lines = linesOf(reading.text);
  if (reading.kind === 'binary' || isAllRestless(lines, restless)) {
    const settled = settle(
      { ...noise, isRestless: true, restlessFor: CALM_CHECKS },
      sifted,
      [],
      terms,
    );
    return noise.isRestless
      ? settled
      : { ...settled, news: [...settled.news, { type: 'restless' }] };
  }
  const shapes = shapesFor(restless, lines);
  const notes = shapes.map((shape): Note => ({ why: 'learned', rule: shape }));
  const diff = withoutRestless(sifted.diff, restless);
  return settle(noise, { diff, notes: [...notes, ...sifted.notes] }, shapes, terms);
}

/** Weighs a reading against the baseline: is it news, noise, or something to look at again? */
export function weigh(baseline: Reading, known: Noise, reading: Reading, terms: Terms): Weighed {
  const isWanted = (shape: Shape): boolean => !terms.filters.unlearned.includes(shapeId(shape));
  const noise = { ...known, learned: known.learned.filter(({ shape }) => isWanted(shape)) };
  const [ignored, learned] = [
    terms.filters.ignored.flat(),
    noise.learned.map(({ shape }) => shape),
  ];
  const since = (earlier: Reading): Sifted => sift(earlier, reading, ignored, learned);
  const sifted = since(baseline);
  const pending: Pending | null = noise.pending;

  if (sifted.diff.length === 0) {
    const [undone]: Hunk[] = pending ? since(pending.reading).diff : [];
    if (!undone) return settle(noise, sifted, [], terms);
    const note = noteOf('fleeting', { removed: undone.added, added: undone.removed });
    return settle(
      { ...noise, flips: afterFleeting(noise.flips) },
      { diff: [], notes: [note, ...sifted.notes] },
      [],
      terms,
    );
  }
  if (!terms.confirms || noise.restlessFor > 0) return settle(noise, sifted, [], terms);
  if (!pending)
    return waiting(
      noise,
      reading,
      1,
      sifted.diff.flatMap(({ added }) => added),
    );

  const restless = restlessIn(since(pending.reading).diff, pending.suspects).filter(({ shape }) =>
    isWanted(shape),
  );
  if (restless.length === 0) return settle(noise, sifted, [], terms);
  if (pending.looks + 1 < LOOKS_TO_LEARN)
    return waiting(
      noise,
      reading,
      pending.looks + 1,
      restless.map(({ line }) => line),
    );
  return learn(noise, reading, sifted, restless, terms);
}
