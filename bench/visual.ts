/** Counts false alerts and missed changes of /visual, with the whole bot and real Chromium. */

import { readFileSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { CHROMIUM } from '../test/support/chromium.js';
import { MOVING, SUBJECTS, visualPage } from '../test/support/visual-pages.js';
import { World } from '../test/support/world.js';

const PAGES = [
  ['seat', ['carousel'], false],
  ['digit', ['animation', 'caret'], true],
  ['bar', ['carousel', 'caret'], false],
  ['seat', ['carousel', 'animation', 'caret'], true],
] as const;
const [ROUNDS, RECAPTURES] = [5, 5];

const world = await World.start({ DEFAULT_INTERVAL: '1d', CHROMIUM_PATH: CHROMIUM ?? '' });
const font = readFileSync(
  execFileSync('fc-match', ['--format=%{file}', 'serif'], { encoding: 'utf8' }),
);
let fontRequests = 0;
const fontUrl = world.site.page((_, response) =>
  setTimeout(
    () => response.writeHead(200, { 'content-type': 'font/ttf' }).end(font),
    (fontRequests++ % 4) * 400,
  ),
).url;
const total = { recaptures: 0, falseAlerts: 0, changes: 0, missed: 0 };

async function run([subject, moving, hasFont]: (typeof PAGES)[number]) {
  const html = (step: number) =>
    visualPage(
      SUBJECTS[subject](step),
      moving.map((name) => MOVING[name]),
      hasFont ? fontUrl : undefined,
    );
  const [person, page] = [world.person(), world.site.page(html(0))];
  await person.watch(page.url);
  await person.ask('/visual on', 'also as a picture');
  const alerts = async () =>
    (await person.ask('/check', /No change|held back|🔔/)).text.includes('🔔');
  for (let round = 1; round <= ROUNDS; round++) {
    for (let again = 0; again < RECAPTURES; again++, total.recaptures++)
      if (await alerts()) total.falseAlerts++;
    page.content = html(round);
    total.changes++;
    if (!(await alerts())) total.missed++;
  }
}

await Promise.all(PAGES.map(run)).finally(() => world.stop());
console.table([total]);
process.exitCode = total.falseAlerts + total.missed > 0 ? 1 : 0;
