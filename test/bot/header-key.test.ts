import { generateKeyPairSync, privateDecrypt, randomBytes, randomUUID } from 'node:crypto';
import { expect, it, onTestFinished } from 'vitest';
import { sealHeaders } from '../../bot/secrets/headers.js';
import { serveKey } from '../../bot/secrets/key.js';
import { sealEndpoint } from '../../bot/webhook/endpoint.js';
import { keyGrants, keyRequests } from '../../common/infra/bus/topology.js';
import { systemClock } from '../../common/infra/runtime/clock.js';
import { seal, unseal } from '../../common/infra/secrets/seal.js';
import { Keyring } from '../../crawler/keyring.js';
import { inProcessBus } from '../support/buses.js';
import { until } from '../support/wait.js';

const key = randomBytes(32);
const credentials = {
  origin: 'https://a.test',
  headers: [['Cookie', 'a=1']] as [string, string][],
};

it('gives crawlers a key that opens neither the inbox nor a webhook', async () => {
  const { bus } = await inProcessBus();
  const pair = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const publicKey = pair.publicKey.export({ type: 'spki', format: 'pem' }).toString();
  const crawlerId = randomUUID();
  const grants: { wrapped: string; resealed?: string }[] = [];
  serveKey({ bus }, key);
  bus.consume(keyGrants(crawlerId), 1, async (grant) => void grants.push(grant));

  for (const sealed of [
    seal(key, JSON.stringify({ update_id: 1, message: { text: '/header Cookie: a=1' } })),
    sealEndpoint(key, { url: 'https://a.test/hook', secret: 'whsec_a' }),
  ]) {
    await bus.publish(keyRequests, { crawlerId, publicKey, sealed });
    const { wrapped, resealed } = await until(() => grants.shift());
    const crawlerKey = privateDecrypt(pair.privateKey, Buffer.from(wrapped, 'base64'));
    expect([unseal(crawlerKey, sealed), resealed]).toEqual([undefined, undefined]);
    expect(unseal(crawlerKey, sealHeaders(key, credentials))).toContain('a=1');
  }
});

it('distinguishes an unreachable bot from a lost key, and opens headers of format 2', async () => {
  const { bus } = await inProcessBus();
  const clock = {
    ...systemClock,
    sleep: (_: number, signal?: AbortSignal) => systemClock.sleep(50, signal),
  };
  const keyring = new Keyring({ bus, clock });
  const [old, recent] = [seal(key, JSON.stringify(credentials)), sealHeaders(key, credentials)];
  expect(await keyring.open(recent)).toBe('no-answer');
  const stalled = bus.consume(keyRequests, 1, async () => {});
  expect(await keyring.open(recent)).toBe('no-answer');
  await stalled.stop();

  const bot = serveKey({ bus }, key);
  onTestFinished(() => bot.stop());
  expect(await keyring.open(sealHeaders(randomBytes(32), credentials))).toBe('locked');
  expect(await keyring.open(old)).toEqual(credentials);
  await bot.stop();
  expect([await keyring.open(old), await keyring.open(recent)]).toEqual([credentials, credentials]);
});
