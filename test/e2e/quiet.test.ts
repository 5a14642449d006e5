import { describe, expect, it } from 'vitest';
import { inBothModes, starter } from '../support/start-world.js';
import { until } from '../support/wait.js';

const start = starter(false);
const CONFIRMING = { CONFIRM_DELAY: '100ms' };
const framed = (content: string, offer = 'Spring sale') =>
  `<title>Shop</title><nav><a href=/>${offer}</a></nav><main>${content}</main><footer>© Shop</footer>`;

inBothModes('noise', (startIn) => {
  it('is learned by confirmations when the watch is added, shown, explained and undone', async (test) => {
    const { world, site, person } = await startIn(test, { ...CONFIRMING, DEFAULT_INTERVAL: '1d' });
    let status = 'Closed';
    const page = site.page((_, response) =>
      response.end(`<h1>Visas</h1><p>${status}</p><p>Visitors: ${page.hits.length}</p>`),
    );
    await person.watch(page.url);
    const { id } = await world.watchOf(person);
    await until(async () => (await world.store.states.get(id))?.noise.learned.length);
    await person.ask('/check', 'No change');
    await person.ask(
      '/why',
      /Last check: .*[^]*Next check: [^]*│ Closed[^]*Held back\n• .*learned noise, changes in Visitors: #/,
    );

    status = 'Open';
    expect((await person.ask('/check', '🔔')).text).toMatch(/− Closed\n\+ Open$/);
    person.press(await person.ask('/w1', '1. Learned as noise: changes in Visitors: #'), 'Undo 1');
    await person.sees('+ Visitors: ');
    expect(person.count(/🔔 Visas/)).toBe(2);
  });

  it('does not hide a redesign: the part is found again, once, and its change alerts', async (test) => {
    const { world, site, person } = await startIn(test, CONFIRMING);
    const shop = (price: string) =>
      framed(`<h1>Blue kettle</h1>${price}<p>Boils a litre in two minutes.</p>`);
    const page = site.page(shop('<span class=price>€39</span>'));
    await person.watch(page.url, '.price');
    page.content = shop('<div><span class=cost>€35</span></div>');
    const notice = await person.sees('I found your part again');
    await person.sees('− €39\n+ €35');
    await page.checked(3);
    page.content = shop('<div><span class=cost>€30</span></div>');
    await person.sees('+ €30');
    expect([(await world.watchOf(person)).selection.selector, person.count(/🔧|⚠/)]).toEqual([
      '.cost',
      1,
    ]);

    person.press(notice, 'Undo');
    await person.sees('The selector .price matches nothing');
    await page.checked(3);
    expect(person.count(/🔧/)).toBe(1);
  });
});

describe.concurrent('picking with no selector', () => {
  const PAGE = framed(
    '<section id=tea><h2>Tea</h2><p class=price>Only €5</p><p>In stock</p></section><section id=mug><h2>Mug</h2><p class=cost>Only €9</p></section>',
  );

  it('watches the content of a bare link, and the whole page at a tap', async (test) => {
    const { site, person } = await start(test);
    const page = site.page(PAGE);
    const preview = await person.ask(page.url, 'The page’s main content:\n│ Tea');
    page.content = PAGE.replace('Spring', 'Summer');
    await page.checked(2);
    person.press(preview, 'Whole page');
    await person.sees('The whole page:\n│ Summer sale');
    expect(person.count(/🔔/)).toBe(0);
  });

  it('finds a part, offers several, and goes wider and narrower', async (test) => {
    const { site, person } = await start(test);
    await person.watch(site.page(PAGE).url);
    await person.ask('/find teapot', 'I do not see teapot');
    person.press(await person.ask('/find ONLY', '1. Only €5\n2. Only €9'), '1. Only €5');
    person.press(await person.sees('The part .price:\n│ Only €5\n\n'), 'Wider');
    person.press(await person.sees('The part #tea:'), 'Narrower');
    person.press(await person.sees('The part .price:'), 'Pick a part');
    person.press(await person.sees('Which part'), 'Mug');
    await person.sees('The part #mug:');
    await person.ask('/find “in stock”', '│ In stock\n\n');
    expect(person.count(/🔔|👀/)).toBe(0);
  });

  it('takes a link to a highlight in one step, or says that the text is not there', async (test) => {
    const { site, person } = await start(test);
    const { url } = site.page(PAGE);
    await person.ask(`${url}#:~:text=Mug-,Only%20%E2%82%AC`, 'The part .cost:\n│ Only €9');
    expect(person.messages).toHaveLength(1);
    await person.ask(`${url}#top:~:text=teapot`, 'I do not see teapot');
    await person.sees('main content:');
  });

  it('offers candidates when a redesign leaves it unsure', async (test) => {
    const { site, person } = await start(test);
    const shop = (prices: string) =>
      `<h1>Blue kettle with a lid</h1>${prices}<p>Boils a litre in two minutes.</p>`;
    const page = site.page(shop('<p class=price>Price €39</p>'));
    await person.watch(page.url, '.price');
    page.content = shop('<p class=one>Price €45</p><p class=two>Price €35</p>');
    person.press(await person.sees('Is it one of these?'), '€35');
    await person.sees('The part .two:');
    expect(person.count(/🔧|🔔/)).toBe(0);
  });
});

