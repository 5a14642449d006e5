import {
  generateKeyPair,
  privateDecrypt,
  randomUUID,
  type KeyPairKeyObjectResult,
} from 'node:crypto';
import { promisify } from 'node:util';
import { LRUCache } from 'lru-cache';
import type { Credentials } from '../common/domain/reading/request.js';
import { MINUTE, SECOND } from '../common/domain/time/duration.js';
import { keyGrants, keyRequests } from '../common/infra/bus/topology.js';
import type { Dependencies } from '../common/infra/runtime/service.js';
import { unsealCredentials } from '../common/infra/secrets/seal.js';
import { openSession, sealSession, type Session } from './session.js';

const TRIES = 8;
const TRY_MS = 500;
/** A check that is given back is due again at once, so without a pause it would spin. */
const NO_BOT_MS = SECOND;

/** What the bot said of one sealed value. */
interface Answer {
  at: number;
  /** The same headers under the crawlers' key, if format 2 sealed them. */
  resealed: string | undefined;
}

/** Decrypts users' credentials and sessions. The key is requested from the bot and kept only in memory. */
export class Keyring {
  private key?: Buffer;
  private pair?: Promise<KeyPairKeyObjectResult>;
  private readonly answers = new LRUCache<string, Answer>({ max: 10_000 });

  constructor(private readonly deps: Pick<Dependencies, 'bus' | 'clock'>) {}

  /**
   * `locked` means that the bot cannot open these headers either. `no-answer` says nothing about
   * them, so the check should be tried again.
   */
  async open(sealed: string): Promise<Credentials | 'locked' | 'no-answer'> {
    const known = this.unseal(sealed);
    if (known) return known;
    // Headers encrypted with a lost key never open, so wait a minute before asking again.
    const answeredAt = this.answers.get(sealed)?.at ?? -Infinity;
    if (this.deps.clock.now() - answeredAt <= MINUTE) return 'locked';
    const isAnswered = await this.askBot(sealed);
    return this.unseal(sealed) ?? (isAnswered ? 'locked' : 'no-answer');
  }

  /** Call these only after `open` has given credentials. */
  openSession(credentials: Credentials, sealed: string | undefined): Session | undefined {
    return this.key && openSession(this.key, credentials, sealed);
  }

  sealSession(session: Session): string | undefined {
    return this.key && sealSession(this.key, session);
  }

  private unseal(sealed: string): Credentials | undefined {
    return this.key && unsealCredentials(this.key, this.answers.get(sealed)?.resealed ?? sealed);
  }

  private async askBot(sealed: string): Promise<boolean> {
    const { bus, clock } = this.deps;
    if ((await bus.consumers(keyRequests)) === 0) {
      await clock.sleep(NO_BOT_MS);
      return false;
    }
    const pair = await (this.pair ??= promisify(generateKeyPair)('rsa', { modulusLength: 3072 }));
    const publicKey = pair.publicKey.export({ type: 'spki', format: 'pem' }).toString();
    const crawlerId = randomUUID();

    const granted = new AbortController();
    const grants = bus.consume(keyGrants(crawlerId), 1, ({ wrapped, resealed }) => {
      this.key = privateDecrypt(pair.privateKey, Buffer.from(wrapped, 'base64'));
      this.answers.set(sealed, { at: clock.now(), resealed });
      return Promise.resolve(granted.abort());
    });
    try {
      // Retry, because the first reply can arrive before our queue exists.
      for (let tries = 0; tries < TRIES && !granted.signal.aborted; tries++) {
        await bus.publish(keyRequests, { crawlerId, publicKey, sealed });
        await clock.sleep(TRY_MS, granted.signal);
      }
    } finally {
      await grants.stop();
    }
    return granted.signal.aborted;
  }
}
