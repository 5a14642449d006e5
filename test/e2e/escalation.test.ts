import http2 from 'node:http2';
import { describe, expect, it } from 'vitest';
import { makeCertificate, root } from '../support/certificates.js';
import { CHROMIUM } from '../support/chromium.js';
import { consentWall } from '../support/interactive-sites.js';
import { starter } from '../support/start-world.js';
import { listen, until } from '../support/wait.js';

const start = starter(false);
const HOURLY = { DEFAULT_INTERVAL: '1h', CHROMIUM_PATH: CHROMIUM ?? '' };

async function serveSecurely(test, certificate, handler) {
  const server = http2.createSecureServer({ ...certificate, allowHTTP1: true }, handler);
  test.onTestFinished(() => void server.close());
  return { server, url: `https://127.0.0.1:${await listen(server)}/` };
}

describe.concurrent('a site that refuses the usual request', () => {
  it('is fetched over HTTP/1.1, which is said once, and over HTTP/2 again when that works', async (test) => {
    const { person } = await start(test);
    const [versions, page] = [[] as string[], { text: 'Closed', refuses: true }];
    const { url } = await serveSecurely(
      test,
      makeCertificate({ issuer: root() }),
      ({ httpVersion }, response) => {
        versions.push(httpVersion);
        response
          .writeHead(page.refuses && httpVersion === '2.0' ? 403 : 200, {
            'content-type': 'text/html',
          })
          .end(`<p>${page.text}</p>`);
      },
    );
    await person.ask(url, /✅ Watching[^]*│ Closed[^]*switched to HTTP\/1\.1/);
    await until(() => versions.length > 15);
    expect(versions.slice(0, 15).filter((one) => one === '2.0')).toHaveLength(2);

    Object.assign(page, { text: 'Open', refuses: false });
    await person.sees('+ Open');
    await until(() => versions.slice(-3).join() === '2.0,2.0,2.0');
    expect([person.count(/switched/), person.count(/🔔|⚠️/)]).toEqual([1, 1]);
  });

  it.skipIf(!CHROMIUM)(
    'is fetched with the browser, and what changed meanwhile is told',
    async (test) => {
      const { site, person } = await start(test, HOURLY);
      const page = site.page('<p>Sold out</p><script>document.write("Scripted")</script>');
      await person.watch(page.url);
      await person.ask('/header Cookie: sid=secret-one', '✅ Watching');
      const moved = site.page(({ headers }, response) =>
        headers['sec-fetch-mode'] &&
        headers.cookie?.split('; ').sort().join() === 'seen=1,sid=secret-one'
          ? response.end('<p>In stock</p><script>document.write("Scripted")</script>')
          : response.writeHead(403).end(),
      );
      page.content = (_, response) =>
        response.writeHead(302, { location: moved.url, 'set-cookie': 'seen=1' }).end();
      expect((await person.ask('/check', 'switched to a browser')).text).toMatch(
        /− Sold out\n\+ In stock$/,
      );
      await person.ask('/w1', 'Fetched with a browser');

      moved.content = ({ headers }, response) =>
        headers['sec-fetch-mode']
          ? response
              .setHeader('content-length', 99)
              .write('<p>In', () => setTimeout(() => response.destroy(), 200))
          : response.writeHead(403).end();
      await person.ask('/check', 'cut off');
    },
  );

  it.skipIf(!CHROMIUM)(
    'gets a notice with what is left to try, if the browser is refused too',
    async (test) => {
      const { world, site, person } = await start(test, HOURLY);
      const page = site.page(403);
      const notice = await person.ask(page.url, /403 Forbidden\)\. A browser got no further/);
      expect(notice.buttons.map(({ text }) => text)).toEqual([
        'Cookie or token',
        'Steps or login',
        'Interval',
        'Open',
        'Settings',
      ]);
      await world.retriesUsed(person);
      expect(site.requests.filter(({ headers }) => headers['sec-fetch-mode'])).toHaveLength(1);
    },
  );

  it.skipIf(!CHROMIUM)('has its cookie question declined in the browser', async (test) => {
    const { site, person } = await start(test, HOURLY);
    const wall = consentWall(site);
    await person.ask(wall.url, /in a browser:\n│ The bridge is open[^]*so I switched to one/);
    expect(wall.answers).toEqual(['answer=no']);
    await person.ask('/browser off', 'its cookie question');
    await person.ask('/steps click Accept all', '│ The bridge is open');
    expect(wall.answers).toEqual(['answer=no', 'answer=yes']);
  });
});

it('offers to trust a self-signed certificate, for one watch, until it is replaced', async (test) => {
  const { world, person } = await start(test, { DEFAULT_INTERVAL: '1h', RETRY_DELAYS: '1h' });
  const [first, page] = [makeCertificate(), { text: 'Disk 40% full' }];
  const { server, url } = await serveSecurely(test, first, (_, response) =>
    response.end(page.text),
  );
  const sockets: { destroy(): void }[] = [];
  server.on('secureConnection', (socket) => sockets.push(socket));
  const notice = await person.ask(url, first.sha256);
  await person.tap(
    notice,
    'Trust this certificate',
    'with a certificate that you trust:\n│ Disk 40% full',
  );
  await person.ask('/trust', 'nothing to trust');
  await world.person().ask(url, 'cannot be trusted');

  server.setSecureContext(makeCertificate());
  sockets.forEach((socket) => socket.destroy());
  page.text = 'Disk failed';
  await person.ask('/check', 'no longer the one that you trusted');
  expect(await person.toast(notice, 'Trust this certificate')).toContain('no longer works');
  await person.ask('/trust', '+ Disk failed');
});
