import { generateKeyPairSync, privateDecrypt, randomBytes, randomUUID } from 'node:crypto';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { connect } from 'node:net';
import { pipeline } from 'node:stream';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { sealHeaders } from '../../bot/secrets/headers.js';
import { serveRegionKeys } from '../../bot/secrets/key.js';
import { failed } from '../../common/domain/reading/failure.js';
import { keyGrants, keyRequests } from '../../common/infra/bus/topology.js';
import { parseAllowedHost } from '../../common/infra/net/address-guard.js';
import { systemClock } from '../../common/infra/runtime/clock.js';
import { unseal } from '../../common/infra/secrets/seal.js';
import { findChromium } from '../../crawler/browser/find-chromium.js';
import { Keyring } from '../../crawler/keyring.js';
import { PageLoader } from '../../crawler/page-loader.js';
import { inProcessBus, rabbitBus } from '../support/buses.js';
import { makeCertificate, root } from '../support/certificates.js';
import { amqpUrl } from '../support/namespace.js';
import { freePort, listen, until } from '../support/wait.js';
import { aWatch } from '../support/watches.js';
import { quietLog, World } from '../support/world.js';

/** It answers for every site itself, so a page that shows its text cannot have come directly. */
const asked: string[] = [];
const LOGIN = `Basic ${btoa('me:hunter2')}`;
const proxy = createServer(({ url = '', headers }, response) => {
  asked.push(url);
  response.setHeader('content-type', 'text/html');
  if (headers['proxy-authorization'] !== LOGIN) response.writeHead(407).end();
  else if (url.endsWith('/moved')) response.writeHead(302, { location: '/framed' }).end();
  else if (url.endsWith('/away'))
    response.writeHead(302, { location: `http://127.0.0.2:${world.site.port}/` }).end();
  else if (url.endsWith('/framed')) response.end('<p>Outside</p><iframe src="/in"></iframe>');
  else response.end('<p>Seen from Germany</p>');
});
let world: World;
let address: string;

beforeAll(async () => {
  const port = await listen(proxy);
  address = `http://me:hunter2@127.0.0.1:${port}`;
  world = await World.start({
    PROXIES: `de=${address},dead=http://me:hunter2@127.0.0.1:${await freePort()}`,
    NO_PROXY: '*',
    DEFAULT_INTERVAL: '1h',
  });
});
afterAll(async () => {
  await world.stop();
  proxy.close().closeAllConnections();
});

