/** The changes of some watches as an Atom feed. Each new item of a list is an entry of its own. */

import { generateAtomFeed } from 'feedsmith';
import { itemsIn, signedText } from '../../common/domain/diff.js';
import { clip } from '../../common/domain/text.js';
import type { Change } from '../../common/models/change.js';
import type { Token } from '../../common/models/token.js';
import { splitTargets } from '../input/targets.js';
import { isLinkable, sentencesFor } from '../render/details.js';
import { linkTo, titleOf } from '../render/heading.js';
import { plainText } from '../render/rich.js';
import { escapeHtml } from '../render/telegram-html.js';
import type { Words } from '../wording/index.js';
import type { ApiContext } from './context.js';

const [MAX_CHANGES, MAX_ITEMS, TEXT_CHARS] = [30, 100, 20_000];

/** Replaces the characters that XML does not allow. */
const xmlSafe = (text: string): string =>
  text.toWellFormed().replace(/[^\P{Cc}\n]|[\uFFFE\uFFFF]/gu, ' ');

function entriesOf(words: Words, { id, at, diff, move }: Change, name: string, url: string) {
  const entry = (part: string, title: string, text: string, href: string | null) => ({
    id: `urn:pagebell:${id}:${part}`,
    title: { value: xmlSafe(title) },
    updated: new Date(at),
    links: [{ href: isLinkable(href) ? href : url }],
    authors: [{ name: xmlSafe(name) }],
    content: {
      type: 'html',
      value: escapeHtml(xmlSafe(clip(text, TEXT_CHARS))).replaceAll('\n', '<br>'),
    },
  });
  const rest = move?.isWholeNews
    ? []
    : diff.filter(({ item, links }) => item?.status !== 'added' && !links).slice(0, 200);
  const said = [
    ...(move ? [words.prices.move(move, at)] : []),
    ...itemsIn(rest).removed.map(({ item }) => words.lists.gone(item.title, 1)),
    ...sentencesFor(words, rest).map(({ text }) => text),
  ].map(plainText);
  const text = [
    ...said,
    signedText(
      rest.filter(
        ({ detail, item }) => item?.status !== 'removed' && (!detail || detail.type === 'updated'),
      ),
    ),
  ]
    .join('\n')
    .trim();
  const items = [
    ...itemsIn(diff).added.map(({ item }) => item),
    ...diff.flatMap(({ item, links, added }) =>
      links && !item
        ? added.map((title, n) => ({ title, link: links[n] ?? null, details: [] }))
        : [],
    ),
  ];
  const more = items.slice(MAX_ITEMS);
  const headline = said[0] ?? rest.find(({ added }) => added.length > 0)?.added[0];
  return [
    ...items
      .slice(0, MAX_ITEMS)
      .map(({ title, link, details }, n) =>
        entry(String(n), title, details.join('\n') || title, link),
      ),
    ...(more.length > 0
      ? [entry('more', `${name}: +${more.length}`, more.map(({ title }) => title).join('\n'), url)]
      : []),
    ...(text
      ? [entry('change', headline ? `${name}: ${clip(headline, 100)}` : name, text, url)]
      : []),
  ];
}

export async function atomFeed(
  { parts, words, settings: chat, chatId }: ApiContext,
  token: Token,
): Promise<string> {
  const { store, registry } = parts;
  const [targets] = splitTargets(token.scope);
  const watches = (await registry.watchesOf(chatId)).filter((watch) =>
    targets.some((one) => one.includes(watch, chat)),
  );
  const where = { watchId: { in: watches.map(({ id }) => id) } };
  const changes = await store.changes.find({
    where,
    orderBy: 'at',
    descending: true,
    limit: MAX_CHANGES,
  });
  const states = await store.states.getMany([...new Set(changes.map(({ watchId }) => watchId))]);
  const named = new Map(
    watches.map((watch) => [
      watch.id,
      [titleOf(watch, states.get(watch.id)?.baseline?.title), linkTo(watch)] as const,
    ]),
  );
  const [only] = targets.length === 1 && targets[0]?.isOne ? named.values() : [];
  return generateAtomFeed({
    id: `urn:pagebell:feed:${token.id.slice(0, 16)}`,
    title: {
      value: xmlSafe(only?.[0] ?? (token.scope === 'all' ? 'Pagebell' : `Pagebell ${token.scope}`)),
    },
    updated: new Date(changes[0]?.at ?? token.createdAt),
    authors: [{ name: 'Pagebell' }],
    entries: changes.flatMap((change) =>
      entriesOf(words, change, ...(named.get(change.watchId) ?? ['', ''])),
    ),
  });
}
