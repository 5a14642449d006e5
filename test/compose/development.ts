import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort } from '../support/wait.js';
import type { Visitor } from './doubles.js';
import { eventually } from './engine.js';
import type { Stack } from './stack.js';
import { step } from './step.js';

/** It runs on the volumes of the earlier steps, where the broker has the default password. */
export async function development(stack: Stack, visitor: Visitor) {
  // These characters would break the broker's address if they went into it unescaped.
  const [password, port, user] = [`a/b?c#d@e%41 ${randomUUID()}`, await freePort(), visitor()];
  stack.addDevFile();

  await step('the dev file demands a password, and then comes up', async () => {
    await assert.rejects(stack.compose('config'), /needs a password of your own/);
    stack.configure({ RABBITMQ_PASSWORD: `'${password}'`, RABBITMQ_MANAGEMENT_PORT: port });
    await stack.compose('build', 'compiler');
    await stack.compose('up', '-d');
    await user.watch();
  });

  await step('the management page is on loopback only, behind that password', async () => {
    assert.deepEqual(await stack.published(), [{ HostIp: '127.0.0.1', HostPort: `${port}` }]);
    const statusFor = (login: string) =>
      fetch(`http://127.0.0.1:${port}/api/whoami`, {
        headers: { authorization: `Basic ${btoa(login)}` },
        signal: AbortSignal.timeout(30_000),
      }).then(({ status }) => status);
    const opens = async () => (await statusFor(`pagebell:${password}`).catch(() => 0)) === 200;
    await eventually(opens, 'the management page');
    assert.equal(await statusFor('pagebell:pagebell'), 401);
    assert.equal(await statusFor('guest:guest'), 401);
  });

  await step('a saved source is reloaded', async () => {
    const logs = async (service: string, text: string) => {
      const [{ Id }] = await stack.containers(service);
      const isLogged = async () => (await stack.engine.docker('logs', Id)).includes(text);
      await eventually(isLogged, `"${text}" in the log of the ${service}`);
    };
    await logs('compiler', 'Watching for file changes');
    appendFileSync(join(stack.tree, 'crawler/index.ts'), "console.log('freshly saved');\n");
    await logs('crawler', 'freshly saved');
    await user.isAlerted();
  });
}
