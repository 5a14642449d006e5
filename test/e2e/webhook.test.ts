import { createHmac } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import { Person } from '../support/person.js';
import type { Site } from '../support/site.js';
import { inBothModes, starter } from '../support/start-world.js';
import { until } from '../support/wait.js';

function endpoint(site: Site, path = '/hook/private-path') {
  const hook = { status: 204, accepted: [] as { headers; body: string }[], url: '' };
  hook.url = site.page(async (request, response) => {
    const body = await text(request);
    if (hook.status === 204) hook.accepted.push({ headers: request.headers, body });
    if (hook.status) response.writeHead(hook.status, { location: '/elsewhere' }).end();
  }, path).url;
  return hook;
}

inBothModes('a webhook', (start) => {
  it('gets each alert once, signed and in order, through failures and a restart', async (test) => {
    const { world, site, person } = await start(test);
    const [page, hook] = [site.page('<title>Shop</title><p>One</p>'), endpoint(site)];
    await person.watch(page.url);
    const [, secret] = /whsec_(\S+)/.exec(
      (await person.ask(`/webhook ${hook.url}`, 'whsec_')).text,
    )!;
    await until(() => hook.accepted.length === 1);

    hook.status = 307;
    for (const word of ['Two', '"Three"']) {
      page.content = `<title>Shop</title><p>${word}</p>`;
      await person.sees(`+ ${word}`);
    }
    await until(
      () => person.count(/webhook at 127.0.0.1 is failing. It answers with status 307/) === 1,
    );
    await world.halt();
    hook.status = 204;
    world.jump(3_600_000);
    await world.resume();
    await until(() => hook.accepted.length === 3 && person.count(/webhook at .* is back/) === 1);

    for (const { headers, body } of hook.accepted) {
      const signed = `${headers['webhook-id']}.${headers['webhook-timestamp']}.${body}`;
      expect(headers['webhook-signature']).toBe(
        `v1,${createHmac('sha256', Buffer.from(secret!, 'base64')).update(signed).digest('base64')}`,
      );
    }
    expect(hook.accepted.map(({ body }) => JSON.parse(body))).toMatchObject([
      { type: 'test' },
      {
        type: 'change',
        watch: { number: 1, name: 'Shop', url: page.url },
        diff: [{ removed: ['One'], added: ['Two'] }],
      },
      { diff: [{ added: ['"Three"'] }] },
    ]);
    expect(site.requests.filter(({ path }) => path === '/elsewhere')).toEqual([]);
    const kept = JSON.stringify([await world.store.chats.find({ where: {} }), world.logs]);
    expect([
      kept.includes(secret!),
      kept.includes('private-path'),
      person.count(/is failing/),
    ]).toEqual([false, false, 1]);
  });

  it('that never answers holds up no alert, and is not held up by a snooze', async (test) => {
    const { world, site, person } = await start(test);
    const [page, hook] = [site.page('<p>One</p>'), endpoint(site)];
    await person.watch(page.url);
    hook.status = 0;
    await person.ask(`/webhook ${hook.url}`, 'I will post');
    page.content = '<p>Two</p>';
    await person.sees('+ Two');
    await world.delivered(person);
    expect(await world.store.deliveries.count({ via: 'webhook' })).toBe(2);
    await person.ask('/webhook off', 'is off');
    expect(await world.store.deliveries.count({ via: 'webhook' })).toBe(0);

    hook.status = 204;
    await person.ask('/snooze 1d', 'wait until');
    await person.ask(`/webhook ${hook.url}`, 'I will post');
    page.content = '<p>Three</p>';
    await until(() => hook.accepted.some(({ body }) => body.includes('Three')));
    expect(person.count(/Three/)).toBe(0);
  });

  it('cannot reach a private address, and keeps its secret from a group', async (test) => {
    const { world, site, person } = await start(test, { ALLOW_HOSTS: '127.0.0.1' });
    const hook = endpoint(site);
    await person.ask(`/webhook http://127.0.0.2:${site.port}/`, 'private or reserved');
    const admin = Person.inGroup(world.telegram, {}, person.userId);
    let deletions = 0;
    admin.failSends((method) => void (deletions += Number(method === 'deleteMessage')));
    await admin.ask('/webhook slack', /./);
    await admin.ask(`/webhook ${hook.url}`, 'I will post');
    expect([admin.count(/whsec/), person.count(/whsec/), deletions]).toEqual([0, 1, 1]);
    await until(() => hook.accepted.length === 1);

    // The address guard also runs at connect time, since an address that was allowed when set may
    // not be now.
    const other = await world.anotherSite();
    const page = other.page('<p>One</p>');
    await admin.watch(page.url);
    await world.halt();
    world.env.ALLOW_HOSTS = `127.0.0.1:${other.port}`;
    await world.resume();
    page.content = '<p>Two</p>';
    await admin.sees(/webhook at .* is failing. 127.0.0.1 is a private or reserved address/);
    expect(hook.accepted).toHaveLength(1);
  });
});

it('suggests a format from the address, and posts alerts in it', async (test) => {
  const { site, person } = await starter(false)(test);
  const [page, hook] = [site.page('<title>Shop</title><p>One</p>'), endpoint(site, '/notify/home')];
  await person.watch(page.url);
  await person.ask(`/webhook ${hook.url} teams`, 'I understand only');
  const suggestion = await person.ask(`/webhook ${hook.url}`, 'looks like an address of Apprise');
  await person.sees('I will post');
  await person.tap(suggestion, 'Post for', 'I will post');
  page.content = '<title>Shop</title><p>Two</p>';
  await until(() => hook.accepted.some(({ body }) => body.includes('Two')));
  expect(JSON.parse(hook.accepted.at(-1)!.body)).toMatchObject({
    title: 'Shop',
    body: expect.stringContaining('+ Two'),
    type: 'info',
  });
});

it('waits as a 429 asks, and tells the chat once that has gone on for an hour', async (test) => {
  const { world, site, person } = await starter(false)(test);
  const hook = site.page((_, response) => response.writeHead(429, { 'retry-after': '1' }).end());
  await person.ask(`/webhook ${hook.url} ntfy`, 'I will post');
  await until(() => hook.hits.length > 3);
  expect(person.count(/is failing/)).toBe(0);
  await until(() => (world.jump(600_000), person.count(/is failing. It answers with status 429/)));
});
