/** The confirm stage: a second fetch checks a change, and a third finds the lines that change at every fetch. */

import type { Hunk } from '../../common/domain/diff.js';
import { patternId, type Filters } from '../../common/domain/noise/ignore-rule.js';
import type { Reading } from '../../common/domain/reading/reading.js';
import { lineHash } from '../../common/domain/text.js';
import type { Noise, Unconfirmed } from '../../common/models/noise.js';
import type { Difference } from './difference.js';
import { versionHash } from './noise/flips.js';
import { volatileLinesIn, type VolatileLine } from './noise/volatile-lines.js';

/** A line counts as volatile only once it has changed at this many fetches in a row. */
const FETCHES_TO_LEARN = 3;
const MAX_SUSPECTS = 2000;

interface Change {
  reading: Reading;
  /** What is news since the baseline, and since the reading that waits for confirmation. */
  sinceBaseline: Difference[];
  sinceUnconfirmed: Difference[];
  /** A /when rule fires, which it may do on a difference that is not news. */
  hasFired: boolean;
  /** Waiting could lose it, so it alerts at first sight. */
  cannotWait: boolean;
}

export interface Confirmation {
  /** False to leave the baseline as it is until the next fetch. */
  isConfirmed: boolean;
  /** Set if another fetch is wanted. After a confirmed change, that fetch only looks for volatile lines. */
  pending: Unconfirmed | null;
  volatile: VolatileLine[];
  /** A change that the last fetch showed, and this one does not. */
  reverted?: Hunk;
}

export const CONFIRMED: Confirmation = { isConfirmed: true, pending: null, volatile: [] };

export function confirm(change: Change, noise: Noise, filters: Filters): Confirmation {
  const { reading, sinceBaseline, sinceUnconfirmed, cannotWait } = change;
  const fetches = (noise.pending?.looks ?? 0) + 1;
  const fetchAgain = (isConfirmed: boolean, lines: string[]): Confirmation => ({
    isConfirmed,
    pending: { reading, looks: fetches, suspects: lines.slice(0, MAX_SUSPECTS).map(lineHash) },
    volatile: [],
  });
  const newLines = sinceBaseline.flatMap(({ added }) => added);
  if (!noise.pending)
    return sinceBaseline.length > 0 || change.hasFired
      ? fetchAgain(cannotWait, newLines)
      : CONFIRMED;

  const isNew = new Set(newLines);
  const volatile = volatileLinesIn(sinceUnconfirmed, noise.pending.suspects).filter(
    ({ line, pattern }) =>
      isNew.has(line) &&
      !filters.unlearned.includes(patternId(pattern)) &&
      // A line that goes back to an earlier text is flipping.
      !noise.flips.gone.includes(versionHash(line)),
  );
  if (volatile.length === 0) return { ...CONFIRMED, reverted: revertedIn(change) };
  if (fetches >= FETCHES_TO_LEARN) return { ...CONFIRMED, volatile };

  // A steady line that has now differed twice has really changed, whatever it does next.
  const held = new Set(noise.waiting.map(({ hash }) => hash));
  const wasSteady = ({ line }: VolatileLine): boolean =>
    !noise.isBaselineNew &&
    sinceBaseline.some(
      ({ added, removed }) =>
        added.includes(line) && !removed.some((old) => held.has(lineHash(old))),
    );
  return fetchAgain(
    cannotWait || volatile.some(wasSteady),
    volatile.map(({ line }) => line),
  );
}

function revertedIn({ sinceBaseline, sinceUnconfirmed }: Change): Hunk | undefined {
  const [removed, added] = [
    new Set(sinceBaseline.flatMap((one) => one.removed)),
    new Set(sinceBaseline.flatMap((one) => one.added)),
  ];
  const undone = sinceUnconfirmed.find(
    (one) =>
      !one.added.some((line) => added.has(line)) && !one.removed.some((line) => removed.has(line)),
  );
  return undone && { above: undone.above, removed: undone.added, added: undone.removed };
}
