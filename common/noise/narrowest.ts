import type { Hunk } from '../models/change.js';
import { withoutShape } from './ignore.js';
import { idOf, shapeId, type Rule, type Shape } from './rule.js';
import { anchorOf, matcherOf, MAX_SHAPE_CHARS, needsPlace, shapeOf } from './shape.js';

export interface Edit {
  shape: Shape;
  above: string | null;
}

/** Shapes for these edits and no other line: one that a steady line fits too is tied to its place. */
export function placedShapes(edits: Edit[], steady: string[]): Shape[] {
  const shapes = new Map<string, Shape>();
  for (const { shape, above } of edits) {
    const isTied = needsPlace(shape) || steady.some(matcherOf(shape));
    const key = shapeId(shape) + (isTied ? `@${anchorOf(above)}` : '');
    const count = (shapes.get(key)?.place?.count ?? 0) + 1;
    shapes.set(key, isTied ? { ...shape, place: { above: anchorOf(above), count } } : shape);
  }
  return [...shapes.values()];
}

const exactly = (line: string): Rule =>
  line.length <= MAX_SHAPE_CHARS
    ? { type: 'line', text: line }
    : { type: 'text', text: line.slice(0, 200).toWellFormed() };

/** The narrowest rules that would have silenced a change. `steady` has the page's other lines. */
export function narrowestRules(diff: Hunk[], steady: string[]): Rule[] {
  const rules = diff.flatMap((hunk) => {
    const { above, removed, added } = hunk;
    const isOneForOne = removed.length === added.length;
    const edits = removed.flatMap((old, at) => {
      const shapes = (isOneForOne ? added.slice(at, at + 1) : added).map((line) =>
        shapeOf(old, line),
      );
      return shapes
        .filter((shape) => isOneForOne || !needsPlace(shape))
        .slice(0, 1)
        .map((shape) => ({ shape, above }));
    });
    const shapes = placedShapes(edits, steady);
    const rest = shapes.reduce((left, shape) => withoutShape(left, shape) ?? left, hunk);
    return [...shapes, ...[...rest.removed, ...rest.added].map(exactly)];
  });
  return [...new Map(rules.map((rule) => [idOf(rule), rule])).values()];
}
