import { renderWhy, type Menu } from '../render/card.js';
import { mayChange } from '../updates/permissions.js';
import { showCard, watchCommand, type Command } from './command.js';
import { factsOf } from './facts.js';

const menu = (name: Menu): Command =>
  watchCommand({ run: (ctx, watch) => showCard(ctx, watch, name) });

export const [what, where, more] = [menu('what'), menu('where'), menu('more')];

export const card = watchCommand({
  async run(ctx, watch) {
    // Only admins change the current watch. Otherwise a member could redirect an admin's next
    // command.
    if (await mayChange(ctx)) await ctx.changeChat({ currentNumber: watch.number });
    await showCard(ctx, watch, 'card');
  },
});

export const why = watchCommand({
  run: async (ctx, watch) => ctx.show(renderWhy(ctx.words, await factsOf(ctx, watch))),
});
