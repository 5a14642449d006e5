import { LIMITS } from '../../../common/domain/limits.js';
import { FailureError } from '../../../common/domain/reading/failure.js';
import { printScalar } from './parse.js';

export type Key = string | number;

/** A value as far as the text shows it: without what is excluded or not selected. */
export interface JsonNode {
  path: string;
  /** The index of its first line, and of the one after its last. */
  lines: [number, number];
  /** Undefined for an object or an array. */
  scalar?: unknown;
  /** By name in an object, and by index in an array. */
  children?: Map<Key, JsonNode>;
}

const LINE_BREAKING = /[\p{Cc}\u2028\u2029]/gu;

export function childPath(path: string, key: Key): string {
  if (typeof key === 'number') return `${path}[${key}]`;
  if (!/^[\p{L}_@$][\p{L}\p{N}_@$-]*$/u.test(key)) return `${path}[${JSON.stringify(key)}]`;
  return path ? `${path}.${key}` : key;
}

/** Writes a line per value, `plans[2].price: 10`, with the keys of each object in one fixed order. */
export class Flattener {
  readonly lines: string[] = [];
  private size = 0;

  constructor(private readonly excluded: Set<string>) {}

  write(value: unknown, path: string): JsonNode | undefined {
    if (this.excluded.has(path)) return undefined;
    const start = this.lines.length;
    if (typeof value !== 'object' || value === null) {
      this.line(path, printScalar(value));
      return { path, lines: [start, start + 1], scalar: value };
    }
    const entries: [Key, unknown][] = Array.isArray(value)
      ? [...value.entries()]
      : Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
    if (entries.length === 0) this.line(path, JSON.stringify(value));
    const children = new Map<Key, JsonNode>();
    for (const [key, child] of entries) {
      const node = this.write(child, childPath(path, key));
      if (node) children.set(key, node);
    }
    return { path, lines: [start, this.lines.length], children };
  }

  private line(path: string, value: string): void {
    const line = path ? `${path}: ${value}` : value;
    // Every line repeats its path, so the text can be far longer than the page.
    if ((this.size += line.length) > LIMITS.textBytes) throw new FailureError('text-too-long');
    this.lines.push(line.replace(LINE_BREAKING, ' '));
  }
}

/** Puts a selector's matches back under their parents, so that those of `$.jobs[*]` are one array again. */
export function treeOf(matches: { location: Key[]; node: JsonNode }[]): JsonNode {
  const root: JsonNode = { path: '', lines: [0, 0] };
  const whole = new Set(matches.map(({ node }) => node));
  for (const { location, node } of matches) {
    let parent = root;
    for (const [depth, key] of location.entries()) {
      // `$..*` also matches what is inside an earlier match.
      if (whole.has(parent)) break;
      parent.lines[1] = node.lines[1];
      const child: JsonNode =
        parent.children?.get(key) ??
        (depth === location.length - 1
          ? node
          : { path: childPath(parent.path, key), lines: [...node.lines] });
      (parent.children ??= new Map()).set(key, child);
      parent = child;
    }
  }
  return root;
}
