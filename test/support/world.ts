import { SERVICE_NAMES, type ServiceName } from '../../cli/service-names.js';
import { startSystem, type System } from '../../cli/system.js';
import { systemClock } from '../../common/infra/runtime/clock.js';
import { createLogger } from '../../common/infra/runtime/logger.js';
import { parseSettings, secretsOf } from '../../common/infra/settings/settings.js';
import type { Store } from '../../common/infra/store/store.js';
import { Person } from './person.js';
import { quickSettings } from './program.js';
import { Site } from './site.js';
import { TelegramDouble } from './telegram.js';
import { until } from './wait.js';

export const quietLog = createLogger('silent', []);

/** Telegram's rate limits are off. They are tested on the pacer alone. */
const UNPACED = { chat: [], group: [], overall: [] };

/** The whole product inside the test's process, with a clock that can jump. */
export class World {
  telegram!: TelegramDouble;
  site!: Site;
  store!: Store;
  env!: Record<string, string>;
  readonly logs: string[] = [];
  private readonly fatalErrors: unknown[] = [];
  private aheadMs = 0;
  private system?: System;
  private readonly sites: Site[] = [];
  readonly clock = { ...systemClock, now: () => Date.now() + this.aheadMs };

  static async start(env: Record<string, string> = {}) {
    const world = new World();
    world.telegram = await TelegramDouble.start();
    world.site = await world.anotherSite();
    world.env = { ...quickSettings(world.telegram), ...env };
    await world.resume();
    return world;
  }

  person = () => new Person(this.telegram);

  async anotherSite(port?: number) {
    const site = await Site.start(port);
    this.sites.push(site);
    return site;
  }

  jump(ms: number) {
    this.aheadMs += ms;
  }

  async watchOf({ chatId }: Person, number = 1) {
    return (await this.store.watches.find({ where: { chatId, number } }))[0]!;
  }

  /** Waits until this chat has no pending alerts. */
  async delivered({ chatId }: Person) {
    const ids = (await this.store.watches.find({ where: { chatId } })).map(({ id }) => id);
    const pending = { id: { in: ids }, sweepAt: { gte: 0 } };
    await until(
      async () => (await this.store.states.count(pending)) === 0,
      'the outboxes to empty',
    );
  }

  /** Waits until the first watch has used up its quick retries, and its last check has ended. */
  async retriesUsed(person: Person) {
    const { id } = await this.watchOf(person);
    await until(async () => (await this.store.states.get(id))?.trouble?.count === 3);
    await until(async () => !(await this.store.schedules.get(id))?.claim);
  }

  /** Moves the clock on to the next time that it is this hour in UTC. */
  jumpTo(hour: number) {
    const day = 86_400_000;
    this.jump((hour * 3_600_000 - (this.clock.now() % day) + day) % day);
  }

  /** Waits until this many alerts of a chat are held. */
  async holding({ chatId }: Person, count: number) {
    await until(
      async () => (await this.store.deliveries.count({ chatId, via: 'telegram' })) === count,
      `${count} held alerts`,
    );
  }

  async resume(names: readonly ServiceName[] = SERVICE_NAMES) {
    const settings = parseSettings(this.env);
    const log = createLogger('info', secretsOf(settings), {
      write: (line) => this.logs.push(line),
    });
    const fail = (error: unknown) => void this.fatalErrors.push(error);
    this.system = await startSystem(names, {
      settings,
      log,
      clock: this.clock,
      rates: { reply: UNPACED, alert: UNPACED },
      fail,
    });
    this.store = await this.system.store();
  }

  async halt() {
    await this.system?.stop();
    this.system = undefined;
  }

  async stop() {
    for (const site of this.sites) site.stop();
    await this.halt();
    this.telegram.stop();
    if (this.fatalErrors.length > 0) throw new AggregateError(this.fatalErrors, 'A service failed');
  }
}
