import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, type TestContext } from 'vitest';
import { COMMANDS } from '../../bot/features/commands.js';
import { Person } from '../support/person.js';
import { starter } from '../support/start-world.js';
import { TOKEN } from '../support/telegram.js';
import { scratchFolder, until } from '../support/wait.js';

/** A bot that may reach one site. `inner` stands for the operator's own network. */
async function setUp(test: TestContext) {
  const { world, site, person } = await starter(false)(test, { DEFAULT_INTERVAL: '1h' });
  const inner = await world.anotherSite();
  await world.halt();
  world.env.ALLOW_HOSTS = `127.0.0.1:${site.port}`;
  await world.resume();
  const handled = () =>
    until(async () => (await world.store.inbox.count({ handled: false })) === 0);
  return { world, site, inner, stranger: person, handled };
}

describe.concurrent('a stranger', () => {
  it('reaches no private address by a link, an edit, a redirect, a feed, a file or a webhook', async (test) => {
    const { site, inner, stranger } = await setUp(test);
    const { url } = inner.page('<p>Internal</p>');
    const refused = 'private or reserved';
    for (const host of [
      '127.0.0.1',
      'localhost',
      '2130706433',
      '[::ffff:7f00:1]',
      `127.0.0.1:${site.port}@127.0.0.1`,
    ])
      await stranger.ask(`/watch ${url.replace('127.0.0.1', host)}`, refused);
    await stranger.ask(
      site.page((_, response) => response.writeHead(302, { location: url }).end()).url,
      refused,
    );
    await stranger.ask(
      site.page((_, response) => response.writeHead(200, { refresh: `0;url=${url}` }).end('x')).url,
      refused,
    );
    await stranger.watch(
      site.page(`<link rel=alternate type=application/rss+xml href="${url}"><p>Bait</p>`).url,
    );
    for (const command of ['/feed', `/url ${url}`, `/webhook ${url}`])
      await stranger.ask(command, refused);
    await stranger.ask(`/header Host: 127.0.0.1:${inner.port}`, 'cannot be set');
    await stranger.ask('/watch file:///etc/hostname', 'only http and https');
    stranger.sendFile(`url\n${url}`);
    await stranger.sees(refused);
    expect(inner.requests).toEqual([]);
  });

  it('can read or change nothing of another chat, whatever a button is made to say', async (test) => {
    const { world, site, stranger } = await setUp(test);
    const victim = world.person();
    const page = site.page('<title>Marzipan</title><p>One</p>');
    await victim.watch(page.url);
    page.content = '<title>Marzipan</title><p>Two</p>';
    await victim.ask('/check', '+ Two');
    await world.delivered(victim);
    const [{ id }, said] = [await world.watchOf(victim), victim.messages.length];
    const snapshot = async () =>
      [await world.store.watches.get(id), await world.store.chats.get(`${victim.chatId}`)].map(
        (one) => ({ ...one, version: 0, announceAt: 0 }),
      );
    const before = await snapshot();

    const own = await stranger.ask('/help', '/list');
    for (const command of COMMANDS.keys()) {
      world.jump(10_000);
      for (const argument of ['', '2', `${victim.chatId}`])
        await stranger.toast(own, { data: `>${command}:1:${argument}` });
    }
    await stranger.ask('/start', 'Send me a link');
    await stranger.watch(site.page('<p>Spam</p>').url);
    await stranger.ask(`/sendto ${victim.chatId}`, 'I am not in a group');
    await stranger.ask(`/sendto ${Person.inGroup(world.telegram).chatId}`, 'Only an admin');
    expect(await snapshot()).toEqual(before);
    expect([stranger.count(/Marzipan/), victim.messages.length]).toEqual([0, said]);
  });

  it('runs no code by a selector, a name, a header or a file, and learns no secret', async (test) => {
    const { world, site, stranger, handled } = await setUp(test);
    const mark = join(scratchFolder(), 'ran');
    const code = `require('fs').writeFileSync('${mark}','')`;
    await stranger.watch(
      site.page((_, response) =>
        response.writeHead(200, { 'content-type': 'application/json' }).end('{"a":[1]}'),
      ).url,
    );
    for (const text of [
      `/selector $.a[?(${code})]`,
      `/selector $[(this.constructor.constructor("${code}")())]`,
      '/name {0} ${process.env.TELEGRAM_BOT_TOKEN}',
      `/every $(touch ${mark})`,
      '/header X: a\r\nInjected: b\0',
      '/__proto__',
      '/timezone constructor',
      "/list '); DROP TABLE watches; --",
    ])
      await stranger.ask(text, /./);
    stranger.sendFile(
      `command: touch ${mark}\n---\nurl: !!js/function "function(){${code}}"\n---\nurl: ${site.origin}/x\nfilter: [{shellpipe: "touch ${mark}"}]`,
    );
    await stranger.sees('It runs a command');
    await handled();
    expect([existsSync(mark), site.requests.some(({ headers }) => headers.injected)]).toEqual([
      false,
      false,
    ]);
    expect(stranger.transcript + world.logs.join()).not.toContain(TOKEN);
    expect(stranger.count(/went wrong/)).toBe(0);
  });

  it('goes on serving chats after the longest messages that a parser could choke on', async (test) => {
    const { world, site, stranger } = await setUp(test);
    await stranger.watch(site.page(`<p>${'a'.repeat(5000)}!</p>`).url);
    for (const command of [
      '',
      '/watch',
      '/every',
      '/quiet',
      '/when',
      '/ignore',
      '/timezone',
      '/sendto',
      '/header',
      '/list',
    ]) {
      world.jump(60_000);
      for (const piece of ['1 ', 'a.', '(', '://', 'a:'])
        await stranger.ask(`${command} ${piece.repeat(2000)}`.slice(0, 4096).trim(), /./);
    }
    await stranger.ask('/ignore /(a+)+$/', 'I will ignore');
    await world.person().ask('/list', 'no watches');
    expect(stranger.count(/went wrong/)).toBe(0);
  });

  it('plants no markup, command or mention in a channel by a title or a name', async (test) => {
    const { world, site, stranger } = await setUp(test);
    const group = Person.inGroup(world.telegram, {}, stranger.userId);
    const bait = '&lt;a href="tg://user?id=1"&gt;x&lt;/a&gt; /forget @everybody';
    const page = site.page(`<title>${bait}</title><p>One</p>`);
    await stranger.watch(page.url);
    await stranger.ask(`/sendto ${group.chatId}`, 'now go to');
    page.content = `<title>${bait}</title><p>${bait}</p>`;
    stranger.send('/check');
    const { entities } = await group.sees('+ <a href');
    expect(entities.flatMap(({ href }) => href ?? [])).toEqual([page.url]);
    expect(entities.filter(({ tag }) => tag === 'code').map(({ text }) => text)).toEqual([
      '/forget',
      '@everybody',
      '/forget',
      '@everybody',
    ]);
  });
});
