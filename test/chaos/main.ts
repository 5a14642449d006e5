import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { seeded } from '../support/random.js';
import { MONGOD, RABBITMQ } from '../support/servers.js';
import { scratchFolder, until } from '../support/wait.js';
import { churnPlanners, shuffledFaults, wipeQueues } from './faults.js';
import { sampleGrowth } from './growth.js';
import { Pages } from './pages.js';
import { System, type Mode } from './system.js';
import { tally } from './tally.js';

const { values: options } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    mode: { type: 'string' },
    short: { type: 'boolean', default: false },
    long: { type: 'boolean', default: false },
    'without-sweep': { type: 'boolean', default: false },
  },
});
const size = options.short
  ? { watches: 20, versions: 15, rounds: { single: 1, cluster: 1 } }
  : options.long
    ? { watches: 400, versions: 38, rounds: { single: 7, cluster: 2 } }
    : { watches: 200, versions: 15, rounds: { single: 2, cluster: 2 } };
const TIMEOUT_MS = 5 * 60_000;

/**
 * Makes the last changes while Telegram is down, then kills the bot and wipes the queues, so that
 * the pending alerts exist only in the outboxes.
 */
async function recoverFromOutboxes(system: System, pages: Pages) {
  system.telegram.faults = [
    (method) => method === 'sendMessage' && { code: 500, description: 'Down' },
  ];
  pages.maxVersion = size.versions;
  await until(
    () => pages.lowestReadVersion === size.versions,
    'the last versions to be read',
    TIMEOUT_MS,
  );
  await system.kill(system.botName);
  await sleep(1000);
  if (system.mode === 'cluster') await wipeQueues(system);
  system.telegram.faults = [];
  system.launch(system.botName);
}

async function injectFaults(system: System, pages: Pages) {
  const random = seeded(Number(options.seed));
  // A restart would hide a leak, so the long run kills the bot only in its first round and at its end.
  const faults = Array.from({ length: size.rounds[system.mode] }, (_, round) =>
    shuffledFaults(system, random, !options.long || round === 0),
  ).flat();
  const ending = new AbortController();
  const churn = churnPlanners(system, seeded(Number(options.seed)), ending.signal);
  const growth = options.long && sampleGrowth(system, pages, ending.signal);
  const startedAt = Date.now();
  for (const [n, { name, inject }] of faults.entries()) {
    // The changes must keep up with the faults, or most would be made after the last.
    if (options.long)
      await until(
        () => pages.made >= (pages.maxVersion - 2) * size.watches,
        'the changes so far',
        TIMEOUT_MS,
      );
    // Release more changes before each fault, so that no fault hits an idle system.
    const before = pages.made;
    pages.maxVersion = Math.ceil(((n + 1) / faults.length) * (size.versions - 1));
    await until(
      () => pages.made > before || pages.made === pages.maxVersion * size.watches,
      'a change',
      TIMEOUT_MS,
    );
    await sleep(500 + random() * 2000);
    console.log(`${Math.round((Date.now() - startedAt) / 1000)} s, ${pages.made} changes: ${name}`);
    // Half of the held chats get their summaries during this fault, and half start to hold.
    pages.snooze((index) => (index + n) % 2 === 0);
    await inject();
  }
  pages.snooze(() => true);
  await until(
    () => pages.lowestReadVersion === size.versions - 1,
    'the system to heal',
    TIMEOUT_MS,
  );
  ending.abort();
  if (system.mode === 'cluster') console.log({ planners: await churn });
  if (growth) console.table(await growth);
  await recoverFromOutboxes(system, pages);
  pages.snooze(() => false);

  // The tally is not polled: it would block the doubles, whose silence makes the bot repeat alerts.
  const isEmptied = async () =>
    (await system.store.states.count({ sweepAt: { gte: 0 } })) === 0 &&
    (await system.store.deliveries.count({})) === 0;
  // Outboxes are swept at least once a minute, so without the sweep two minutes show what is lost.
  if (options['without-sweep']) await sleep(120_000);
  else await until(isEmptied, 'the outboxes and the queue to empty', TIMEOUT_MS);
  if (!options.long) return;
  // Alerts that wait for Telegram take room, so a leak shows best once none is left.
  const sizes = (await system.storeBytes()).map(([name, bytes]) => [
    name,
    Math.round(bytes / size.watches),
  ]);
  console.log('Bytes for each watch, with all delivered:', Object.fromEntries(sizes));
}

async function run(mode: Mode) {
  console.log(`\n${mode}: ${size.watches} watches, seed ${options.seed}`);
  const system = new System(mode);
  await system.start(options['without-sweep']);
  const pages = new Pages(system);
  try {
    await pages.addWatches(size.watches);
    await Promise.race([pages.keepChanging(), injectFaults(system, pages)]);
    const { counts, summaries, falseAlerts, unexplained, ...others } = tally(system, pages);
    console.table(counts);
    console.log({ summaries, ...others, falseAlerts, crashes: system.crashes });
    for (const { chatId, at, text } of unexplained) {
      console.log('Repeated for no known reason:', { chatId, at, text, kills: system.botKills });
      console.log(system.botLog.split('\n').filter((line) => line.includes(`"chatId":${chatId},`)));
    }
    const isKept = Object.values(counts).every(
      ({ lost, unexplained, outOfOrder }) => lost + unexplained + outOfOrder === 0,
    );
    // With no summary, nothing was ever held, and the count of held alerts would prove nothing.
    return (
      isKept &&
      summaries > 0 &&
      falseAlerts.length + others.unexplainedSummaries + system.crashes.length === 0
    );
  } catch (error) {
    for (const [name, program] of system.programs)
      console.error(`--- ${name}\n${program.output.slice(-2000)}`);
    console.error(...system.crashes);
    throw error;
  } finally {
    pages.stop();
    await system.stop();
  }
}

const modes = (['single', 'cluster'] as const).filter((mode) => (options.mode ?? mode) === mode);
if (modes.length === 0) throw new Error('--mode is single or cluster.');
if (modes.includes('cluster') && !(RABBITMQ && MONGOD)) {
  throw new Error(
    'The cluster run starts its own RabbitMQ and MongoDB. .ci/install-servers gets both.',
  );
}
// A normal exit also stops the servers that were started.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));
const scratch = (process.env.PAGEBELL_SCRATCH = scratchFolder());
let isGood = true;
for (const mode of modes) isGood = (await run(mode)) && isGood;
rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
console.log(
  isGood ? '\nNothing was lost, and every repeat is explained.' : '\nA promise was broken.',
);
process.exit(isGood ? 0 : 1);
