import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Server } from 'proxy-chain';
import { describe, expect, it } from 'vitest';
import { proxyFor } from '../../common/infra/net/proxy.js';
import { inBothModes, starter } from '../support/start-world.js';
import { freePort } from '../support/wait.js';
import type { World } from '../support/world.js';

const SECRET = 'tok_9f8e7d6c5b4a';
const start = starter(false);

/** Everywhere that a secret must never be. */
async function exposedText(world: World) {
  const folder = world.env.DATA_DIR!;
  const { watches, schedules, states, inbox } = world.store;
  const stored = await Promise.all(
    [watches, schedules, states, inbox].map((one) => one.find({ where: {} })),
  );
  const files = readdirSync(folder).map((name) => readFileSync(join(folder, name), 'latin1'));
  return JSON.stringify([stored, files, world.logs, world.telegram.calls]);
}

const deletions = (world: World) =>
  world.telegram.calls.filter(({ method }) => method === 'deleteMessage').length;
const members = (request, response) =>
  request.headers.cookie?.includes(SECRET)
    ? response.end(`<p>Members, ${request.headers.cookie}</p>`)
    : response.writeHead(401).end();

inBothModes("a user's secrets", (startIn) => {
  it('reach the site, and are in no store, log or reply', async (test) => {
    const { world, site, person } = await startIn(test);
    await person.ask(site.page(members).url, /login \(401\)\. .*\/header/);
    const preview = await person.ask(`/header Cookie: sid=${SECRET}`, '✅ Watching');
    expect(preview.text).toContain('with Cookie: ••••:\n│ Members, sid=••••');
    await person.ask('/w1', 'Cookie: ••••');
    expect(deletions(world)).toBe(1);
    expect(await exposedText(world)).not.toContain(SECRET);
    await person.ask('/header off', '401');
  });
});

describe.concurrent('access', () => {
  it("never sends one chat's headers for another chat's watch of the same page", async (test) => {
    const { world, site, person } = await start(test);
    const [page, other] = [
      site.page((request, response) =>
        response.end(request.headers['x-key'] ? '<p>Private</p>' : '<p>Public</p>'),
      ),
      world.person(),
    ];
    await Promise.all([person.watch(page.url), other.watch(page.url)]);
    await person.ask('/header', 'Send a header');
    await person.ask(`X-Key: ${SECRET}`, '│ Private');
    await page.checked(8);
    await other.ask('/check', /No change[^]*│ Public/);
    expect([other.count(/Private/), deletions(world)]).toEqual([0, 1]);
  });

  it('sends them to no other origin, by a redirect or by /url', async (test) => {
    const { world, site, person } = await start(test);
    const elsewhere = await world.anotherSite();
    const landing = elsewhere.page('<p>Elsewhere</p>');
    await person.watch(
      `${site.origin}/redirect-to?url=${site.origin}/redirect-to?url=${landing.url}`,
    );
    await person.ask(`/header Cookie: a=${SECRET}\nX-Key: ${SECRET}`, 'X-Key: ••••');
    expect(site.requests.slice(-2).map(({ headers }) => headers['x-key'])).toEqual([
      SECRET,
      SECRET,
    ]);
    await person.ask(`/url ${landing.url}`, 'I have dropped them');
    await landing.checked(2);
    expect(JSON.stringify(elsewhere.requests)).not.toContain(SECRET);
  });

  it('logs in with user:password@, and shows the address without it', async (test) => {
    const { world, site, person } = await start(test);
    const wanted = `Basic ${btoa(`me:p@ss/${SECRET}`)}`;
    const { url } = site.page((request, response) =>
      request.headers.authorization === wanted
        ? response.end('<p>In</p>')
        : response.writeHead(401).end(),
    );
    await person.ask(url.replace('//', `//me:p%40ss%2F${SECRET}@`), '│ In');
    await person.ask('/w1', url);
    await person.ask('/remove', 'Removed');
    expect(deletions(world)).toBe(1);
    expect(await exposedText(world)).not.toMatch(new RegExp(`${SECRET}|${wanted.slice(6, 30)}`));
  });

  it.for([
    [`/header ${SECRET} x`, 'That is not a header'],
    [`/header Cookie: é${SECRET}`, 'That is not a header'],
    [`/header Host: ${SECRET}`, 'cannot be set'],
    [`/header w9 Cookie: ${SECRET}`, 'no watch w9'],
    [`/headers Cookie: ${SECRET}`, 'Did you mean /header'],
    [`/url https://me:${SECRET}@bad host/`, 'https://••••@bad host/ is not a valid'],
    [`/url ftp://me:${SECRET}@example.com/`, 'only http and https'],
    [`/watch me:${SECRET}@example.com`, 'only http and https'],
  ])(
    'deletes a secret that it refuses, and does not quote it: %#',
    async ([typed, answer], test) => {
      const { world, site, person } = await start(test);
      await person.watch(site.page('<p>x</p>').url);
      await person.ask(typed!, answer!);
      expect(deletions(world)).toBe(1);
      expect(await exposedText(world)).not.toContain(SECRET);
    },
  );

  it('asks the user to delete a secret that it may not', async (test) => {
    const { site, person } = await start(test);
    await person.watch(site.page('<p>x</p>').url);
    person.failSends(
      (method) =>
        method === 'deleteMessage' && {
          code: 400,
          description: "Bad Request: message can't be deleted",
        },
    );
    await person.ask(`/header X-Key: ${SECRET}`, 'Please delete it yourself');
  });

  it('keeps secrets over a restart, and says so if their key is lost', async (test) => {
    const { world, site, person } = await start(test, { DEFAULT_INTERVAL: '1h' });
    await person.ask(site.page(members).url, '401');
    await person.ask(`/header Cookie: sid=${SECRET}`, 'Members');
    await world.halt();
    await world.resume();
    await person.ask('/check', 'No change');
    await world.halt();
    rmSync(join(world.env.DATA_DIR!, 'secret.key'));
    await world.resume();
    await person.ask('/check', 'I cannot unlock the headers');
    await person.ask(`/header Cookie: sid=${SECRET}`, 'Members');
  });

  it('carries cookies along a redirect chain, and follows a meta refresh', async (test) => {
    const { site, person } = await start(test, { DEFAULT_INTERVAL: '1h' });
    const last = site.page(
      '<meta http-equiv=refresh content="900; url=/logout"><noscript><meta http-equiv=refresh content="0;url=/nojs"></noscript><p>Arrived</p>',
    );
    const { url } = site.page(({ headers, url: location }, response) =>
      headers.cookie === 'seen=1'
        ? response.end(
            `<META HTTP-EQUIV="Refresh" CONTENT="1; URL='${last.url}?a=1&amp;b=2'">Moved`,
          )
        : response
            .writeHead(302, {
              location,
              'set-cookie': ['seen=1; Path=/', 'foreign=1; Domain=other.test'],
            })
            .end(),
    );
    await person.ask(url, '│ Arrived');
    await person.ask('/check', 'No change');
    expect(site.requests.map(({ headers }) => headers.cookie)).toEqual([
      undefined,
      'seen=1',
      'seen=1',
      undefined,
      'seen=1',
      'seen=1',
    ]);
    expect(site.requests[0]?.headers).toMatchObject({
      'user-agent': expect.stringMatching(/^Mozilla/),
      'accept-language': expect.any(String),
    });
  });

  it('guards a meta refresh as it guards a redirect', async (test) => {
    const { site, person } = await start(test);
    await person.ask(
      site.page(`<meta http-equiv=refresh content="0;url=http://127.0.0.2:${site.port}/">`).url,
      '127.0.0.2 is a private',
    );
  });
});

