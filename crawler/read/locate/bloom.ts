import { lineHash } from '../../../common/domain/text.js';

const BYTES_PER_KEY = 2;
const MAX_BYTES = 10_000;

function bitsOf(key: string, bytes: number): number[] {
  const first = lineHash(key);
  const step = Math.imul(first ^ (first >>> 15), 0x2c1b3c6d) >>> 0;
  return [0, 1, 2, 3, 4].map((n) => (first + n * step) % (8 * bytes));
}

/** A set of strings in a few bytes each. It may take a stranger for a member, never the reverse. */
export function bloomOf(keys: Set<string>): string {
  const bytes = Buffer.alloc(Math.min(BYTES_PER_KEY * keys.size + 33, MAX_BYTES));
  for (const key of keys) {
    for (const bit of bitsOf(key, bytes.length))
      bytes[bit >> 3] = (bytes[bit >> 3] ?? 0) | (1 << (bit % 8));
  }
  return bytes.toString('base64');
}

export function membersOf(bloom: string): (key: string) => boolean {
  const bytes = Buffer.from(bloom, 'base64');
  return (key) =>
    bitsOf(key, bytes.length).every((bit) => (bytes[bit >> 3] ?? 0) & (1 << (bit % 8)));
}
