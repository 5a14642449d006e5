/** The XPath for a heading with all that follows it, up to the next heading of its level or a higher one. */

export interface Section {
  /** The XPath of the heading, or of the box that holds only the heading. */
  start: string;
  level: number;
}

export function sectionSelector({ start, level }: Section): string {
  const tags = Array.from({ length: level }, (_, at) => `self::h${at + 1}`).join(' or ');
  const heading = `descendant-or-self::*[${tags}]`;
  return `${start} | ${start}/following-sibling::node()[not(${heading})][count(preceding-sibling::*[${heading}][1] | ${start}) = 1]`;
}

/** Undefined for any selector that `sectionSelector` did not make. */
export function sectionIn(selector: string): (Section & { title: string }) | undefined {
  const [, start, level, title = ''] =
    /^(\(?\/\/h([1-6])\[[^"\]]+"([^"]+)"\)?\](?:\)\[\d+\])?(?:\/\.\.)*) \| /.exec(selector) ?? [];
  const section = start ? { start, level: Number(level), title } : undefined;
  return section && sectionSelector(section) === selector ? section : undefined;
}
