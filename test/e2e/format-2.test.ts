import { createHmac } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, it, vi, type TestContext } from 'vitest';
import { connectAdapter } from '../../cli/connect.js';
import { parseSettings } from '../../common/infra/settings/settings.js';
import { migrate } from '../../common/infra/store/migrations.js';
import { openCollections } from '../../common/infra/store/store.js';
import { amqpUrl, mongoUrl } from '../support/namespace.js';
import { Person } from '../support/person.js';
import { run } from '../support/program.js';
import type { Site } from '../support/site.js';
import { inBothModes, starter } from '../support/start-world.js';
import { until } from '../support/wait.js';
import { quietLog, type World } from '../support/world.js';
import {
  emptyWorld,
  fixture,
  putQueues,
  putStore,
  QUEUES_AT,
  queuesInUse,
  STORES_AT,
  textOf,
  type Start,
} from './format-2/fixtures.js';
import { COOKIE, item, job, PAGES, queuePage, serve } from './format-2/pages.js';

/** Every later version must pass this. The README of the fixtures says what they hold. */

const HOUR = 3_600_000;
const CONFIRMING = { CONFIRM_DELAY: '100ms' };

const servePages = (site: Site) =>
  Object.fromEntries(
    Object.entries(PAGES).map(([path, body]) => [path, serve(site, path, body, path === 'header')]),
  ) as Record<keyof typeof PAGES, ReturnType<typeof serve>>;

const checked = (pages: Partial<ReturnType<typeof servePages>>, times: number) =>
  Promise.all(Object.values(pages).map((page) => page.checked(times)));

/** In any order, unlike `sees`. */
const told = (person: Person, ...parts: string[]) =>
  until(
    () => parts.every((part) => person.transcript.includes(part)),
    () => `all of ${parts.join(', ')}. The chat has:\n${person.transcript}`,
  );

/** Every line that the chat was told had come or gone. */
const diffLines = (person: Person) => (person.transcript.match(/^[−+] .*/gm) ?? []).sort();
const opened = (place: string) => [`− The ${place} is shut.`, `+ The ${place} is open.`];

const loggedProblems = (world: World) =>
  world.logs.filter((line) => /damaged|message parked|will be retried/.test(line));

async function deadLetters(world: World, ...args: string[]) {
  const { status, stderr, lines } = await run(['dead-letters', ...args, '--json'], world.env);
  expect(status, stderr).toBe(0);
  return lines;
}

function expectCookieOnlyAt(site: Site, path: string) {
  const sent = site.requests.filter((one) => one.path === path || one.headers.cookie);
  expect(new Set(sent.map((one) => `${one.path} ${one.headers.cookie}`))).toEqual(
    new Set([`${path} ${COOKIE}`]),
  );
}

/** The installation of format 2, an hour after it was stopped, and not started yet. */
async function stopped(start: Start, test: TestContext, source: 'store' | 'backup', env = {}) {
  const { world, site } = await emptyWorld(start, test, STORES_AT + HOUR, env);
  if (source === 'store') await putStore(world.env);
  else {
    const { status, stderr } = await run(['restore', fixture('backup.gz')], world.env);
    expect(status, stderr).toBe(0);
  }
  const posts: { headers: IncomingHttpHeaders; body: string }[] = [];
  site.page(async (request, response) => {
    posts.push({ headers: request.headers, body: await text(request) });
    response.writeHead(204).end();
  }, '/hook');
  const [person, hooked] = [new Person(world.telegram, 42), new Person(world.telegram, 43)];
  return { world, site, pages: servePages(site), posts, person, hooked };
}

