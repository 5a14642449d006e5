import { expect, it } from 'vitest';
import type { Handler } from '../support/site.js';
import { inBothModes } from '../support/start-world.js';
import { until } from '../support/wait.js';

const DAY = 86_400_000;
const redirectTo =
  (location: string): Handler =>
  (_, response) =>
    response.writeHead(302, { location }).end();
const refuseFor =
  (seconds: number): Handler =>
  (_, response) =>
    response.writeHead(429, { 'retry-after': seconds }).end();

inBothModes('one chat and another', (start) => {
  it('keeps a wait of a day to the page that was redirected to it, and tells its watchers', async (test) => {
    const { world, site, person } = await start(test);
    const [target, neighbour] = [await world.anotherSite(), world.person()];
    const [onFirst, onTarget] = [site.page('<p>First</p>'), target.page('<p>Target</p>')];
    const refusing = target.page('<p>Open</p>');
    const link = site.page(redirectTo(refusing.url));
    await person.watch(link.url);
    for (const { url } of [onFirst, onTarget]) await neighbour.watch(url);

    refusing.content = refuseFor(DAY / 1000);
    await person.sees(/is failing[^]*\(429\)[^]*stay away for another (1 day|24 hours)/);
    const { id } = await world.watchOf(person);
    await until(async () => (await world.store.schedules.get(id))?.restUntil);
    const requests = link.hits.length;
    await Promise.all([onFirst.checked(2), onTarget.checked(1)]);
    await person.ask('/check', 'stay away for another');
    await world.person().ask(link.url, 'stay away for another');
    expect(link.hits).toHaveLength(requests);
    expect(neighbour.messages).toHaveLength(2);

    const { page } = (await world.store.schedules.get(id))!;
    await until(async () =>
      (await world.store.schedules.find({ where: { page } })).every(({ claim }) => !claim),
    );
    refusing.content = '<p>Open</p>';
    world.jump(DAY + 60_000);
    await person.sees('is back');
  });

  it('pauses the host that answered 429 for minutes, and not the one that redirected', async (test) => {
    const { world, site, person } = await start(test);
    const target = await world.anotherSite();
    const link = site.page(redirectTo(target.page(refuseFor(240)).url));
    await person.ask(link.url, '(429)');
    const hostOf = ({ origin }: typeof site) => world.store.hosts.get(new URL(origin).host);
    await until(async () => (await hostOf(target))?.restUntil);

    const onFirst = site.page('<p>First</p>');
    await world.person().watch(onFirst.url);
    await onFirst.checked(5);
    await person.ask('/check', 'stay away for another');
    expect(target.requests).toHaveLength(1);
    expect(await hostOf(site)).toMatchObject({ restUntil: 0, learnedGapMs: 0 });
  });

  it("checks one chat's page while another chat's sites hold all the lanes that it may have", async (test) => {
    const { world, site, person } = await start(test, { CRAWLER_LANES: '8' });
    const slow = await world.anotherSite();
    const pages = Array.from({ length: 20 }, () => slow.page('<p>Quick for now</p>'));
    person.send(pages.map(({ url }) => url).join('\n'));
    await until(() => pages.every(({ hits }) => hits.length > 1));
    const held = new Set<object>();
    for (const page of pages) page.content = (_, response) => held.add(response);
    await until(() => held.size >= 8);

    const [neighbour, page] = [world.person(), site.page('<p>Before</p>')];
    await neighbour.watch(page.url);
    page.content = '<p>After</p>';
    await neighbour.sees('+ After');
    expect(held.size).toBe(8);
  });
});
