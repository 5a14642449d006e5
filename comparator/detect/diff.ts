import type { Hunk } from '../../common/domain/diff.js';
import type { Reading } from '../../common/domain/reading/reading.js';
import { lineHash, linesOf, surplus } from '../../common/domain/text.js';
import { isOnlyMask, keysOf, withoutSpacing } from './noise/line-keys.js';
import { pairLines, type Side } from './pair-lines.js';

type Text = Pick<Reading, 'text'> & Partial<Pick<Reading, 'kind' | 'furniture'>>;

const HIDDEN_EMAIL = /\[email\s?protected\]/gi;
const EMAIL = /[\w.+-]{1,64}@[\w-]{1,63}(\.[\w-]{1,63})+/g;

/**
 * Groups the unpaired lines by the paired line above them, keyed by that line's index in the old
 * text. Lines in `skippedHashes` are left out.
 */
function unpaired(
  lines: string[],
  side: Side,
  isBefore: boolean,
  skippedHashes: number[],
): Map<number, string[]> {
  const groups = new Map<number, string[]>();
  const skips = new Map<number, number>();
  for (const hash of skippedHashes) skips.set(hash, (skips.get(hash) ?? 0) + 1);
  let under = -1;
  lines.forEach((line, at) => {
    const partner = side.partner[at];
    if (partner !== undefined) return void (under = isBefore ? at : partner);
    const left = skips.get(lineHash(line)) ?? 0;
    if (left > 0) return void skips.set(lineHash(line), left - 1);
    const group = groups.get(under) ?? [];
    group.push(line);
    groups.set(under, group);
  });
  return groups;
}

/** True if only the line breaks differ, or one side shows "[email protected]" for an address. */
function saysTheSame({ removed, added }: Hunk): boolean {
  const [before, after] = [removed.join(' '), added.join(' ')];
  const isHidden = `${before} ${after}`.search(HIDDEN_EMAIL) >= 0;
  const plain = (text: string): string =>
    withoutSpacing(isHidden ? text.replace(HIDDEN_EMAIL, '@').replace(EMAIL, '@') : text);
  return plain(before) === plain(after);
}

/**
 * The added and removed lines. Spacing, relative times, clocks, row numbers and moved lines are
 * left out, as are lines that moved into or out of the boilerplate.
 */
export function diffReadings(before: Text, after: Text): Hunk[] {
  if (before.text === after.text) return [];
  const [old, now] = [linesOf(before.text), linesOf(after.text)];
  const keyCache = new Map<string, string>();
  let keys = [keysOf(old, keyCache), keysOf(now, keyCache)] as const;
  // If a clock is all that is watched, the clock is the news.
  if (keys[1].length === 1 && keys[1].every(isOnlyMask)) keys = [old, now];
  const [oldSide, nowSide] = pairLines(...keys);

  const [oldBoilerplate, newBoilerplate] = [before.furniture ?? [], after.furniture ?? []];
  const gone = unpaired(old, oldSide, true, surplus(newBoilerplate, oldBoilerplate));
  const fresh = unpaired(now, nowSide, false, surplus(oldBoilerplate, newBoilerplate));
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
