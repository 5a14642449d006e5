import type { Watch } from '../../common/models/watch.js';
import {
  card as renderCard,
  conditionOf,
  currentState,
  moreButtons,
  type CardFacts,
} from '../render/card.js';
import { heading, tagOf } from '../render/heading.js';
import { button, inRows, type Message } from '../render/message.js';
import { lines, paragraphs } from '../render/rich.js';
import { why as renderWhy } from '../render/why.js';
import type { ChatContext } from '../updates/context.js';
import { words } from '../wording/index.js';
import { watchCommand, type Command } from './command.js';

const PAGE_SIZE = 10;

export const cardOf = async (ctx: ChatContext, watch: Watch): Promise<Message> =>
  renderCard(await factsOf(ctx, watch));

export const why = watchCommand({
  run: async (ctx, watch) => ctx.say(renderWhy(await factsOf(ctx, watch))),
});

async function factsOf(ctx: ChatContext, watch: Watch): Promise<CardFacts> {
  const { store, clock } = ctx.parts;
  const [state, schedule] = await Promise.all([
    store.states.get(watch.id),
    store.schedules.get(watch.id),
  ]);
  return { watch, state, schedule, now: clock.now() };
}

/** Always a new message: the button may sit under an alert, which must stay. */
export const card = watchCommand({
  async run(ctx, watch) {
    await ctx.changeChat({ currentNumber: watch.number });
    await ctx.say(await cardOf(ctx, watch));
  },
});

export const more = watchCommand({
  run: async (ctx, watch) =>
    ctx.show({ ...(await cardOf(ctx, watch)), buttons: moreButtons(watch) }),
});

export const back = watchCommand({ run: async (ctx, watch) => ctx.show(await cardOf(ctx, watch)) });

export const list: Command = async (ctx, { argument }) => {
  const watches = await ctx.parts.registry.watchesOf(ctx.chatId);
  if (watches.length === 0) return ctx.show({ text: words.list.empty });

  const pages = Math.ceil(watches.length / PAGE_SIZE);
  const page = Math.min(Math.max(parseInt(argument, 10) || 1, 1), pages);
  const shown = watches.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE);
  const states = await ctx.parts.store.states.getMany(shown.map(({ id }) => id));

  const rows = shown.map((watch) => {
    const state = currentState(watch, states.get(watch.id));
    const name = heading(watch, state?.baseline?.title);
    return words.list.row(conditionOf(watch, state), tagOf(watch), name);
  });
  const turn = (label: string, to: number) =>
    to >= 1 && to <= pages ? [button(label, 'list', undefined, String(to))] : [];
  return ctx.show({
    text: paragraphs(words.list.title(watches.length, page, pages), lines(...rows)),
    buttons: [
      ...inRows(
        shown.map(({ number }) => button(`w${number}`, 'card', number)),
        5,
      ),
      [...turn(words.buttons.previous, page - 1), ...turn(words.buttons.next, page + 1)],
    ],
  });
};