for (const source of ['store', 'backup'] as const) {
  inBothModes(`a ${source} of format 2`, (start) => {
    it('opens whole, delivers what was pending once, and raises no false alert', async (test) => {
      // With no confirmations, noise that was forgotten cannot be learned again unseen.
      const { world, site, pages, posts, person, hooked } = await stopped(start, test, source, {
        CONFIRM_DELAY: '0',
      });
      await world.resume();
      const pending = [...opened('museum'), ...opened('theatre')];
      await told(person, ...pending);
      await until(() => hooked.count(/webhook at .* is back/));
      await checked(pages, 2);

      // The same bytes may never be read, so each page is now served with others.
      for (const page of Object.values(pages)) page.body += '<!-- served anew -->';
      await checked(pages, 2);
      // A check that was asked for takes no shortcut at all.
      for (let number = 1; number <= 12; number++) person.send(`/check w${number}`);
      await until(
        () => person.count(/No change|your rule holds it back/) === 12,
        () => `12 checks with no change. The chat has:\n${person.transcript}`,
      );
      expect(diffLines(person)).toEqual(pending.sort());
      expect(person.count(/€\d+ → /)).toBe(0);

      await person.ask('/list', /12 watches[^]*My visa/);
      await person.ask('/settings', 'Europe/Lisbon');
      await person.ask('/history w1', '+ No appointments are available.');
      await person.ask('/ignored w1', 'Ticket number');
      await person.ask('/ignored w8', 'Visitors: #');
      const { file } = await person.ask('/chart w6 csv', '📈');
      expect(file!.content.toString()).toMatch(/,379,EUR[^]*,349,EUR/);

      pages.price.change('349.00', '320.00');
      pages.bargain.change('25.00', '26.00');
      await checked(pages, 2);
      pages.price.change('320.00', '289.00');
      await person.sees(/€320 → €289[^]*below €300/);
      expect(person.count(/🔔 €/)).toBe(1);

      expect(person.count(/\+ The library/)).toBe(0);
      world.jump(24 * HOUR);
      await person.sees(/1 alert was waiting[^]*\+ The library is open/);
      await checked(pages, 2);
      await world.halt();
      expect(diffLines(person)).toEqual(
        [
          ...pending,
          ...opened('library'),
          // From /history.
          '− Booking starts soon.',
          '+ No appointments are available.',
        ].sort(),
      );
      expect([person.count(/⚠|🔧/), hooked.count(/🔔|⚠|🔧/)]).toEqual([0, 0]);

      expect(posts.map(({ body }) => JSON.parse(body))).toMatchObject([
        { type: 'change', diff: [{ added: ['The ferry is open.'] }] },
      ]);
      const { headers, body } = posts[0]!;
      const secrets = JSON.parse(textOf('webhook-secrets.json'));
      const secret = secrets[source === 'store' && world.env.MONGODB_URL ? 'mongodb' : 'sqlite'];
      const signature = createHmac('sha256', Buffer.from(secret.replace('whsec_', ''), 'base64'))
        .update(`${headers['webhook-id']}.${headers['webhook-timestamp']}.${body}`)
        .digest('base64');
      expect(headers['webhook-signature']).toBe(`v1,${signature}`);
      expectCookieOnlyAt(site, '/header');
      expect(loggedProblems(world)).toEqual([]);
    });

    it('tells of what changed across the upgrade, and of nothing else', async (test) => {
      const { world, pages, posts, person } = await stopped(start, test, source, CONFIRMING);
      const none = 'No appointments are available.';
      pages.text.change(none, 'Visas can be booked.</p><p>Ticket number 17');
      pages.part.change(none, 'Passports can be booked.');
      pages.whole.change('© Harbour Town', '© Harbour City');
      pages.list.change('<ul class="jobs">', `<ul class="jobs">${job('Beekeeper')}`);
      pages.feed.change(item('Bridge repainted'), item('Lighthouse reopens'));
      pages.price.change('349.00', '289.00');
      pages.noise.change('is shut', 'is open');
      pages.header.change('is being reviewed', 'is approved');
      pages.webhook.change('is open', 'is full');
      await world.resume();

      const lines = [
        ...[`− ${none}`, '+ Visas can be booked.'],
        ...[`− ${none}`, '+ Passports can be booked.'],
        ...['− © Harbour Town', '+ © Harbour City'],
        ...['+ Beekeeper', '+ The town is looking for a beekeeper, full time.'],
        ...['− It is being reviewed.', '+ It is approved.'],
        ...['pool', 'museum', 'theatre'].flatMap(opened),
      ];
      const entry = '🔔 1 new · Town news · 127.0.0.1\nLighthouse reopens';
      await told(person, ...lines, entry, '€349 → €289', 'below €300');
      await until(() => posts.length >= 2);
      await checked(pages, 3);
      await world.halt();
      expect(diffLines(person)).toEqual(lines.sort());
      expect([person.count(/€\d+ → /), person.count(/⚠|🔧/)]).toEqual([1, 0]);
      expect([person.count(/Town news/), person.count(/Lighthouse/)]).toEqual([1, 1]);
      expect(posts.map(({ body }) => JSON.parse(body).diff)).toMatchObject([
        [{ added: ['The ferry is open.'] }],
        [{ added: ['The ferry is full.'] }],
      ]);
      expect(loggedProblems(world)).toEqual([]);
    });
  });
}

it.concurrent(
  'queues nothing again when a slow service migrates after it was sent',
  async (test) => {
    const { world } = await stopped(starter(false), test, 'store');
    const open = async () =>
      openCollections(await connectAdapter(parseSettings(world.env), quietLog), quietLog);
    const [slow, fast] = [await open(), await open()];
    const save = slow.deliveries.save.bind(slow.deliveries);
    vi.spyOn(slow.deliveries, 'save').mockImplementationOnce(async (...args) => {
      await migrate(fast, 2, quietLog);
      expect(await fast.deliveries.count({})).toBe(2);
      await fast.deliveries.removeWhere({});
      return save(...args);
    });
    await migrate(slow, 2, quietLog);
    expect(await slow.deliveries.count({})).toBe(0);
    await Promise.all([slow.close(), fast.close()]);
  },
);

