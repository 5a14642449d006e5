import { afterAll, afterEach, beforeEach, describe, expect, it } from 'vitest';
import { visibleText } from '../../common/domain/reading/blocks.js';
import { isSlowDown } from '../../common/domain/reading/failure.js';
import { parseAllowedHost } from '../../common/infra/net/address-guard.js';
import { createLogger } from '../../common/infra/runtime/logger.js';
import { readWithFrames } from '../../crawler/fetch/frames.js';
import { Network } from '../../common/infra/net/network.js';
import { PageLoader } from '../../crawler/page-loader.js';
import { readChanged } from '../../crawler/read/read.js';
import { BOT_CHECKS } from '../support/bot-checks.js';
import { CHROMIUM } from '../support/chromium.js';
import { PROSE } from '../support/markup.js';
import { readingOf, textOf } from '../support/pages.js';
import { Site, type Handler } from '../support/site.js';

const ALLOW_HOSTS = [parseAllowedHost('127.0.0.1')!];
const loaderWith = (HOST_DELAY: number) =>
  new PageLoader({ ALLOW_HOSTS, HOST_DELAY }, CHROMIUM, createLogger('error', [], process.stderr));
const loader = loaderWith(0);
afterAll(() => loader.close());

let site: Site;
beforeEach(async () => void (site = await Site.start()));
afterEach(() => site.stop());

const FRAME = '<iframe src="/in/frame"></iframe>';
const SCRIPT = '<script src="/app.js"></script>';
const paths = () => site.requests.map(({ path }) => path);
const redirect =
  (location: string): Handler =>
  (_, response) =>
    response.writeHead(302, { location }).end();

async function check(html: string | Handler, selection = {}, more = {}, by = loader) {
  const { url } = site.page(html, '/outer');
  const parts = [{ selection: { selector: null, ...selection } }];
  const [outcome] = await by.load({ request: { url }, parts, ...more });
  return { ...outcome!, reading: outcome!.result['reading'], failure: outcome!.result['failure'] };
}

