import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { run } from '../support/program.js';
import { Site } from '../support/site.js';
import { scratchFolder } from '../support/wait.js';

const cwd = scratchFolder();
const HTML = '<title>Shop</title><h1>Kettle</h1><p class=price>€39</p>';
writeFileSync(join(cwd, 'page.html'), HTML);
writeFileSync(join(cwd, 'page.html.gz'), gzipSync(HTML));

let site: Site;
beforeAll(async () => void (site = await Site.start()));
afterAll(() => site.stop());

it('prints what a watch would see', async () => {
  expect(await run(['check', 'page.html'], {}, { cwd })).toMatchObject({
    status: 0,
    stdout: '# Shop\n\nKettle\n€39\n',
    stderr: '',
  });
});

it('gives one line of JSON per input, in order, and status 1 if any failed', async () => {
  const inputs = [
    site.page(HTML).url,
    'missing.html',
    'page.html.gz',
    `${site.origin}/none`,
    `${site.origin}/plain`,
    'ftp://site.test/',
  ];
  const { status, lines } = await run(
    ['check', ...inputs, '--selector', '.price', '--json'],
    {},
    { cwd },
  );
  expect(status).toBe(1);
  expect(lines.map(({ input }) => input)).toEqual(inputs);
  expect(lines[0]).toEqual({
    input: inputs[0],
    kind: 'html',
    title: 'Shop',
    text: '€39',
    selector: '.price',
  });
  expect(lines.map(({ error }) => error?.code)).toEqual([
    undefined,
    'file',
    undefined,
    'http-status',
    'no-match',
    'bad-address',
  ]);
  expect(lines[3].error.message).toBe('The page is not found (404).');
});

it.each([
  ['check'],
  ['check', 'page.html', '--selector', 'a['],
  ['check', 'page.html', '--nope'],
  ['check', 'page.html', '--base', 'shop.test'],
  ['replay', 'page.html', '--base', 'ftp://shop.test/'],
  ['nope'],
  ['dead-letters', 'drop'],
])('gives status 2 for wrong usage: %s %s %s', async (...args) =>
  expect(await run(args, {}, { cwd })).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('--help'),
  }),
);

it('finds a part by its text, and gives the selector that a watch would keep', async () => {
  const { lines } = await run(
    ['check', 'page.html', `${site.origin}/plain`, '--find', '€ 39', '--json'],
    {},
    { cwd },
  );
  expect(lines).toMatchObject([
    { text: '€39', selector: '.price' },
    { error: { code: 'text-not-found' } },
  ]);
});

it('replays versions of a page, and says which would alert and why', async () => {
  const version = (price: string, name = 'price', age = 1) =>
    `<h1>Kettle with a lid</h1><p class=${name}>${price}, ${age} days ago</p><p>Boils a litre.</p>`;
  const versions = [
    version('€39'),
    version('€39', 'price', 2),
    '',
    version('€35'),
    version('€30', 'cost'),
    version('€30', 'cost'),
  ];
  const files = versions.map(
    (html, n) => (writeFileSync(join(cwd, `${n}.html`), html), `${n}.html`),
  );
  const { status, lines } = await run(
    ['replay', ...files, '--selector', '.price', '--json'],
    {},
    { cwd },
  );
  expect(status).toBe(1);
  expect(lines).toEqual(
    [
      /^baseline$/,
      /^held back: only a relative time/,
      /matches nothing/,
      /^changed: − €39.* \+ €35/,
      /^found again as \.cost; changed: /,
      /^unchanged$/,
    ].map((reason, n) => ({
      input: files[n],
      alert: n === 3 || n === 4,
      reason: expect.stringMatching(reason),
      items: { added: [], changed: [], removed: [] },
    })),
  );
});

it("gives a shop's page its product, and replays it by its price unless told otherwise", async () => {
  const shop = (note: string) =>
    `<h1>Kettle</h1><p class=price>€39</p><button>Add to cart</button><p>${note}</p>`;
  for (const note of ['old', 'new']) writeFileSync(join(cwd, `${note}.html`), shop(note));
  const json = async (...args: string[]) =>
    (await run([...args, '--json'], {}, { cwd })).lines.at(-1);
  expect((await json('check', 'old.html')).product).toEqual({
    price: 39,
    currency: 'EUR',
    inStock: true,
  });
  expect([
    await json('replay', 'old.html', 'new.html'),
    await json('replay', 'old.html', 'new.html', '--text'),
  ]).toMatchObject([{ alert: false }, { alert: true }]);
});

it("gives a list's items once each, with a file's links resolved only against --base", async () => {
  const cook = { id: 1, title: 'Cook', url: '/jobs/1', price: 9 };
  writeFileSync(join(cwd, 'jobs.json'), JSON.stringify([cook, { id: 2, title: 'Welder' }, cook]));
  const cards = [1, 2, 3, 4, 5].map(
    (n) =>
      `<li><h3><a href="/jobs/${n}">Engineer number ${n}</a></h3><p>Lisbon, full time</p></li>`,
  );
  writeFileSync(join(cwd, 'jobs.html'), `<h1>Jobs</h1><ul>${cards.join('')}</ul>`);
  for (const origin of ['', 'https://site.test']) {
    const base = origin ? ['--base', `${origin}/all`] : [];
    const { lines } = await run(
      ['check', 'jobs.json', 'jobs.html', '--json', ...base],
      {},
      { cwd },
    );
    expect(lines[0].items).toEqual([
      { id: '$:1', title: 'Cook', link: `${origin}/jobs/1`, price: 9, details: ['9'] },
      { id: '$:2', title: 'Welder', link: null },
    ]);
    expect(lines[1].items.map(({ link }) => link)).toEqual(
      [1, 2, 3, 4, 5].map((n) => `${origin}/jobs/${n}`),
    );
  }
});

it("gives only the id, title and link of a feed's items", async () => {
  const item = '<guid>a</guid><title>News</title><link>/a</link><description>Text</description>';
  writeFileSync(join(cwd, 'feed.xml'), `<rss><channel><item>${item}</item></channel></rss>`);
  const { lines } = await run(['check', 'feed.xml', '--json'], {}, { cwd });
  expect(lines[0].items).toEqual([{ id: 'a', title: 'News', link: '/a' }]);
});
