import { z } from 'zod';
import { tidyLine } from '../../../common/domain/text.js';
import type { Contents } from '../draft.js';
import { contentsOf, eachEntry, UnreadableError, type Entry } from './contents.js';
import { recordSchema, textSchema } from './fields.js';
import { walkMarkup } from './markup.js';

interface Bookmark {
  url: string;
  title: string;
}

function readBookmark({ url, title }: Bookmark, place: string): Entry {
  const name = title.trim() === url ? '' : tidyLine(title);
  if (/^javascript:/i.test(url)) return { name: name || place, why: 'runs-a-command' };
  return url ? { url, name } : { name: name || place, why: 'no-address' };
}

function contentsFrom(bookmarks: Bookmark[]): Contents {
  // Firefox keeps its own menus, such as "Most Visited", as bookmarks.
  const own = bookmarks.filter(({ url }) => !url.startsWith('place:'));
  return contentsOf('bookmarks', eachEntry(own, readBookmark));
}

/** The Netscape format, which every browser exports. */
export function readBookmarksHtml(text: string): Contents | undefined {
  const isMarked = /<!doctype netscape-bookmark/i.test(text);
  if (!isMarked && (/<body[\s>]/i.test(text) || !/<dt>\s*<a\s/i.test(text))) return undefined;
  const lowered = text.toLowerCase();
  if (lowered.lastIndexOf('</dl') < lowered.lastIndexOf('<dt')) {
    throw new UnreadableError('damaged', '</DL>');
  }
  const bookmarks: Bookmark[] = [];
  let open: Bookmark | undefined;
  walkMarkup(text, 'html', {
    onopentag(tag, { href = '', feedurl }) {
      if (tag === 'a') bookmarks.push((open = { url: (feedurl || href).trim(), title: '' }));
      else if (/^d[tdl]$/.test(tag)) open = undefined;
    },
    ontext(part) {
      if (open) open.title += part;
    },
    onclosetag(tag) {
      if (tag === 'a') open = undefined;
    },
  });
  return contentsFrom(bookmarks);
}

const label = textSchema.catch('');
/** Chrome says `url` and `name`, and Firefox `uri` and `title`. */
const nodeSchema = z.object({
  url: label,
  uri: label,
  name: label,
  title: label,
  type: label,
  children: z.array(z.unknown()).catch([]),
});
const chromeSchema = z.object({ roots: recordSchema });
const firefoxSchema = z.object({ type: z.literal('text/x-moz-place-container') });

function collect(json: unknown, bookmarks: Bookmark[]): Bookmark[] {
  const node = nodeSchema.safeParse(json).data;
  if (!node) return bookmarks;
  const url = node.url || node.uri;
  if (url || ['url', 'text/x-moz-place'].includes(node.type)) {
    bookmarks.push({ url, title: node.name || node.title });
  }
  for (const child of node.children) collect(child, bookmarks);
  return bookmarks;
}

export function readBookmarksJson(json: unknown): Contents | undefined {
  const roots = chromeSchema.safeParse(json).data?.roots;
  if (roots) return contentsFrom(collect({ children: Object.values(roots) }, []));
  return firefoxSchema.safeParse(json).success ? contentsFrom(collect(json, [])) : undefined;
}
