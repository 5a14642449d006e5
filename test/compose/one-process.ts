import assert from 'node:assert/strict';
import { join } from 'node:path';
import type { Visitor } from './doubles.js';
import type { Stack } from './stack.js';
import { step } from './step.js';

export async function oneProcess(stack: Stack, visitor: Visitor) {
  const { engine } = stack;
  const user = visitor();
  const options = ['--network', stack.network, '--env-file', join(stack.tree, '.env')];
  const start = () => engine.docker('run', '-d', ...options, '-v', 'one:/data', 'pagebell:local');

  async function remove(id: string) {
    await engine.docker('stop', id);
    assert.equal((await engine.inspect([id]))[0].State.ExitCode, 0);
    await engine.docker('rm', id);
  }

  await step('the same image runs as one process, and its volume keeps the watch', async () => {
    await stack.compose('down');
    await stack.compose('up', '-d', 'doubles');
    const first = await start();
    await user.watch();
    await user.isAlerted();
    await remove(first);

    const second = await start();
    await user.ask('/list', 'Notices');
    await user.isAlerted();
    await remove(second);
  });
}
