/**
 * The hold stage: flips and volatile lines are held back for now, but not forgotten. Each check
 * compares the page with what the user was last told, and a difference that lasts is told.
 */

import type { Reading } from '../../common/domain/reading/reading.js';
import { lineHash, linesOf } from '../../common/domain/text.js';
import type { Noise } from '../../common/models/noise.js';
import type { Difference } from './difference.js';
import type { PatternEdit } from './filter.js';
import { versionHash, type FlipAction } from './noise/flips.js';

/** A held difference is told once it has been the same at this many checks in a row. */
const CHECKS_TO_LAST = 3;
const MAX_WAITING = 500;

interface Untold {
  /** What the user was last told, and the page now. */
  known: Reading;
  reading: Reading;
  /** The news between those two, and the volatile lines apart from it. */
  differences: Difference[];
  volatile: PatternEdit[];
  /** What to do about this check's change. Undefined if it has none. */
  flip: FlipAction | undefined;
}

export interface Release {
  toTell: Difference[];
  /** What the user knows afterwards. Null if that is all of the reading. */
  told: Reading | null;
  waiting: Noise['waiting'];
}

export function hold(
  { known, reading, differences, volatile, flip }: Untold,
  noise: Noise,
): Release {
  const previous = new Map(noise.waiting.map(({ hash, checks }) => [hash, checks]));
  const seenAgain = (hash: number): Noise['waiting'][number] => ({
    hash,
    checks: (previous.get(hash) ?? 0) + 1,
  });

  const edits = volatile.map(({ difference }, at) => {
    const seen = seenAgain(lineHash(difference.added.join()));
    return { difference, seen, isHeld: seen.checks < CHECKS_TO_LAST && at < MAX_WAITING };
  });
  const held = edits.filter(({ isHeld }) => isHeld);
  const lasting = edits.filter(({ isHeld }) => !isHeld).map(({ difference }) => difference);
  const waiting = held.map(({ seen }) => seen);

  // With no change at this check, any difference that is left is a flip from an earlier one.
  const version = seenAgain(
    lineHash(
      differences
        .flatMap(({ removed, added }) => [...removed, '', ...added])
        .map(versionHash)
        .join(),
    ),
  );
  const isFlipHeld =
    differences.length > 0 &&
    lasting.length === 0 &&
    (flip === 'hold' ||
      (flip === undefined && version.checks > 1 && version.checks < CHECKS_TO_LAST));
  if (isFlipHeld)
    return {
      toTell: [],
      told: known,
      waiting: [...waiting, flip === 'hold' ? { ...version, checks: 1 } : version],
    };

  const toTell = [...(flip === 'drop' ? [] : differences), ...lasting];
  return {
    toTell,
    told:
      held.length > 0
        ? withoutEdits(
            reading,
            held.map(({ difference }) => difference),
          )
        : null,
    waiting,
  };
}

/** The reading with these edits undone. */
function withoutEdits(reading: Reading, edits: Difference[]): Reading {
  const lines = linesOf(reading.text);
  const features = [...(reading.layout?.features ?? [])];
  const items = reading.list?.items.map((item) => ({ ...item }));
  for (const { removed, added, detail, line = 0 } of edits) {
    const owner = items?.find(
      (item) => item.lines[0] === line && linesOf(item.ownText ?? '').includes(added.join()),
    );
    if (owner)
      owner.ownText = linesOf(owner.ownText ?? '')
        .map((own) => (own === added.join() ? removed.join() : own))
        .join('\n');
    if (detail) {
      const at = features.findIndex((one) => one.line === line && one.value === detail.after);
      const feature = features[at];
      if (feature && detail.before !== null)
        features[at] = { ...feature, value: detail.before, url: undefined };
    } else {
      const at = lines.indexOf(added.join(), line);
      if (at >= 0) lines[at] = removed.join();
    }
  }
  return {
    ...reading,
    text: lines.join('\n'),
    layout: reading.layout && { ...reading.layout, features },
    list: items && { ...reading.list, items },
  };
}
