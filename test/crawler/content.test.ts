import { describe, expect, it } from 'vitest';
import { NO_FILTERS } from '../../common/domain/noise/ignore-rule.js';
import { previewOf } from '../../common/domain/reading/preview.js';
import { readingOf, resultOf, textOf } from '../support/pages.js';

const links = (...names: string[]) =>
  names.map((name) => `<a href="/${name}">${name}</a>`).join(' ');
const MENU = links('Home', 'News', 'Shop', 'About', 'Help');
const PROSE =
  'The office opens on Monday after the holidays. Appointments are given out by lot. Bring a passport and two photographs. '
    .repeat(3)
    .trim();

const CONTENTS = {
  article: `<h1>Visas</h1><p>${PROSE}</p>`,
  listing: `<h1>Jobs</h1><ul class="ads">${['Cook', 'Welder', 'Pilot', 'Nurse', 'Baker'].map((job) => `<li>${links(job)}</li>`).join('')}</ul>`,
  table: '<table><tr><th>Day<th>Slots<tr><td>Mon<td>2</table>',
  shop: '<h1>Kettle</h1><aside class="sidebar"><span class="price-promo">€39</span> In stock <button>Buy</button></aside>',
  status:
    '<h1>Status</h1><div role=status>All good</div><section><header>API</header><span class="sr-only">Up</span><footer>99.9%</footer></section>',
  'restaurant menu': '<h1>Lunch</h1><ul class="menu"><li>Soup €4<li>Pie €7</ul>',
  'cookie policy': `<h1>Cookies</h1><div class="cookie-policy"><p>We set one cookie. ${PROSE}</p></div>`,
};

const FRAMES = {
  'marked up': (content) =>
    `<header>${MENU}</header><nav>${MENU}</nav><main>${content}</main><aside>${MENU}</aside><footer>© 2024 Site</footer>`,
  named: (
    content,
  ) => `<div id="cookieBar">We use cookies <button>OK</button></div><div class="topNav">${MENU}</div>
    <div class="wrap has-sidebar">${content}</div><p></p><div class="newsletter">Join us <input type=email></div><div class="site-footer">© Site</div>`,
};

describe('a bare link', () => {
  const cases = Object.keys(CONTENTS).flatMap((content) =>
    Object.keys(FRAMES).map((frame) => [content, frame]),
  );
  it.each(cases)('watches all of a %s, and none of its %s boilerplate', async (content, frame) => {
    expect(await textOf(FRAMES[frame](CONTENTS[content]))).toBe(
      await textOf(CONTENTS[content], 'body'),
    );
  });

  it('leaves out an unnamed menu and boxes of related links', async () => {
    const related = `<h2>You may also like</h2><ul><li>${links('Other story')}</ul><div class="related-posts">${links('One', 'Two')}</div>`;
    expect(await textOf(`<div>${MENU}</div>${CONTENTS.article}${related}`)).toBe(`Visas\n${PROSE}`);
  });

  it('keeps a listing whose class names suggest a side box or teasers', async () => {
    const cards = `<div class="recirc-row">${links('Red kettle', 'Blue kettle', 'Tin kettle')}</div>`;
    for (const name of ['recirc-list', 'list list--sidebar']) {
      const rows = name === 'recirc-list' ? cards.repeat(5) : links('Cup', 'Mug', 'Pot').repeat(9);
      const main = `<main><h1>Shop</h1><p>All of it</p><div class="${name}">${rows}</div></main>`;
      expect(await textOf(`<nav>${MENU.repeat(30)}</nav>${main}`)).toBe(await textOf(main, 'body'));
    }
  });

  it('keeps a notice outside the main region', async () => {
    expect(
      await textOf(`<div role=alert>Closed today</div><main>${CONTENTS.article}</main>`),
    ).toContain('Closed today');
  });

  it('watches a page that is nothing but a menu', async () =>
    expect(await textOf(`<nav>${MENU}</nav>`)).toContain('Home'));

  it('treats "Loading…" between a header and a footer as a placeholder', async () => {
    expect(await textOf(FRAMES['marked up']('<p>Chargement en cours ...</p>'))).toBe(
      '<placeholder>',
    );
  });

  it('sums up prose in its first two sentences, and shows a listing as it is', async () => {
    const preview = async (html: string) =>
      previewOf(await readingOf(html), { filters: NO_FILTERS, when: [] }).lines;
    expect(await preview(CONTENTS.article)).toEqual([
      'The office opens on Monday after the holidays. Appointments are given out by lot.',
    ]);
    expect(await preview(CONTENTS.listing)).toContain('Welder');
  });
});