describe('a frame of the same origin', () => {
  it('is read in its place, with its own links, and apart from the visible text', async () => {
    site.page(
      '<main><p>3 slots <a href="book?d=4">Book</a><img src="day.png"></main>',
      '/in/frame',
    );
    const { reading } = await check(`<h1>Clinic</h1>${FRAME}<p>Call us</p>`);
    expect(reading.text).toBe('Clinic\n3 slots Book\nCall us');
    expect(visibleText(reading)).toBe('Clinic\nCall us');
    expect(reading.layout.main).toBeUndefined();
    expect(reading.layout.features.map(({ value }) => value)).toEqual([
      `${site.origin}/in/book?d=4`,
      `${site.origin}/in/day.png`,
    ]);
  });

  it.each([
    ['a frameset', '<html><frameset><frame src="/in/frame"></frameset></html>'],
    ['a wrapper with scripts', FRAME + SCRIPT],
    ['a lazy frame', '<iframe src="about:blank" data-src="/in/frame"></iframe>'],
    [
      'a frame that a script will size',
      '<iframe src="/in/frame" width="100%" height="0"></iframe>',
    ],
    ['a closed tab', `<div role=tabpanel hidden>${FRAME}</div>`],
    ['srcdoc', '<iframe srcdoc="<p>3 slots"></iframe>'],
    ['a frame in srcdoc', `<iframe srcdoc='${FRAME}'></iframe>`],
  ])('is read in %s', async (_, html) => {
    site.page('<p>3 slots</p>', '/in/frame');
    for (const selector of [null, html.includes('frameset') ? 'html' : 'body'])
      expect((await check(html, { selector })).reading.text).toContain('3 slots');
  });

  it('is read if it is plain text', async () => {
    site.page(
      (_, response) => response.setHeader('content-type', 'text/plain').end('a <b>\nc'),
      '/s.txt',
    );
    expect((await check('<iframe src="/s.txt"></iframe>')).reading.text).toBe('a <b>\nc');
  });

  it('leaves what existing selectors read as it was', async () => {
    site.page('<p>3 slots</p><p class=clock>12:00</p>', '/in/frame');
    const html = `<p>Outer</p><div id=box>${FRAME}</div>`;
    const source = `src: ${site.origin}/in/frame`;
    for (const [selector, text] of [
      ['iframe', source],
      ['#box iframe', source],
      ['p', 'Outer'],
    ])
      expect((await check(html, { selector })).reading.text).toBe(text);
    expect(paths()).not.toContain('/in/frame');

    const { reading } = await check(html, { selector: '#box', exclude: ['.clock'] });
    expect([reading.text, visibleText(reading)]).toEqual([`${source}\n3 slots`, source]);
  });

  it('is fetched once for all selections, and is not seen by those that do not read it', async () => {
    const frame = site.page('<p>3 slots</p>', '/in/frame');
    const parts = [null, 'body', 'p'].map((selector) => ({ selection: { selector } }));
    const outcomes = await loader.load({
      request: { url: site.page(`<p>Outer</p>${FRAME}`).url },
      parts,
    });
    expect(outcomes.map(({ result }) => result['reading'].text)).toEqual([
      'Outer\n3 slots',
      'Outer\n3 slots',
      'Outer',
    ]);
    expect(frame.hits).toHaveLength(1);
    expect(outcomes[2]!.fingerprint!.body).toBeDefined();
  });

  it.each([
    '<iframe hidden src="/f"></iframe>',
    '<div style="display:none"><iframe src="/f"></iframe></div>',
    '<iframe width=1 height=1 src="/f"></iframe>',
    '<div class="ad-slot"><iframe src="/f"></iframe></div>',
    '<iframe src="/analytics/f"></iframe>',
    '<footer><iframe src="/f"></iframe></footer>',
    '<div id=skip><iframe src="/f"></iframe></div>',
    '<iframe src="/outer"></iframe>',
    '<iframe src="/film.mp4"></iframe>',
  ])('is not fetched in %s', async (html) => {
    expect((await check(`<p>Outer</p>${html}`, { exclude: ['#skip'] })).reading.text).toBe('Outer');
    expect(paths()).toEqual(['/outer']);
  });

  it('is not fetched for a file', async () => {
    expect(await textOf(`<p>Outer</p>${FRAME}`, null, { url: `${site.origin}/` })).toBe('Outer');
    expect(paths()).toEqual([]);
  });

  it('shows a change although the page around it is the same', async () => {
    const frame = site.page('<p>0 slots</p>', '/in/frame');
    const outer: Handler = ({ headers }, response) =>
      headers['if-none-match']
        ? response.writeHead(304).end()
        : response.setHeader('etag', '"1"').end(PROSE + FRAME);
    const { fingerprint: previous } = await check(outer);
    const next = {
      parts: [{ selection: { selector: null }, previous }],
      validators: previous!.validators,
    };
    expect((await check(outer, {}, next)).result).toBe('unchanged');
    frame.content = '<p>3 slots</p>';
    expect((await check(outer, {}, next)).reading.text).toContain('3 slots');
  });
});