describe('a named proxy', () => {
  it('is offered when a site refuses, and stays through edits and an import', async () => {
    const person = world.person();
    const refused = await person.ask(`/watch ${world.site.page(451).url}`, /451[^]*try \/via/);
    const question = await person.tap(refused, 'Region or proxy', 'Through which');
    expect(question.buttons.map(({ text }) => text)).toEqual(['de', 'dead', 'Cancel']);
    await person.tap(question, 'de', /via de[^]*Seen from Germany/);
    await person.ask(`/url ${world.site.origin}/other`, /via de[^]*Seen from Germany/);
    await person.ask('/via fr', /no region or proxy called fr\. Choose from de, dead/);
    await person.ask('/via DEAD', 'The proxy dead did not let me through');
    expect(person.transcript + world.logs.join()).not.toMatch(/hunter2|HTTP_PROXY/);

    const watches = ['de', 'fr'].map((via) => ({ url: `${world.site.origin}/${via}`, via }));
    person.sendFile(JSON.stringify({ pagebell: 1, watches }));
    await person.sees(/Added without these settings[^]*\/via fr/);
    expect((await world.watchOf(person, 2)).request.via).toBe('de');
  });

  it('is offered in an alert that goes out after a snooze', async () => {
    const [person, page] = [world.person(), world.site.page('<p>Open</p>')];
    await person.watch(page.url);
    await person.ask('/snooze 2h', /until/i);
    page.content = 451;
    await person.ask('/every 100ms', /every/i);
    await world.holding(person, 1);
    await person.ask('/snooze off', /451[^]*try \/via/);
    await person.ask('/pause', /paused/i);
  });

  it('tunnels to an HTTPS page, which never sees its password', async () => {
    const logins: unknown[] = [];
    const site = createSecureServer(makeCertificate({ issuer: root() }), (request, response) => {
      logins.push(request.headers['proxy-authorization']);
      response.writeHead(200, { 'content-type': 'text/html' }).end('<p>Through the tunnel</p>');
    });
    onTestFinished(() => site.close().closeAllConnections());
    // Nothing listens at the watched address, so only the proxy can reach the page.
    const [port, watched] = [await listen(site), `127.0.0.1:${await freePort()}`];
    proxy.on('connect', ({ url, headers }, socket) => {
      if (url !== watched || headers['proxy-authorization'] !== LOGIN)
        return void socket.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n');
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      pipeline(socket, connect(port, '127.0.0.1'), socket, () => undefined);
    });
    onTestFinished(() => void proxy.removeAllListeners('connect'));

    const person = world.person();
    await person.ask(`/watch https://${watched}/`, /refused/);
    await person.ask('/via de', /via de[^]*Through the tunnel/);
    expect(new Set(logins)).toEqual(new Set([undefined]));
    await person.ask('/via dead', 'The proxy dead did not let me through');
    await person.ask('/pause', 'Paused');
  });

  it('makes the same address another watch, as a POST body does', async () => {
    const [person, { url }] = [world.person(), world.site.page('<p>Open</p>')];
    const watches = [
      { url, via: 'de' },
      { url, post: 'a=1' },
      { url, post: 'a=2' },
    ];
    for (const one of watches) {
      person.sendFile(JSON.stringify({ pagebell: 1, watches: [one] }));
      await person.sees('Added 1');
    }
    person.sendFile(JSON.stringify({ pagebell: 1, watches }));
    await person.sees('3 were here already');
    await person.watch(url);
    await person.ask('/mute 1h', 'wait until');
    await person.ask('/pause all', 'Paused 4');
  });

  it('takes many watches and gives them back, with no alert', async () => {
    const person = world.person();
    for (const text of ['One', 'Two']) await person.watch(world.site.page(`<p>${text}</p>`).url);
    const shows = (number: number, text: string) =>
      until(async () => {
        const { id } = await world.watchOf(person, number);
        return (await world.store.states.get(id))?.baseline?.text === text;
      });
    const moved = await person.ask('/via all de', 'I now fetch 2 watches via de');
    await Promise.all([shows(1, 'Seen from Germany'), shows(2, 'Seen from Germany')]);
    await person.tap(moved, 'Undo', 'Undone');
    await Promise.all([shows(1, 'One'), shows(2, 'Two')]);
    await world.delivered(person);
    expect(person.transcript).not.toContain('Germany');
  });

  it('is reported once to a chat when it leaves the settings, and once when it is back', async () => {
    const [person, { PROXIES }] = [world.person(), world.env];
    const watches = [1, 2, 3].map((n) => ({
      url: `${world.site.origin}/${n}`,
      via: 'de',
      intervalMs: 150 * n,
    }));
    const allAre = async (isFailing: boolean) => {
      for (const number of [1, 2, 3])
        await until(async () => {
          const state = await world.store.states.get((await world.watchOf(person, number)).id);
          return state?.baseline && (state.trouble?.told ?? false) === isFailing;
        });
      await world.delivered(person);
    };
    person.sendFile(JSON.stringify({ pagebell: 1, watches }));
    await person.sees('Added 3');
    await allAre(false);
    for (const proxies of ['', PROXIES!]) {
      await world.halt();
      world.env.PROXIES = proxies;
      await world.resume();
      await allAre(proxies === '');
    }
    expect([person.count(/no longer has/), person.count(/is back/)]).toEqual([1, 1]);

    // A chat that has left the route during an outage, and come back to it, hears of the next one.
    const routeNotices = [{ route: 'de', at: Date.now(), isDown: true }];
    await person.ask('/via all direct', 'directly');
    await world.store.chats.modify(`${person.chatId}`, (chat) => ({ ...chat!, routeNotices }));
    await person.ask('/via all de', 'via de');
    await world.halt();
    world.env.PROXIES = '';
    await world.resume();
    await person.sees('I cannot check the watches that go through de');
    await person.ask('/pause all', 'Paused');
    await world.halt();
    world.env.PROXIES = PROXIES!;
    await world.resume();
  });

  const chromium = findChromium(process.env.CHROMIUM_PATH);
  it('carries every request of a check, and an unknown one carries none', async () => {
    const site = await world.anotherSite();
    const settings = {
      ALLOW_HOSTS: [parseAllowedHost('127.0.0.1')!],
      HOST_DELAY: 0,
      NO_PROXY: '*',
      PROXIES: new Map([
        ['de', address],
        ['wrong', address.replace('hunter2', 'other')],
      ]),
    };
    const loader = new PageLoader(settings, chromium, quietLog);
    onTestFinished(() => loader.close());
    const load = async (path: string, via: string, browser?: true) => {
      const request = { url: site.origin + path, via, browser };
      return (await loader.load({ request, parts: [{ selection: { selector: null } }] }))[0]
        ?.result;
    };
    const framed = { reading: { text: 'Outside\nSeen from Germany' } };
    expect(await load('/moved', 'de')).toMatchObject(framed);
    if (chromium) expect(await load('/moved', 'de', true)).toMatchObject(framed);
    expect(await load('/away', 'de')).toMatchObject({ failure: { code: 'private-address' } });
    expect(await load('/', 'fr')).toEqual(failed('unknown-route', { detail: 'fr' }));
    expect(await load('/', 'wrong')).toEqual(failed('proxy', { detail: 'wrong' }));
    expect(site.requests).toEqual([]);
    expect(asked.join()).not.toContain('127.0.0.2');
  });
});

