import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { seeded } from '../support/random.js';
import { MONGOD, RABBITMQ } from '../support/servers.js';
import { scratchFolder, until } from '../support/wait.js';
import { shuffledMishaps, wipeQueues } from './faults.js';
import { Pages } from './pages.js';
import { Stage, type Mode } from './stage.js';
import { tally } from './tally.js';

const { values: options } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    mode: { type: 'string' },
    short: { type: 'boolean', default: false },
    'without-sweep': { type: 'boolean', default: false },
  },
});
const size = options.short
  ? { watches: 20, versions: 15, rounds: 1 }
  : { watches: 200, versions: 15, rounds: 2 };
const PATIENCE_MS = 5 * 60_000;

/** The last changes are owed with nothing left that remembers them but the outboxes. */
async function finale(stage: Stage, pages: Pages) {
  stage.telegram.faults = [
    (method) => method === 'sendMessage' && { code: 500, description: 'Down' },
  ];
  pages.ceiling = size.versions;
  await until(() => pages.floor === size.versions, 'the last versions to be read', PATIENCE_MS);
  await stage.kill(stage.botName);
  await sleep(1000);
  if (stage.mode === 'cluster') await wipeQueues(stage);
  stage.telegram.faults = [];
  stage.launch(stage.botName);
}

async function play(stage: Stage, pages: Pages) {
  const random = seeded(Number(options.seed));
  const mishaps = Array.from({ length: size.rounds }, () => shuffledMishaps(stage, random)).flat();
  const startedAt = Date.now();
  for (const [n, { name, happen }] of mishaps.entries()) {
    // Changes are let out in step with the faults, and no fault strikes an idle system.
    const before = pages.made;
    pages.ceiling = Math.ceil(((n + 1) / mishaps.length) * (size.versions - 1));
    await until(
      () => pages.made > before || pages.made === pages.ceiling * size.watches,
      'a change',
      PATIENCE_MS,
    );
    await sleep(500 + random() * 2000);
    console.log(`${Math.round((Date.now() - startedAt) / 1000)} s, ${pages.made} changes: ${name}`);
    await happen();
  }
  await until(() => pages.floor === size.versions - 1, 'the system to heal', PATIENCE_MS);
  await finale(stage, pages);

  // An outbox is swept at least once a minute, so what has not come after two never will.
  await until(() => tally(stage, pages.versions).lost === 0, 'every alert', 120_000).catch(
    () => undefined,
  );
  const isEmptied = async () => (await stage.store.states.count({ sweepAt: { gte: 0 } })) === 0;
  if (!options['without-sweep']) await until(isEmptied, 'the outboxes to empty', PATIENCE_MS);
}

async function run(mode: Mode) {
  console.log(`\n${mode}: ${size.watches} watches, seed ${options.seed}`);
  const stage = new Stage(mode);
  await stage.start(options['without-sweep']);
  const pages = new Pages(stage);
  try {
    await pages.addWatches(size.watches);
    await Promise.race([pages.keepChanging(), play(stage, pages)]);
    const result = { ...tally(stage, pages.versions), crashes: stage.crashes };
    console.log(result);
    const { lost, doubled, outOfOrder, falseAlerts, crashes } = result;
    return lost + doubled.untraced + outOfOrder + falseAlerts + crashes.length === 0;
  } catch (error) {
    for (const [name, program] of stage.programs)
      console.error(`--- ${name}\n${program.output.slice(-2000)}`);
    console.error(...stage.crashes);
    throw error;
  } finally {
    pages.stop();
    await stage.stop();
  }
}

const modes = (['single', 'cluster'] as const).filter((mode) => (options.mode ?? mode) === mode);
if (modes.length === 0) throw new Error('--mode is single or cluster.');
if (modes.includes('cluster') && !(RABBITMQ && MONGOD)) {
  throw new Error(
    'The cluster run starts its own RabbitMQ and MongoDB. .ci/install-servers gets both.',
  );
}
// Exiting, unlike being killed, ends the servers that were started.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));
const scratch = (process.env.PAGEBELL_SCRATCH = scratchFolder());
let isGood = true;
for (const mode of modes) isGood = (await run(mode)) && isGood;
rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
console.log(isGood ? '\nNothing was lost, and every double is traced.' : '\nA promise was broken.');
process.exit(isGood ? 0 : 1);