it.concurrent('imports an export of format 2, with its parts, rules and header', async (test) => {
  const { world, site } = await emptyWorld(starter(false), test, STORES_AT + HOUR, CONFIRMING);
  // Chat 43's page is not in it.
  const pages = servePages(site);
  const imported = { ...pages } as Partial<typeof pages>;
  delete imported.webhook;
  await world.resume();
  const person = new Person(world.telegram, 42);
  person.sendFile(textOf('export.json'));
  await person.sees('Added 12 watches');
  await checked(imported, 4);
  await person.ask('/settings', 'Europe/Lisbon');
  expect(person.count(/🔔|⚠/)).toBe(0);

  pages.text.change('Use the side door.', 'Use the front door.</p><p>Ticket number 17');
  pages.part.change('Use the side door.', 'This is outside the part.');
  pages.whole.change('© Harbour Town', '© Harbour City');
  pages.header.change('is being reviewed', 'is approved');
  pages.price.change('349.00', '289.00');
  const lines = [
    ...['− Use the side door.', '+ Use the front door.'],
    ...['− © Harbour Town', '+ © Harbour City'],
    ...['− It is being reviewed.', '+ It is approved.'],
  ];
  await told(person, ...lines, 'My visa', '€349 → €289', 'below €300');
  await checked(imported, 3);
  await world.halt();
  expect(diffLines(person)).toEqual(lines.sort());
  expectCookieOnlyAt(site, '/header');
  expect(loggedProblems(world)).toEqual([]);
});

it.concurrent('takes back a message that format 2 parked in SQLite', async (test) => {
  const { world, pages, person } = await stopped(starter(false), test, 'store');
  await world.resume();
  const replayed = await deadLetters(world, 'replay', '--all');
  expect(replayed).toMatchObject([{ queue: 'compare' }]);
  const { checkId } = JSON.parse(replayed[0].body);
  await until(() => world.logs.some((line) => line.includes(checkId)), 'it to be compared');
  // Later checks have overtaken it, so it raises no alert.
  await pages.noise.checked(2);
  await world.halt();
  expect(person.count(/Swimming pool/)).toBe(0);
  expect([await deadLetters(world), loggedProblems(world)]).toEqual([[], []]);
});

it.skipIf(!amqpUrl || !mongoUrl).concurrent(
  'acts on the messages that format 2 left in RabbitMQ',
  async (test) => {
    const env = { ...CONFIRMING, ADMIN_USERS: '100' };
    const { world, site } = await emptyWorld(starter(true), test, QUEUES_AT, env);
    // While the clock stands, no claim runs out and nothing falls due to make up for a lost message.
    world.clock.now = () => QUEUES_AT;
    const queues =
      'config crawl crawl.now compare compare.now errands second-look checked notify parked';
    const chats = Object.fromEntries(
      queues.split(' ').map((queue, index) => {
        serve(site, queue, queuePage(queue), queue === 'crawl');
        return [queue, new Person(world.telegram, 101 + index)];
      }),
    );
    await Promise.all([putStore(world.env, 'queues-mongodb.json'), putQueues(world.env)]);
    await world.resume();

    const changed = ['crawl', 'crawl.now', 'compare', 'compare.now', 'second-look', 'checked'];
    for (const queue of changed) await told(chats[queue]!, ...opened('gate'));
    await told(chats.config!, '✅ Watching Gate config');
    await told(chats.errands!, 'The part', '│ The gate is open.');
    await told(chats.notify!, '+ The gate is open.');
    await told(new Person(world.telegram, 100), 'Messages are parked');

    expect(chats.parked!.messages).toEqual([]);
    expect(await deadLetters(world, 'replay', '--all')).toMatchObject([
      { queue: 'compare', reason: expect.stringContaining('the store is out of reach') },
    ]);
    await told(chats.parked!, ...opened('gate'));
    await until(async () => (await queuesInUse(world.env)).length === 0, 'the queues to empty');
    await world.halt();

    for (const queue of [...changed, 'parked'])
      expect(diffLines(chats[queue]!), queue).toEqual(opened('gate').sort());
    expect(diffLines(chats.notify!)).toEqual(['+ The gate is open.']);
    expectCookieOnlyAt(site, '/crawl');
    expect([await deadLetters(world), loggedProblems(world)]).toEqual([[], []]);
  },
);
