/** Finds the news in a reading: diff, rules, filter, confirm, hold. */

import type { Condition } from '../../common/domain/conditions/condition.js';
import {
  patternId,
  type Filters,
  type LinePattern,
} from '../../common/domain/noise/ignore-rule.js';
import type { Reading } from '../../common/domain/reading/reading.js';
import { linesOf, surplus } from '../../common/domain/text.js';
import type { News } from '../../common/models/alert.js';
import type { Noise } from '../../common/models/noise.js';
import type { State } from '../../common/models/state.js';
import {
  allowedBy,
  applyConditions,
  cannotJudge,
  firesAtFirstSight,
  holdsBack,
} from './conditions.js';
import { confirm, CONFIRMED } from './confirm.js';
import { diffReadings } from './diff.js';
import { hunkOf, type Difference } from './difference.js';
import { compareFeeds } from './feed-items.js';
import { filterNoise, takeEdits, withoutIgnored, type PatternEdit } from './filter.js';
import { hold } from './hold.js';
import {
  allNewIn,
  hasLostItems,
  pastItemsAfter,
  rotatingSections,
  withoutSections,
} from './lists/turnover.js';
import { afterCheck, afterReturn, classifyFlip } from './noise/flips.js';
import {
  crossesZero,
  isAllVolatile,
  patternsFor,
  takeVolatile,
  updateLearned,
  type VolatileLine,
} from './noise/volatile-lines.js';
import { noteOf, withNotes, type Note } from './notes.js';
import { moveOf } from './series.js';
import { isFromOlderReader } from './upgrade.js';

export interface DetectOptions {
  now: number;
  filters: Filters;
  when: Condition[];
  /** A change needs a confirmation before it alerts. */
  confirms: boolean;
  /** The user has marked the watch as urgent. */
  isUrgent?: boolean;
}

export interface Detected {
  /** What is to be saved. It has no baseline while a change waits for its confirmation. */
  update: Partial<State> & Pick<State, 'noise'>;
  news: News[];
}

/** A watch whose text is all volatile skips confirmations until it has been unchanged for this many checks. */
const STABLE_CHECKS = 3;

export type WithBaseline = State & { baseline: Reading };

export function detect(stored: WithBaseline, reading: Reading, options: DetectOptions): Detected {
  const { now, filters, when } = options;
  const state = withCurrentNoise(stored, reading, filters);
  const { baseline, noise } = state;
  const since = (earlier: Reading): Comparison => compare(earlier, reading, state, filters);

  const sinceBaseline = since(baseline);
  const ruling = applyConditions(when, state, reading, sinceBaseline);
  const hasRules = holdsBack(when, baseline);

  // An entry of a feed is told only once, so it needs no confirmation.
  const isFeed = reading.items !== undefined;
  // An urgent watch learns only the lines that were moving when it was added.
  const isImmediate =
    isFeed ||
    !options.confirms ||
    noise.restlessFor > 0 ||
    (options.isUrgent === true && !noise.isBaselineNew);
  const confirmation = isImmediate
    ? CONFIRMED
    : confirm(
        {
          reading,
          sinceBaseline: sinceBaseline.news,
          sinceUnconfirmed: noise.pending ? since(noise.pending.reading).news : [],
          hasFired: ruling.fired.length > 0,
          cannotWait: ruling.fired.some(firesAtFirstSight),
        },
        noise,
        filters,
      );
  const { pending, reverted } = confirmation;
  if (!confirmation.isConfirmed) return { update: { noise: { ...noise, pending } }, news: [] };

  const learned = learn(reading, confirmation.volatile);
  const changes = takeVolatile(sinceBaseline.news, learned.volatile).differences;
  const flips = afterCheck(
    reverted && changes.length === 0 ? afterReturn(noise.flips, [reverted]) : noise.flips,
  );
  // A rule states exactly what the user wants, and an urgent watch waits for nothing.
  const flipChoice =
    hasRules || isFeed ? 'all' : (filters.flips ?? (options.isUrgent ? 'all' : undefined));
  const flip = changes.length > 0 ? classifyFlip(flips, changes, flipChoice) : undefined;

  const known = (!hasRules && state.told) || baseline;
  const untold = known === baseline ? sinceBaseline : since(known);
  const { differences, edits } = takeVolatile(untold.news, learned.volatile);
  const { toTell, told, waiting } = hold(
    { known, reading, differences, volatile: [...untold.volatile, ...edits], flip: flip?.action },
    noise,
  );

  const shown = when.length > 0 ? allowedBy(ruling, toTell, hasRules) : toTell;
  const isAlert = shown.length + ruling.fired.length > 0;
  const [refused] = surplus(toTell, shown);
  const notes = [
    ...(refused ? [{ ...noteOf('no-rule', refused), conditions: when }] : []),
    ...(changes[0] && flip?.action === 'drop' ? [noteOf('known-version', changes[0])] : []),
    ...(changes[0] && flip?.action === 'hold' && !isAlert ? [noteOf('flipping', changes[0])] : []),
    ...(reverted ? [noteOf('fleeting', reverted)] : []),
    ...[...sinceBaseline.volatile, ...edits].map(({ difference, pattern }) =>
      noteOf('learned', difference, pattern),
    ),
    ...sinceBaseline.notes,
  ];
  const isVolatileNow = learned.isAllVolatile || (changes.length > 0 && noise.restlessFor > 0);
  const nextNoise: Noise = {
    ...noise,
    pending,
    waiting,
    isBaselineNew: options.confirms && isFromOlderReader(baseline, reading),
    learned: updateLearned(noise.learned, sinceBaseline.volatile, learned.patterns),
    flips: flip?.flips ?? flips,
    isRestless: noise.isRestless || learned.isAllVolatile,
    restlessFor: isVolatileNow ? STABLE_CHECKS : Math.max(noise.restlessFor - 1, 0),
  };

  const news: News[] = [];
  if (isAlert) {
    const pageLines = shown.filter(({ kind }) => kind !== 'offer');
    const isAboutValue =
      reading.product !== undefined || ruling.fired.some((one) => 'value' in one);
    const move = isAboutValue ? moveOf(state.series, known, reading) : undefined;
    news.push({
      type: 'change',
      // Beside other lines, the price is told by `move` alone.
      diff: (pageLines.length > 0 ? pageLines : shown).map(hunkOf),
      asksAboutFlips: flip?.action === 'ask' || undefined,
      move: move && pageLines.length > 0 ? { ...move, isWholeNews: false } : move,
      fired: ruling.fired.filter(({ type }) => type !== 'any'),
      ...(cannotJudge(when, baseline) && { isUnfiltered: true as const }),
      allNew: allNewIn(baseline, reading, sinceBaseline.all),
    });
  }
  if (learned.isAllVolatile && !noise.isRestless) news.push({ type: 'restless' });
  const { pastItems } = sinceBaseline;
  return {
    update: {
      baseline: reading,
      told: hasRules ? null : told,
      pastItems,
      memories: ruling.memories,
      noise: withNotes(nextNoise, notes, now),
    },
    news,
  };
}

