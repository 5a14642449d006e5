import { z } from 'zod';
import { LIMITS } from '../../../common/domain/limits.js';
import { tidyLine } from '../../../common/domain/text.js';
import type { Contents } from '../draft.js';
import { contentsOf, eachEntry, UnreadableError, type Entry } from './contents.js';
import { recordSchema, textSchema } from './fields.js';
import { walkMarkup } from './markup.js';

interface Bookmark {
  url: string;
  title: string;
  /** Its folders, and its own tags. */
  tags: string[];
}

/** Every browser has these, so they say nothing of a bookmark. */
const BUILT_IN =
  /^((other |mobile )?bookmarks( (bar|toolbar|menu))?|favou?rites( bar)?|menu|toolbar|unfiled|mobile|(панель |меню |другие )?заклад(ки|ок)|(barra de |otros )?marcadores)?$/i;

function readBookmark({ url, title, tags }: Bookmark, place: string): Entry {
  const name = title.trim() === url ? '' : tidyLine(title);
  if (/^javascript:/i.test(url)) return { name: name || place, why: 'runs-a-command' };
  return url
    ? { url, name, tags: tags.map(tidyLine).filter((one) => !BUILT_IN.test(one)) }
    : { name: name || place, why: 'no-address' };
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
  let open: { title: string } | undefined;
  /** The folders that are open, and the one whose name came last. */
  const folders: string[] = [];
  let named = { title: '' };
  walkMarkup(text, 'html', {
    onopentag(tag, { href = '', feedurl, tags = '' }) {
      if (/^d[tdl]$/.test(tag)) open = undefined;
      if (tag === 'h3') open = named = { title: '' };
      if (tag === 'dl') folders.push(named.title);
      if (tag !== 'a') return;
      const bookmark = {
        url: (feedurl || href).trim(),
        title: '',
        tags: [...folders.slice(-LIMITS.tags), ...tags.split(',')],
      };
      bookmarks.push(bookmark);
      open = bookmark;
    },
    ontext(part) {
      if (open) open.title += part;
    },
    onclosetag(tag) {
      if (tag === 'a' || tag === 'h3') open = undefined;
      if (tag === 'dl') folders.pop();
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
  tags: label,
  children: z.array(z.unknown()).catch([]),
});
const chromeSchema = z.object({ roots: recordSchema });
const firefoxSchema = z.object({ type: z.literal('text/x-moz-place-container') });

function collect(json: unknown, bookmarks: Bookmark[], folders: string[] = []): Bookmark[] {
  const node = nodeSchema.safeParse(json).data;
  if (!node) return bookmarks;
  const url = node.url || node.uri;
  if (url || ['url', 'text/x-moz-place'].includes(node.type)) {
    bookmarks.push({
      url,
      title: node.name || node.title,
      tags: [...folders, ...node.tags.split(',')],
    });
  }
  for (const child of node.children)
    collect(child, bookmarks, [...folders, node.name || node.title].slice(-LIMITS.tags));
  return bookmarks;
}

export function readBookmarksJson(json: unknown): Contents | undefined {
  const roots = chromeSchema.safeParse(json).data?.roots;
  if (roots) return contentsFrom(collect({ children: Object.values(roots) }, []));
  return firefoxSchema.safeParse(json).success ? contentsFrom(collect(json, [])) : undefined;
}
