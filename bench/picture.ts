/** Makes docs/web-app.png: the real web app, on pages that a local server stands in for. */

import { createServer, request as forward } from 'node:http';
import { connect } from 'node:net';
import { DAY, HOUR } from '../common/domain/time/duration.js';
import { CHROMIUM } from '../test/support/chromium.js';
import { freePort, listen } from '../test/support/wait.js';
import { launchBrowser, PHONE } from '../test/support/web-app.js';
import { World } from '../test/support/world.js';

const kettle = (price: number) =>
  `<title>Blue kettle</title><h1>Blue kettle</h1><p>€${price}</p><script type="application/ld+json">${JSON.stringify({ '@type': 'Product', name: 'Blue kettle', offers: { '@type': 'Offer', price, priceCurrency: 'EUR', availability: 'InStock' } })}</script>`;
const jobs = (...fresh: string[]) =>
  `<title>Open positions</title><main><ul>${[...fresh, 'Data engineer', 'Product designer', 'Support lead', 'Site reliability engineer'].map((title) => `<li class=job><h3><a href="/jobs/${title.replace(/\W/g, '')}">${title}</a></h3><p>Lisbon or remote</p></li>`).join('')}</ul></main>`;
const visa = (slots: string) => `<title>Visa appointments</title>
<style>body { margin: 0; font: 18px/1.3 system-ui; color: #223 } header { padding: 14px 20px; background: #17365d; color: #fff; font-size: 22px } section { margin: 14px 20px; padding: 4px 16px; background: #f1f3f7 } h2, p { margin: 8px 0 }</style>
<header>Consular services</header><main><section id=news><h2>News</h2><p>The consulate is closed on 1 January.</p></section>
<section id=slots><h2>Appointments</h2><p>${slots}</p></section><section id=fees><h2>Fees</h2><p>Short stay: €90</p></section></main>`;

// Every host leads to the one local site, so that the picture can show ordinary names.
const proxy = createServer((request, response) =>
  request.pipe(
    forward(world.site.origin + new URL(request.url!).pathname, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode!, answer.headers)),
    ),
  ),
);
proxy.on('connect', (_, socket) => {
  socket.on('error', () => socket.destroy()).write('HTTP/1.1 200 OK\r\n\r\n');
  socket
    .pipe(connect(world.site.port, '127.0.0.1').on('error', () => socket.destroy()))
    .pipe(socket);
});
const world = await World.start({
  DEFAULT_INTERVAL: '1h',
  CHROMIUM_PATH: CHROMIUM ?? '',
  WEB_PORT: `${await freePort()}`,
  HTTP_PROXY: `http://127.0.0.1:${await listen(proxy)}`,
  NO_PROXY: '127.0.0.1',
});
const person = world.person();

async function watch(address: string, tag: string, [first = '', ...later]: string[]) {
  const page = world.site.page(first, new URL(address).pathname);
  await person.watch(address);
  await person.ask(`/tag ${tag}`, '🏷');
  for (const [at, content] of later.entries()) {
    page.content = content;
    world.jump(tag === 'shops' ? (3 + (at % 3)) * DAY : 5 * HOUR);
    await person.ask('/check', '🔔');
  }
}
await watch('http://shop.example/kettle', 'shops', [349, 329, 359, 319, 279].map(kettle));
await watch('http://careers.example/jobs', 'jobs', [jobs(), jobs('Rust developer')]);
await watch(
  'http://embassy.example/visa',
  'travel',
  ['No appointments are available.', 'Open for 12–16 January.'].map(visa),
);
await watch('http://council.example/notices', 'town', [
  '<title>Planning notices</title><p>None this week.</p>',
]);

const browser = await launchBrowser();
const page = await browser.newPage({
  ...PHONE,
  viewport: { width: 390, height: 700 },
  deviceScaleFactor: 2,
});
await page.clock.setFixedTime(world.clock.now());
const [link] = /http\S+/.exec((await person.ask('/web', '#login=')).text)!;
const shots: string[] = [];
async function shoot(address: string, shown: string) {
  await page.goto(new URL(address, link).href);
  await page.locator(shown).first().waitFor();
  if (address.endsWith('pick')) await page.locator('.page').tap({ position: { x: 200, y: 147 } });
  shots.push((await page.screenshot()).toString('base64'));
}
await shoot(link, '.watch');
await shoot('#/w1', '.chart ~ article');
await shoot('#/w3/pick', '.page');

const sheet = await browser.newPage({ viewport: { width: 1266, height: 748 } });
await sheet.setContent(
  `<body style="margin: 24px; display: flex; gap: 24px; background: #1a5fd0">${shots.map((shot) => `<img width=390 style="border-radius: 20px" src="data:image/png;base64,${shot}">`).join('')}`,
);
await sheet.screenshot({ path: 'docs/web-app.png' });

await browser.close();
await world.stop();
proxy.close().closeAllConnections();
