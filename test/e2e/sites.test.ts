import { expect, it } from 'vitest';
import { gate } from '../support/buses.js';
import { inBothModes } from '../support/start-world.js';
import { freePort, until } from '../support/wait.js';

inBothModes('failing sites', (start) => {
  it('tells once of fifty 502s and once of their end, with no alert', async (test) => {
    const { site, person } = await start(test);
    const page = site.page('<p>Same</p>');
    await person.watch(page.url);
    page.content = 502;
    await page.checked(50);
    page.content = '<p>Same</p>';
    await person.sees('is back');
    await page.checked(2);
    expect(person.messages.map(({ text }) => [...text][0])).toEqual(['✅', '⚠', '✅']);
  });

  it('names a lasting 403 once, and shows it on the card', async (test) => {
    const { site, person } = await start(test);
    const page = site.page('<p>Open</p>');
    await person.watch(page.url);
    page.content = 403;
    await person.sees(
      /is failing\nThe site refuses me access \(403 Forbidden\)\. (A browser got no further\. )?It may need a login/,
    );
    await page.checked(2);
    expect((await person.ask('/w1', 'Failing')).text).toMatch(/403 Forbidden[^]*│ Open/);
    expect(person.count(/is failing/)).toBe(1);
  });

  it('says nothing when the watched element is missing once', async (test) => {
    const { site, person } = await start(test);
    const page = site.page((_, response) =>
      response.end(page.hits.length === 3 ? '<p>Oops</p>' : '<p id=a>X</p>'),
    );
    await person.watch(page.url, '#a');
    await page.checked(5);
    await person.ask('/list', '🟢');
    expect(person.messages).toHaveLength(2);
  });

  it('takes a watch on a 404, and alerts once when the page appears', async (test) => {
    const { site, person } = await start(test);
    const page = site.page(404);
    await person.ask(page.url, /not found \(404\)[^]*I keep trying/);
    await page.checked(4);
    page.content = '<p>Results</p>';
    await person.sees(/🔔 .* is there now:\n│ Results/);
    await page.checked(2);
    expect(person.messages).toHaveLength(2);
  });

  it('checks all fifty watches of a host that allows one request a second, and tells nobody', async (test) => {
    const { world, site } = await start(test, { DEFAULT_INTERVAL: '1d', HOST_CONCURRENCY: '2' });
    let servedAt = 0;
    const strict = (_, response) => {
      if (Date.now() - servedAt < 1000)
        return response.writeHead(429, { 'retry-after': '1' }).end();
      servedAt = Date.now();
      return response.end('<p>Fine</p>');
    };
    const people = Array.from({ length: 50 }, world.person);
    for (const person of people) person.send(site.page(strict).url);
    await Promise.all(people.map((person) => person.sees(/✅|⚠/, 280_000)));
    expect(people.filter((person) => !person.transcript.includes('│ Fine'))).toEqual([]);
    expect(site.requests.length).toBeLessThan(65);
  });

  it('obeys a Retry-After of minutes for the whole host, says so when asked, and checks the others', async (test) => {
    const { world, site, person } = await start(test);
    const other = (await world.anotherSite()).page('<p>Calm</p>');
    await person.watch(other.url);
    await person.ask(`${site.origin}/status?code=503&wait=240`, 'server error (503)');
    await until(async () => (await world.store.hosts.get(new URL(site.origin).host))?.restUntil);
    const sibling = site.page('<p>Later</p>');
    await person.ask(sibling.url, /asked me to stay away for another 4 minutes/);
    await other.checked(5);
    expect(site.requests).toHaveLength(1);
    world.jump(240_000);
    await until(() => site.requests.length > 1);
  });

  it('keeps checking other hosts while one hangs, floods or unpacks without end', async (test) => {
    const { world, site, person } = await start(test, {
      HOST_CONCURRENCY: '2',
      CRAWLER_LANES: '4',
    });
    for (let n = 0; n < 8; n++)
      person.send(`${site.origin}/${n % 2 ? 'no-answer' : 'trickle'}?${n}`);
    await until(() => site.inFlight === 2);
    const [hostile, calm] = [await world.anotherSite(), await world.anotherSite()];
    for (const path of ['bomb', 'endless']) {
      await person.ask(`${hostile.origin}/${path}`, 'The page is too large: the limit is 15 MiB.');
      await person.ask('/remove', 'Removed');
    }
    const page = calm.page('<p>Before</p>');
    await person.watch(page.url);
    page.content = '<p>After</p>';
    await person.sees('+ After');
    await person.sees('The site timed out: it did not finish answering within 30 seconds.');
  });

  it('shows a preview while every comparison of a backlog waits', async (test) => {
    const { world, site, person } = await start(test);
    const [{ states }, stuck] = [world.store, gate()];
    const save = states.save.bind(states);
    let waiting = 0;
    states.save = async (next, previous) => {
      if (next.chatId === person.chatId) await (waiting++, stuck.opened);
      return save(next, previous);
    };
    person.send(Array.from({ length: 30 }, () => site.page('<p>Later</p>').url).join('\n'));
    await until(() => waiting >= 16);
    expect((await world.person().watch(site.page('<p>Now</p>').url)).text).toContain('│ Now');
    stuck.open();
  });

  it('gives one notice, not one per watch, when nothing can be reached', async (test) => {
    const { world, person } = await start(test, {
      DEFAULT_INTERVAL: '1s',
      RETRY_DELAYS:
        '100ms,200ms,200ms,200ms,200ms,200ms,200ms,200ms,200ms,200ms,200ms,200ms,200ms,200ms,200ms',
    });
    const sites = [];
    for (let n = 0; n < 4; n++) sites.push(await world.anotherSite(await freePort()));
    const pages = sites.flatMap((site) => [site.page('<p>Up</p>'), site.page('<p>Up</p>')]);
    for (const { url } of pages) await person.watch(url);

    for (const site of sites) site.stop();
    const streaks = async () =>
      (await world.store.states.find({ where: {} })).map((state) => state.trouble);
    await until(async () => (await streaks()).every((streak) => streak && streak.count > 16));
    await Promise.all(sites.map((site) => site.open()));
    await until(async () => (await streaks()).every((streak) => !streak));
    await until(async () => (await world.store.states.count({ sweepAt: { gte: 0 } })) === 0);
    expect(person.messages.slice(pages.length).map(({ text }) => text)).toEqual([
      expect.stringContaining('my own network is probably down'),
      expect.stringContaining('My network is back'),
    ]);
  });
});
