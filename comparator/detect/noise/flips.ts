import type { Hunk } from '../../../common/domain/diff.js';
import type { Filters } from '../../../common/domain/noise/ignore-rule.js';
import { lineHash } from '../../../common/domain/text.js';
import type { Flips } from '../../../common/models/noise.js';
import { keysOf } from './line-keys.js';

const REMEMBERED_LINES = 500;
/** A page flips if it returns to a known version this often within this many checks. */
const RETURNS = 3;
const WITHIN_CHECKS = 20;

const hashesOf = (diff: Hunk[], side: 'removed' | 'added'): number[] =>
  keysOf(diff.flatMap((hunk) => hunk[side]).slice(0, REMEMBERED_LINES + 1)).map(lineHash);

const remembered = (fresh: number[], known: number[]): number[] =>
  [...new Set([...fresh, ...known])].slice(0, REMEMBERED_LINES);

export const afterCheck = (flips: Flips): Flips => ({
  ...flips,
  ages: flips.ages.map((age) => age + 1).filter((age) => age < WITHIN_CHECKS),
});

/** A change that was gone at the second look is a flip there and back, with no alert to count. */
export const afterFleeting = (flips: Flips): Flips => ({
  ...flips,
  ages: [0, ...flips.ages].slice(0, RETURNS),
});

/**
 * What to do about a change. Unanswered, the question silences only a page that goes on flipping:
 * a slot that opens again after a quiet spell is news once more.
 */
export function judgeFlip(
  flips: Flips,
  diff: Hunk[],
  choice: Filters['flips'],
): { flips: Flips; action: 'alert' | 'ask' | 'hold' } {
  const [removed, added] = [hashesOf(diff, 'removed'), hashesOf(diff, 'added')];
  const isKnown =
    added.every((hash) => flips.gone.includes(hash)) &&
    removed.every((hash) => flips.came.includes(hash));
  const ages = isKnown ? [0, ...flips.ages].slice(0, RETURNS) : flips.ages;
  const next = {
    ...flips,
    ages,
    gone: remembered(removed, flips.gone),
    came: remembered(added, flips.came),
  };

  if (isKnown && choice === 'new') return { flips: next, action: 'hold' };
  if (!isKnown || choice === 'all' || ages.length < RETURNS)
    return { flips: next, action: 'alert' };
  return { flips: { ...next, isAsked: true }, action: flips.isAsked ? 'hold' : 'ask' };
}
