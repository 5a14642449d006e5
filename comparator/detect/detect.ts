/** Finds the news in a reading: diff, rules, filter, confirm, hold. */

import type { Condition } from '../../common/domain/conditions/condition.js';
import {
  patternId,
  type Filters,
  type LinePattern,
} from '../../common/domain/noise/ignore-rule.js';
import type { Reading } from '../../common/domain/reading/reading.js';
import { linesOf } from '../../common/domain/text.js';
import type { News } from '../../common/models/alert.js';
import type { Noise } from '../../common/models/noise.js';
import type { Series } from '../../common/models/series.js';
import type { State } from '../../common/models/state.js';
import { applyConditions, firesAtFirstSight, type Ruling } from './conditions.js';
import { confirm, CONFIRMED } from './confirm.js';
import { diffReadings } from './diff.js';
import { hunkOf, type Difference } from './difference.js';
import { compareFeeds } from './feed-items.js';
import { filterNoise, takeEdits, withoutIgnored, type Filtered } from './filter.js';
import { hold } from './hold.js';
import { afterCheck, afterReturn, classifyFlip } from './noise/flips.js';
import {
  isAllVolatile,
  patternsFor,
  takeVolatile,
  updateLearned,
  type VolatileLine,
} from './noise/volatile-lines.js';
import { noteOf, withNotes } from './notes.js';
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

export function detect(
  state: State & { baseline: Reading },
  reading: Reading,
  options: DetectOptions,
): Detected {
  const { baseline } = state;
  const { now, filters, when } = options;
  const noise = {
    ...state.noise,
    learned: state.noise.learned.filter(
      ({ shape }) => !filters.unlearned.includes(patternId(shape)),
    ),
  };
  const patterns = noise.learned.map(({ shape }) => shape);
  const newsSince = (earlier: Reading): Filtered =>
    compare(earlier, reading, diffReadings(earlier, reading), filters).news;

  const feed = baseline.items && reading.items && compareFeeds(baseline, state.pastItems, reading);
  const differences = feed?.differences ?? diffReadings(baseline, reading);
  const { watched, news } = compare(baseline, reading, differences, filters);
  const ruling = applyConditions(when, state, reading, differences, watched);
  const step = takeEdits(news.differences, patterns);

  // An entry of a feed is told only once, so it needs no confirmation.
  const confirmation =
    feed || !options.confirms || noise.restlessFor > 0
      ? CONFIRMED
      : confirm(
          {
            reading,
            sinceBaseline: step.differences,
            sinceUnconfirmed: noise.pending
              ? takeEdits(newsSince(noise.pending.reading).differences, patterns).differences
              : [],
            hasFired: ruling.fired.length > 0,
            isUrgent: options.isUrgent === true || ruling.fired.some(firesAtFirstSight),
          },
          noise,
          filters,
        );
  const { pending, reverted } = confirmation;
  if (!confirmation.isConfirmed) return { update: { noise: { ...noise, pending } }, news: [] };

  const learned = learn(reading, confirmation.volatile);
  const changes = takeVolatile(step.differences, learned.volatile).differences;
  const counted = afterCheck(
    reverted && changes.length === 0 ? afterReturn(noise.flips, [reverted]) : noise.flips,
  );
  // A rule states exactly what the user wants, and an urgent watch waits for nothing.
  const flipChoice =
    when.length > 0 || feed ? 'all' : (filters.flips ?? (options.isUrgent ? 'all' : undefined));
  const flip = changes.length > 0 ? classifyFlip(counted, changes, flipChoice) : undefined;

  const known = (when.length === 0 && state.told) || baseline;
  const untold = known === baseline ? step : takeEdits(newsSince(known).differences, patterns);
  const rest = takeVolatile(untold.differences, learned.volatile);
  const volatile = [...untold.edits, ...rest.edits];
  const { toTell, told, waiting } = hold(
    { known, reading, differences: rest.differences, volatile, flip: flip?.action },
    noise,
  );

  const isWanted = when.length > 0 ? ruling.fired.length > 0 : toTell.length > 0;
  const notes = [
    ...(!isWanted && toTell[0] ? [{ ...noteOf('no-rule', toTell[0]), conditions: when }] : []),
    ...(changes[0] && flip?.action === 'drop' ? [noteOf('known-version', changes[0])] : []),
    ...(changes[0] && flip?.action === 'hold' && !isWanted ? [noteOf('flipping', changes[0])] : []),
    ...(reverted ? [noteOf('fleeting', reverted)] : []),
    ...[...step.edits, ...rest.edits].map(({ difference, pattern }) =>
      noteOf('learned', difference, pattern),
    ),
    ...news.notes,
  ];
  const isVolatileNow = learned.isAllVolatile || (changes.length > 0 && noise.restlessFor > 0);
  const nextNoise: Noise = {
    ...noise,
    pending,
    waiting,
    isBaselineNew: options.confirms && isFromOlderReader(baseline, reading),
    learned: updateLearned(noise.learned, step.edits, learned.patterns),
    flips: flip?.flips ?? counted,
    isRestless: noise.isRestless || learned.isAllVolatile,
    restlessFor: isVolatileNow ? STABLE_CHECKS : Math.max(noise.restlessFor - 1, 0),
  };
  const change = isWanted
    ? [changeNews(state.series, known, reading, toTell, ruling, flip?.action === 'ask')]
    : [];
  return {
    update: {
      baseline: reading,
      told: when.length > 0 ? null : told,
      pastItems: feed?.pastItems ?? [],
      memories: ruling.memories,
      noise: withNotes(nextNoise, notes, now),
    },
    news: learned.isAllVolatile && !noise.isRestless ? [...change, { type: 'restless' }] : change,
  };
}

/** `watched` is all that the user has not asked to ignore, and `news` is that without its noise. */
function compare(
  before: Reading,
  after: Reading,
  differences: Difference[],
  filters: Filters,
): { watched: Difference[]; news: Filtered } {
  const watched = withoutIgnored(differences, filters.ignored.flat());
  const elapsedMs =
    before.readAt === undefined || after.readAt === undefined
      ? undefined
      : after.readAt - before.readAt;
  const news = filterNoise(watched.differences, {
    isPriceWatch: after.product !== undefined,
    elapsedMs,
    readAt: after.readAt,
  });
  return {
    watched: watched.differences,
    news: { ...news, notes: [...watched.notes, ...news.notes] },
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

function changeNews(
  series: Series,
  known: Reading,
  reading: Reading,
  toTell: Difference[],
  { fired, causes }: Ruling,
  asks: boolean,
): News {
  // What made a rule fire is shown even if it is noise to us, unless the news has those lines already.
  const shown = new Set(toTell.flatMap(({ removed, added }) => [...removed, ...added]));
  const extra = [...new Set(causes)].filter(
    ({ removed, added }) => ![...removed, ...added].some((line) => shown.has(line)),
  );
  const isAboutValue = reading.product !== undefined || fired.some((one) => 'value' in one);
  const move = isAboutValue ? moveOf(series, known, reading) : undefined;
  return {
    type: 'change',
    diff: [...extra, ...toTell].map(hunkOf),
    asksAboutFlips: asks || undefined,
    move: move && extra.length > 0 ? { ...move, isWholeNews: false } : move,
    fired: fired.filter(({ type }) => type !== 'any'),
  };
}
