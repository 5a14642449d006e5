import { describe, expect, it } from 'vitest';
import { BOT_CHECKS } from '../support/bot-checks.js';
import { resultOf, textOf } from '../support/pages.js';

const ARTICLE = `<p>${'A sentence of real content. '.repeat(80)}</p>`;
const SCRIPT = '<script src="/app.js"></script>';

describe('a bot check', () => {
  it.each(Object.entries(BOT_CHECKS))(
    'by %s is detected, whatever the selector',
    async (vendor, page) => {
      for (const selector of [null, 'body', '.price']) {
        expect(await resultOf(page('r1'), selector)).toMatchObject({
          failure: { code: 'bot-check', detail: vendor },
        });
      }
    },
  );

  it.each(Object.entries(BOT_CHECKS))('is not an article about %s', async (_, page) => {
    expect(await textOf(ARTICLE + page('r1'))).toContain('real content');
  });

  it("is not a short page that merely carries a vendor's script", async () => {
    const scripts = [
      '/cdn-cgi/challenge-platform/scripts/jsd/main.js',
      'https://js.datadome.co/tags.js',
      '/_Incapsula_Resource?SWJIYLWA=719d,0a',
      'https://x.token.awswaf.com/challenge.js',
    ];
    expect(
      await textOf(
        `<p>No slots today</p>${scripts.map((src) => `<script src="${src}"></script>`).join('')}`,
      ),
    ).toBe('No slots today');
  });
});

describe('a login', () => {
  const FORM = '<h1>Welcome</h1><form><input name=user><input type=PASSWORD></form>';
  const via = (askedUrl: string, url: string, html = FORM) =>
    textOf(html, null, {
      askedUrl: `https://site.test${askedUrl}`,
      url: new URL(url, 'https://site.test').href,
    });

  it('is detected when the page redirects to it', async () => {
    expect(await via('/orders', '/users/sign_in?next=/orders')).toBe('<login>');
    expect(await via('/orders', '/gate')).toBe('<login>');
    expect(
      await via('/orders', 'https://sso.other.test/', '<form>Your e-mail <input></form>'),
    ).toBe('<login>');
  });

  it('is content when it is what was asked for, or only a box beside the content', async () => {
    expect(await via('/login', '/en/login')).toBe('Welcome');
    expect(await via('/members', '/members/')).toBe('Welcome');
    expect(await via('/old', '/new', FORM + ARTICLE)).toContain('real content');
    expect(await via('/old', '/authors/blogin', '<form>Search <input></form>')).toBe('Search');
  });
});

describe('an app shell or a loading placeholder', () => {
  it.each([
    [`<div id="root"></div>${SCRIPT}`, null, '<needs-browser>'],
    [`<div id="root"></div>${SCRIPT}`, '.price', '<needs-browser>'],
    [`<div id="root"></div>${SCRIPT}`, '#root', '<needs-browser>'],
    [
      `<nav>Home</nav><div id="app"><p>Loading…</p></div><footer>© Shop</footer>${SCRIPT}`,
      null,
      '<needs-browser>',
    ],
    [
      `<noscript>You need to enable JavaScript to run this app.</noscript>${SCRIPT}`,
      null,
      '<needs-browser>',
    ],
    [`${ARTICLE}<p id=p>Wird geladen ...</p>${SCRIPT}`, '#p', '<needs-browser>'],
    ['<p>Загрузка… Пожалуйста, подождите</p>', null, '<placeholder>'],
    [`<p>No slots this week.</p><div id="app"></div>${SCRIPT}`, null, 'No slots this week.'],
    ['<title>Just a moment of calm</title><p>Yoga</p>', null, 'Yoga'],
    [`<div id="root">Sold out</div>${SCRIPT}`, null, 'Sold out'],
    [`<p>Loading dock 4 is closed</p>${SCRIPT}`, null, 'Loading dock 4 is closed'],
    [`<p>Slots</p><ul id=slots></ul>${SCRIPT}`, '#slots', ''],
    [`<img src="/cam.jpg">${SCRIPT}`, 'img', 'src: https://site.test/cam.jpg'],
  ])('%#', async (html, selector, expected) => expect(await textOf(html, selector)).toBe(expected));

  it('is read from its noscript, if all of the content is there', async () => {
    expect(
      await textOf(`<body><div id=app></div><noscript>${ARTICLE}</noscript>${SCRIPT}`),
    ).toContain('real content');
  });
});

describe('a consent wall', () => {
  const QUESTIONS = [
    ['We and our partners use cookies.', 'Accept all', 'Reject all'],
    ['Wir verwenden Cookies und ähnliche Technologien.', 'Alle akzeptieren', 'Ablehnen'],
    ['Nous utilisons des cookies.', 'Tout accepter', 'Refuser'],
    ['Utilizamos cookies propias y de terceros.', 'Aceptar', 'Rechazar'],
    ['Questo sito usa i cookie.', 'Accetta', 'Rifiuta'],
    ['Wij gebruiken cookies.', 'Akkoord', 'Weigeren'],
    ['Мы используем файлы cookie.', 'Принять', 'Отклонить'],
    ['当サイトはクッキーを使用します。', '同意する', '拒否'],
  ].map(
    ([text, yes, no]) => `<p>${text}</p><form><button>${yes}</button><button>${no}</button></form>`,
  );
  const PURPOSES = '<ul><li>Deliver and maintain our services<li>Measure audience engagement</ul>';
  const via = (html: string, url: string, asked = '/news') =>
    textOf(html, null, {
      askedUrl: `https://site.test${asked}`,
      url: new URL(url, 'https://site.test').href,
    });

  it.each(QUESTIONS)('is detected, whatever the selector: %s', async (question) => {
    for (const selector of [null, 'body', '.price']) {
      expect(await textOf(question, selector)).toBe('<consent-wall>');
      expect(await textOf(`<div class="consent">${PURPOSES}${question}</div>`, selector)).toBe(
        '<consent-wall>',
      );
    }
    expect(
      await via(`<h1>Daily News</h1>${PURPOSES}${question}`, 'https://consent.site.test/'),
    ).toBe('<consent-wall>');
  });

  it('is known by its heading, or by its address if a script draws it', async () => {
    expect(await textOf(`<h1>Before you continue</h1>${PURPOSES}${QUESTIONS[0]}`)).toBe(
      '<consent-wall>',
    );
    expect(await via(SCRIPT, '/privacy-gate?to=/news')).toBe('<consent-wall>');
  });

  it.each([
    '<p>No slots</p>',
    '<h1>Chocolate cookies</h1>',
    '<a href="/a.pdf">Timetable</a>',
    '<img src="/menu.jpg">',
    '<h1>Cookie policy</h1><p>We use cookies to count visits.</p>',
    `<div id="root"></div>${SCRIPT}`,
    ARTICLE,
  ])('is not a page with a banner (%#)', async (content) => {
    const html = `${content}<div class="cookie-consent"><h2>We use cookies</h2>${QUESTIONS[0]}</div>`;
    expect(await textOf(html)).not.toBe('<consent-wall>');
    expect(await via(html, '/new')).not.toBe('<consent-wall>');
  });

  it('is not a page about cookies that was asked for, or a short one with an unnamed banner', async () => {
    expect(await via(QUESTIONS[0]!, '/en/cookies', '/cookies')).toContain('use cookies');
    expect(await textOf(`<p>No slots</p>${QUESTIONS[0]}`)).toContain('No slots');
  });
});
