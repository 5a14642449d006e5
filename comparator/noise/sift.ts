import type { Reading } from '../../common/check/reading.js';
import type { Hunk } from '../../common/models/change.js';
import type { Held } from '../../common/models/noise.js';
import { lineRuleFinder, withoutShape } from '../../common/noise/ignore.js';
import type { Rule, Shape } from '../../common/noise/rule.js';
import { matcherOf } from '../../common/noise/shape.js';
import { clip, linesOf, surplus } from '../../common/text.js';
import { diffReadings } from '../diff.js';

export type Note = Omit<Held, 'at'>;

export interface Sifted {
  diff: Hunk[];
  /** What was held back: one note per rule. */
  notes: Note[];
}

const SAMPLE_CHARS = 100;

export function noteOf(
  why: Held['why'],
  { removed, added }: Omit<Hunk, 'above'>,
  rule?: Rule,
): Note {
  const [before, after] = [removed[0], added[0]].map((line) => line && clip(line, SAMPLE_CHARS));
  return { why, rule, before, after };
}

export const hasLines = ({ removed, added }: Hunk): boolean => removed.length + added.length > 0;

/** Takes out of a diff what the user's rules and the learned shapes cover. */
export function applyRules(diff: Hunk[], ignored: Rule[], learned: Shape[]): Sifted {
  const notes = new Map<Rule, Note>();
  const ruleFor = lineRuleFinder(ignored);
  const shapes = [...ignored.filter((rule) => rule.type === 'shape'), ...learned].map((shape) => ({
    shape,
    matches: matcherOf(shape),
  }));

  function isKept(line: string, side: 'removed' | 'added'): boolean {
    const rule = ruleFor(line);
    if (rule) notes.set(rule, noteOf('ignored', { removed: [], added: [], [side]: [line] }, rule));
    return !rule;
  }

  const kept = diff.map((whole) => {
    let hunk = whole;
    for (const { shape, matches } of shapes) {
      const rest = withoutShape(hunk, shape, matches);
      if (!rest) continue;
      const taken = {
        removed: surplus(hunk.removed, rest.removed),
        added: surplus(hunk.added, rest.added),
      };
      notes.set(shape, noteOf(learned.includes(shape) ? 'learned' : 'ignored', taken, shape));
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

/** The news between two readings, and notes on all else that differs. */
export function sift(before: Reading, after: Reading, ignored: Rule[], learned: Shape[]): Sifted {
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
