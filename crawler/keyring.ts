import { generateKeyPair, privateDecrypt, randomUUID } from 'node:crypto';
import { promisify } from 'node:util';
import type { Credentials } from '../common/domain/reading/request.js';
import { MINUTE } from '../common/domain/time/duration.js';
import { keyGrants, keyRequests } from '../common/infra/bus/topology.js';
import type { Dependencies } from '../common/infra/runtime/service.js';
import { isSealedWith, unsealCredentials } from '../common/infra/secrets/seal.js';

const TRIES = 8;
const TRY_MS = 500;

/** Decrypts users' headers. The key is requested from the bot and kept only in memory. */
export class Keyring {
  private key?: Buffer;
  private pendingRequest?: Promise<void>;
  private receivedAt = -Infinity;

  constructor(private readonly deps: Pick<Dependencies, 'bus' | 'clock'>) {}

  async open(sealed: string): Promise<Credentials | undefined> {
    const fits = this.key !== undefined && isSealedWith(this.key, sealed);
    // Headers encrypted with a lost key never match, so wait a minute before asking again.
    if (!fits && this.deps.clock.now() - this.receivedAt > MINUTE) {
      await (this.pendingRequest ??= this.requestKey().finally(
        () => (this.pendingRequest = undefined),
      ));
    }
    return this.key && unsealCredentials(this.key, sealed);
  }

  private async requestKey(): Promise<void> {
    const { bus, clock } = this.deps;
    if ((await bus.consumers(keyRequests)) === 0) return;
    const pair = await promisify(generateKeyPair)('rsa', { modulusLength: 3072 });
    const publicKey = pair.publicKey.export({ type: 'spki', format: 'pem' }).toString();
    const crawlerId = randomUUID();

    const granted = new AbortController();
    const grants = bus.consume(keyGrants(crawlerId), 1, ({ wrapped }) => {
      this.key = privateDecrypt(pair.privateKey, Buffer.from(wrapped, 'base64'));
      this.receivedAt = clock.now();
      return Promise.resolve(granted.abort());
    });
    // Retry, because the first reply can arrive before our queue exists.
    for (let tries = 0; tries < TRIES && !granted.signal.aborted; tries++) {
      await bus.publish(keyRequests, { crawlerId, publicKey });
      await clock.sleep(TRY_MS, granted.signal);
    }
    await grants.stop();
  }
}
