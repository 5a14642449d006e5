import { LIMITS } from '../../common/domain/limits.js';
import { blocksOf, type Layout } from '../../common/domain/reading/blocks.js';
import type { ListItem } from '../../common/domain/reading/list.js';
import type { Reading } from '../../common/domain/reading/reading.js';
import { linesOf } from '../../common/domain/text.js';

/** The items and features of all the pages must fit in one message. */
const EXTRAS_CHARS = 3 * LIMITS.textBytes;

/** Rows that have only a title to go by are the same item only if they also read the same. */
function keyOf({ id, title, link, ownText, lines }: ListItem, text: string[]): string {
  if (link !== null || !id.endsWith(title)) return id;
  return `${id}\n${ownText ?? text.slice(...lines).join('\n')}`;
}

const sectionsOf = ({ list }: Reading): Set<string> =>
  new Set(list?.items.map(({ section }) => section));

/**
 * The first page's reading, with the items of later pages appended. Adding a page takes time in
 * proportion to that page alone, so the main thread is never held for all of them at once.
 */
export class MergedReading {
  readonly kind: Reading['kind'];
  private readonly lines: string[];
  private readonly items: ListItem[];
  private readonly layout: Layout | undefined;
  private readonly keys: Set<string>;
  private readonly sections: Set<string>;
  /** The first page's heading lines, by their text. */
  private readonly headings: Map<string | undefined, number>;
  private textBytes: number;
  private extrasChars = 0;

  constructor(private readonly first: Reading) {
    const { kind, text, list, layout } = first;
    this.kind = kind;
    this.lines = linesOf(text);
    this.items = [...(list?.items ?? [])];
    this.layout = layout && {
      ...layout,
      sections: [...layout.sections],
      features: [...layout.features],
      revealed: [...layout.revealed],
    };
    this.keys = new Set(this.items.map((item) => keyOf(item, this.lines)));
    this.sections = sectionsOf(first);
    this.headings = new Map(layout?.sections.map(([, line]) => [this.lines[line], line]));
    this.textBytes = Buffer.byteLength(text);
  }

  get isTooLong(): boolean {
    return this.textBytes > LIMITS.textBytes || this.extrasChars > EXTRAS_CHARS;
  }

  /** Appends the items that no earlier page had, and returns how many they are. */
  add(page: Reading): number {
    const text = linesOf(page.text);
    const items = (page.list?.items ?? []).filter((item) => !this.keys.has(keyOf(item, text)));
    const renamed = this.renamedSection(page);
    /** From a line's index in the page to its index here. Items may share a line. */
    const moved = new Map<number, number>();
    for (const item of items) {
      const [start, end] = item.lines;
      for (let at = start; at < end; at++) {
        if (moved.has(at)) continue;
        const line = text[at] ?? '';
        moved.set(at, this.lines.push(line) - 1);
        this.textBytes += Buffer.byteLength(line) + 1;
      }
      const from = moved.get(start) ?? this.lines.length;
      const section = item.section === renamed?.from ? renamed.to : item.section;
      this.items.push({ ...item, section, lines: [from, from + end - start] });
      this.keys.add(keyOf(item, text));
    }
    this.extrasChars += JSON.stringify(items).length;
    if (this.layout) this.addLayout(this.layout, page, moved);
    return items.length;
  }

  reading(next: string | undefined): Reading {
    const { first, items, layout } = this;
    if (!first.list) return first;
    const list = next ? { items, next } : { items };
    return { ...first, text: this.lines.join('\n'), list, ...(layout && { layout }) };
  }

  /** One section in the place of another is the same list, under a name such as "Jobs, page 2". */
  private renamedSection(page: Reading): { from: string; to: string } | undefined {
    const sections = sectionsOf(page);
    const [from, ...otherNew] = sections.difference(this.sections);
    const [to, ...otherGone] = this.sections.difference(sections);
    if (from === undefined || to === undefined) return undefined;
    return otherNew.length + otherGone.length === 0 ? { from, to } : undefined;
  }

  private addLayout(layout: Layout, page: Reading, moved: Map<number, number>): void {
    const blocks = blocksOf(page);
    const revealed = new Map(page.layout?.revealed);
    for (const [from, line] of moved) {
      const { heading = -1, features = [] } = blocks[from] ?? {};
      // A heading above the list is not appended, so the first page's copy stands in for it.
      const under = moved.get(heading) ?? this.headings.get(blocks[heading]?.text) ?? -1;
      if (under !== (layout.sections.at(-1)?.[1] ?? -1)) layout.sections.push([line, under]);
      for (const feature of features) {
        layout.features.push({ ...feature, line });
        this.extrasChars +=
          feature.label.length + feature.value.length + (feature.url?.length ?? 0);
      }
      const visible = revealed.get(from);
      if (visible !== undefined) layout.revealed.push([line, visible]);
      // The main region is one range, so it can take in only the lines that follow it directly.
      if (layout.main?.[1] === line) layout.main = [layout.main[0], line + 1];
    }
  }
}
