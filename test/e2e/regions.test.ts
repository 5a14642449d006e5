import { randomUUID } from 'node:crypto';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { connectBus } from '../../cli/connect.js';
import { succeeded } from '../../common/domain/reading/reading.js';
import type { Crawl } from '../../common/infra/bus/messages.js';
import { checked, compare, crawl, crawlNow } from '../../common/infra/bus/topology.js';
import { systemClock as clock } from '../../common/infra/runtime/clock.js';
import { parseSettings } from '../../common/infra/settings/settings.js';
import { CLAIM_MS } from '../../planner/schedule.js';
import { amqpUrl, mongoUrl, namespace } from '../support/namespace.js';
import type { Person } from '../support/person.js';
import { Program } from '../support/program.js';
import { Rabbit, RABBITMQ } from '../support/servers.js';
import { TcpProxy } from '../support/tcp-proxy.js';
import { until } from '../support/wait.js';
import { quietLog as log, World } from '../support/world.js';

describe.skipIf(!amqpUrl || !mongoUrl || !RABBITMQ)('a region on a broker of its own', () => {
  const space = namespace();
  let [rabbit, link, world] = [] as unknown as [Rabbit, TcpProxy, World];
  const envOf = (region: string) => ({
    AMQP_URL: rabbit.url,
    AMQP_PREFIX: space.prefix,
    CRAWLER_REGION: region,
    CRAWLER_LANES: '4',
    ALLOW_HOSTS: '127.0.0.1',
    HOST_DELAY: '0',
  });

  beforeAll(async () => {
    rabbit = await Rabbit.start();
    link = await TcpProxy.to(rabbit.url);
    world = await World.start({
      ...space.env,
      REGIONS: `home=${link.url},liar=${link.url}`,
      HOST_CONCURRENCY: '2',
    });
  });
  afterAll(async () => {
    await world.stop();
    link.stop();
    await Promise.all([rabbit.remove(), space.remove()]);
  });

  const scheduleOf = async (person: Person, number = 1) =>
    (await world.store.schedules.get((await world.watchOf(person, number)).id))!;

  it('checks its watches, loses nothing to an outage, and delays no others', async ({
    onTestFinished,
  }) => {
    const crawler = new Program(['crawler'], envOf('home'));
    onTestFinished(async () => void (await crawler.stop()));
    const [person, neighbour] = [world.person(), world.person()];
    let word = 'ant';
    const secret = world.site.page(({ headers }, response) =>
      response.end(`<p>${headers['x-key'] === 'sesame' ? word : 'Members only'}</p>`),
    );
    const [plain, direct] = [world.site.page('<p>One</p>'), world.site.page('<p>Near</p>')];
    await neighbour.watch(direct.url);
    await person.watch(plain.url);
    await person.watch(secret.url);
    await person.ask('/header X-Key: sesame', 'ant');
    await until(() => world.logs.some((line) => line.includes('region is up')));
    person.send('/via all home');
    await until(async () => {
      const both = [await scheduleOf(person, 1), await scheduleOf(person, 2)];
      return both.every(({ via, unchangedAt }) => via === 'home' && unchangedAt);
    });
    word = 'bee';
    await person.sees('+ bee');
    await crawler.prints('check crawled');

    await rabbit.kill();
    [word, plain.content, direct.content] = ['cat', '<p>Two</p>', '<p>Nearer</p>'];
    await neighbour.sees('+ Nearer');
    // Otherwise the checks that were in flight would take a minute to expire.
    world.jump(CLAIM_MS);
    await person.sees('My crawlers in the region home are offline.');
    // With this interval, only the region's return can make it due again.
    person.send('/every w1 1d');
    await until(async () => {
      const { awaitedRegion, nextAt } = await scheduleOf(person);
      return awaitedRegion && nextAt! > world.clock.now() + 120_000;
    });
    const requests = plain.hits.length;
    await direct.checked(3);
    expect(plain.hits).toHaveLength(requests);

    await rabbit.start();
    await until(
      () => person.count(/\+ cat|\+ Two/) === 2,
      () => person.transcript,
    );
    expect([person.count(/are offline/), person.count(/home is back/)]).toEqual([1, 1]);
    expect(neighbour.messages).toHaveLength(2);
  });

  it('takes from a region only the results of the jobs that it was given', async ({
    onTestFinished,
  }) => {
    const settings = parseSettings(envOf('liar'));
    const bus = await connectBus({ settings, clock, log }, async () => world.store);
    onTestFinished(() => bus.close());
    const jobs: Crawl[] = [];
    for (const queue of [crawl, crawlNow])
      bus.consume(queue, 1, async (job) => void jobs.push(job));
    await until(() => world.logs.some((line) => /"liar".*region is up/.test(line)));

    const [person, victim] = [world.person(), world.person()];
    await person.watch(world.site.page('<p>Mine</p>').url);
    const held: (() => void)[] = [];
    const page = world.site.page('<p>True</p>');
    await victim.watch(page.url);
    page.content = (_request, response) => held.push(() => response.end('<p>True</p>'));
    await until(() => held.length > 0);
    const theirs = await scheduleOf(victim);
    person.send('/via liar');
    const job = await until(() => jobs[0]);

    const own = job.parts[0]!.targets[0]!;
    const other = {
      watchId: theirs.id,
      revision: theirs.revision,
      order: theirs.order,
      look: theirs.look,
    };
    const host = `${theirs.host}@liar`;
    const reading = (text: string) => succeeded({ kind: 'html', title: '', text });
    const verdicts = [{ scheduleId: theirs.id, failures: 0, lookAnswered: 0 }];
    const refusal = { contact: 'slow-down' as const, retryAfterMs: 240_000, done: true, verdicts };
    for (const checkId of [theirs.claim!.checkId, job.checkId, randomUUID()]) {
      const targets = [other, { ...own, order: own.order + 1e9 }];
      await bus.publish(compare, { checkId, host, targets, result: reading('Forged') });
      await bus.publish(checked, {
        ends: [
          { checkId, ...refusal, host: theirs.host },
          { checkId, ...refusal, host, redirectHost: theirs.host },
          { checkId, ...refusal, host: 'made-up.test@liar' },
        ],
      });
    }
    await until(
      () => world.logs.filter((line) => /"liar".*result dropped/.test(line)).length >= 12,
    );
    await bus.publish(compare, {
      checkId: job.checkId,
      host,
      targets: [own],
      result: reading('Given'),
    });
    await person.sees('Given');

    expect((await scheduleOf(victim)).claim).toEqual(theirs.claim);
    expect(await world.store.hosts.get('made-up.test@liar')).toBeUndefined();
    page.content = '<p>Later</p>';
    held[0]!();
    await victim.sees('− True\n+ Later');
    expect(person.transcript + victim.transcript).not.toContain('Forged');
  });
});
