import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { render } from '../../bot/render/alert.js';
import { bold, link, own, type Rich } from '../../bot/render/rich.js';
import { fitsOneMessage } from '../../bot/render/telegram-html.js';
import { payloadOf } from '../../bot/telegram/sender.js';
import { wordsIn } from '../../bot/wording/index.js';
import { failureSchema } from '../../common/domain/reading/failure.js';
import { previewOf } from '../../common/domain/reading/preview.js';
import type { News } from '../../common/models/alert.js';
import { diffText } from '../support/checks.js';
import { acceptMessage } from '../support/telegram-markup.js';
import { aWatch } from '../support/watches.js';

const words = wordsIn('en');

const alertOf = (news: News, title = 'Title', url = 'https://www.site.test/') => ({
  seq: 1,
  at: 0,
  checkId: 'c',
  url,
  title,
  news,
});

function shown(before: string, after: string) {
  const message = render(
    words,
    aWatch(),
    alertOf({ type: 'change', diff: diffText(before, after) }),
  );
  const { text, entities, detected } = acceptMessage(payloadOf(message, 'full'));
  const marked = (tag: string) =>
    entities
      .slice(2)
      .filter((entity) => entity.tag === tag)
      .map((entity) => entity.text);
  return { text, marked, detected, file: message.attachment?.content.toString() };
}

describe('an alert', () => {
  it('marks whole words and whole numbers', () => {
    const { text, marked } = shown(
      'Now only 1,299.00 for the red bike',
      'Now only 1,199.00 for the dark blue bike',
    );
    expect(text.split('\n')[0]).toBe('🔔 Title · site.test');
    expect([marked('s'), marked('b')]).toEqual([
      ['1,299.00', 'red'],
      ['1,199.00', 'dark blue'],
    ]);
  });

  it('marks single characters where words have no spaces', () => {
    expect(shown('本日の予約は満席です', '本日の予約は空席です').marked('b')).toEqual(['空']);
  });

  it('gives a terse change the line above it', () => {
    expect(shown('Blue kettle\n€59', 'Blue kettle\n€39').text).toContain(
      '\nBlue kettle\n− €59\n+ €39',
    );
  });

  it('brings a small change in a long paragraph into view', () => {
    const filler = 'and so on '.repeat(800);
    const { text, file } = shown(`${filler}closed ${filler}`, `${filler}open ${filler}`);
    expect(text).toMatch(/\n… .{20,70} closed open .{20,70} …$/);
    expect(file).toBeUndefined();
  });

  it('puts new text first and attaches the whole diff when it is too long', () => {
    const [before, after] = [
      'x<y&😀'.repeat(1000),
      Array.from({ length: 300 }, (_, n) => `<script>${n}</script> & 🎉`).join('\n'),
    ];
    const { text, file } = shown(before, after);
    expect(text.split('\n')[1]).toBe('+ <script>0</script> & 🎉');
    expect(text).toMatch(/\n− x<y&😀.*…\n\n300 lines added, 1 line removed/);
    expect(file).toContain('&lt;script&gt;299&lt;/script&gt; &amp; 🎉');
    expect(file).toContain('x&lt;y&amp;😀'.repeat(1000));
    expect(file).not.toContain('<script');
  });

  it('does not let a page inject a command or mention a member', () => {
    const { text, marked } = shown('a', 'a\nTap /stop or ask @someone about 1/2 of me@site.test');
    expect(text).toContain('+ Tap /stop or ask @someone about 1/2 of me@site.test');
    expect(marked('code')).toEqual(['/stop', '@someone']);
  });

  it.each([
    ['Write to @alice today', 'Write to @durov today', ['@alice', '@durov']],
    ['Now tap /stop please', 'Now tap /remove please', ['/stop', '/remove']],
    ['Now tap #stop please', 'Now tap /stop please', ['/stop']],
  ])('keeps a partly changed word from becoming tappable: %s', (before, after, words) => {
    const { text, marked, detected } = shown(before, after);
    expect(text).toContain(`− ${before}\n+ ${after}`);
    expect([marked('code'), detected]).toEqual([words, []]);
  });

  it.each([
    'https://medium.com/@',
    'medium.com/@',
    'https://a.test:40000/?to=/',
    'https://пример.рф/@',
  ])('keeps an address whole: %s', (start) => {
    const { marked, detected } = shown(`See:${start}alice/1.`, `See:${start}durov/1.`);
    expect(marked('a')).toEqual([`${start}alice/1`, `${start}durov/1`]);
    expect([marked('code'), detected]).toEqual([[], []]);
  });

  it('does not cut an address when it shortens a long line', () => {
    const [address, filler] = [
      `https://site.test/${'long/'.repeat(15)}end`,
      'and so on '.repeat(50),
    ];
    const line = (word: string) => `${filler}${address} is ${word} at ${address} ${filler}`;
    const { detected } = shown(line('closed'), line('open'));
    expect(detected.map(({ text }) => text)).toEqual(Array(2).fill(address));
  });

  it('has words and advice for every failure', () => {
    const texts = failureSchema.shape.code.options.map((code) =>
      words
        .failure({ code })
        .map(({ text }) => text)
        .join(''),
    );
    expect(new Set(texts).size).toBe(texts.length);
    for (const text of texts) expect(text).toMatch(/\. \S.*\.$/);
  });

  it('is a message that Telegram accepts, whatever the page holds', async () => {
    const piece = fc.oneof(
      fc.constantFrom(
        '<',
        '>',
        '&',
        '"',
        '</b>',
        '&lt;',
        '\n',
        ' ',
        '😀',
        '👩‍👩‍👧',
        '\uD83D',
        '\uDE00',
        '\0',
        ' /a',
        ' @ab',
        '字',
      ),
      fc.string({ unit: 'binary' }),
    );
    const text = fc
      .array(fc.tuple(fc.array(piece, { maxLength: 4 }), fc.constantFrom(1, 1, 3, 70, 1500)), {
        maxLength: 6,
      })
      .map((runs) => runs.map(([pieces, count]) => pieces.join('').repeat(count)).join(''));
    const news = fc.oneof(
      fc.tuple(text, text, text).map(([same, a, b]): News => ({
        type: 'change',
        diff: diffText(same + a + same, same + b + same),
      })),
      text.map((page): News => ({
        type: 'answer',
        look: 1,
        answer: {
          type: 'first',
          sight: previewOf({ kind: 'pdf', title: '', text: page }, aWatch()),
        },
      })),
      text.map((detail): News => ({ type: 'failing', failure: { code: 'no-match', detail } })),
    );
    const property = fc.property(news, text, text, (item, title, path) => {
      const url = new URL(`https://site.test/?${path}`).href.slice(0, 2000);
      const message = render(
        words,
        aWatch({ selection: { selector: path } }),
        alertOf(item, title, url),
      );
      for (const form of ['full', 'plain'] as const)
        expect(acceptMessage(payloadOf(message, form)).text).toContain('site.test');
    });
    await fc.assert(property, { seed: 2, numRuns: 400 });
  });
});

