/** `pagebell doctor --chat`: one of each kind of message, made by the code that makes the real ones. */

import { render, type Rendered } from '../bot/render/alert.js';
import { chartPng } from '../bot/render/chart.js';
import { heading } from '../bot/render/heading.js';
import type { BotApi } from '../bot/telegram/api.js';
import { Pacer, TELEGRAM_RATES } from '../bot/telegram/pacer.js';
import { Sender, type Sent } from '../bot/telegram/sender.js';
import { newWatch } from '../bot/watches/new-watch.js';
import { wordsIn } from '../bot/wording/index.js';
import type { Hunk } from '../common/domain/diff.js';
import { previewOf } from '../common/domain/reading/preview.js';
import { DAY, HOUR, MINUTE } from '../common/domain/time/duration.js';
import { systemClock } from '../common/infra/runtime/clock.js';
import type { Logger } from '../common/infra/runtime/logger.js';
import type { News } from '../common/models/alert.js';
import { seriesSchema } from '../common/models/series.js';

const PAGE = 'https://example.com/';
const TITLE = 'Test from pagebell doctor';
/** No chat has a watch with this number, so the buttons of a sample cannot change a real one. */
const NO_WATCH = 999_999_999;

const EDITED_LINES: Hunk[] = [
  { above: 'Blue kettle', removed: ['€59'], added: ['€39'] },
  {
    above: null,
    removed: ['Ask @example_old or send /before. <Tags> & "quotes" stay as they are.'],
    added: ['Ask @example_new or send /after. <Tags> & "quotes" stay as they are.'],
  },
];

const NEW_ITEMS = ['Rust engineer', 'Data analyst'].map((title, at): Hunk => {
  const details = ['Lisbon · Full time'];
  const item = { status: 'added', title, link: `${PAGE}?job=${at}&ref=list`, details } as const;
  return { above: null, removed: [], added: [title, ...details], item };
});

const TOO_LONG_FOR_CHAT: Hunk[] = [
  { above: null, removed: [], added: Array.from({ length: 100 }, (_, at) => `Line ${at + 1}`) },
];

/** Yields each kind with Telegram's answer. A refused message is not tried in another form. */
export async function* sendSamples(
  api: BotApi,
  chatId: number,
  log: Logger,
): AsyncGenerator<[kind: string, sent: Sent]> {
  const [words, now] = [wordsIn('en'), systemClock.now()];
  const pacer = new Pacer(TELEGRAM_RATES, systemClock);
  const sender = new Sender(api, pacer, log, new AbortController().signal);
  const to = { chatId, priority: 'reply', isExact: true } as const;
  const watch = newWatch(
    {
      chatId,
      number: NO_WATCH,
      intervalMs: HOUR,
      request: { url: PAGE },
      selection: { selector: null },
    },
    now,
  );
  const rendered = (news: News): Rendered =>
    render(words, watch, {
      seq: 1,
      at: now,
      checkId: '',
      url: PAGE,
      title: TITLE,
      kind: 'html',
      news,
    });
  const change = (diff: Hunk[]): Rendered => rendered({ type: 'change', diff });
  const preview = (text: string): Rendered => {
    const sight = previewOf({ kind: 'html', title: TITLE, text }, watch);
    return rendered({ type: 'answer', look: 1, answer: { type: 'first', sight } });
  };

  let refusedForLong: Sent | undefined;
  /** A short 429 is waited out once. A long or a second one also fails the remaining samples. */
  async function attempt(send: () => Promise<Sent>): Promise<Sent> {
    for (let isLastTry = false; !refusedForLong; isLastTry = true) {
      const sent = await send();
      if (sent.ok || sent.apiError.kind !== 'wait') return sent;
      if (isLastTry || sent.apiError.waitMs > MINUTE) refusedForLong = sent;
    }
    return refusedForLong;
  }

  const alert = await attempt(() => sender.send(to, change(EDITED_LINES)));
  yield ['Alert', alert];
  const list = await attempt(() => sender.send(to, change(NEW_ITEMS)));
  yield ['List', list];

  const name = heading(watch, TITLE);
  const { attachment } = change(TOO_LONG_FOR_CHAT);
  if (!attachment) throw new Error('The long sample was rendered without its file.');
  yield ['File', await attempt(() => sender.sendFile(to, attachment, { text: name }))];

  const points = [59, 49, 39].map((price, day) => [now - (3 - day) * DAY, price, true]);
  const series = seriesSchema.parse({ currency: 'EUR', points });
  const content = await chartPng(words, { title: TITLE, series, when: [], until: now });
  const caption = { text: words.prices.chart(name, '€39', '€59') };
  yield [
    'Photo',
    await attempt(() => sender.sendFile(to, { name: 'chart.png', content }, caption)),
  ];

  const buttons = await attempt(() => sender.send(to, preview('This message will be edited.')));
  yield ['Buttons', buttons];

  const original = [buttons, list, alert].find((sent) => sent.ok);
  const description = 'Not tried, because no message was accepted that could be edited';
  yield [
    'Edit',
    original
      ? await attempt(() =>
          sender.send({ ...to, replacing: original.result }, preview('This message was edited.')),
        )
      : { ok: false, apiError: { kind: 'content', description } },
  ];
}
