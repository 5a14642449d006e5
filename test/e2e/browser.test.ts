import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { CHROMIUM } from '../support/chromium.js';
import { amqpUrl, mongoUrl } from '../support/namespace.js';
import { Person } from '../support/person.js';
import { Program, quickSettings } from '../support/program.js';
import { Site } from '../support/site.js';
import { starter } from '../support/start-world.js';
import { TelegramDouble } from '../support/telegram.js';
import { freePort, listen, scratchFolder, until } from '../support/wait.js';
import type { World } from '../support/world.js';

const start = starter(false);
const HOURLY = { DEFAULT_INTERVAL: '1h', CHROMIUM_PATH: CHROMIUM ?? '' };

const app = (script: string) =>
  `<!doctype html><title>App</title><style>.off { display: none }</style><div id="root"></div><script>${script}</script>`;
const browserPids = (world: World) =>
  world.logs.flatMap((line) => JSON.parse(line).browserPid ?? []);

function jpegSize(bytes: Buffer) {
  const frame = bytes.indexOf(Buffer.from([0xff, 0xc0]));
  return [bytes.readUInt16BE(frame + 7), bytes.readUInt16BE(frame + 5)];
}

describe.skipIf(!CHROMIUM)('in real Chromium', () => {
  for (const inCluster of [false, true]) {
    it.skipIf(inCluster && !(amqpUrl && mongoUrl))(
      `switches to a browser for a shell, alerts, and sends pictures${inCluster ? ', as a cluster' : ''}`,
      async (test) => {
        const { site, person } = await starter(inCluster)(test, HOURLY);
        const data = site.page('Sold out');
        const page = site.page(
          app(`root.textContent = 'Loading…';
        setTimeout(async () => {
          const text = await (await fetch('${data.url}')).text();
          root.innerHTML = '<p class=off>Hidden</p><p id=stock style="margin: 900px 0 900px 300px; width: 400px; height: 300px">' + text;
        }, 1500)`),
        );
        await person.ask(page.url, 'in a browser:\n│ Sold out\n\nIt says Sold out now.\n\nℹ️');
        await person.ask('/selector #stock', '│ Sold out');
        await person.ask('/screenshot on', 'A picture will follow');
        expect(jpegSize((await person.sees('📷 App')).file!.content)).toEqual([424, 324]);

        data.content = 'In stock';
        await person.ask('/check', '+ In stock');
        expect((await person.sees('📷 App')).file?.name).toBe('page.jpg');
        expect(person.count(/🔔/)).toBe(1);
      },
    );
  }

  it('pictures a watch that uses no browser, and leaves its baseline alone', async (test) => {
    const { site, person } = await start(test, HOURLY);
    await person.watch(site.page('<p>Plain</p><script>document.write("Scripted")</script>').url);
    expect(jpegSize((await person.ask('/screenshot', /^📷 page1/)).file!.content)).toEqual([
      1280, 800,
    ]);
    await person.ask('/check', /No change[^]*│ Plain\n\n/);
  });

  it('reads what loads on scrolling, shadow trees and frames, and loads no fonts or pictures', async (test) => {
    const { world, site, person } = await start(test, HOURLY);
    const [other, lazy] = [await world.anotherSite(), site.page('Lazy: none')];
    const widget = other.page('<p>Booking: full</p>', '/booking');
    const [picture, font] = [site.page('', '/a.png'), site.page('', '/a.woff2')];
    const page =
      site.page(`<title>All</title><style>@font-face { font-family: f; src: url(${font.url}) } body { font-family: f }</style>
      <div id=banner style="position: fixed; bottom: 0; background: white">We use cookies to personalise content and ads.
        <button onclick="answer('yes')">Accept all</button><button onclick="answer('no')">Reject all</button></div>
      <main><img src="${picture.url}" onerror="this.after('Broken')"><p id=said></p><seat-map id=a><b>12</b></seat-map><p id=b></p>
      <iframe src="${widget.url}" width=600 height=400></iframe><iframe id=written></iframe>
      <iframe src="${other.page('<p>Buy this</p>', '/ads/1').url}" width=300 height=250></iframe>
      <div style="height: 5000px"></div><p id=late></p><div style="height: 5000px"></div><ul id=feed></ul><p id=end>End</p></main><script>
      const answer = (given) => { banner.remove(); said.textContent = 'Cookies: ' + given };
      a.attachShadow({ mode: 'open' }).innerHTML = '<style>p {}</style><p>Seats: <slot></slot> free</p>';
      b.attachShadow({ mode: 'closed' }).innerHTML = 'Closed root';
      written.contentDocument.body.textContent = 'Written frame';
      const onView = (element, run) => new IntersectionObserver(([one]) => one.isIntersecting && run()).observe(element);
      onView(late, async () => (late.textContent = await (await fetch('${lazy.url}')).text()));
      onView(end, () => feed.insertAdjacentHTML('beforeend', '<li style="height: 2000px">More</li>'))</script>`);
    await person.watch(page.url);
    await person.ask(
      '/browser on',
      '│ Cookies: no\n│ Seats: 12 free\n│ Closed root\n│ Booking: full\n│ Written frame\n│ Lazy: none\n│ More\n│ More\n│ More\n│ End',
    );
    expect([picture.hits, font.hits]).toEqual([[], []]);

    [widget.content, lazy.content] = ['<p>Booking: open</p>', 'Lazy: some'];
    await person.ask('/check', /\+ Booking: open[^]*\+ Lazy: some$/);
    widget.content = 502;
    await person.ask('/check', 'A frame in the page cannot be read');
  });

  it('gives each check a fresh context', async (test) => {
    const { site, person } = await start(test, HOURLY);
    const page = site.page(
      app(
        `root.textContent = 'Seen: ' + (document.cookie || localStorage.seen || 'never'); document.cookie = 'a=1'; localStorage.seen = 1`,
      ),
    );
    await person.ask(page.url, 'Seen: never');
    await person.ask('/check', 'No change');
  });

  it('names a failure as a plain fetch would, and reads a file as one', async (test) => {
    const { site, person } = await start(test, HOURLY);
    await person.ask(site.page(app('root.textContent = "Up"')).url, '│ Up');
    await person.ask('/browser on', '│ Up');
    await person.ask(`/url ${site.page(404).url}`, 'not found (404)');
    await person.ask(`/url http://127.0.0.1:${await freePort()}/`, 'refused the connection');
    await person.ask(
      `/url ${site.page((_, response) => response.setHeader('content-type', 'application/json').end('{"a":1}')).url}`,
      '│ a: 1',
    );
  });

  it('lets no request of the page past the address guard', async (test) => {
    const port = await freePort();
    const { world, person } = await start(test, { ...HOURLY, ALLOW_HOSTS: `127.0.0.1:${port}` });
    const site = await world.anotherSite(port);
    let contacts = 0;
    const tcp = createServer((socket) => (contacts++, socket.destroy()));
    const udp = createSocket('udp4', () => contacts++).bind(0, '127.0.0.1');
    await once(udp, 'listening');
    test.onTestFinished(() => void (tcp.close(), udp.close()));
    const inside = `127.0.0.1:${await listen(tcp)}`;

    const page = site.page(
      app(`
      const tried = (target) => new Promise((done) => (target.onerror = target.onload = target.onopen = target.onmessage = done));
      const element = (name, src) => tried(Object.assign(document.head.appendChild(document.createElement(name)), { src }));
      const worker = new Worker(URL.createObjectURL(new Blob(['fetch("http://${inside}/w").finally(() => postMessage(1))'])));
      const peer = new RTCPeerConnection({ iceServers: [{ urls: 'stun:127.0.0.1:${udp.address().port}' }, { urls: 'turn:${inside}?transport=tcp', username: 'a', credential: 'b' }] });
      peer.createDataChannel('c');
      navigator.sendBeacon('http://${inside}/b');
      window.open('http://${inside}/p');
      Promise.allSettled([
        fetch('http://${inside}/f'), fetch('https://${inside}/s'), fetch('http://${inside.replace('127.0.0.1', 'localhost')}/l'),
        fetch('/redirect-to?url=http://${inside}/r'),
        element('img', 'http://${inside}/i'), element('script', 'http://${inside}/j'), element('iframe', 'http://${inside}/d'),
        tried(new WebSocket('ws://${inside}/')), tried(new EventSource('http://${inside}/e')), tried(worker),
        tried(new WebSocket('ws://127.0.0.1:${port}/allowed-socket')),
        peer.setLocalDescription().then(() => new Promise((done) => { peer.onicecandidate = (e) => e.candidate || done(); setTimeout(done, 3000); })),
      ]).then(() => (root.textContent = 'Tried all'))`),
    );
    await person.ask(page.url, '│ Tried all');
    await person.ask('/browser on', '│ Tried all');
    await person.ask(
      `/url ${site.origin}/redirect-to?url=http://${inside}/`,
      'private or reserved',
    );
    await person.ask(
      `/url ${site.page(`<script>location = 'http://${inside}/'</script>`).url}`,
      '⚠️',
    );
    expect(site.requests.map(({ path }) => path)).toContain('/allowed-socket');
    expect(contacts).toBe(0);
  });

  it("sends a user's headers to their own origin alone", async (test) => {
    const { world, site, person } = await start(test, HOURLY);
    const elsewhere = await world.anotherSite();
    const api = site.page(({ headers }, response) =>
      response.end(
        headers['x-key'] && headers.cookie?.includes('own=1') && headers.cookie.includes('sid=')
          ? 'Member'
          : 'Guest',
      ),
    );
    const page = site.page(
      app(`document.cookie = 'own=1'; (async () => {
      for (const url of ['${elsewhere.origin}/plain', '/redirect-to?url=${elsewhere.origin}/plain']) await fetch(url, { mode: 'no-cors', credentials: 'include' });
      root.textContent = await (await fetch('/redirect-to?url=${api.url}')).text();
    })()`),
    );
    await person.ask(page.url, '│ Guest');
    await person.ask('/header X-Key: secret-one\nCookie: sid=secret-two', '│ Member');
    expect(elsewhere.requests).toHaveLength(4);
    expect(JSON.stringify(elsewhere.requests)).not.toContain('secret');
  });

  it('replaces a browser that hangs, while plain checks go on', async (test) => {
    const { world, site, person } = await start(test, HOURLY);
    await person.ask(site.page(app('root.textContent = "Up"')).url, '│ Up');
    process.kill(browserPids(world)[0], 'SIGSTOP');
    person.send('/check');
    await world.person().watch(site.page('<p>Plain</p>').url);
    await person.sees('The browser could not show the page');
    await person.sees('is back');
    expect(browserPids(world)).toHaveLength(2);
    await until(() => !isAlive(browserPids(world)[0]), 'the hung browser to be gone');
  });

  it('waits for a browser that is only slow', async (test) => {
    const { world, site, person } = await start(test, HOURLY);
    let isSlow = false;
    const page = site.page(async (_, response) => {
      if (isSlow) {
        process.kill(browserPids(world)[0], 'SIGSTOP');
        await sleep(7000);
        process.kill(browserPids(world)[0], 'SIGCONT');
      }
      response.end(app('root.textContent = "Up"'));
    });
    await person.ask(page.url, '│ Up');
    isSlow = true;
    expect((await person.ask('/check', /No change|cannot read/)).text).toContain('No change');
  });

  it('ends a page that never stops running, and one that takes all the memory', async (test) => {
    const { world, site, person } = await start(test, { ...HOURLY, RETRY_DELAYS: '1h' });
    await person.ask(site.page(app('for (;;);')).url, 'timed out');
    await person.ask(
      `/url ${site.page(app('const all = []; setInterval(() => all.length < 30 && all.push(new Uint8Array(1e8).fill(1)))')).url}`,
      'too much memory in the browser',
    );
    await person.ask(`/url ${site.page(app('root.textContent = "Up"')).url}`, '│ Up');
    expect(world.logs.filter((line) => JSON.parse(line).level >= 50)).toEqual([]);
  });
});

function isAlive(pid: number) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

it('says how to get Chromium where there is none', async ({ onTestFinished }) => {
  const [telegram, site] = [await TelegramDouble.start(), await Site.start()];
  const program = new Program([], { ...quickSettings(telegram), PATH: scratchFolder() });
  onTestFinished(() =>
    program
      .stop()
      .then(() => [telegram.stop(), site.stop()])
      .then(() => undefined),
  );
  const person = new Person(telegram);
  await person.tap(
    await person.ask(site.page(app('')).url, 'empty until its scripts have run'),
    'Use a browser',
    /no browser\. .*apt install chromium.*CHROMIUM_PATH/,
  );
  await person.ask('/screenshot', /could not take a picture[^]*no browser/);

  const wrong = new Program([], { ...quickSettings(telegram), CHROMIUM_PATH: '/no/such/chromium' });
  expect([await wrong.ended, wrong.stderr]).toEqual([1, expect.stringContaining('CHROMIUM_PATH')]);
});
