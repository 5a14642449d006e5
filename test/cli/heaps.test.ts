import { readFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { Program, quickSettings } from '../support/program.js';
import { TelegramDouble } from '../support/telegram.js';

it.runIf(process.platform === 'linux').each([
  [undefined, true],
  ['--max-semi-space-size=16', false],
])('restarts with small heaps unless they are sized: %s', async (NODE_OPTIONS, isRestarted) => {
  const telegram = await TelegramDouble.start();
  onTestFinished(() => telegram.stop());
  const program = new Program([], { ...quickSettings(telegram), NODE_OPTIONS });
  await program.prints('"started"');
  const proc = (file: string) => readFileSync(`/proc/${program.child.pid}/${file}`, 'utf8');
  expect(proc('cmdline').includes('--max-semi-space-size=8')).toBe(isRestarted);
  expect(proc('environ').includes('MALLOC_ARENA_MAX=1')).toBe(isRestarted);
  expect(await program.stop()).toBe(0);
});
