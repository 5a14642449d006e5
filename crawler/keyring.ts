import { generateKeyPair, privateDecrypt, randomUUID } from 'node:crypto';
import { promisify } from 'node:util';
import { LRUCache } from 'lru-cache';
import type { Credentials } from '../common/domain/reading/request.js';
import { MINUTE, SECOND } from '../common/domain/time/duration.js';
import { keyGrants, keyRequests } from '../common/infra/bus/topology.js';
import type { Dependencies } from '../common/infra/runtime/service.js';
import { isSealedWith, unsealCredentials } from '../common/infra/secrets/seal.js';
import { openSession, sealSession, type Session } from './session.js';

const TRIES = 8;
const TRY_MS = 500;
const ANSWER_LANES = 4;
/** A check that is given back is due again at once, so without a pause it would spin. */
const NO_BOT_MS = SECOND;

/** What the bot said of one sealed value. */
interface Answer {
  at: number;
  /** The same headers under the crawlers' key, if format 2 sealed them or this is a region. */
  resealed: string | undefined;
}

/** Decrypts users' credentials and sessions. The key is requested from the bot and kept only in memory. */
export class Keyring {
  private key?: Buffer;
  private publicKey?: Promise<string>;
  private readonly crawlerId = randomUUID();
  private readonly waiting = new Map<string, { sealed: string; granted: AbortController }>();
  private readonly answers = new LRUCache<string, Answer>({ max: 10_000 });

  constructor(private readonly deps: Pick<Dependencies, 'bus' | 'clock'>) {}

  /**
   * `locked` means that the bot cannot open these headers either, or refuses to. `no-answer` says nothing about
   * them, so the check should be tried again.
   */
  async open(sealed: string, watchId?: string): Promise<Credentials | 'locked' | 'no-answer'> {
    const opened = this.unseal(sealed);
    if (opened) return opened;
    // Headers encrypted with a lost key never open, so wait a minute before asking again.
    const answeredAt = this.answers.get(sealed)?.at ?? -Infinity;
    if (this.deps.clock.now() - answeredAt <= MINUTE) return 'locked';
    const isAnswered = await this.askBot(sealed, watchId);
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

  private async askBot(sealed: string, watchId: string | undefined): Promise<boolean> {
    const { bus, clock } = this.deps;
    if ((await bus.consumers(keyRequests)) === 0) {
      await clock.sleep(NO_BOT_MS);
      return false;
    }
    const publicKey = await (this.publicKey ??= this.listen());
    const request = {
      crawlerId: this.crawlerId,
      requestId: randomUUID(),
      publicKey,
      sealed,
      watchId,
    };

    const granted = new AbortController();
    this.waiting.set(request.requestId, { sealed, granted });
    try {
      // Retry, because the first reply can arrive before our queue exists.
      for (let tries = 0; tries < TRIES && !granted.signal.aborted; tries++) {
        await bus.publish(keyRequests, request);
        await clock.sleep(TRY_MS, granted.signal);
      }
    } finally {
      this.waiting.delete(request.requestId);
    }
    return granted.signal.aborted;
  }

  /**
   * Consumes the bot's answers until the bus closes, and resolves to our public key. A region asks
   * once for each watch, and declaring a queue each time would be slow.
   */
  private async listen(): Promise<string> {
    const { bus, clock } = this.deps;
    const pair = await promisify(generateKeyPair)('rsa', { modulusLength: 3072 });
    bus.consume(keyGrants(this.crawlerId), ANSWER_LANES, (grant) => {
      const { wrapped, resealed, requestId = '', isRefused } = grant;
      const hasKey = this.key && resealed && isSealedWith(this.key, resealed);
      if (!hasKey) this.key = privateDecrypt(pair.privateKey, Buffer.from(wrapped, 'base64'));
      const asked = this.waiting.get(requestId);
      // A refusal is not remembered, because the watch may be moved back here at any moment.
      if (asked && !isRefused) this.answers.set(asked.sealed, { at: clock.now(), resealed });
      return Promise.resolve(asked?.granted.abort());
    });
    return pair.publicKey.export({ type: 'spki', format: 'pem' });
  }
}