describe.concurrent('from the alert', () => {
  it('ignores such changes, says by which rule, and undoes that', async (test) => {
    const { site, person } = await start(test);
    const version = (lorries: number, seats = 3) =>
      `<p>Seats: ${seats}</p><h2>Stats</h2><p>${lorries} lorries</p>`;
    const page = site.page(version(1));
    await person.watch(page.url);
    page.content = version(2);
    person.press(await person.sees('+ 2 lorries'), 'Ignore such changes');
    const rule = await person.sees('I will ignore changes in # lorries.');
    page.content = version(3, 2);
    expect((await person.sees('+ Seats: 2')).text).not.toContain('lorries');
    await person.ask('/why', 'your rule to ignore changes in # lorries: 2 lorries → 3 lorries');
    person.press(rule, 'Undo');
    await person.sees('Undone');
    page.content = version(4, 2);
    await person.sees('+ 4 lorries');
  });

  it('will not silence all that a watch sees', async (test) => {
    const { site, person } = await start(test);
    const page = site.page('<p>€39</p>');
    await person.watch(page.url);
    page.content = '<p>€35</p>';
    expect(await person.toast(await person.sees('+ €35'), 'Ignore such changes')).toContain(
      'would silence this watch completely',
    );
  });

  it('takes /ignore with text or a pattern, and refuses a pattern that is not linear', async (test) => {
    const { site, person } = await start(test);
    const page = site.page('<p>Mug</p><p>5 people watched</p><p>ref 1</p>');
    await person.watch(page.url);
    await person.ask('/ignore Watched', 'That is 1 line right now');
    await person.ask('/ignore /(a)\\1/', 'not a pattern that I can use');
    await person.ask('/ignore /^ref \\d+$/', 'lines that match');
    page.content = '<p>Mug</p><p>6 people watched</p><p>Pot</p><p>ref 2</p>';
    expect((await person.sees('🔔')).text).not.toMatch(/watched|ref/);
    await person.ask('/ignored', /1\. Ignoring lines with Watched\n2\. /);
  });

  it('asks once about a page that serves two versions at random', async (test) => {
    const { site, person } = await start(test, CONFIRMING);
    const page = site.page((_, response) =>
      response.end(
        `<h1>Deals</h1><p>${[0, 1, 1, 0, 0, 1, 0][page.hits.length % 7] ? 'Red' : 'Blue'} offer</p>`,
      ),
    );
    await person.watch(page.url);
    const question = await person.sees('keeps flipping');
    const alerts = person.count(/🔔/);
    await page.checked(14);
    person.press(question, 'Only something new');
    await person.sees('only when');
    page.content = '<h1>Deals</h1><p>Green offer</p>';
    await person.sees('+ Green offer');
    expect([person.count(/keeps flipping/), person.count(/🔔/)]).toEqual([1, alerts + 1]);
  });
});
