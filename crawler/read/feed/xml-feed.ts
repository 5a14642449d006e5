import { isTag, type Document, type Element } from 'domhandler';
import { findAll, findOne, textContent } from 'domutils';
import { FailureError } from '../../../common/domain/reading/failure.js';
import { succeeded } from '../../../common/domain/reading/reading.js';
import { absolute, type Reader, type Select } from '../source.js';
import { parseXml } from '../xml/parse.js';
import { selectXml } from '../xml/reader.js';
import { feedReading, type RawItem } from './feed-reading.js';

/** Not anchored, because some feeds have blank lines or server warnings before the root. */
const ROOT = /<(?:[\w-]+:)?(rss|feed|rdf|urlset|sitemapindex|html|!doctype html)[\s>]/i;
const ITEM_NAMES: Record<string, string> = {
  rss: 'item',
  rdf: 'item',
  feed: 'entry',
  urlset: 'url',
  sitemapindex: 'sitemap',
};

const ATOM_NAMESPACE = /\/(2005\/atom|atom\/ns)\b/i;
/** What Atom says of a feed itself. */
const FEED_FIELDS =
  /^(author|category|contributor|generator|icon|id|link|logo|rights|subtitle|title|updated)$/;

const localName = ({ name }: Element): string => name.slice(name.indexOf(':') + 1).toLowerCase();

/** Children in the item's own namespace, so that `media:title` is not taken for `title`. */
function childrenOf(parent: Element, name: string): Element[] {
  const wanted = name.includes(':') ? name : parent.name.replace(/[^:]*$/, name);
  return parent.children
    .filter(isTag)
    .filter((child) => child.name.toLowerCase() === wanted.toLowerCase());
}

const textOf = (parent: Element, ...names: string[]): string =>
  names.map((name) => textContent(childrenOf(parent, name).slice(0, 1)).trim()).find(Boolean) ?? '';

function linkOf(item: Element): string {
  const links = [...childrenOf(item, 'link'), ...childrenOf(item, 'atom:link')].filter(
    ({ attribs }) => attribs.href,
  );
  const alternate = links.find(({ attribs }) => (attribs.rel ?? 'alternate') === 'alternate');
  const [guid] = childrenOf(item, 'guid');
  const permalink =
    guid?.attribs.isPermaLink !== 'false' && /^https?:/.exec(textOf(item, 'guid'))?.input;
  const fallback = links[0]?.attribs.href ?? childrenOf(item, 'enclosure')[0]?.attribs.url;
  return alternate?.attribs.href ?? (textOf(item, 'link', 'loc') || permalink || (fallback ?? ''));
}

function itemOf(item: Element, base: string): RawItem {
  const link = linkOf(item);
  const own = item.attribs['xml:base'];
  return {
    id: textOf(item, 'guid', 'id') || (item.attribs['rdf:about'] ?? ''),
    title: textOf(item, 'title', 'dc:title'),
    link: link && own ? absolute(link, absolute(own, base)) : link,
    summary: textOf(item, 'description', 'summary', 'content'),
    enclosure: childrenOf(item, 'enclosure')[0]?.attribs.url,
    content: textOf(item, 'content:encoded', 'dc:description'),
  };
}

/** For a root with no titled or linked items. True if it holds data that a feed's reading would lack. */
function isOtherXml(root: Element, channel: Element, items: RawItem[]): boolean {
  if (items.length > 0) return !items.some(({ summary, id }) => summary || id);
  // An empty Atom feed may have fields of its own, such as `<totalResults>0</totalResults>`, and RSS's `<image>`.
  const isAtom = ATOM_NAMESPACE.test(root.attribs.xmlns ?? '');
  const isForeign = ({ name, children }: Element): boolean =>
    !name.includes(':') &&
    !FEED_FIELDS.test(name) &&
    (!isAtom || (name !== 'image' && children.some(isTag)));
  return channel === root && root.children.filter(isTag).some(isForeign);
}

/** Format 2 took such a file for an empty feed. */
const readAsXml =
  (document: Document, url: string): Select =>
  (selection) => {
    const result = selectXml(document, selection, url);
    if (result.type === 'failure' || selection.selector !== null) return result;
    return succeeded({ ...result.reading, former: { kind: 'feed', text: '' } });
  };

/** RSS, Atom, RDF and sitemaps. With a selector they are read as any other XML. */
export const readFeed: Reader = (source) => {
  const start = source.start;
  const format = ROOT.exec(start)?.[1]?.toLowerCase() ?? '';
  const itemName = ITEM_NAMES[format];
  if (!itemName) return undefined;

  const document = parseXml(source.text);
  const root = findOne((element) => localName(element) === format, document.children);
  if (!root) return undefined;
  const channel =
    root.children.filter(isTag).find((child) => localName(child) === 'channel') ?? root;
  const isItem = (element: Element): boolean =>
    localName(element) === itemName && (element.parent === root || !element.name.includes(':'));
  const base = absolute(root.attribs['xml:base'] ?? source.page.url, source.page.url);
  const items = findAll(isItem, root.children).map((item) => itemOf(item, base));
  const hasEntries = items.some(({ title, link }) => title || link);
  // Not all RDF is a feed, and plain text may mention a tag such as `<rss>`.
  if (!hasEntries && (format === 'rdf' || !/^\s*</.test(start))) return undefined;
  const isNested = root.parent !== null && isTag(root.parent);
  if (items.length === 0 && isNested) return readAsXml(document, source.page.url);
  const ending = new RegExp(`</([\\w-]+:)?(${itemName}|${format}|channel)\\s*>`, 'i');
  // Lower case can change the length of a text, so the index is used on the same copy.
  const lower = source.text.toLowerCase();
  const lastItem = lower.lastIndexOf(`<${itemName}`);
  if (lastItem >= 0 && !ending.test(lower.slice(lastItem))) throw new FailureError('cut-off');
  if (!hasEntries && isOtherXml(root, channel, items)) return readAsXml(document, source.page.url);

  return (selection) =>
    selection.selector === null
      ? succeeded(feedReading(textOf(channel, 'title'), items, base))
      : selectXml(document, selection, source.page.url);
};
