import type { Excerpt } from '../models/alert.js';
import { clip } from '../text.js';

const MAX_LINES = 10;
const MAX_CHARS = 600;

/** As much of the start of a text as fits a phone's screen. */
export function excerptOf(text: string): Excerpt {
  const all = text === '' ? [] : text.split('\n');
  const lines: string[] = [];
  let room = MAX_CHARS;
  for (const line of all.slice(0, MAX_LINES)) {
    if (room < Math.min(line.length, 40)) break;
    lines.push(clip(line, room));
    room -= line.length;
  }
  return { lines, totalLines: all.length };
}
