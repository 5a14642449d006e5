import { rmSync } from 'node:fs';
import type { TestProject } from 'vitest/node';
import { findChromium } from '../../crawler/browser/find-chromium.js';
import { makeRoot } from './certificates.js';
import { Mongo, MONGOD, Rabbit, RABBITMQ } from './servers.js';
import { scratchFolder } from './wait.js';

declare module 'vitest' {
  interface ProvidedContext {
    amqpUrl: string | undefined;
    mongoUrl: string | undefined;
  }
}

/** Uses the servers that the environment names, or starts the ones that are installed. */
export default async function setup(project: TestProject) {
  const { env } = process;
  const scratch = (env.PAGEBELL_SCRATCH = scratchFolder());
  env.NODE_EXTRA_CA_CERTS = makeRoot(scratch);
  const named = {
    amqp: env.TEST_AMQP_URL || env.AMQP_URL,
    mongo: env.TEST_MONGODB_URL || env.MONGODB_URL,
  };

  const missing = [
    !named.amqp &&
      !RABBITMQ &&
      'the RabbitMQ bus suite and the cluster suites: there is no RabbitMQ (install it, or set TEST_AMQP_URL)',
    !RABBITMQ && 'the suite that restarts and blocks a broker: rabbitmq-server is not installed',
    !named.mongo &&
      !MONGOD &&
      'the MongoDB store suite and the cluster suites: there is no MongoDB (put mongod on the PATH, or set TEST_MONGODB_URL)',
    !findChromium(env.CHROMIUM_PATH) &&
      'the browser suites: there is no Chromium (install it, or set CHROMIUM_PATH)',
  ].filter(Boolean);
  const rule = '!'.repeat(80);
  const notice = [
    '',
    rule,
    ...missing.map((what) => `SKIPPED: ${what}`),
    'On Debian 12, .ci/install-servers gets all that is missing.',
    rule,
    '',
  ].join('\n');
  if (missing.length > 0 && env.REQUIRE_SERVERS)
    throw new Error(`REQUIRE_SERVERS is set.${notice}`);
  if (missing.length > 0) console.warn(notice);

  const [rabbit, mongo] = await Promise.all([
    !named.amqp && RABBITMQ ? Rabbit.start() : undefined,
    !named.mongo && MONGOD ? Mongo.start() : undefined,
  ]);
  project.provide('amqpUrl', named.amqp || rabbit?.url);
  project.provide('mongoUrl', named.mongo || mongo?.url);

  return async () => {
    await Promise.all([rabbit?.remove(), mongo?.kill()]);
    rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
    if (missing.length > 0) console.warn(notice);
  };
}
