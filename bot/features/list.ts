import { clip, fold, tidyLine } from '../../common/domain/text.js';
import type { Watch } from '../../common/models/watch.js';
import { splitTargets } from '../input/targets.js';
import { unquoted } from '../input/typed.js';
import { heading, siteOf, tagOf, titleOf } from '../render/heading.js';
import { currentState, healthOf, type Health } from '../render/health.js';
import { button, inRows, type Button } from '../render/message.js';
import { lines, paragraphs, rich } from '../render/rich.js';
import type { ChatContext } from '../updates/context.js';
import { ask, type Command } from './command.js';
import { saveSelection } from './many.js';

const PAGE_SIZE = 10;
const BATCH = 50;
/** A button's callback data is limited to 64 bytes. This much is left for the query. */
const QUERY_BYTES = 50;

interface Row {
  watch: Watch;
  health: Health;
  title: string | undefined;
  isShop: boolean;
}

/** Loads states in batches, because each contains a whole baseline. */
async function rowsOf({ parts: { registry, store }, chatId }: ChatContext): Promise<Row[]> {
  const watches = await registry.watchesOf(chatId);
  const rows: Row[] = [];
  for (let from = 0; from < watches.length; from += BATCH) {
    const some = watches.slice(from, from + BATCH);
    const states = await store.states.getMany(some.map(({ id }) => id));
    for (const watch of some) {
      const state = currentState(watch, states.get(watch.id));
      rows.push({
        watch,
        health: healthOf(watch, state),
        title: state?.baseline?.title,
        isShop: state?.baseline?.product !== undefined,
      });
    }
  }
  return rows;
}

function shortened(query: string): string {
  const room = new Uint8Array(QUERY_BYTES);
  return query.slice(0, new TextEncoder().encodeInto(query, room).read);
}

/** A search for one of these also finds every price watch. */
const SHOP_WORDS = 'shops stores prices products магазины товары цены tiendas precios productos';

/** The rows that a query names, as `#shops` does, and that have all of its other words. */
async function matching(ctx: ChatContext, all: Row[], query: string): Promise<Row[]> {
  const [[targets, rest], chat] = [splitTargets(query), await ctx.loadChat()];
  const terms = rest.split(' ').map(fold);
  const isShopWord = (term: string): boolean =>
    SHOP_WORDS.split(' ').some((word) => word === term || word.slice(0, -1) === term);
  return all.filter(({ watch, health, title, isShop }) => {
    const {
      number,
      name,
      tags,
      request: { url },
    } = watch;
    const text = fold(
      [
        `w${number}`,
        name,
        title,
        url,
        siteOf(url),
        ctx.words.list.note(health),
        ...tags.map((one) => `#${one}`),
      ].join(),
    );
    return (
      (targets.length === 0 || targets.some((target) => target.includes(watch, chat))) &&
      terms.every((term) => text.includes(term) || (isShop && isShopWord(term)))
    );
  });
}

export const searchWatches = async (ctx: ChatContext, query: string): Promise<Watch[]> =>
  (await matching(ctx, await rowsOf(ctx), query)).map(({ watch }) => watch);

/** For "pause the shops": the watches with that tag if there is one, or else those that a search finds. */
export async function watchesByTagOrSearch(ctx: ChatContext, name: string): Promise<Watch[]> {
  const all = await rowsOf(ctx);
  const singular = name.replace(/(?<=\p{L}{3})[sыи]$/u, '');
  for (const query of [`#${name}`, `#${singular}`, singular]) {
    const found = await matching(ctx, all, splitTargets(name)[0].length > 0 ? name : query);
    if (found.length > 0) return found.map(({ watch }) => watch);
  }
  return [];
}

async function actionsFor(ctx: ChatContext, rows: Row[]): Promise<Button[][]> {
  const { buttons } = ctx.words;
  const found = await saveSelection(
    ctx,
    rows.map(({ watch }) => watch),
  );
  const act = (label: string, command: string): Button =>
    button(`${label} (${rows.length})`, command, undefined, found);
  return [
    [act(buttons.pause, 'pause'), act(buttons.resume, 'resume')],
    [act(buttons.interval, 'every'), act(buttons.tag, 'tag'), act(buttons.remove, 'remove')],
  ];
}

async function showList(ctx: ChatContext, query: string, wanted: number): Promise<unknown> {
  const { words } = ctx;
  const all = await rowsOf(ctx);
  if (all.length === 0) return ctx.show(words.list.empty);
  const found = await matching(ctx, all, query);
  const failing = found.filter(({ health }) => health === 'failing');
  const rows = [...failing, ...found.filter(({ health }) => health !== 'failing')];

  const pages = Math.ceil(rows.length / PAGE_SIZE);
  const page = Math.min(Math.max(wanted, 1), pages);
  const shown = rows.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE);
  const turn = (label: string, to: number) =>
    to >= 1 && to <= pages ? [button(label, 'page', undefined, `${to} ${query}`)] : [];
  const open = ({ watch, title }: Row) =>
    button(clip(`w${watch.number} ${titleOf(watch, title)}`, 24), 'card', watch.number);
  return ctx.show({
    text: paragraphs(
      rows.length > 0
        ? words.list.title(rows.length, failing.length, query === 'all' ? '' : query, page, pages)
        : words.list.noMatch(query),
      lines(
        ...shown.map(({ watch, health, title }) =>
          words.list.row(
            health,
            tagOf(watch),
            rich`${heading(watch, title)}${clip(watch.tags.map((one) => ` #${one}`).join(''), 60)}`,
          ),
        ),
      ),
    ),
    buttons: [
      ...inRows(shown.map(open), 2),
      [
        ...(page > 2 ? turn('«', 1) : []),
        ...turn(words.buttons.previous, page - 1),
        ...turn(words.buttons.next, page + 1),
        ...(page < pages - 1 ? turn('»', pages) : []),
      ],
      ...(query && rows.length > 0 ? await actionsFor(ctx, rows) : []),
      [
        ...(query
          ? [button(words.buttons.list, 'list')]
          : all.length > 1
            ? [button(words.buttons.actOnAll, 'list', undefined, 'all')]
            : []),
        ...(all.length > PAGE_SIZE ? [button(words.buttons.search, 'search')] : []),
        button(words.buttons.chatSettings, 'settings'),
      ],
    ],
    isMenu: true,
  });
}

export const search: Command = (ctx, call) =>
  call.argument
    ? showList(ctx, shortened(tidyLine(unquoted(call.argument))), 1)
    : ask(ctx, call, ctx.words.list.ask);

/** A small number is a page, and anything else is a search. */
export const list: Command = (ctx, call) =>
  /^\d{0,2}$/.test(call.argument) ? showList(ctx, '', Number(call.argument)) : search(ctx, call);

export const page: Command = (ctx, { argument }) =>
  showList(ctx, argument.replace(/^\d+ ?/, ''), parseInt(argument, 10) || 1);