describe('a frame that fails', () => {
  it.each<[string, string | number | Handler]>([
    ['500', 500],
    ['403', 403],
    ['a bot check', Object.values(BOT_CHECKS)[0]!('r1')],
    ['a login', redirect('/login')],
    ['a placeholder', '<p>Loading…</p>'],
    ['a dropped connection', (request) => request.socket.destroy()],
  ])('with %s fails the check', async (_, content) => {
    site.page('<form><input type=password></form>', '/login');
    const { url } = site.page(content, '/in/frame');
    const { failure, fingerprint } = await check(
      '<p>Outer</p><iframe src="/in/frame?cb=1"></iframe>',
    );
    expect(failure).toMatchObject({ code: 'frame-failed', detail: url });
    expect(fingerprint).toBeUndefined();
  });

  it("by not answering within the check's time fails the check", async ({ onTestFinished }) => {
    site.page(() => undefined, '/in/frame');
    const network = new Network({ ALLOW_HOSTS });
    onTestFinished(() => network.close());
    const page = { url: `${site.origin}/`, contentType: 'text/html', body: Buffer.from(FRAME) };
    const outcomes = await readWithFrames({ network, delayMs: 0, leftMs: 50 }, (frames) =>
      readChanged({ ...page, frames }, [{ selection: { selector: null } }]),
    );
    expect(outcomes).toMatchObject([{ result: { failure: { code: 'frame-failed' } } }]);
  });

  it('with 429 slows the host, whichever part reports first, and ends the requests', async () => {
    site.page((_, response) => response.writeHead(429, { 'retry-after': '7' }).end(), '/in/frame');
    const parts = ['p', null].map((selector) => ({ selection: { selector } }));
    const { failure } = await check(
      `<p>Outer</p>${FRAME}<iframe src="/next"></iframe>`,
      {},
      { parts },
    );
    expect([isSlowDown(failure), failure.retryAfterMs]).toEqual([true, 7000]);
    expect(paths()).toEqual(['/outer', '/in/frame']);
  });

  it('for good, or is no page, leaves the rest of the page watched', async () => {
    expect((await check(`<p>Outer</p>${FRAME}`)).reading.text).toBe('Outer');
    expect((await check(FRAME)).failure.code).toBe('frame-failed');
    const { url } = site.page(
      (_, response) => response.setHeader('content-type', 'application/pdf').end('%PDF'),
      '/in/frame',
    );
    expect((await check(`<p>Outer</p>${FRAME}`)).reading).toMatchObject({
      text: 'Outer',
      unread: { type: 'frame', url },
    });
  });
});

describe('the requests for frames', () => {
  it('are bounded in number and depth, and what is left over is named', async () => {
    const frames = Array.from({ length: 12 }, (_, n) => site.page(`<p>Frame ${n}</p>`));
    const { reading } = await check(
      frames.map(({ url }) => `<iframe src="${url}"></iframe>`).join(''),
    );
    expect([site.requests.length, site.mostInFlight, reading.unread.url]).toEqual([
      9,
      1,
      frames[8]!.url,
    ]);

    const endless = site.page(
      ({ url }, response) => response.end(`<p>Level</p><iframe src="${url}1"></iframe>`),
      '/deep',
    );
    await check('<iframe src="/deep?n=1"></iframe>');
    expect(endless.hits).toHaveLength(3);
  });

  it('keep the delay between requests to a host', async ({ onTestFinished }) => {
    const paced = loaderWith(300);
    onTestFinished(() => paced.close());
    const [one, other] = [site.page('<p>One</p>'), site.page('<p>Other</p>')];
    await check(
      `<iframe src="${one.url}"></iframe><iframe src="${other.url}"></iframe>`,
      {},
      {},
      paced,
    );
    expect(other.hits[0]! - one.hits[0]!).toBeGreaterThanOrEqual(295);
  });

  it("carry the page's session, and the user's headers only to their origin", async ({
    onTestFinished,
  }) => {
    const other = await Site.start();
    onTestFinished(() => other.stop());
    site.page(redirect(other.page('<p>Moved</p>').url), '/in/frame');
    const credentials = { origin: site.origin, headers: [['x-key', 'secret-key']] };
    await check(
      (_, response) => response.setHeader('set-cookie', 's=1').end(FRAME),
      {},
      { credentials },
    );
    expect(site.requests[1]!.headers).toMatchObject({ 'x-key': 'secret-key', cookie: 's=1' });
    expect(other.requests[0]!.headers['x-key']).toBeUndefined();
  });

  it('pass the address guard', async ({ onTestFinished }) => {
    const other = await Site.start();
    const guarded = new Network({ ALLOW_HOSTS: [] });
    onTestFinished(() => (other.stop(), guarded.close()));
    const page = { url: `${other.origin}/`, contentType: 'text/html', body: Buffer.from(FRAME) };
    const outcomes = await readWithFrames(
      { network: guarded, delayMs: 0, leftMs: 30_000 },
      (frames) => readChanged({ ...page, frames }, [{ selection: { selector: null } }]),
    );
    expect(outcomes).toMatchObject([{ result: { failure: { code: 'frame-failed' } } }]);
    expect(other.requests).toEqual([]);
  });
});

