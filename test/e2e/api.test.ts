import { parseAtomFeed } from 'feedsmith';
import { describe, expect, it } from 'vitest';
import { MINUTE } from '../../common/domain/time/duration.js';
import { clientOf, startWeb } from '../support/api-client.js';
import { Person } from '../support/person.js';
import { inBothModes, starter } from '../support/start-world.js';
import { until } from '../support/wait.js';

const jobs = (...titles: string[]) =>
  `<title>Jobs</title><main><ul>${[...titles, 'Baker of bread', 'Cook in a canteen', 'Driver of a bus', 'Gardener in a park'].map((title) => `<li class=job><h3><a href="/job/${title.replace(/\W/g, '')}">${title}</a></h3><p>Lisbon</p></li>`).join('')}</ul></main>`;

inBothModes('the API', (start) => {
  it('does what the chat does, and answers as its document says', async (test) => {
    const { site, person, origin } = await startWeb(test, {}, start);
    const { api, unused } = await clientOf(person, origin);
    const page = site.page('<title>Shop</title><p id=price>€40</p><p>About us</p>');
    const checked = () => until(async () => !(await api('GET', '/watches/1')).isChecking);
    expect(
      await api('POST', '/watches', {
        url: page.url,
        selector: '#price',
        every: '2h',
        when: ['below 35'],
        tags: ['Shops'],
      }),
    ).toMatchObject({ status: 201, number: 1, every: '2h', tags: ['shops'] });
    await checked();
    expect((await api('POST', '/watches', { url: page.url, selector: '#price' })).status).toBe(409);
    expect((await api('GET', '/watches/1/reading')).text).toBe('€40');

    page.content = '<title>Shop</title><p id=price>€30</p><p>About us</p>';
    await api('POST', '/watches/1/check');
    await person.sees('€40 → €30');
    const { changes } = await api('GET', '/watches/1/changes');
    expect(changes).toMatchObject([
      { type: 'change', before: { price: 40 }, after: { price: 30 } },
    ]);
    expect((await api('GET', '/watches/1/versions')).changes).toMatchObject([
      { seq: changes[0].seq },
    ]);
    expect((await api('GET', `/watches/1/changes/${changes[0].seq}/versions`)).body).toEqual({
      before: '€40',
      after: '€30',
    });
    expect((await api('GET', '/watches/1/values')).values.map(({ value }) => value)).toEqual([
      40, 30,
    ]);

    await api('POST', '/watches/1/outline');
    await until(async () => (await api('GET', '/watches/1/outline')).body.status === 'ready');
    expect((await api('GET', '/watches/1/outline')).parts).toContainEqual({
      selector: '#price',
      parent: 0,
      lines: 1,
      text: '€30',
    });

    // One bad setting keeps the others from being saved.
    expect(await api('PATCH', '/watches/1', { name: 'Kettle', every: 'sometimes' })).toMatchObject({
      status: 422,
      detail: expect.stringContaining('sometimes'),
    });
    expect((await api('GET', '/watches/1')).name).toBeNull();
    expect((await api('PATCH', '/watches/1', { name: 'Kettle', when: [] })).body).toMatchObject({
      title: 'Kettle',
      rules: [],
    });
    expect((await api('PATCH', '/watches/1', { name: null })).title).toBe('Shop');
    expect(
      (await api('POST', '/watches/1/commands', { command: 'when', argument: 'appears Sale' }))
        .watch.rules,
    ).toHaveLength(1);

    const { undo } = await api('POST', '/watches/actions', { action: 'pause', numbers: [1] });
    expect((await api('GET', '/watches?q=%23shops')).watches).toMatchObject([{ paused: true }]);
    await api('POST', '/undo', { undo });
    await api('DELETE', '/watches/1');
    expect((await api('GET', '/watches')).total).toBe(0);
    await api('POST', '/undo', { number: 1 });
    expect((await api('GET', '/watches/1')).paused).toBe(false);
    await api('POST', '/feeds', {});
    expect(unused()).toEqual(['getPicture']);
    // The chat has had its key and the alert, and nothing of the rest.
    expect(person.messages).toHaveLength(2);
  });
});

it('accepts its own output as input, and returns the notes that the chat would show', async (test) => {
  const { site, person, origin } = await startWeb(test);
  const { api } = await clientOf(person, origin);
  const address = `${site.page('<p>€30</p>').url}?d={today}`;
  const { url, every } = await api('POST', '/watches', {
    url: address,
    every: 'daily at 9:00 and 17:30',
  });
  await until(async () => !(await api('GET', '/watches/1')).isChecking);
  expect(
    await api('PATCH', '/watches/1', { url, every: every.replace('17', '18'), when: ['below 35'] }),
  ).toMatchObject({
    url: address,
    every: '0 9 * * *; 30 18 * * *',
    notes: [expect.any(String), expect.stringContaining('already true')],
  });
  expect((await api('PATCH', '/watches/1', { when: ['sale'] })).detail).toContain('could mean');
  expect((await api('PATCH', '/watches/1', { exclude: ['p', 'none'] })).status).toBe(400);
});

