import { isTag, type Element } from 'domhandler';
import nthCheck from 'nth-check';

/** An element's place among its siblings and among those of its name, from each end, from 0. */
interface Position {
  child: number;
  lastChild: number;
  type: number;
  lastType: number;
}

const positions = new WeakMap<Element, Position>();

function positionOf(element: Element): Position | undefined {
  const known = positions.get(element);
  if (known) return known;
  const siblings = element.parent?.children.filter(isTag) ?? [element];
  const [totals, seen] = [new Map<string, number>(), new Map<string, number>()];
  for (const { name } of siblings) totals.set(name, (totals.get(name) ?? 0) + 1);
  siblings.forEach((sibling, child) => {
    const type = seen.get(sibling.name) ?? 0;
    seen.set(sibling.name, type + 1);
    const lastType = (totals.get(sibling.name) ?? 0) - type - 1;
    positions.set(sibling, { child, lastChild: siblings.length - child - 1, type, lastType });
  });
  return positions.get(element);
}

function nth(place: keyof Position): (element: Element, formula?: string | null) => boolean {
  return (element, formula) => nthCheck(formula ?? '')(positionOf(element)?.[place] ?? -1);
}

/** The engine's own count the siblings anew for each element, which is quadratic in a long list. */
export const POSITION_PSEUDOS = {
  'nth-child': nth('child'),
  'nth-last-child': nth('lastChild'),
  'nth-of-type': nth('type'),
  'nth-last-of-type': nth('lastType'),
};
