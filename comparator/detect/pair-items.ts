/** What feeds and lists share: pairing each item with itself in the other reading. */

/** How many items that have left are remembered. */
export const REMEMBERED_ITEMS = 1000;

/** Of the old entries that share a key, only this many are tried, which keeps pairing linear. */
const MAX_CANDIDATES = 4;

/** Pairs the items that have no partner yet and have the same key. An empty key pairs nothing. */
export function pairBy<T extends { partner?: T }>(
  old: T[],
  now: T[],
  keyOf: (item: T) => string | undefined,
  fits: (old: T, now: T) => boolean = () => true,
): void {
  const waiting = new Map<string, T[]>();
  for (const item of old) {
    const key = !item.partner && keyOf(item);
    if (key) waiting.getOrInsert(key, []).push(item);
  }
  if (waiting.size === 0) return;
  // From the end, so that among equals the one left over is the first, where feeds put the newest.
  for (const item of now.toReversed()) {
    const candidates = (!item.partner && waiting.get(keyOf(item) ?? '')) || [];
    const partner = candidates.slice(-MAX_CANDIDATES).findLast((one) => fits(one, item));
    if (!partner) continue;
    candidates.splice(candidates.lastIndexOf(partner), 1);
    [item.partner, partner.partner] = [partner, item];
  }
}
