import { expect, it } from 'vitest';
import { DAY } from '../../common/domain/time/duration.js';
import { PROSE } from '../support/markup.js';
import type { Site } from '../support/site.js';
import { inBothModes } from '../support/start-world.js';
import { until } from '../support/wait.js';

/** A page that answers 304 to the validator that it has now. */
function conditional(site: Site, name: 'etag' | 'last-modified' = 'etag') {
  const state = {
    text: 'One',
    tag: name === 'etag' ? '"1"' : 'Mon, 01 Jan 2024 00:00:00 GMT',
    statuses: [] as number[],
  };
  const page = site.page(({ headers }, response) => {
    const isSame = headers[name === 'etag' ? 'if-none-match' : 'if-modified-since'] === state.tag;
    state.statuses.push(isSame ? 304 : 200);
    response
      .writeHead(isSame ? 304 : 200, { [name]: state.tag })
      .end(`<h1>Top</h1><p>${state.text}</p>`);
  });
  return Object.assign(state, {
    page,
    answered304: () => until(() => state.statuses.at(-1) === 304),
  });
}

inBothModes('shortcuts', (start) => {
  it.for(['etag', 'last-modified'] as const)(
    'ask by %s, and still find the change',
    async (name, test) => {
      const { site, person } = await start(test);
      const served = conditional(site, name);
      await person.watch(served.page.url);
      await served.answered304();
      Object.assign(served, {
        text: 'Two',
        tag: name === 'etag' ? '"2"' : 'Tue, 02 Jan 2024 00:00:00 GMT',
      });
      await person.sees('+ Two');
    },
  );

  it('stop trusting a site that answers 304 to a changed page', async (test) => {
    const { site, person } = await start(test);
    const served = conditional(site);
    await person.watch(served.page.url);
    await served.answered304();
    served.text = 'Two';
    await person.sees('+ Two');
    await served.page.checked(2);
    served.statuses.length = 0;
    await served.page.checked(4);
    expect(served.statuses).not.toContain(304);
  });

  it('do not count for a watch whose baseline came from another body', async (test) => {
    const { world, site, person } = await start(test);
    const [served, other] = [conditional(site), world.person()];
    await person.watch(served.page.url);
    await other.watch(served.page.url, 'p');
    await other.ask('/pause', 'Paused');
    const { id } = await world.watchOf(other);
    await until(async () => (await world.store.schedules.get(id))?.nextAt === null);
    Object.assign(served, { text: 'Two', tag: '"2"' });
    await person.sees('+ Two');
    await served.answered304();
    await other.ask('/resume', '+ Two');
    await person.ask('/selector h1', '│ Top');
    await world.person().ask(served.page.url, '│ Two');
  });

  it('leave the stored baseline alone while only scripts differ, and renew it daily', async (test) => {
    const { world, site, person } = await start(test);
    let word = 'One';
    const page = site.page((_, response) =>
      response.end(`<script>t=${Math.random()}</script><p>${word}</p>${PROSE}`),
    );
    await person.watch(page.url);
    await world.delivered(person);
    const { id } = await world.watchOf(person);
    const version = async () => (await world.store.states.get(id))!.version;
    await until(async () => (await world.store.schedules.get(id))?.known);
    const before = await version();
    await page.checked(12);
    expect(await version()).toBe(before);
    world.jump(DAY / 2);
    await page.checked();
    await person.ask('/w1', 'Last check: just now');
    world.jump(DAY);
    await until(async () => (await version()) > before);
    word = 'Two';
    await person.sees('+ Two');
  });
});
