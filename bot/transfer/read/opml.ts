import { LIMITS } from '../../../common/domain/limits.js';
import { tidyLine } from '../../../common/domain/text.js';
import type { Contents } from '../draft.js';
import { contentsOf, UnreadableError, type Entry } from './contents.js';
import { walkMarkup } from './markup.js';

const OUTLINE = /<outline\s(?:(?!<\/?outline[\s>])[^])*/gi;
const ATTRIBUTE_START = /([\w:.-]+)\s*=\s*(["'])|>/g;
const HTML_TAG = /<[a-z][\w:-]*(?:\s+[\w:-]+(?:=(?:"[^"<>]*"|'[^'<>]*'|[^\s"'<>]+))?)*\s*\/?>/;
/** A quote before the next attribute or the end of the tag, or the place where one was left out. */
const VALUE_END = /["'](?=\s*(?:[\w:.-]+\s*=|\/?>\s*(?:<|$)))|\s(?=xmlUrl\s*=)/;
const TAG_OR_VALUE_END = new RegExp(`${HTML_TAG.source}|${VALUE_END.source}`, 'gi');

function endOfValue(outline: string, start: number, quote: string): number {
  for (const { 0: found, index } of outline.slice(start).matchAll(TAG_OR_VALUE_END))
    if (found === quote || found.trim() === '') return start + index;
  return -1;
}

/**
 * Feed readers often copy a feed's title or description into an attribute without escaping it, as
 * in `description="By <a href="/">us</a>"`. The tag would end there, before the feed's address.
 */
function escapeValues(outline: string): string {
  let [escaped, at] = ['', 0];
  for (;;) {
    ATTRIBUTE_START.lastIndex = at;
    const [, name, quote] = ATTRIBUTE_START.exec(outline) ?? [];
    if (!name || !quote) break;
    const start = ATTRIBUTE_START.lastIndex;
    const end = /url$/i.test(name)
      ? outline.indexOf(quote, start)
      : endOfValue(outline, start, quote);
    if (end < 0) break;
    const value = outline.slice(start, end).replaceAll(quote, `&#${quote.charCodeAt(0)};`);
    escaped += `${outline.slice(at, start)}${value}${quote} `;
    at = end + 1;
  }
  return escaped + outline.slice(at);
}

export function readOpml(text: string): Contents | undefined {
  if (!/<opml[\s>]/i.test(text)) return undefined;
  if (!/<\/opml\s*>/i.test(text)) throw new UnreadableError('damaged', '</opml>');
  const entries: Entry[] = [];
  /**
   * The names of the open outlines. An outline that is a feed, and not a folder, has an empty name.
   */
  const folders: string[] = [];
  const place = (): string => `entry ${entries.length + 1}`;
  walkMarkup(text.replace(OUTLINE, escapeValues), 'xml', {
    ontext(stray) {
      // What is left of a tag that ended too early.
      if (/xmlUrl\s*=/i.test(stray)) entries.push({ name: place(), why: 'malformed' });
    },
    onclosetag(tag) {
      if (tag === 'outline') folders.pop();
    },
    onopentag(tag, { xmlurl, htmlurl, url, title, text: label, type = '', category = '' }) {
      if (tag !== 'outline') return;
      const address = xmlurl?.trim() || htmlurl?.trim() || url?.trim();
      const name = tidyLine(label ?? '') || tidyLine(title ?? '');
      const tags = [...folders.slice(-LIMITS.tags), ...category.split(/[,/]/)].filter(Boolean);
      folders.push(address ? '' : name);
      if (address) {
        const plain = address.replace(/^feed:(?=https?:)/i, '').replace(/^feed:/i, 'http:');
        entries.push({ url: plain, name: name === address ? undefined : name, tags });
      } else if (xmlurl !== undefined || /^(rss|atom|link)$/i.test(type)) {
        entries.push({ name: name || place(), why: 'no-address' });
      }
    },
  });
  return contentsOf('OPML', entries);
}
