import { expect, it, type TestContext } from 'vitest';
import { Leases } from '../../bot/leases.js';
import { overdueMs } from '../../bot/render/health.js';
import { plainText } from '../../bot/render/rich.js';
import { overdueNotifier } from '../../bot/watches/overdue.js';
import { Registry } from '../../bot/watches/registry.js';
import { parseSettings } from '../../common/infra/settings/settings.js';
import { claimed, CLAIM_MS, released } from '../../planner/schedule.js';
import { starter } from '../support/start-world.js';
import { until } from '../support/wait.js';

const MINUTE = 60_000;

/** A chat with two watches, and only the bot running. */
async function withoutChecks(test: TestContext) {
  const { world, site, person } = await starter(false)(test, { DEFAULT_INTERVAL: '10m' });
  await person.watch(site.page('<p>One</p>').url);
  await person.watch(site.page('<p>Two</p>').url);
  await until(async () =>
    (await world.store.schedules.find({ where: {} })).every(({ claim }) => !claim),
  );
  await world.halt();
  await world.resume(['bot']);

  const { store, clock } = world;
  const sent: string[] = [];
  const parts = {
    store,
    clock,
    leases: new Leases({ store, clock, settings: parseSettings({}) }, new AbortController().signal),
    registry: new Registry({ store, clock, settings: parseSettings({}) }, () => undefined),
    sender: { send: async (_, { text }) => ({ ok: sent.push(plainText(text)) > 0 }) },
  };
  return { world, person, sent, round: overdueNotifier(parts as never) };
}

it('a chat is told once that its checks are not happening, and the card says so', async (test) => {
  const { world, person, sent, round } = await withoutChecks(test);
  // Just after a start, lateness is to be expected.
  world.jump(600 * MINUTE);
  await round();
  expect(sent).toEqual([]);
  for (let n = 0; n < 24; n++) {
    world.jump(20 * MINUTE);
    await round();
  }
  expect(sent).toEqual([expect.stringMatching(/^⏰ My check of .* is overdue by 1\d hours/)]);
  await person.ask('/w1', 'Its check is overdue');
});

it.for(['given back', 'lost'])(
  'checks that start and are always %s are overdue too',
  async (how, test) => {
    const { world, person, sent, round } = await withoutChecks(test);
    const { store, clock } = world;
    const { id } = await world.watchOf(person);
    await store.schedules.remove((await world.watchOf(person, 2)).id);
    for (let n = 0; n < 6; n++) {
      world.jump(10 * MINUTE + CLAIM_MS);
      await store.schedules.modify(id, (one) => {
        const started = claimed(one!, `check ${n}`, clock.now());
        return how === 'lost' ? started : released(started, undefined, clock.now(), []);
      });
      await round();
    }
    expect(sent).toEqual([expect.stringMatching(/^⏰ My check of .* is overdue by/)]);
    await person.ask('/w1', 'Its check is overdue');

    const verdict = { scheduleId: id, failures: 0, lookAnswered: 0 };
    const now = clock.now();
    const checked = await store.schedules.modify(id, (one) =>
      released(claimed(one!, 'last', now), verdict, now, []),
    );
    expect(overdueMs(checked!, now)).toBeUndefined();
  },
);