it.skipIf(!CHROMIUM)('the browser reads a frame after its scripts, and fails with it', async () => {
  const frame = site.page('<p id=n></p><script>n.textContent = "3 slots"</script>', '/in/frame');
  const rendered = () =>
    check(`<p>Outer</p>${FRAME}`, {}, { request: { url: `${site.origin}/outer`, browser: true } });
  expect((await rendered()).reading.text).toBe('Outer\n3 slots');
  expect(frame.hits).toHaveLength(1);
  frame.content = 502;
  expect((await rendered()).failure).toMatchObject({ code: 'frame-failed', status: 502 });
});

describe('what the watch does not read', () => {
  const unreadOf = async (html: string, selector: string | null = null) =>
    (await readingOf(html, selector)).unread;

  it.each([
    [
      '<iframe src="https://w.test/booking/7?cb=123&h=1772883706217&utm_source=x"></iframe>',
      'https://w.test/booking/7',
    ],
    ['<iframe src="//w.test/d/7" style="width:100%;height:700px"></iframe>', 'https://w.test/d/7'],
    ['<div id="jobs"><iframe src="https://w.test/#/acme"></iframe></div>', 'https://w.test/#/acme'],
  ])('is named for %s', async (html, url) => {
    for (const selector of [null, 'body', 'main'])
      expect(await unreadOf(`<main>${PROSE}${html}</main>`, selector)).toEqual({
        type: 'frame',
        url,
      });
    expect(await unreadOf(PROSE + html, 'p')).toBeUndefined();
    expect(await readingOf(html + SCRIPT)).toMatchObject({ text: url, unread: { url } });
  });

  it.each([
    'src="https://w.test/embed/x1" width=560 height=315 allowfullscreen',
    'src="https://w.test/x" title="How to book" allow="autoplay; encrypted-media"',
    'src="https://w.test/maps/embed?pb=1" width=600 height=450',
    'src="https://w.test/recaptcha/frame" width=400 height=580',
    'src="https://w.test/plugins/like.php"',
    'src="https://w.test/x" width=300 height=600',
    'src="https://w.test/booking" height=40',
    'src="javascript:void(0)" height=800',
    `src="https://w.test/${'x'.repeat(2000)}" height=800`,
  ])('is not a video, a map, a button or an advertisement (%#)', async (attributes) => {
    expect(await unreadOf(`<p>Welcome.</p><iframe ${attributes}></iframe>`)).toBeUndefined();
  });

  it.each([
    ['<h1>Slots</h1><p>Choose a day below.</p><div id="app"></div>', true],
    ['<h1>Slots</h1><p>Choose a day below.</p><div>Loading appointments…</div>', true],
    ['<h1>Termine</h1><p>Bitte wählen Sie.</p><div>Termine werden geladen...</div>', true],
    [`${PROSE}<main></main>`, true],
    [`<main>${PROSE}<div>Loading…</div><div id="app"></div></main>`, false],
    ['<p>Loading dock 4 is closed.</p><div id="app">No slots.</div>', false],
  ])('is what scripts will draw (%#)', async (html, isUnread) => {
    expect(await unreadOf(html + SCRIPT)).toEqual(isUnread ? { type: 'scripts' } : undefined);
    expect(await unreadOf(html)).toBeUndefined();
  });
});
