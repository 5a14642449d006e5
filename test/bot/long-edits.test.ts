import { expect, it } from 'vitest';
import { toHtml, toPlain } from '../../bot/render/telegram-html.js';
import { PageWatch } from '../support/page-watch.js';
import { acceptMessage } from '../support/telegram-markup.js';

async function alertFor(before: string, after: string) {
  const watch = new PageWatch();
  await watch.check(before);
  return (await watch.check(after))[0]!;
}

const PROSE =
  'These terms apply to every order that you place with us, in the shop or online, and to all that comes with it.';

it('shows a long edit once, under its headings, folded and counted', async () => {
  const terms = (days: number, who: string, more = '') =>
    `<h2>Returns</h2><p>${PROSE} You have ${days} days.</p><h2>Fees</h2><p>None.</p><h2>Data</h2><p>Intro.</p><p>We ${who} share it. ${PROSE}</p>${more}`;
  const alert = await alertFor(terms(30, 'do not'), terms(14, 'may', '<p>Ask us.</p>'));
  expect(toHtml(alert).split('\n').slice(1)).toEqual([
    '<i>2 lines edited, 1 line added</i>',
    '<blockquote expandable>§ <i>Returns</i>',
    `${PROSE} You have <s>30</s> <b>14</b> days.`,
    '§ <i>Data</i>',
    `We <s>do not</s> <b>may</b> share it. ${PROSE}`,
    '+ Ask us.</blockquote>',
  ]);
  expect(toPlain(alert)).toContain('We [−do not] [+may] share it.');
});

it('never shows removed words as if they were there, when Telegram has no room for their marks', async () => {
  const text = (word: string) =>
    `<p>${Array.from({ length: 70 }, (_, n) => `item ${n} is ${word} today,`).join(' ')}</p>`;
  const shown = acceptMessage({
    text: toHtml(await alertFor(text('shut'), text('open'))),
    parse_mode: 'HTML',
  });
  const struck = shown.entities.filter(({ tag }) => tag === 's').length;
  expect([struck + shown.text.split('[−shut]').length - 1, shown.entities.at(-1)?.tag]).toEqual([
    70,
    'blockquote',
  ]);
});
