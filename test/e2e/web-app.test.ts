import { createHmac } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import axe from 'axe-core';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, type TestContext } from 'vitest';
import { startWeb } from '../support/api-client.js';
import { CHROMIUM } from '../support/chromium.js';
import type { Person } from '../support/person.js';
import { TOKEN } from '../support/telegram.js';
import { until } from '../support/wait.js';
import { DESKTOP, launchBrowser, PHONE } from '../support/web-app.js';

const HOSTILE = '&lt;img src=/leak onerror=alert(1)&gt;';
const guide = (hours: string) =>
  `<title>Guide ${HOSTILE}</title><script>document.title = 'run'</script><main><section id=news><h2>News</h2><p>One ${HOSTILE}</p><p id=weather>Rain</p></section><section id=hours><h2>Hours</h2><p id=open>Open ${hours} daily</p></section></main>`;

it('is under 100 KB gzipped', () => {
  const sizes = readdirSync('dist/web').map(
    (name) => gzipSync(readFileSync(`dist/web/${name}`)).length,
  );
  expect([sizes.length, sizes.reduce((a, b) => a + b) < 100_000]).toEqual([3, true]);
});

describe.skipIf(!CHROMIUM)('the web app', () => {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser.close());

  /** The test fails if the page throws, breaks its content security policy, or asks another origin for anything. */
  async function open(
    test: TestContext,
    address: string,
    options = PHONE,
    prepare?: (page: Page) => Promise<unknown>,
  ) {
    const page = await browser.newPage(options);
    page.setDefaultTimeout(120_000);
    const faults: string[] = [];
    page.on('pageerror', ({ message }) => faults.push(message));
    page.on('console', (line) => /Content Security/.test(line.text()) && faults.push(line.text()));
    page.on(
      'request',
      (one) =>
        !prepare &&
        /^http/.test(one.url()) &&
        (new URL(one.url()).origin !== new URL(address).origin || one.url().includes('leak')) &&
        faults.push(one.url()),
    );
    test.onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await prepare?.(page);
    await page.goto(address);
    const named = (role, name: string | RegExp) => page.getByRole(role, { name, exact: true });
    return {
      page,
      named,
      press: (name: string) => named('button', name).click(),
      sees: (text: string | RegExp) => page.getByText(text).first().waitFor(),
      async isAccessible() {
        await page.evaluate(`window.axe || (() => { ${axe.source} })()`);
        const found = await page.evaluate(
          `axe.run({ preload: false }).then(({ violations }) => violations.map(({ id, nodes }) => id + ' ' + nodes[0].html))`,
        );
        expect(found).toEqual([]);
        expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(
          options.viewport!.width,
        );
      },
    };
  }
  const linkOf = async (person: Person) =>
    /http\S+/.exec((await person.ask('/web', '#login=')).text)![0];

  it('adds, finds and changes watches on a phone', async (test) => {
    const { world, site, person } = await startWeb(test);
    const link = await linkOf(person);
    const { page, named, press, sees, isAccessible } = await open(test, link);
    await sees('No watches yet');
    await named('textbox', 'Paste a link to watch').fill('http://127.0.0.2/');
    await press('Add');
    await sees('private');
    await isAccessible();
    await named('textbox', 'Paste a link to watch').fill(site.page(guide('9–5')).url);
    await press('Add');
    await sees('Open 9–5 daily');
    await isAccessible();

    await named('link', 'Settings').click();
    await named('textbox', 'Name').fill('Library');
    await named('textbox', 'Tags').fill('town books');
    await press('Save');
    await named('heading', 'Library').waitFor();
    await named('textbox', 'Alert when…').fill('appears Closed');
    await page.keyboard.press('Enter');
    await named('button', /^Remove: .*Closed/).waitFor();
    await press('Close');
    await named('checkbox', /^Urgent/).click();
    await press('Make an Atom feed');
    await named('textbox', 'Atom').waitFor();
    await isAccessible();
    expect(await world.watchOf(person)).toMatchObject({
      tags: ['town', 'books'],
      urgent: true,
      when: [{ text: 'Closed' }],
    });

    await person.watch(site.page('<title>Other</title><p>Two</p>').url);
    await named('link', /All watches/).click();
    await sees('Other');
    await press('#town');
    await page.getByText('Other').waitFor({ state: 'detached' });
    await named('searchbox', 'Search').fill('');
    await sees('Other');
    await press('Select all');
    await isAccessible();
    await press('Pause');
    await sees('Paused 2 watches');
    await press('Undo');
    await until(async () => (await world.watchOf(person, 2)).status === 'active');
    await named('checkbox', 'Select: Other').check();
    await press('Remove');
    await page.getByText('Other').waitFor({ state: 'detached' });

    await page.reload();
    await press('Sign out');
    await sees('Send /web to the bot');
    await page.goto(link);
    await sees('That link has been used');
  });

  it('shows history, versions and an outline, in the dark, in Russian and by keyboard', async (test) => {
    const { world, site, person } = await startWeb(test);
    const [watched, price] = [
      site.page(guide('9–5')),
      site.page('<title>Kettle</title><p>€40</p>'),
    ];
    await person.watch(watched.url);
    await person.watch(price.url);
    for (const hours of ['9–6', '8–7']) {
      watched.content = guide(hours);
      await person.ask('/check w1', `Open ${hours}`);
    }
    price.content = '<title>Kettle</title><p>€30</p>';
    await person.ask('/check w2', '€30');
    await person.ask('/language ru', /./);
    const { page, named, sees, isAccessible } = await open(test, await linkOf(person), {
      ...DESKTOP,
      colorScheme: 'dark',
    });
    /** Presses Tab until the control has the focus, and then Enter. */
    async function reach(role: string, name: string | RegExp) {
      const control = named(role, name).first();
      await control.waitFor();
      for (let presses = 0; !(await control.evaluate((one) => one.matches(':focus'))); presses++) {
        expect(presses).toBeLessThan(60);
        await page.keyboard.press('Tab');
      }
      await page.keyboard.press('Enter');
    }

    await reach('link', /^Kettle/);
    await named('img', /30.*40/).waitFor();
    await isAccessible();
    await reach('link', /Все/);
    await reach('link', /^Guide <img/);
    await sees('Open 8–7 daily');
    await isAccessible();
    await reach('link', 'Сравнить версии');
    await named('combobox', 'Было').selectOption({ label: 'Самая ранняя версия' });
    await named('row', /9 ?– ?5.*8 ?– ?7/).waitFor();
    await isAccessible();

    await reach('link', 'Часть');
    await reach('button', 'Rain');
    await reach('button', 'Исключить часть');
    await named('button', 'Вернуть').waitFor();
    await reach('button', 'Open 8–7 daily');
    await reach('button', 'Расширить');
    await named('region', 'Отслеживаемый текст').getByText('Hours').waitFor();
    await isAccessible();
    await reach('button', 'Следить за этим');
    await page.waitForURL(/now$/);
    expect((await world.watchOf(person)).selection).toMatchObject({
      selector: '#hours',
      exclude: ['#weather'],
    });
    expect([await page.title(), await page.locator('img').count()]).toEqual(['Pagebell', 0]);
  });

  it('opens inside Telegram, and picks a part on a picture', async (test) => {
    const { site, person, origin } = await startWeb(test, {
      CHROMIUM_PATH: CHROMIUM,
      PUBLIC_URL: 'https://bell.test/',
    });
    await person.watch(site.page(guide('9–5')).url);
    expect((await person.ask('/web', '#login=')).buttons).toMatchObject([
      { web_app: { url: 'https://bell.test/' } },
    ]);
    const fields = {
      auth_date: `${Math.floor(Date.now() / 1000)}`,
      signature: 'x',
      user: JSON.stringify({ id: person.chatId, first_name: 'A' }),
    };
    const signedWith = (token: string) => {
      const key = createHmac('sha256', 'WebAppData').update(token).digest();
      const hash = createHmac('sha256', key)
        .update(
          Object.entries(fields)
            .map((one) => one.join('='))
            .join('\n'),
        )
        .digest('hex');
      return `${new URLSearchParams({ ...fields, hash })}`;
    };
    const forged = await fetch(`${origin}/api/session`, {
      method: 'POST',
      body: JSON.stringify({ initData: signedWith('1:other') }),
    });
    expect(forged.status).toBe(401);

    const body = `const nothing = () => {}; Telegram = { WebApp: { colorScheme: 'dark', ready: nothing, expand: nothing, onEvent: nothing, BackButton: { show: nothing, hide: nothing, onClick: nothing } } }`;
    const address = `${origin}/#tgWebAppData=${encodeURIComponent(signedWith(TOKEN))}`;
    const { page, named, press, sees, isAccessible } = await open(test, address, PHONE, (one) =>
      one.route('https://telegram.org/**', (route) =>
        route.fulfill({ contentType: 'text/javascript', body }),
      ),
    );
    await named('link', /^Guide/).click();
    await named('link', 'Pick').click();
    await page.locator('.page rect').last().tap();
    await press('Wider');
    await press('Narrower');
    await isAccessible();
    const picked = await page.locator('.preview').innerText();
    await press('Watch this');
    await sees('Watched text');
    await until(async () => (await page.locator('.card .text').innerText()) === picked);
    expect([picked.includes('\n'), await page.locator('html.dark').count()]).toEqual([false, 1]);
  });
});