describe('outside the main region', () => {
  const MAIN = `<main>${CONTENTS.article}</main>`;
  const NAV = `<nav>${MENU}</nav>`;
  const each = (labels: (string | number)[], html: (label: string | number) => string) =>
    labels.map(html).join('');
  const DAYS = Array.from({ length: 30 }, (_, at) => at + 1);
  const list = (...rows: string[]) => `<ul>${each(rows, (row) => `<li>${row}`)}</ul>`;

  const BOXES = {
    'a banner': '<div class="banner">Appointments are open</div>',
    'an unnamed line': '<div>Geschlossen</div>',
    'a lone link': `<div>${links('Book')}</div>`,
    'an announcement bar': `<div class="announcement-bar">${links('Tickets')}</div>`,
    'a promotion': '<div class="promo-bar">Sale!</div>',
    'a side box': '<aside><h2>Tickets</h2>Coming soon</aside>',
    'a side box with links': `<aside><h2>Tickets</h2>Coming soon ${links('Prices', 'Seats')}</aside>`,
    'a side box with one more link': `<aside>近日発売 ${links('Prices', 'Seats', 'Map')}</aside>`,
    'a buy box':
      '<div class="sidebar">€39 <select><option>Small<option>Large</select><button>Add to basket</button><button>Buy now</button></div>',
    'opening hours': '<div class="widget"><h3>Horaires</h3><p>Lundi 9h–17h</p></div>',
    'a calendar': `<nav class="widget">${each(DAYS, (day) => `<a href="/d/${day}">${day}</a>`)}</nav>`,
    'times as buttons': `<nav>${each(['09:00', '09:30', '2 pm'], (time) => `<button>${time}</button>`)}</nav>`,
    'days as links': `<aside>${list(links('Di 14. März'), links('Mi 15. März'), links('Do 16. März'))}</aside>`,
    'places with their state': `<aside>${list(...['Rome', 'Oslo', 'Riga'].map((city) => `${links(city)} Fully booked`))}</aside>`,
    downloads: `<aside><table>${each(['a.zip', 'b.zip', 'c.pdf'], (file) => `<tr><td>${links(file)}<td>2 MB`)}</table></aside>`,
    'a modal notice':
      '<div class="modal" role="dialog"><p>We have moved</p><footer><button>OK</button></footer></div>',
  };
  it.each(Object.entries(BOXES))('watches %s, but no menu beside it', async (_, box) => {
    const expected = await textOf(box + MAIN, 'body');
    expect(await textOf(NAV + box + MAIN)).toBe(expected);
    expect(await textOf(NAV + box + CONTENTS.article)).toBe(expected);
    expect(await textOf(MAIN + box + NAV)).toBe(await textOf(MAIN + box, 'body'));
  });

  it.each([
    `<header><p>No trains run on the coast line today</p>${NAV}</header>`,
    `<header class="site-header"><div>${links('No trains run on the coast line today')}</div>${NAV}</header>`,
    `<nav>${list(links('Home'), links('News'), links('Help'), 'No trains run on the coast line today')}</nav>`,
    `<aside><div><h2>Pages</h2>${MENU}</div><div>No trains run on the coast line today</div></aside>`,
    `<footer><p role="alert">No trains run on the coast line today</p>${MENU}</footer>`,
  ])('takes a notice out of the boilerplate around it: %#', async (frame) =>
    expect(await textOf(frame + MAIN)).toBe(
      `No trains run on the coast line today\nVisas\n${PROSE}`,
    ),
  );

  const teaser = (title: string) => `${links(title)} <span>3 March, by the editor</span>`;
  it.each(
    Object.entries({
      teasers: `<div><h2>Latest news</h2>${list(...['Storm', 'Strike', 'Vote'].map(teaser))}</div>`,
      'page numbers': `<nav>${links('1', '2', '3', '4', 'Next')}</nav>`,
      archives: `<aside>${list(links('May 2025'), links('June 2025'), links('July 2025'))}</aside>`,
      'an unnamed cookie dialog':
        '<div role="dialog">We use cookies here. <button>OK</button></div>',
    }),
  )('leaves out %s', async (_, box) => expect(await textOf(MAIN + box)).toBe(`Visas\n${PROSE}`));
});