/** Drops the learned patterns that the user has undone, and notes a section that the confirmation shows to rotate. */
function withCurrentNoise(
  state: WithBaseline,
  reading: Reading,
  { unlearned }: Filters,
): WithBaseline {
  const { baseline, noise } = state;
  const learned = noise.learned.filter(({ shape }) => !unlearned.includes(patternId(shape)));
  const found =
    noise.pending && reading.list && hasLostItems(noise.pending.reading, reading)
      ? rotatingSections(
          diffReadings(noise.pending.reading, reading),
          diffReadings(baseline, reading),
        )
      : [];
  const kept = noise.pending || learned.length > 0 ? noise.rotating : [];
  return { ...state, noise: { ...noise, learned, rotating: [...new Set([...kept, ...found])] } };
}

interface Comparison {
  /** Every difference, and those that the user has not asked to ignore. */
  all: Difference[];
  notIgnored: Difference[];
  /** What is left without the noise, with the edits of volatile lines apart. */
  news: Difference[];
  volatile: PatternEdit[];
  notes: Note[];
  pastItems: string[];
}

/** The diff and filter stages. */
function compare(
  before: Reading,
  after: Reading,
  { pastItems, noise }: State,
  filters: Filters,
): Comparison {
  const feed = before.items && after.items && compareFeeds(before, pastItems, after);
  const all =
    feed?.differences ??
    diffReadings(
      withoutSections(before, noise.rotating),
      withoutSections(after, noise.rotating),
      pastItems,
    );
  const notIgnored = withoutIgnored(all, filters.ignored.flat());
  const filtered = filterNoise(notIgnored.differences, {
    isPriceWatch: after.product !== undefined,
    elapsedMs:
      before.readAt === undefined || after.readAt === undefined
        ? undefined
        : after.readAt - before.readAt,
    readAt: after.readAt,
    text: after.text,
    heard: filters.heard,
  });
  const { differences, edits } = takeEdits(
    filtered.differences,
    noise.learned.map(({ shape }) => shape),
    crossesZero,
  );
  return {
    all,
    notIgnored: notIgnored.differences,
    news: differences,
    volatile: edits,
    notes: [...notIgnored.notes, ...filtered.notes],
    pastItems: feed?.pastItems ?? pastItemsAfter(pastItems, all),
  };
}

/** Nothing is learned if that would leave nothing to watch. */
function learn(
  reading: Reading,
  volatile: VolatileLine[],
): { volatile: VolatileLine[]; patterns: LinePattern[]; isAllVolatile: boolean } {
  const lines = volatile.length > 0 ? linesOf(reading.text) : [];
  const isAll =
    volatile.length > 0 &&
    (reading.kind === 'binary' || reading.product !== undefined || isAllVolatile(lines, volatile));
  return isAll
    ? { volatile: [], patterns: [], isAllVolatile: true }
    : { volatile, patterns: patternsFor(volatile, lines), isAllVolatile: false };
}
