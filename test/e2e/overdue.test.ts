import { expect, it } from 'vitest';
import { Leases } from '../../bot/leases.js';
import { plainText } from '../../bot/render/rich.js';
import { overdueNotifier } from '../../bot/watches/overdue.js';
import { Registry } from '../../bot/watches/registry.js';
import { parseSettings } from '../../common/infra/settings/settings.js';
import { starter } from '../support/start-world.js';
import { until } from '../support/wait.js';

const MINUTE = 60_000;

it('a chat is told once that its checks are not happening, and the card says so', async (test) => {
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
  const round = overdueNotifier(parts as never);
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
