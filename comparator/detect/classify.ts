import type { Hunk } from '../../common/domain/diff.js';
import {
  patternId,
  type Filters,
  type LinePattern,
} from '../../common/domain/noise/ignore-rule.js';
import type { Reading } from '../../common/domain/reading/reading.js';
import { lineHash, linesOf } from '../../common/domain/text.js';
import type { News } from '../../common/models/alert.js';
import type { Noise, Unconfirmed } from '../../common/models/noise.js';
import { filterNoise, noteOf, type Filtered, type Note } from './noise/filter.js';
import { afterCheck, afterRevertedChange, classifyFlip } from './noise/flips.js';
import {
  updateLearned,
  isAllVolatile,
  patternsFor,
  volatileLinesIn,
  withoutVolatile,
  type VolatileLine,
} from './noise/volatile-lines.js';

export interface Options {
  now: number;
  filters: Filters;
  /** A change needs a confirmation before it alerts. */
  confirms: boolean;
}

/** With `noise.pending` set, nothing is decided yet and the baseline stays. */
export interface Classified {
  noise: Noise;
  news: News[];
}

/** A line counts as volatile only once it has changed at this many fetches in a row. */
const FETCHES_TO_LEARN = 3;
const STABLE_CHECKS = 3;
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

const awaitConfirmation = (
  noise: Noise,
  reading: Reading,
  fetches: number,
  lines: string[],
): Classified => ({
  noise: {
    ...noise,
    pending: { reading, looks: fetches, suspects: lines.slice(0, MAX_SUSPECTS).map(lineHash) },
  },
  news: [],
});

function conclude(
  before: Noise,
  { diff, notes }: Filtered,
  fresh: LinePattern[],
  { filters, now }: Options,
): Classified {
  const noise = {
    ...before,
    pending: null,
    learned: updateLearned(before.learned, notes, fresh),
    flips: afterCheck(before.flips),
    restlessFor:
      diff.length > 0 && before.restlessFor > 0
        ? STABLE_CHECKS
        : Math.max(before.restlessFor - 1, 0),
  };
  const [first] = diff;
  if (!first) return { noise: withNotes(noise, notes, now), news: [] };

  const { flips, action } = classifyFlip(noise.flips, diff, filters.flips);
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
  filtered: Filtered,
  volatile: VolatileLine[],
  options: Options,
): Classified {
  const lines = linesOf(reading.text);
  if (reading.kind === 'binary' || isAllVolatile(lines, volatile)) {
    const settled = conclude(
      { ...noise, isRestless: true, restlessFor: STABLE_CHECKS },
      filtered,
      [],
      options,
    );
    return noise.isRestless
      ? settled
      : { ...settled, news: [...settled.news, { type: 'restless' }] };
  }
  const patterns = patternsFor(volatile, lines);
  const notes = patterns.map((pattern): Note => ({ why: 'learned', rule: pattern }));
  const diff = withoutVolatile(filtered.diff, volatile);
  return conclude(noise, { diff, notes: [...notes, ...filtered.notes] }, patterns, options);
}

/**
 * Compares a reading with the baseline, and classifies it as news, noise, or in need of
 * confirmation.
 */
export function classify(
  baseline: Reading,
  previous: Noise,
  reading: Reading,
  options: Options,
): Classified {
  const isWanted = (pattern: LinePattern): boolean =>
    !options.filters.unlearned.includes(patternId(pattern));
  const noise = {
    ...previous,
    learned: previous.learned.filter((one) => isWanted(one.shape)),
  };
  const [ignored, learned] = [
    options.filters.ignored.flat(),
    noise.learned.map((one) => one.shape),
  ];
  const since = (earlier: Reading): Filtered => filterNoise(earlier, reading, ignored, learned);
  const filtered = since(baseline);
  const unconfirmed: Unconfirmed | null = noise.pending;

  if (filtered.diff.length === 0) {
    const [undone]: Hunk[] = unconfirmed ? since(unconfirmed.reading).diff : [];
    if (!undone) return conclude(noise, filtered, [], options);
    const note = noteOf('fleeting', { removed: undone.added, added: undone.removed });
    return conclude(
      { ...noise, flips: afterRevertedChange(noise.flips) },
      { diff: [], notes: [note, ...filtered.notes] },
      [],
      options,
    );
  }
  if (!options.confirms || noise.restlessFor > 0) return conclude(noise, filtered, [], options);
  if (!unconfirmed)
    return awaitConfirmation(
      noise,
      reading,
      1,
      filtered.diff.flatMap(({ added }) => added),
    );

  const volatile = volatileLinesIn(since(unconfirmed.reading).diff, unconfirmed.suspects).filter(
    ({ pattern }) => isWanted(pattern),
  );
  if (volatile.length === 0) return conclude(noise, filtered, [], options);
  if (unconfirmed.looks + 1 < FETCHES_TO_LEARN)
    return awaitConfirmation(
      noise,
      reading,
      unconfirmed.looks + 1,
      volatile.map(({ line }) => line),
    );
  return learn(noise, reading, filtered, volatile, options);
}
