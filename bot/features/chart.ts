import { UserError } from '../input/user-error.js';
import { chartPng, seriesCsv, valuesOf } from '../render/chart.js';
import { titleOf } from '../render/heading.js';
import { button } from '../render/message.js';
import { watchCommand } from './command.js';
import { lastCheckOf, nameOf } from './facts.js';

/** Sends the value's history as an image, or as a file with `/chart csv`. */
export const chart = watchCommand({
  isArgumentOptional: true,
  async run(ctx, watch, argument) {
    const { store, clock } = ctx.parts;
    const state = await store.states.get(watch.id);
    const values = valuesOf(state?.series.points ?? []);
    if (!state || values.length === 0) throw new UserError(ctx.words.prices.noChart);

    const { series, baseline } = state;
    const checkedAt = lastCheckOf(state, await store.schedules.get(watch.id));
    const title = titleOf(watch, baseline?.product?.name ?? baseline?.title);
    const money = (value: number): string => ctx.words.locale.money(value, series.currency);
    const message = {
      text: ctx.words.prices.chart(
        await nameOf(ctx, watch),
        money(Math.min(...values)),
        money(Math.max(...values)),
      ),
      buttons: [
        [
          button(ctx.words.buttons.csv, 'chart', watch.number, 'csv'),
          button(ctx.words.buttons.settings, 'card', watch.number),
        ],
      ],
    };
    const isCsv = /^csv$/i.test(argument);
    const file = isCsv
      ? { name: `values-w${watch.number}.csv`, content: seriesCsv(title, series) }
      : {
          name: 'chart.png',
          content: await chartPng(ctx.words, {
            title,
            series,
            when: watch.when,
            until: checkedAt ?? clock.now(),
          }),
        };
    if (!(await ctx.sendFile(file, message))) await ctx.say(ctx.words.picture.refused);
  },
});
