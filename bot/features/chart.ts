import { chartPng, valuesOf } from '../render/chart.js';
import { seriesCsv } from '../render/csv.js';
import { titleOf } from '../render/heading.js';
import { button } from '../render/message.js';
import { Refused } from '../updates/context.js';
import { words } from '../wording/index.js';
import { nameOf, watchCommand } from './command.js';

/** The value over time as a picture or, with `csv`, as a file. */
export const chart = watchCommand({
  isArgumentOptional: true,
  async run(ctx, watch, argument) {
    const { store, sender, clock } = ctx.parts;
    const state = await store.states.get(watch.id);
    const values = valuesOf(state?.series.points ?? []);
    if (!state || values.length === 0) throw new Refused(words.prices.noChart);

    const { series, baseline, checkedAt } = state;
    const title = titleOf(watch, baseline?.product?.name ?? baseline?.title);
    const money = (value: number): string => words.money(value, series.currency);
    const message = {
      text: words.prices.chart(
        await nameOf(ctx, watch),
        money(Math.min(...values)),
        money(Math.max(...values)),
      ),
      buttons: [
        [
          button(words.buttons.csv, 'chart', watch.number, 'csv'),
          button(words.buttons.settings, 'card', watch.number),
        ],
      ],
    };
    const to = { chatId: ctx.chatId, priority: 'reply' } as const;
    const isCsv = /^csv$/i.test(argument);
    const file = isCsv
      ? { name: `values-w${watch.number}.csv`, content: seriesCsv(title, series) }
      : {
          name: 'chart.png',
          content: await chartPng({
            title,
            series,
            when: watch.when,
            until: checkedAt ?? clock.now(),
          }),
        };
    const sent = await sender.insist(ctx.chatId, () =>
      isCsv ? sender.sendFile(to, file, message) : sender.sendPicture(to, file, message),
    );
    if (!sent.ok) await ctx.say(words.picture.refused);
  },
});
