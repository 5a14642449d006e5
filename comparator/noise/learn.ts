import type { Hunk } from '../../common/models/change.js';
import type { Noise } from '../../common/models/noise.js';
import { placedShapes, type Edit } from '../../common/noise/narrowest.js';
import type { Shape } from '../../common/noise/rule.js';
import { ANYTHING, matcherOf, needsPlace, shapeOf } from '../../common/noise/shape.js';
import { lineHash, surplus } from '../../common/text.js';
import { hasLines, type Note } from './sift.js';

const MAX_LEARNED = 50;
/** Noise differs at every look, so a line that holds still for this many checks is none. */
const LAPSES_AFTER = 3;
const LABEL_LETTERS = 30;

/** A line that has been new at every look. */
export interface Restless extends Edit {
  line: string;
}

/** The edits in `step` of lines that were themselves new at the look before. */
export function restlessIn(step: Hunk[], suspects: number[]): Restless[] {
  const known = new Set(suspects);
  const edits = step.flatMap(({ above, removed, added }) => {
    const isOneForOne = removed.length === added.length;
    return removed.slice(0, MAX_LEARNED + 1).flatMap((old, at): Restless[] => {
      if (!known.has(lineHash(old))) return [];
      const candidates = isOneForOne ? added.slice(at, at + 1) : added.slice(0, 10);
      const shapes = candidates.map((line) => ({ line, above, shape: shapeOf(old, line) }));
      // Among lines that come and go, only a clear likeness makes two of them one line.
      return shapes.filter(({ shape }) => isOneForOne || !needsPlace(shape)).slice(0, 1);
    });
  });
  return edits.slice(0, MAX_LEARNED);
}

/** True if nothing would be left to watch but a label or two: "Bitcoin price: #". */
export function isAllRestless(lines: string[], restless: Restless[]): boolean {
  const fixed = restless.flatMap(({ shape }) => shape.parts).join('');
  const isBare =
    !/\d/.test(fixed) && (fixed.match(/\p{L}/gu)?.length ?? 0) <= LABEL_LETTERS * restless.length;
  return (
    isBare &&
    surplus(
      lines,
      restless.map(({ line }) => line),
    ).length === 0
  );
}

export const shapesFor = (restless: Restless[], lines: string[]): Shape[] =>
  placedShapes(
    restless,
    surplus(
      lines,
      restless.map(({ line }) => line),
    ),
  );

/** Takes the restless lines out of a diff, each with the line that it replaced. A new one stays. */
export function withoutRestless(diff: Hunk[], restless: Restless[]): Hunk[] {
  const rest = diff.map((hunk) => ({
    ...hunk,
    removed: [...hunk.removed],
    added: [...hunk.added],
  }));
  for (const { line, shape } of restless) {
    const hunk = rest.find(({ added }) => added.includes(line));
    const matches = matcherOf(
      shape.parts.every((part) => part === '') && shape.gaps[0] !== 'number' ? ANYTHING : shape,
    );
    const at = hunk?.added.indexOf(line) ?? -1;
    const isInPlace =
      hunk?.removed.length === hunk?.added.length && matches(hunk?.removed[at] ?? '');
    const old = isInPlace ? at : (hunk?.removed.findLastIndex(matches) ?? -1);
    if (!hunk || old < 0) continue;
    hunk.removed.splice(old, 1);
    hunk.added.splice(at, 1);
  }
  return rest.filter(hasLines);
}

/** What is learned after a check: the new shapes join, and those with nothing to silence age. */
export function aged(learned: Noise['learned'], notes: Note[], fresh: Shape[]): Noise['learned'] {
  const used = new Set<unknown>(notes.map(({ rule }) => rule));
  const older = learned.map(({ shape, still }) => ({
    shape,
    still: used.has(shape) ? 0 : still + 1,
  }));
  return [...fresh.map((shape) => ({ shape, still: 0 })), ...older]
    .filter(({ still }) => still < LAPSES_AFTER)
    .slice(0, MAX_LEARNED);
}