describe('finding a part by its text', () => {
  const PAGE = `<nav>${links('Tea price')}</nav><h1>Shop</h1><div class="css-1x2y3z"><p id="stock" class="sold-out">Sold <b>out</b>&nbsp;for now</p>
    <p class="mt-4 price">Tea price €5</p><div id="r1234" aria-label="Opening hours">Café opens at nine</div><p>Weight: 2 kg</p></div>
    <table><tr><td>Mon<td>free<tr><td>Tue<td>free</table><h2>Notes</h2><p>Nothing yet</p>`;
  const search = async (query: object, selector: string | null = null, html = PAGE) =>
    (await readingOf(html, selector, { search: query })).choices!.map((choice) => choice.selector);

  it.each([
    ['SOLD  OUT for', ['#stock']],
    ['tea price', ['.price']],
    ['cafe opens', ['[aria-label="Opening hours"]']],
    ['2 kg', ['//p[starts-with(normalize-space(), "Weight:")]']],
    ['free', ['//tr[normalize-space(*[1])="Mon"]', '//tr[normalize-space(*[1])="Tue"]']],
    ['nothing yet', ['//h2[normalize-space()="Notes"]/following-sibling::p[1]']],
    ['not there', []],
  ])('%s', async (text, selectors) =>
    expect(await search({ type: 'text', text })).toEqual(selectors),
  );

  it('follows a text fragment, with its range and its context', async () => {
    expect(await search({ type: 'fragment', text: 'free', prefix: 'Tue' })).toEqual([
      '//tr[normalize-space(*[1])="Tue"]',
    ]);
    expect(await search({ type: 'fragment', text: 'Mon', end: 'Tue' })).toEqual(['table tbody']);
  });

  it('goes wider, and narrower towards the text', async () => {
    const [wide] = await search({ type: 'wider' }, '#stock');
    expect(await textOf(PAGE, wide)).toMatch(/^Sold out[^]*2 kg$/);
    expect(await search({ type: 'narrower', text: '€5' }, wide)).toEqual(['.price']);
    expect(await search({ type: 'narrower' }, wide)).toHaveLength(4);
  });

  it('offers the main blocks', async () => {
    const html = FRAMES['marked up'](
      `<div><section id=news><h2>News</h2><p>One<p>Two</section><section id=hours><h2>Hours</h2>${CONTENTS.table}</section></div>`,
    );
    expect(await search({ type: 'parts' }, null, html)).toEqual(['table', '#news', '#hours']);
  });

  it('finds a value in JSON', async () =>
    expect(await search({ type: 'text', text: 'pro' }, null, '{"plans":[{"a b":"Pro"}]}')).toEqual([
      '$.plans[0]["a b"]',
    ]));
});