it.skipIf(!amqpUrl)('gives a region the secrets of its own watches, and no others', async () => {
  const [{ bus }, { store }, key] = [rabbitBus(), await inProcessBus(), randomBytes(32)];
  const credentials = {
    origin: 'https://a.test',
    headers: [['Cookie', 'a=1']] as [string, string][],
  };
  const add = async (via?: string) => {
    const [id, sealed] = [randomUUID(), sealHeaders(key, credentials)];
    const request = { url: credentials.origin, via, secret: { names: ['Cookie'], sealed } };
    await store.watches.save({ ...aWatch(), id, request });
    return [sealed, id] as const;
  };
  const [own, elsewhere, direct] = [await add('home'), await add('eu'), await add()];
  const bot = serveRegionKeys({ regions: new Map([['home', bus]]), store, log: quietLog }, key);
  onTestFinished(() => bot.stop());

  const crawlerId = randomUUID();
  const grants: { wrapped: string; resealed?: string }[] = [];
  bus.consume(keyGrants(crawlerId), 1, async (grant) => void grants.push(grant));
  await bus.publish(keyRequests, { crawlerId, publicKey: 'not a key' });
  const pair = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const publicKey = pair.publicKey.export({ type: 'spki', format: 'pem' }).toString();
  const { wrapped, resealed } = await until(async () => {
    await bus.publish(keyRequests, { crawlerId, publicKey, sealed: direct[0], watchId: own[1] });
    return grants[0];
  });
  const regionKey = privateDecrypt(pair.privateKey, Buffer.from(wrapped, 'base64'));
  expect([resealed, unseal(regionKey, direct[0])]).toEqual([undefined, undefined]);

  const keyring = new Keyring({ bus, clock: systemClock });
  expect(await keyring.open(...own)).toEqual(credentials);
  for (const [sealed, id] of [elsewhere, direct])
    expect(await keyring.open(sealed, id)).toBe('locked');
  await store.watches.modify(direct[1], (watch) => ({
    ...watch!,
    request: { ...watch!.request, via: 'home' },
  }));
  expect(await keyring.open(...direct)).toEqual(credentials);

  const many = await Promise.all(Array.from({ length: 200 }, () => add('home')));
  const opened = await Promise.all(many.map((one) => keyring.open(...one)));
  expect(opened).toEqual(many.map(() => credentials));
  expect(await bus.countParked()).toBe(0);
});