describe.concurrent('access to the API', () => {
  const statusOf = async (origin: string, key: string, path = '/watches', init = {}) =>
    (
      await fetch(`${origin}/api/v1${path}`, {
        headers: { authorization: `Bearer ${key}` },
        ...init,
      })
    ).status;

  it('is off until WEB_PORT is set', async (test) => {
    const { person } = await starter(false)(test);
    for (const command of ['/web', '/apikey', '/atom']) await person.ask(command, 'WEB_PORT');
  });

  it('needs a key that is stored hashed, and ends with a new one, a ban and /forget', async (test) => {
    const { world, person, origin } = await startWeb(test, { ADMIN_USERS: '77' });
    const [first, second] = [await clientOf(person, origin), await clientOf(person, origin)];
    expect(
      JSON.stringify([await world.store.tokens.find({ where: {} }), world.logs]),
    ).not.toContain(second.key.slice(3));
    expect(
      await Promise.all(['', first.key, second.key].map((key) => statusOf(origin, key))),
    ).toEqual([401, 401, 200]);
    await person.tap(await person.ask('/apikey', 'cannot show again'), 'Revoke', 'Revoked');
    expect(await statusOf(origin, second.key)).toBe(401);

    const { key } = await clientOf(person, origin);
    await new Person(world.telegram, 77).ask(`/ban ${person.chatId}`, /./);
    expect(await statusOf(origin, key)).toBe(403);
    await person.tap(await person.ask('/forget', /./), 'Yes, erase', /./);
    await until(async () => (await world.store.tokens.count({})) === 0);
  });

  it('reaches no other chat’s watch, no private address, and no more than its limits', async (test) => {
    const { world, site, person, origin } = await startWeb(test);
    await world.person().watch(site.page('<p>Theirs</p>').url);
    const { api, key } = await clientOf(person, origin);
    for (const path of [
      '',
      '/changes',
      '/reading',
      '/values',
      '/outline',
      '/versions',
      '/changes/1/versions',
      '/changes/1/picture',
    ])
      expect((await api('GET', `/watches/1${path}`)).status).toBe(404);
    expect((await api('DELETE', '/watches/1')).status).toBe(404);
    expect((await api('POST', '/watches/actions', { action: 'remove', numbers: [1] })).status).toBe(
      404,
    );
    expect(await api('POST', '/watches', { url: 'http://127.0.0.2/' })).toMatchObject({
      status: 422,
      detail: expect.stringContaining('private'),
    });
    expect(await api('POST', '/watches', { adress: 'x' })).toMatchObject({
      status: 400,
      detail: expect.stringContaining('url'),
    });
    expect(await statusOf(origin, key, '/watches', { method: 'POST', body: '{' })).toBe(400);
    expect((await api('POST', '/watches', { url: 'x'.repeat(70_000) })).status).toBe(413);
    const statuses = await Promise.all(
      Array.from({ length: 70 }, () => api('DELETE', '/watches/9')),
    );
    expect(statuses.filter(({ status }) => status === 429).length).toBeGreaterThanOrEqual(10);
    world.jump(2 * MINUTE);
    expect((await api('DELETE', '/watches/9')).status).toBe(404);
  });

  it('is given to a group’s admin in private, and ends when they are no admin', async (test) => {
    const { world, origin } = await startWeb(test);
    const admin = Person.inGroup(world.telegram);
    const inPrivate = new Person(world.telegram, admin.userId);
    await inPrivate.ask('/start', 'Send me a link');
    const { api } = await clientOf(admin, origin, inPrivate);
    await admin.sees('in private');
    expect([admin.transcript.includes('pb_'), (await api('GET', '/watches')).status]).toEqual([
      false,
      200,
    ]);
    admin.group.admins.length = 0;
    expect((await api('DELETE', '/watches/1')).status).toBe(403);
  });

  it('by a link works once and for ten minutes', async (test) => {
    const { world, person, origin } = await startWeb(test);
    const newLink = async () => /pbl_\w+/.exec((await person.ask('/web', '#login=')).text)![0];
    const signIn = (link: string) =>
      fetch(`${origin}/api/session`, { method: 'POST', body: JSON.stringify({ link }) });
    const [link, late] = [await newLink(), await newLink()];
    expect(await statusOf(origin, link)).toBe(401);
    const answers = await Promise.all([signIn(link), signIn(link)]);
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 401]);
    world.jump(11 * MINUTE);
    expect((await signIn(late)).status).toBe(401);
    const { token } = await answers.find(({ ok }) => ok)!.json();
    expect(await statusOf(origin, token)).toBe(200);
    await person.ask('/web off', 'Revoked');
    expect(await statusOf(origin, token)).toBe(401);
  });

  it('by a feed’s token reads the changes of its watches, and nothing else', async (test) => {
    const { world, site, person, origin } = await startWeb(test);
    const [list, other] = [site.page(jobs()), site.page('<p>One</p>')];
    await person.watch(other.url);
    await person.watch(list.url);
    await person.ask('/tag jobs', '#jobs');
    list.content = jobs('Welder &lt;b&gt; &amp; fitter');
    other.content = '<p>Two &#1;&lt;script&gt;</p>';
    await person.ask('/check w1', '+ Two');
    await person.ask('/check w2', 'Welder');
    await until(async () => (await world.store.changes.count({})) === 2);
    const addressOf = async (scope: string) =>
      /http\S+/.exec((await person.ask(`/atom ${scope}`, 'feed.atom')).text)![0];
    const entriesOf = async (address: string) =>
      parseAtomFeed(await (await fetch(address)).text()).entries!;

    const address = await addressOf('#jobs');
    expect(await entriesOf(address)).toMatchObject([
      {
        title: { value: 'Welder <b> & fitter' },
        links: [{ href: expect.stringContaining('/job/Welder') }],
      },
    ]);
    expect(await entriesOf(await addressOf(''))).toHaveLength(2);
    expect(await statusOf(origin, address.split('=')[1]!)).toBe(401);
    await person.ask('/atom off', 'Revoked');
    expect((await fetch(address)).status).toBe(401);
  });
});
