import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { expect, it } from 'vitest';
import { DAY } from '../../common/domain/time/duration.js';
import { CHROMIUM } from '../support/chromium.js';
import { inBothModes, starter } from '../support/start-world.js';
import { scratchFolder, until } from '../support/wait.js';

const WORDS = 'ant bee cat dog eel fox gnu hen'.split(' ');

inBothModes('the history', (start) => {
  it('pages through past changes, and is pruned by count and by age', async (test) => {
    const { world, site, person } = await start(test, { HISTORY_COUNT: '7', HISTORY_AGE: '30d' });
    const page = site.page('<p>start</p>');
    await person.watch(page.url);
    await person.ask('/history', 'no past changes');
    for (const word of WORDS) {
      page.content = `<p>${word}</p>`;
      await person.sees(`+ ${word}`);
    }
    await person.ask('/history', /1\. .*\n− gnu\n\+ hen/);
    await world.delivered(person);
    const first = await person.ask('/history', '7 changes');
    const second = await person.tap(
      first,
      'Older',
      /6\. .*\n− bee\n\+ cat\n\n7\. .*\n− ant\n\+ bee$/,
    );
    const one = await person.tap(second, '7', /^🕘 .*\n.*\n− ant\n\+ bee$/);
    expect((await person.tap(await person.tap(one, 'Back', '6. '), 'Newer', '1. ')).id).toBe(
      first.id,
    );

    // A change that has not been delivered is kept, however old it is.
    person.failSends(() => ({ code: 400, description: 'Bad Request: not enough rights' }));
    page.content = '<p>untold</p>';
    await until(async () => (await world.store.changes.count({})) === 8);
    await world.halt();
    world.jump(31 * DAY);
    await world.resume();
    await until(async () => (await world.store.changes.count({})) === 1);
    world.telegram.faults = [];
    world.jump(DAY);
    await person.sees('+ untold');
  });
});

it.skipIf(!CHROMIUM)(
  'a long diff is a file that fits a phone, in light and dark, and runs nothing',
  async (test) => {
    const { site, person } = await starter(false)(test);
    const hostile = '&lt;script&gt;document.title = "run"&lt;/script&gt;&lt;img src="/leak"&gt;';
    const rows = (word: string) =>
      `<title>${hostile}</title>${`<p>${word} ${hostile} ${word.repeat(70)}</p>`.repeat(30)}`;
    const watched = site.page(rows('Old'));
    await person.watch(watched.url);
    watched.content = rows('New');
    await person.sees('change-w1.html');
    const { file } = await person.tap(
      await person.ask('/history', '1 change'),
      '1',
      'change-w1.html',
    );
    const path = join(scratchFolder(), 'diff.html');
    writeFileSync(path, file!.content);

    const browser = await chromium.launch({
      executablePath: CHROMIUM,
      args: ['--host-resolver-rules=MAP * ~NOTFOUND'],
    });
    test.onTestFinished(() => browser.close());
    const colours = [];
    for (const colorScheme of ['light', 'dark'] as const) {
      const page = await browser.newPage({
        colorScheme,
        viewport: { width: 360, height: 640 },
        isMobile: true,
      });
      await page.goto(`file://${path}`);
      const seen = await page.evaluate(`({
      width: document.documentElement.scrollWidth, active: document.querySelectorAll('script, img').length,
      text: document.querySelector('.added').innerText, colour: getComputedStyle(document.body).color })`);
      expect(seen).toMatchObject({
        width: 360,
        active: 0,
        text: expect.stringContaining('New <script>'),
      });
      colours.push(seen.colour);
    }
    expect(colours).toEqual(['rgb(0, 0, 0)', 'rgb(255, 255, 255)']);
  },
);
