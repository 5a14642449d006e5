/** Finds the arrays of a JSON document that are lists, and makes items of their objects. */

import { LIMITS } from '../../../common/domain/limits.js';
import { digestOf } from '../../../common/domain/reading/fingerprint.js';
import type { ListItem } from '../../../common/domain/reading/list.js';
import {
  fieldsOf,
  identityOf,
  namesItself,
  plainName,
  summaryOf,
  type Fields,
  type Identity,
} from './fields.js';
import { childPath, type JsonNode } from './flatten.js';

/** An object of an array that can be told from the others. */
interface Entry extends Identity {
  node: JsonNode;
  fields: Fields;
}

interface JsonList {
  section: string;
  entries: Entry[];
  lineCount: number;
  parent: JsonNode | undefined;
  isInGroup: boolean;
}

const ID_CHARS = 200;
/** A group has little besides its name and its list. */
const GROUP_FIELDS = 4;
/** Items that take more room than this would not fit in a message, so their lines are compared. */
const ITEMS_CHARS = 3 * LIMITS.textBytes;

const lineCountOf = ({ lines: [start, end] }: JsonNode): number => end - start;
const shortId = (id: string): string => (id.length > ID_CHARS ? digestOf(id) : id.toWellFormed());

/** Empty unless the node is an array, and at least half of its elements are items. */
function entriesOf({ children, path }: JsonNode, base: string | undefined): Entry[] {
  const name = plainName(path.slice(path.lastIndexOf('.') + 1));
  const entries: Entry[] = [];
  for (const [key, node] of children ?? []) {
    if (typeof key !== 'number') return [];
    if (!node.children) continue;
    const fields = fieldsOf(node);
    const identity = identityOf(fields, name, base);
    if (identity) entries.push({ ...identity, node, fields });
  }
  return 2 * entries.length >= (children?.size ?? 0) ? entries : [];
}

/** True for `departments: [{name, jobs: [...]}]`, where the jobs are the items. */
function areGroups(entries: Entry[], base: string | undefined): boolean {
  const isBare = ({ link, fields }: Entry): boolean =>
    !link && !fields.has('title') && !fields.has('price') && fields.size <= GROUP_FIELDS;
  const holdsList = ({ node }: Entry): boolean =>
    [...(node.children?.values() ?? [])].some((child) =>
      entriesOf(child, base).some(({ title, link }) => title && link),
    );
  return entries.every(isBare) && entries.some(holdsList);
}

/** The outermost lists. An array inside an item, such as its tags, is part of that item. */
function listsIn(root: JsonNode, base: string | undefined): JsonList[] {
  const lists: JsonList[] = [];
  function visit(node: JsonNode, section: string, isInGroup: boolean, parent?: JsonNode): void {
    const entries = entriesOf(node, base);
    if (entries.length > 0 && !areGroups(entries, base)) {
      lists.push({
        section: section || '$',
        entries,
        lineCount: lineCountOf(node),
        parent,
        isInGroup,
      });
      return;
    }
    // A group goes by its id and not by its index, which changes when another group is added.
    const groups = new Map(entries.map((one) => [one.node, shortId(one.id)]));
    for (const [key, child] of node.children ?? [])
      if (child.children)
        visit(
          child,
          childPath(section, groups.get(child) ?? key),
          isInGroup || groups.has(child),
          node,
        );
  }
  visit(root, root.path, false);
  return lists;
}

/** One object is a list only in the main array or a group, and not in a product's `images`, for example. */
function withoutStrayObjects(lists: JsonList[], root: JsonNode): JsonList[] {
  const most = lists.reduce((lines, { lineCount }) => Math.max(lines, lineCount), 0);
  const main = lists.find(({ lineCount }) => lineCount === most);
  const isMain =
    2 * most > lineCountOf(root) || !main?.parent || !namesItself(fieldsOf(main.parent, 0));
  return lists.filter(
    (list) => list.entries.length > 1 || (list === main && isMain) || list.isInGroup,
  );
}

/** Undefined if another value's lines stand among the object's, as a selector can cause. */
function ownTextOf({ path, lines, children }: JsonNode, allLines: string[]): string | undefined {
  const own = allLines.slice(...lines);
  if (!own.every((line) => line.startsWith(path))) return undefined;
  return (
    own
      .map((line) => line.slice(path.length).replace(/^\./, ''))
      // The cursor of a GraphQL edge is its position in the list.
      .filter((line) => !(children?.has('node') && line.startsWith('cursor: ')))
      .join('\n')
  );
}

/** `lines` are those that `root` was written to. Links are relative to `base`. */
export function itemsIn(root: JsonNode, lines: string[], base: string | undefined): ListItem[] {
  const items: ListItem[] = [];
  let chars = 0;
  for (const { section, entries } of withoutStrayObjects(listsIn(root, base), root)) {
    for (const entry of entries) {
      const ownText = ownTextOf(entry.node, lines);
      if (ownText === undefined) continue;
      const item: ListItem = {
        id: `${section}:${shortId(entry.id)}`,
        ...summaryOf(entry.fields, entry),
        section,
        lines: entry.node.lines,
        ownText,
      };
      if ((chars += JSON.stringify(item).length) > ITEMS_CHARS) return [];
      items.push(item);
    }
  }
  return items.sort((a, b) => a.lines[0] - b.lines[0]);
}
