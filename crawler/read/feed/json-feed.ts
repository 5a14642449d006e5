import { z } from 'zod';
import { succeeded } from '../../../common/domain/reading/reading.js';
import { isPlainString, jsonOf, printScalar } from '../json/parse.js';
import { selectJson } from '../json/reader.js';
import type { Reader } from '../source.js';
import { feedReading } from './feed-reading.js';

const text = z.string().catch('');

const feedSchema = z.object({
  version: z.string().includes('jsonfeed.org/version/'),
  title: text,
  items: z.array(
    z.object({
      id: z.union([z.string(), z.number()]).catch(''),
      title: text,
      url: text,
      external_url: text,
      summary: text,
      content_text: text,
      content_html: text,
    }),
  ),
});

/** JSON Feed. With a selector it is read as any other JSON. */
export const readJsonFeed: Reader = (source) => {
  const value = jsonOf(source)?.value;
  const feed = feedSchema.safeParse(value).data;
  if (!feed) return undefined;
  const items = feed.items.map((item) => ({
    id: isPlainString(item.id) ? item.id : printScalar(item.id),
    title: item.title,
    link: item.url || item.external_url,
    summary: item.content_text || item.content_html,
    content: item.summary,
  }));
  return (selection) =>
    selection.selector === null
      ? succeeded(feedReading(feed.title, items, source.page.url))
      : selectJson(value, selection, source.page.url);
};
