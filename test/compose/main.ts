import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { scratchFolder } from '../support/wait.js';
import { cluster } from './cluster.js';
import { development } from './development.js';
import { startDoubles } from './doubles.js';
import { Engine, NoEngine } from './engine.js';
import { oneProcess } from './one-process.js';
import { Stack } from './stack.js';
import { provideImages } from './stand-ins.js';
import { step } from './step.js';

/** `.ci/run` treats this exit status as skipped, not failed. */
const SKIPPED = 77;

const folder = scratchFolder();
const cache = process.env.TEST_DOCKER_CACHE && resolve(process.env.TEST_DOCKER_CACHE);
if (cache) mkdirSync(cache, { recursive: true });
const engine = new Engine(folder, join(cache || folder, 'data'));
const stack = new Stack(engine, join(folder, 'tree'), join(folder, 'sockets'));

async function run() {
  await engine.start();
  const visitor = await startDoubles(join(folder, 'sockets'));
  const { node, servers } = await provideImages(engine, folder, cache);
  await Promise.all([
    step('the image of Node is there', () => node).then(() =>
      step('the Dockerfile builds', () => stack.compose('build', 'bot')),
    ),
    step('the images of the servers are there', () => servers),
  ]);
  for (const part of [cluster, oneProcess, development]) await part(stack, visitor);
}

/** The engine, and a debootstrap that was cut short, leave mounts behind. */
function removeFolder() {
  const mounts = readFileSync('/proc/self/mounts', 'utf8').split('\n');
  for (const point of mounts.map((line) => line.split(' ')[1]).reverse())
    if (point?.startsWith(`${folder}/`)) execFileSync('umount', ['--lazy', point]);
  execFileSync('rm', ['-rf', '--one-file-system', folder]);
}

const interrupted = new Promise((_, reject) => {
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => reject(new Error(signal)));
});

try {
  await Promise.race([run(), interrupted]);
} catch (error) {
  if (error instanceof NoEngine) {
    console.error(`No Docker engine can start here: ${error.message}`);
    process.exitCode = SKIPPED;
  } else {
    await stack.report().catch(() => undefined);
    console.error(error);
    process.exitCode = 1;
  }
}
await step('everything is removed', async () => {
  await engine.stop();
  removeFolder();
});
process.exit();
