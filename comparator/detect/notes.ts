/** The record of what differed and raised no alert, which `/why` and `/check` show. */

import type { Hunk } from '../../common/domain/diff.js';
import type { IgnoreRule } from '../../common/domain/noise/ignore-rule.js';
import { clip } from '../../common/domain/text.js';
import type { Held, Noise } from '../../common/models/noise.js';

export type Note = Omit<Held, 'at'>;

const SAMPLE_CHARS = 100;
const MAX_NOTES = 12;

export function noteOf(
  why: Held['why'],
  { removed, added }: Pick<Hunk, 'removed' | 'added'>,
  rule?: IgnoreRule,
): Note {
  // The samples start near the first character that differs, so that a long line shows its change.
  const [old = '', now = ''] = [removed[0], added[0]];
  let same = 0;
  while (same < old.length && old[same] === now[same]) same++;
  const start = same < SAMPLE_CHARS - 20 ? 0 : same - 30;
  const [before, after] = [old, now].map((line) =>
    line
      ? clip(start > 0 ? `…${line.slice(start)}` : line, SAMPLE_CHARS).toWellFormed()
      : undefined,
  );
  return { why, rule, before, after };
}

/** These are changes of the page's content. Each is kept, while noise keeps only its latest example. */
const isChange = ({ why }: Note): boolean =>
  ['no-rule', 'fleeting', 'known-version', 'flipping'].includes(why);

export function withNotes(noise: Noise, notes: Note[], at: number): Noise {
  const all = [...notes.map((note) => ({ ...note, at })), ...noise.held];
  const seen = new Set<string>();
  const distinct = all.filter((note) => {
    const isKeptApart = isChange(note) || note.why === 'boilerplate';
    const key = JSON.stringify([note.why, note.rule, isKeptApart && [note.before, note.after]]);
    return !seen.has(key) && seen.add(key);
  });
  // Busy boilerplate must not push the other notes out.
  const crowded = new Set(distinct.filter(({ why }) => why === 'boilerplate').slice(3));
  return { ...noise, held: distinct.filter((note) => !crowded.has(note)).slice(0, MAX_NOTES) };
}
