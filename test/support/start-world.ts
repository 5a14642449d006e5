import { describe, type TestContext } from 'vitest';
import { amqpUrl, mongoUrl, namespace } from './namespace.js';
import { World } from './world.js';

type Start = ReturnType<typeof starter>;

/** Starts a world that ends with the test. */
export function starter(inCluster: boolean) {
  return async ({ onTestFinished }: TestContext, env: Record<string, string> = {}) => {
    const space = inCluster ? namespace() : undefined;
    const world = await World.start({ DEFAULT_INTERVAL: '100ms', ...space?.env, ...env });
    onTestFinished(async () => {
      await world.stop();
      await space?.remove();
    });
    return { world, site: world.site, person: world.person() };
  };
}

export function inBothModes(name: string, tests: (start: Start) => void) {
  describe.concurrent(`${name}, in one process`, () => tests(starter(false)));
  describe
    .skipIf(!amqpUrl || !mongoUrl)
    .concurrent(`${name}, on RabbitMQ and MongoDB`, () => tests(starter(true)));
}
