import { clip, fold, tidyLine } from '../../common/domain/text.js';
import type { Watch } from '../../common/models/watch.js';
import { unquoted } from '../input/typed.js';
import { heading, siteOf, tagOf, titleOf } from '../render/heading.js';
import { currentState, healthOf, type Health } from '../render/health.js';
import { button, inRows } from '../render/message.js';
import { lines, paragraphs } from '../render/rich.js';
import type { ChatContext } from '../updates/context.js';
import { ask, type Command } from './command.js';

const PAGE_SIZE = 10;
const BATCH = 50;
/** A button's callback data is limited to 64 bytes. This much is left for the query. */
const QUERY_BYTES = 50;

interface Row {
  watch: Watch;
  health: Health;
  title: string | undefined;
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
      rows.push({ watch, health: healthOf(watch, state), title: state?.baseline?.title });
    }
  }
  return rows;
}

function shortened(query: string): string {
  const room = new Uint8Array(QUERY_BYTES);
  return query.slice(0, new TextEncoder().encodeInto(query, room).read);
}

async function showList(ctx: ChatContext, query: string, wanted: number): Promise<unknown> {
  const { words } = ctx;
  const all = await rowsOf(ctx);
  if (all.length === 0) return ctx.show(words.list.empty);
  const terms = query.split(' ').map(fold);
  const found = all.filter(({ watch, health, title }) => {
    const { url } = watch.request;
    const text = fold(
      [`w${watch.number}`, watch.name, title, url, siteOf(url), words.list.note(health)].join(),
    );
    return terms.every((term) => text.includes(term));
  });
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
        ? words.list.title(rows.length, failing.length, query, page, pages)
        : words.list.noMatch(query),
      lines(
        ...shown.map(({ watch, health, title }) =>
          words.list.row(health, tagOf(watch), heading(watch, title)),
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
      [
        ...(query ? [button(words.buttons.list, 'list')] : []),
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
