import { describe, expect, it } from 'vitest';
import { LIMITS } from '../../common/domain/limits.js';
import { drawJpeg } from '../../common/domain/pictures/image.js';
import { clientOf, startWeb } from '../support/api-client.js';
import { CHROMIUM } from '../support/chromium.js';
import { starter } from '../support/start-world.js';
import { MOVING, SUBJECTS, visualPage } from '../support/visual-pages.js';

const HOURLY = { DEFAULT_INTERVAL: '1h', CHROMIUM_PATH: CHROMIUM ?? '' };

describe.skipIf(!CHROMIUM)('with a browser', () => {
  it('/visual tells of one seat, and not of what moves by itself', async (test) => {
    const { site, person, origin } = await startWeb(test, HOURLY);
    const hall = (seat: number) => visualPage(SUBJECTS.seat(seat), Object.values(MOVING));
    const page = site.page(hall(1));
    await person.watch(page.url);
    const card = await person.ask('/w1', 'Watching, every hour');
    const menu = await person.tap(card, 'What to watch', '/w1');
    await person.tap(menu, 'Compare pictures', 'also as a picture');
    await person.ask('/check', 'No change');
    page.content = hall(2);
    await person.ask('/check', 'It looks different in 2 places');
    const { file } = await person.sees('Before and after');

    const { api } = await clientOf(person, origin);
    const { changes } = await api('GET', '/watches/1/changes');
    expect(changes).toMatchObject([{ hasPicture: true }]);
    expect(
      (await api('GET', `/watches/1/changes/${changes[0].seq}/picture`)).bytes.equals(
        file!.content,
      ),
    ).toBe(true);
  });

  it('/visual sees a late drawing far down a pane on a page with no text, and says where a picture ends', async (test) => {
    const { site, person } = await starter(false)(test, HOURLY);
    const app = (width: number) =>
      `<title>Map</title><body style="margin:0"><main style="height:100vh;overflow:auto"><canvas id=c style="margin-top:1500px"></canvas></main><script>setTimeout(() => c.getContext('2d').fillRect(0, 0, ${width}, 20), 3500)</script>`;
    const page = site.page('<p>Soon</p>');
    await person.watch(page.url);
    page.content = app(20);
    await person.ask('/visual on', 'also as a picture');
    page.content = app(26);
    await person.ask('/check', 'It looks different in 1 place');
    page.content = '<p style="height:5000px">Long</p>';
    await person.ask('/check', 'too long for one picture');
  });

  it('/visual has longer than a plain fetch, since its pictures take time', async (test) => {
    const { site, person } = await starter(false)(test, HOURLY);
    const page = site.page('<p>Hall</p>');
    await person.watch(page.url);
    page.content = (_, response) =>
      void setTimeout(() => response.end('<p>A slow hall</p>'), LIMITS.fetchMs);
    expect((await person.ask('/visual on', /as a picture:|timed out/)).text).toContain(
      'A slow hall',
    );
  });

  it('covers a field that repeats a secret', async (test) => {
    const { site, person } = await starter(false)(test, HOURLY);
    const page = site.page('<p>Keys</p>');
    await person.watch(page.url);
    await person.ask('/header X-Api-Key: token-123456', '✅ Watching');
    const pictures = [];
    for (const end of ['A', 'W']) {
      page.content = `<p>Keys</p><input value="token-123456${end}">`;
      pictures.push((await person.ask('/screenshot', /^📷 page1/)).file!.content);
    }
    expect(pictures[0]).toEqual(pictures[1]);
  });

  it('Pick a part sends a picture with a button for each box', async (test) => {
    const { site, person } = await starter(false)(test, HOURLY);
    const preview = await person.watch(
      site.page(
        '<main><section id=news><h2>News</h2><p>One</p></section><section id=hours><h2>Hours</h2><p>Nine to five</p></section></main>',
      ).url,
    );
    const picture = await person.tap(preview, 'Pick a part', 'Tap a number');
    expect([picture.file?.name, picture.buttons.map(({ text }) => text).slice(0, 2)]).toEqual([
      'page.jpg',
      ['1', '2'],
    ]);
    await person.tap(picture, '2', /✅ Watching[^]*│ Hours\n│ Nine to five/);
  });
});

it('shows an image file before and after, with no browser', async (test) => {
  const { site, person } = await starter(false)(test, { DEFAULT_INTERVAL: '1h' });
  let x = 20;
  const page = site.page((_, response) => {
    const jpeg = drawJpeg(
      `<rect width="200" height="100" fill="#fff"/><rect x="${x}" y="20" width="20" height="20"/>`,
      { width: 200, height: 100 },
    );
    response.writeHead(200, { 'content-type': 'image/jpeg' }).end(Buffer.from(jpeg, 'base64'));
  });
  await person.watch(page.url);
  x = 120;
  await person.ask('/check', '🔔');
  expect((await person.sees('Before and after')).file?.content.length).toBeGreaterThan(1000);
});