describe("the operator's proxy", () => {
  it('carries sites and Telegram, but not NO_PROXY, and opens no way to private addresses', async (test) => {
    const asked: string[] = [];
    const proxy = new Server({
      host: '127.0.0.1',
      port: 0,
      prepareRequestFunction({ request, password }) {
        asked.push(`${request.method} ${request.url}`);
        return { requestAuthentication: password !== 'pass' };
      },
    });
    await proxy.listen();
    const directPort = await freePort();
    const { world, site, person } = await start(test, {
      http_proxy: `http://me:pass@127.0.0.1:${proxy.port}`,
      NO_PROXY: `other.test, 127.0.0.1:${directPort}`,
      DEFAULT_INTERVAL: '1h',
    });
    const direct = await world.anotherSite(directPort);
    await person.watch(`${site.origin}/gzip`);
    await person.watch(`${direct.origin}/plain`);
    await person.ask(
      `${site.origin}/redirect-to?url=http://127.0.0.2:${site.port}/`,
      'private or reserved',
    );
    await person.ask(`https://127.0.0.1:${site.port}/`, 'secure connection');
    await world.halt();
    await proxy.close(true);

    expect(asked).toEqual(
      expect.arrayContaining([
        `GET ${site.origin}/gzip`,
        `CONNECT 127.0.0.1:${site.port}`,
        expect.stringContaining('/sendMessage'),
      ]),
    );
    expect(
      asked.filter(
        (line) => line.includes(direct.origin) || line.startsWith('GET http://127.0.0.2'),
      ),
    ).toEqual([]);
  });

  it('is named when it is down', async (test) => {
    const sitePort = await freePort();
    const { world, person } = await start(test, { HTTPS_PROXY: `127.0.0.1:${await freePort()}` });
    await world.anotherSite(sitePort);
    await person.ask(`https://127.0.0.1:${sitePort}/`, 'proxy did not let me through');
  });

  it.each([
    ['*', 'https://a.test/', false],
    ['a.test', 'https://www.a.test/', false],
    ['.a.test', 'https://a.test/', false],
    ['a.test', 'https://ba.test/', true],
    ['a.test:8080', 'https://a.test/', true],
    ['10.0.0.0/8 x', 'http://10.1.1.1/', false],
    ['::1', 'http://[::1]/', false],
  ])('with NO_PROXY=%s is used for %s: %s', (NO_PROXY, url, isUsed) => {
    expect(proxyFor(new URL(url), { HTTP_PROXY: 'http://proxy', NO_PROXY }) !== undefined).toBe(
      isUsed,
    );
  });
});
