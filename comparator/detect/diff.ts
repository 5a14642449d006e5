import type { Hunk } from '../../common/domain/diff.js';
import type { Reading } from '../../common/domain/reading/reading.js';
import { lineHash, linesOf, surplus } from '../../common/domain/text.js';
import { isOnlyMask, keysOf, withoutSpacing } from './noise/line-keys.js';
import { pairLines, type Side } from './pair-lines.js';

type Text = Pick<Reading, 'text'> & Partial<Pick<Reading, 'kind' | 'furniture'>>;

const HIDDEN_EMAIL = /\[email\s?protected\]/gi;
const EMAIL = /[\w.+-]{1,64}@[\w-]{1,63}(\.[\w-]{1,63})+/g;

/** The lines that have no partner, by the paired line that they stand under (as `before` numbers it). */
function unpaired(
  lines: string[],
  side: Side,
  isBefore: boolean,
  excused: number[],
): Map<number, string[]> {
  const groups = new Map<number, string[]>();
  const excuses = new Map<number, number>();
  for (const hash of excused) excuses.set(hash, (excuses.get(hash) ?? 0) + 1);
  let under = -1;
  lines.forEach((line, at) => {
    const partner = side.partner[at];
    if (partner !== undefined) return void (under = isBefore ? at : partner);
    const left = excuses.get(lineHash(line)) ?? 0;
    if (left > 0) return void excuses.set(lineHash(line), left - 1);
    const group = groups.get(under) ?? [];
    group.push(line);
    groups.set(under, group);
  });
  return groups;
}

/** The same words broken into other lines, or an address that one side hides from robots. */
function saysTheSame({ removed, added }: Hunk): boolean {
  const [before, after] = [removed.join(' '), added.join(' ')];
  const isHidden = `${before} ${after}`.search(HIDDEN_EMAIL) >= 0;
  const plain = (text: string): string =>
    withoutSpacing(isHidden ? text.replace(HIDDEN_EMAIL, '@').replace(EMAIL, '@') : text);
  return plain(before) === plain(after);
}

/**
 * What is new and what is gone. Spacing, relative times, clocks, row numbers and lines that merely
 * moved (into the furniture or out of it, too) are left out.
 */
export function diffReadings(before: Text, after: Text): Hunk[] {
  if (before.text === after.text) return [];
  const [old, now] = [linesOf(before.text), linesOf(after.text)];
  const known = new Map<string, string>();
  let keys = [keysOf(old, known), keysOf(now, known)] as const;
  // If a clock is all that is watched, the clock is the news.
  if (keys[1].length === 1 && keys[1].every(isOnlyMask)) keys = [old, now];
  const [oldSide, nowSide] = pairLines(...keys);

  const [wasAside, isAside] = [before.furniture ?? [], after.furniture ?? []];
  const gone = unpaired(old, oldSide, true, surplus(isAside, wasAside));
  const fresh = unpaired(now, nowSide, false, surplus(wasAside, isAside));
  const placeOf = (under: number): number => oldSide.partner[under] ?? -1;
  return [...new Set([...gone.keys(), ...fresh.keys()])]
    .sort((a, b) => placeOf(a) - placeOf(b))
    .map((under) => ({
      above: now[placeOf(under)] ?? null,
      removed: gone.get(under) ?? [],
      added: fresh.get(under) ?? [],
    }))
    .filter((hunk) => !saysTheSame(hunk));
}
