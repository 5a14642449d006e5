/**
 * Wraps the XPath 1.0 engine, whose own types require a browser DOM and omit the parts that we use.
 */

import { createRequire } from 'node:module';
import { z } from 'zod';

interface NodeSet {
  nodes: unknown[];
  size: number;
  tree: unknown;
}

interface Engine {
  parse(query: string): { evaluate(options: { node: object; isHtml: boolean }): Value };
  XNodeSet: { new (): NodeSet; prototype: NodeSet & { add(this: NodeSet, node: unknown): void } };
}

interface Value {
  stringValue(): string;
}

const engine = z
  .custom<Engine>(
    (loaded) => z.object({ parse: z.function(), XNodeSet: z.function() }).safeParse(loaded).success,
  )
  .parse(createRequire(import.meta.url)('xpath'));

// The engine scans the whole set for each node that it adds, which is quadratic.
const members = new WeakMap<NodeSet, Set<unknown>>();
engine.XNodeSet.prototype.add = function (node) {
  const seen = members.getOrInsertComputed(this, () => new Set(this.nodes));
  if (seen.has(node)) return;
  seen.add(node);
  this.tree = null;
  this.size = this.nodes.push(node);
};

/** The nodes that a query selects, in no order, or its value if it is not a set of nodes. */
export function evaluateXPath(query: string, root: object): unknown[] | string {
  const value = engine.parse(query).evaluate({ node: root, isHtml: true });
  return value instanceof engine.XNodeSet ? value.nodes : value.stringValue();
}

const KNOWN_CALLS = new Set(
  (
    'last position count id local-name namespace-uri name string concat starts-with contains ' +
    'substring-before substring-after substring string-length normalize-space translate boolean ' +
    'not true false lang number sum floor ceiling round ' +
    'text node comment processing-instruction and or div mod'
  ).split(' '),
);

/** Throws if it is not XPath 1.0. The engine notices an unknown function only on reaching it. */
export function checkXPath(query: string): void {
  engine.parse(query);
  const outsideStrings = query.replace(/"[^"]*"|'[^']*'/g, '""');
  const calls = [...outsideStrings.matchAll(/([a-z_][\w:-]*)\s*\(/gi)].map(([, name = '']) => name);
  const isUnknown = (call: string): boolean => !KNOWN_CALLS.has(call.replace(/.*::/, ''));
  if (outsideStrings.includes('$') || calls.some(isUnknown)) throw new Error('Not XPath 1.0');
}
