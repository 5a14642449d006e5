/**
 * Copying, checking or storing half a million lines holds a main thread for a second. So the
 * comparator's thread compresses most of a very large diff, along with the text that shows it.
 */

import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { countLines, diffSchema, signedText, type Hunk } from './diff.js';

const MAX_LINES = 10_000;
const KEPT_LINES = 1000;

const deflate = (text: string): string => deflateRawSync(text).toString('base64');
const inflate = (packed: string): string =>
  inflateRawSync(Buffer.from(packed, 'base64')).toString();

export function packDiff(diff: Hunk[]): Hunk[] {
  if (countLines(diff, 'added') + countLines(diff, 'removed') <= MAX_LINES) return diff;
  const [kept, rest]: [Hunk[], Hunk[]] = [[], []];
  let room = KEPT_LINES;
  for (const hunk of diff) {
    const { removed, added, item, links } = hunk;
    // An alert counts the items that came and went, and links to each.
    if (links ?? (item && item.status !== 'changed')) kept.push(hunk);
    else if (room <= 0) rest.push(hunk);
    else {
      kept.push({ ...hunk, removed: removed.slice(0, room), added: added.slice(0, room) });
      const left = { above: null, removed: removed.slice(room), added: added.slice(room) };
      rest.push(left);
      room -= Math.max(removed.length, added.length, 1);
    }
  }
  const [added, removed] = [countLines(rest, 'added'), countLines(rest, 'removed')];
  if (added + removed === 0) return diff;
  const packed = { whole: deflate(JSON.stringify(diff)), text: deflate(signedText(rest)) };
  return [...kept, { above: null, removed: [], added: [], packed: { ...packed, added, removed } }];
}

/** The diff as it was before `packDiff`. */
export function unpackDiff(diff: Hunk[]): Hunk[] {
  const packed = diff.at(-1)?.packed;
  return packed ? diffSchema.parse(JSON.parse(inflate(packed.whole))) : diff;
}

/** The lines that `packDiff` took out, as plain text. */
export function packedText(diff: Hunk[]): string | undefined {
  const packed = diff.at(-1)?.packed;
  return packed && inflate(packed.text);
}
