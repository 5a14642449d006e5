import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { BOT_CHECKS } from '../support/bot-checks.js';
import { pdf } from '../support/pdf.js';
import { World } from '../support/world.js';

let world: World;
beforeAll(async () => void (world = await World.start({ DEFAULT_INTERVAL: '100ms' })));
afterAll(() => world.stop());

/** Shows each version for a few checks, and gives the messages that came after the preview. */
async function alertsOf(selector: string, first, ...later) {
  const served = (content) =>
    Buffer.isBuffer(content) ? (_, response) => response.end(content) : content;
  const [person, page] = [world.person(), world.site.page(served(first))];
  await person.watch(page.url, selector);
  for (const content of later) {
    page.content = served(content);
    await page.checked(5);
  }
  await world.delivered(person);
  // Otherwise the shared world would go on checking the page ten times a second.
  person.send('/stop');
  return person.messages.slice(1).map(({ text, entities }) => ({
    text: text.replace(/^🔔.*\n/, ''),
    links: entities.flatMap(({ href }) => href ?? []).slice(1),
  }));
}

const feed = (built: string, ...items: number[]) =>
  `<rss><channel><lastBuildDate>${built}</lastBuildDate>${items.map((n) => `<item><title>Item ${n}</title><link>/items/${n}</link></item>`).join('')}</channel></rss>`;

describe.concurrent('from the page to the chat', () => {
  it('tells a change to JSON by its path, and nothing for another order of keys', async () => {
    const plans = (price: number) => `"plans":[{},{},{"price":${price}}]`;
    expect(
      await alertsOf('', `{"a":1,${plans(10)}}`, `{${plans(10)},"a":1}`, `{${plans(12)},"b":true}`),
    ).toMatchObject([{ text: '+ b: true\nplans[2].price: 10 → 12\n− a: 1' }]);
  });

  it('tells only the new items of a feed, as links, and not one that comes back', async () => {
    expect(
      await alertsOf('', feed('Mon', 1, 2), feed('Tue', 3, 1), feed('Wed'), feed('Thu', 2, 3, 1)),
    ).toEqual([{ text: 'Item 3', links: [`${world.site.origin}/items/3`] }]);
  });

  it.each([
    ['no titles', (n) => `<guid>${n}</guid><description>Item ${n}</description>`],
    ['one link for all', (n) => `<title>Item ${n}</title><link>/status</link>`],
    [
      'one title and link for all',
      (n) => `<guid>${n}</guid><title>Item 3</title><link>/status</link>`,
    ],
    [
      'other ids each time',
      (n) => `<guid>${Math.random()}</guid><title>Item ${n}</title><link>/${n}</link>`,
    ],
  ])('finds the new item in a feed with %s', async (_, item) => {
    const of = (...items) =>
      `<rss><channel>${items.map((n) => `<item>${item(n)}</item>`).join('')}</channel></rss>`;
    expect(await alertsOf('', of(2, 1), of(3, 2, 1))).toMatchObject([{ text: 'Item 3' }]);
  });

  it('takes a web page in the place of a feed for a failure', async () => {
    const alerts = await alertsOf('', feed('Mon', 1), '<h1>Maintenance</h1>', feed('Tue', 1));
    expect(alerts.map(({ text }) => text)).toEqual([
      expect.stringContaining('where a feed used to be'),
      expect.stringContaining('is back'),
    ]);
  });

  it('tells a changed attribute as an absolute link', async () => {
    const [alert] = await alertsOf(
      'a.report @href',
      '<a class=report href=/a.pdf>Report</a>',
      '<a class=report href=/b.pdf>Report</a>',
    );
    expect(alert?.text).toContain(`+ ${world.site.origin}/b.pdf`);
  });

  it('tells when an image is another', async () => {
    expect(
      await alertsOf('img.logo', '<img class=logo src=a.png>', '<img class=logo src=b.png>'),
    ).toMatchObject([{ text: expect.stringContaining('/b.png') }]);
  });

  it('says nothing of a PDF that was made again, and tells one whose words changed', async () => {
    expect(
      await alertsOf(
        '',
        pdf([['Closed on Monday']]),
        pdf([['Closed on Monday']], { madeAt: '2031' }),
        pdf([['Open on Monday']]),
      ),
    ).toMatchObject([{ text: '− Closed on Monday\n+ Open on Monday' }]);
  });

  it.each([200, 403, 503])(
    'says once that a bot check with status %i blocks it, and keeps the baseline',
    async (status) => {
      const challenge = (_, response) =>
        response.writeHead(status).end(BOT_CHECKS.Cloudflare!(`${Math.random()}`));
      const alerts = await alertsOf('', '<p>Real</p>', challenge, '<p>Real</p>');
      expect(alerts.map(({ text }) => text)).toEqual([
        expect.stringContaining('Blocked by a bot check (Cloudflare)'),
        expect.stringContaining('is back'),
      ]);
    },
  );

  it('offers the feed that a page announces', async () => {
    const person = world.person();
    const { url } = world.site.page(feed('Mon', 1));
    person.press(
      await person.watch(
        world.site.page(`<link rel=alternate type=application/rss+xml href=${url}><p>Blog`).url,
      ),
      'feed',
    );
    await person.sees(/new items:\n│ Item 1/);
  });

  it('takes /encoding and /exclude, shows them, and takes them back', async () => {
    const person = world.person();
    const body = Buffer.from('<p>\xcf\xf0\xe8</p><p class=ad>Buy</p><p id=x>Now</p>', 'latin1');
    await person.watch(world.site.page((_, response) => response.end(body)).url);
    await person.ask('/encoding klingon', 'I don’t know an encoding called klingon');
    await person.ask('/encoding CP1251', 'read as windows-1251:\n│ При\n│ Buy');
    await person.ask('/exclude .ad', 'without .ad');
    await person.ask('/exclude //*[@id=“x”]', '│ При\n\n');
    await person.ask('/exclude off', '│ Buy\n│ Now');
    await person.ask('/encoding auto', '│ \uFFFD');
    expect(person.count(/🔔/)).toBe(0);
  });
});