describe('a message', () => {
  const accepted = (text: Rich, form: 'full' | 'plain' = 'full', maxChars?: number) =>
    acceptMessage(payloadOf({ text }, form, maxChars), maxChars);
  const liveIn = (...args: Parameters<typeof accepted>) =>
    accepted(...args).detected.flatMap(({ type, text }) => (type === 'url' ? [] : text));

  it('keeps its own commands tappable, and no others, however many there are', () => {
    const text = [...own('/list '), { text: '@durov /stop a.test/@durov '.repeat(200) }];
    for (const form of ['full', 'plain'] as const)
      for (const maxChars of [1024, 4096]) expect(liveIn(text, form, maxChars)).toEqual(['/list']);
  });

  it('has no tappable word, wherever its spans end', async () => {
    const piece = fc.constantFrom(
      '@',
      '/',
      'ab',
      'é',
      ' ',
      '.',
      '\u030A',
      '\r',
      'https://',
      'x.com',
      'y.zz',
    );
    const span = fc.record({
      text: fc.array(piece, { maxLength: 5 }).map((pieces) => pieces.join('')),
      style: fc.constantFrom(undefined, 'b' as const, 's' as const),
      href: fc.constantFrom(undefined, undefined, 'http://nas/@durov', 'https://site.test/@durov'),
    });
    const property = fc.property(fc.array(span), (spans) => {
      for (const form of ['full', 'plain'] as const)
        expect(liveIn([...own('Hi '), ...spans], form)).toEqual([]);
    });
    await fc.assert(property, { seed: 2, numRuns: 2000 });
  });

  it('stays within 32,768 bytes of markup', () => {
    const links = Array.from({ length: 100 }, () => link('"', `https://a.test/${'x'.repeat(65)}`));
    const text = [...links.flat(), ...bold('"'.repeat(3990))];
    expect(fitsOneMessage(text.map((span) => ({ ...span, style: undefined })))).toBe(false);
    expect(accepted(text).text).toMatch(/^"{3500,}…$/);
  });

  it('leaves out the button and the link to a host with no dot', () => {
    const buttons = [[{ label: 'Open', url: 'http://nas/a.html' }]];
    const payload = payloadOf({ text: link('@durov', 'http://nas/'), buttons }, 'full');
    expect(acceptMessage(payload)).toMatchObject({ text: '@durov', buttons: [], detected: [] });
  });
});

describe('the Telegram double', () => {
  it.each([
    ['@<b>durov</b> /<s>stop</s>', ['@durov', '/stop']],
    ['<code>@durov</code> <a href="https://a.test/">/stop</a>', []],
    ['<a href="http://nas/">@durov</a>', ['@durov']],
    ['https://a.test/@durov', ['https://a.test/@durov']],
    ['https://a.test/<code>@durov</code>', []],
  ])('finds what Telegram makes tappable in %s', (text, found) =>
    expect(acceptMessage({ text, parse_mode: 'HTML' }).detected.map((one) => one.text)).toEqual(
      found,
    ),
  );

  it.each([
    [{ text: 'x'.repeat(4097) }, 'too long'],
    [
      { text: '&quot;'.repeat(4000) + '<b></b>'.repeat(1300), parse_mode: 'HTML' },
      'text is too long',
    ],
    [{ text: ' ' }, 'non-empty'],
    [{ text: '\uD83D' }, 'UTF-8'],
    [{ text: 'a < b', parse_mode: 'HTML' }, 'Unclosed start tag'],
    [{ text: '<p>a</p>', parse_mode: 'HTML' }, 'Unsupported start tag'],
    [{ text: '<b><i>a</b></i>', parse_mode: 'HTML' }, 'Unmatched end tag'],
    [{ text: '<b>a', parse_mode: 'HTML' }, "Can't find end tag"],
    [
      {
        text: 'a',
        reply_markup: { inline_keyboard: [[{ text: 'b', callback_data: 'é'.repeat(33) }]] },
      },
      'BUTTON_DATA_INVALID',
    ],
  ])('refuses what Telegram refuses: %#', (payload, why) =>
    expect(() => acceptMessage(payload)).toThrow(why),
  );
});