describe('repair', () => {
  const shop = (price: string, other = '€12') =>
    `<h1>Blue kettle</h1>${price}<p>Boils a litre in two minutes.</p><div><h2>Red mug</h2><span>${other}</span><p>Holds a lot.</p></div>`;
  async function repaired(before: string, selector: string, now: string) {
    const result = await resultOf(now, selector, {
      landmark: (await readingOf(before, selector)).landmark,
    });
    return result.type === 'reading'
      ? `${result.reading.repairedSelector}: ${result.reading.text}`
      : result.failure.choices?.map(({ preview }) => preview);
  }
  const OLD = shop('<span class=price>€39</span>');

  it('finds a renamed element, with its text kept or changed', async () => {
    expect(await repaired(OLD, '.price', shop('<div><b class=cost>€39</b></div>'))).toBe(
      '.cost: €39',
    );
    expect(await repaired(OLD, '.price', shop('<span class=cost>Sold out</span>', '€14'))).toBe(
      '.cost: Sold out',
    );
  });

  it('is not misled by the old text turning up elsewhere', async () => {
    expect(await repaired(OLD, '.price', shop('<span class=cost>€35</span>', '€39'))).toBe(
      '.cost: €35',
    );
  });

  it('does not pick a neighbour when the element is gone', async () => {
    expect(await repaired(OLD, '.price', shop(''))).toBeInstanceOf(Array);
    expect(await repaired(OLD, '.price', shop('', '€14'))).toBeInstanceOf(Array);
  });

  it('offers the candidates when it is unsure', async () => {
    expect(await repaired(OLD, '.price', shop('<span>€45</span><span>€35</span>'))).toEqual(
      expect.arrayContaining(['€45', '€35']),
    );
  });

  it('finds a list again, with a new row, and an attribute', async () => {
    const jobs = (name: string, ...rows: string[]) =>
      `<ul><li>Home</ul><ul>${rows.map((row) => `<li class=${name}>${row}`).join('')}</ul>`;
    expect(
      await repaired(
        jobs('job', 'Cook', 'Pilot', 'Nurse'),
        '.job',
        jobs('post', 'Baker', 'Cook', 'Pilot', 'Nurse'),
      ),
    ).toBe('.post: Baker\nCook\nPilot\nNurse');
    expect(
      await repaired(
        shop('<a class=a href=/1>Manual</a>'),
        '.a @href',
        shop('<a class=pdf href=/2>Manual</a>'),
      ),
    ).toBe('.pdf @href: https://site.test/2');
  });
});

describe('a box in plain divs', () => {
  const headlines = (folder: string) =>
    `<ul>${[1, 2, 3, 4].map((n) => `<li><a href="/${folder}/${n}">The harbour gets its ${folder} number ${n}</a>`).join('')}</ul>`;
  const box = (heading: string) => `<div><div><h2>${heading}</h2></div>${headlines('news')}</div>`;

  it.each(['Latest news', 'Most read', 'Related'])(
    '"%s" is left out beside an article or a list',
    async (heading) => {
      for (const content of [CONTENTS.article, `<h1>Jobs</h1>${headlines('jobs').repeat(2)}`])
        expect(await textOf(`<div>${content}</div>${box(heading)}`)).toBe(
          await textOf(content, 'body'),
        );
    },
  );

  it('"Latest news" stays on a front page, under the title, and among other news', async () => {
    const latest = box('Latest news');
    expect(await textOf(CONTENTS.article + latest, null, { url: 'https://site.test/' })).toContain(
      'Latest news',
    );
    expect(await textOf(`<h1>Harbour</h1>${latest}<p>${PROSE}</p>`)).toContain('Latest news');
    expect(await textOf(`<h1>Harbour</h1>${headlines('news').repeat(2)}${latest}`)).toContain(
      'Latest news',
    );
  });

  it('a filter panel is left out, and results with the same name stay', async () => {
    const panel = `<div class="filters">${['Lisbon', 'Porto', 'Faro'].map((city) => `<label><input type=checkbox>${city} (3)</label>`).join('')}</div>`;
    const results = `<div class="filter-results">${headlines('jobs')}</div>`;
    expect(await textOf(`<h1>Jobs</h1><div class="filter-page">${panel}${results}</div>`)).toBe(
      await textOf(`<h1>Jobs</h1>${results}`, 'body'),
    );
  });
});
