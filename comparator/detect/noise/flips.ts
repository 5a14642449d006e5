/** Recognises flips: changes that only return a page to a version that it showed recently. */

import type { Hunk } from '../../../common/domain/diff.js';
import type { Filters } from '../../../common/domain/noise/ignore-rule.js';
import { lineHash } from '../../../common/domain/text.js';
import type { Flips } from '../../../common/models/noise.js';
import { clockIn } from './clocks.js';
import { keysOf } from './line-keys.js';

/** `hold` is for now: see `../hold.ts`. `drop` is for good, because the user wants only what is new. */
export type FlipAction = 'alert' | 'ask' | 'hold' | 'drop';

const REMEMBERED_LINES = 500;
/** A page is flipping if the same lines return to an earlier version this often within this many checks. */
const RETURNS = 3;
const WITHIN_CHECKS = 20;
const LINES_PER_RETURN = 20;

const hashesOf = (diff: Hunk[], side: 'removed' | 'added'): number[] =>
  diff
    .flatMap((hunk) => hunk[side])
    .slice(0, REMEMBERED_LINES + 1)
    .map(versionHash);

/** Relative times are left out, and clocks are not: a time that got this far is news. */
export const versionHash = (line: string): number =>
  lineHash(keysOf([line]).join() + (clockIn(line)?.text ?? ''));

const remembered = (fresh: number[], older: number[]): number[] =>
  [...new Set([...fresh, ...older])].slice(0, REMEMBERED_LINES);

export function afterCheck(flips: Flips): Flips {
  const ages = flips.ages.map((age) => age + 1).filter((age) => age < WITHIN_CHECKS);
  return { ...flips, ages, lines: flips.lines.slice(0, ages.length) };
}

/** A change that was gone at its confirmation counts as a return too, although it raised no alert. */
export function afterReturn(flips: Flips, diff: Hunk[]): Flips {
  const lines = (['removed', 'added'] as const).flatMap((side) =>
    hashesOf(diff, side).slice(0, LINES_PER_RETURN),
  );
  return { ...flips, ages: [0, ...flips.ages], lines: [lines, ...flips.lines] };
}

/**
 * Decides whether a change alerts, alerts with a question about flips, or is held back. Until the
 * user answers, changes are held only while the page keeps flipping, so a slot that reopens after a
 * quiet spell alerts again.
 */
export function classifyFlip(
  flips: Flips,
  diff: Hunk[],
  choice: Filters['flips'],
): { flips: Flips; action: FlipAction } {
  const [removed, added] = [hashesOf(diff, 'removed'), hashesOf(diff, 'added')];
  const isReturn =
    added.every((hash) => flips.gone.includes(hash)) &&
    removed.every((hash) => flips.came.includes(hash));
  const next = {
    ...(isReturn ? afterReturn(flips, diff) : flips),
    gone: remembered(removed, flips.gone),
    came: remembered(added, flips.came),
  };

  if (isReturn && choice === 'new') return { flips: next, action: 'drop' };
  // Different notices that each come and go are not flips, however many there are.
  const changed = new Set([...removed, ...added]);
  const returns = next.ages.filter(
    (_, at) => next.lines[at]?.some((hash) => changed.has(hash)) ?? true,
  );
  if (!isReturn || choice === 'all' || returns.length < RETURNS)
    return { flips: next, action: 'alert' };
  return { flips: { ...next, isAsked: true }, action: flips.isAsked ? 'hold' : 'ask' };
}
