import type { Hunk } from '../../../common/domain/diff.js';
import type { IgnoreRule, LinePattern } from '../../../common/domain/noise/ignore-rule.js';
import { matcherOf } from '../../../common/domain/noise/line-pattern.js';
import { lineRuleFinder, withoutPattern } from '../../../common/domain/noise/matching.js';
import type { Reading } from '../../../common/domain/reading/reading.js';
import { clip, linesOf, surplus } from '../../../common/domain/text.js';
import type { Held } from '../../../common/models/noise.js';
import { diffReadings } from '../diff.js';

export type Note = Omit<Held, 'at'>;

export interface Filtered {
  diff: Hunk[];
  /** What was held back: one note per rule. */
  notes: Note[];
}

const SAMPLE_CHARS = 100;

export function noteOf(
  why: Held['why'],
  { removed, added }: Omit<Hunk, 'above'>,
  rule?: IgnoreRule,
): Note {
  const [before, after] = [removed[0], added[0]].map((line) => line && clip(line, SAMPLE_CHARS));
  return { why, rule, before, after };
}

export const hasLines = ({ removed, added }: Hunk): boolean => removed.length + added.length > 0;

/** Removes from a diff what the user's ignore rules and the learned line patterns cover. */
export function applyRules(diff: Hunk[], ignored: IgnoreRule[], learned: LinePattern[]): Filtered {
  const notes = new Map<IgnoreRule, Note>();
  const ruleFor = lineRuleFinder(ignored);
  const patterns = [...ignored.filter((rule) => rule.type === 'shape'), ...learned].map(
    (pattern) => ({
      pattern,
      matches: matcherOf(pattern),
    }),
  );

  function isKept(line: string, side: 'removed' | 'added'): boolean {
    const rule = ruleFor(line);
    if (rule) notes.set(rule, noteOf('ignored', { removed: [], added: [], [side]: [line] }, rule));
    return !rule;
  }

  const kept = diff.map((whole) => {
    let hunk = whole;
    for (const { pattern, matches } of patterns) {
      const rest = withoutPattern(hunk, pattern, matches);
      if (!rest) continue;
      const taken = {
        removed: surplus(hunk.removed, rest.removed),
        added: surplus(hunk.added, rest.added),
      };
      notes.set(pattern, noteOf(learned.includes(pattern) ? 'learned' : 'ignored', taken, pattern));
      hunk = rest;
    }
    const removed = hunk.removed.filter((line) => isKept(line, 'removed'));
    const isAddedKept = hunk.added.map((line) => isKept(line, 'added'));
    return {
      above: hunk.above !== null && ruleFor(hunk.above) ? null : hunk.above,
      removed,
      added: hunk.added.filter((_, at) => isAddedKept[at]),
      ...(hunk.links && { links: hunk.links.filter((_, at) => isAddedKept[at]) }),
    };
  });
  return { diff: kept.filter(hasLines), notes: [...notes.values()] };
}

/** The diff between two readings without its noise, and notes on what was filtered out. */
export function filterNoise(
  before: Reading,
  after: Reading,
  ignored: IgnoreRule[],
  learned: LinePattern[],
): Filtered {
  if (before.text === after.text) return { diff: [], notes: [] };
  const whole = diffReadings(before, after);
  const { diff, notes } = applyRules(whole, ignored, learned);

  const [old, now] = [linesOf(before.text), linesOf(after.text)];
  const removed = surplus(
    surplus(old, now),
    whole.flatMap((hunk) => hunk.removed),
  );
  const added = surplus(
    surplus(now, old),
    whole.flatMap((hunk) => hunk.added),
  );
  if (removed.length + added.length > 0) notes.push(noteOf('trivial', { removed, added }));
  else if (whole.length === 0) notes.push({ why: 'moved' });
  return { diff, notes };
}
