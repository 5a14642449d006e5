import type { BrowserContext, BrowserContextOptions } from 'playwright-core';
import { LIMITS } from '../../common/domain/limits.js';
import { FailureError } from '../../common/domain/reading/failure.js';
import { MINUTE } from '../../common/domain/time/duration.js';
import { unlessAborted, withDeadline } from '../../common/infra/runtime/deadline.js';
import type { Logger } from '../../common/infra/runtime/logger.js';
import { Chromium } from './chromium.js';

const MAX_JOBS = 100;
/** A browser that holds more than this with no page open has grown. */
const GROWN_MIB = LIMITS.browserMemoryMib / 3;
const ANSWER_MS = 5000;
const WATCH_MS = 500;
const IDLE_MS = 2 * MINUTE;

interface Lease {
  chromium: Promise<Chromium>;
  jobs: number;
  inHand: number;
}

const inTime = <T>(work: Promise<T>): Promise<T> =>
  withDeadline(ANSWER_MS, undefined, (signal) => unlessAborted(work, signal));

/** Gives each job a fresh context in a shared Chromium, which is replaced when it hangs or grows. */
export class BrowserPool {
  private current?: Lease;
  private idle?: NodeJS.Timeout;

  constructor(
    private readonly path: string,
    private readonly log: Logger,
  ) {}

  async use<T>(
    options: BrowserContextOptions,
    signal: AbortSignal,
    work: (context: BrowserContext) => Promise<T>,
  ): Promise<T> {
    clearTimeout(this.idle);
    const lease = (this.current ??= {
      chromium: Chromium.start(this.path, this.log),
      jobs: 0,
      inHand: 0,
    });
    lease.inHand++;
    let context: Promise<BrowserContext> | undefined;
    try {
      const chromium = await unlessAborted(lease.chromium, signal);
      context = chromium.browser.newContext(options);
      return await this.watched(chromium, unlessAborted(context.then(work), signal));
    } finally {
      await this.release(lease, context);
    }
  }

  async close(): Promise<void> {
    clearTimeout(this.idle);
    const lease = this.current;
    this.current = undefined;
    await this.end(lease);
  }

  /** Ends a job whose page takes all the memory, or whose browser has stopped answering. */
  private async watched<T>(chromium: Chromium, job: Promise<T>): Promise<T> {
    const alarm = new AbortController();
    const timer = setInterval(() => {
      inTime(chromium.memoryMib()).then(
        (mib) =>
          mib > LIMITS.browserMemoryMib && alarm.abort(new FailureError('too-heavy-to-render')),
        () => alarm.abort(new FailureError('browser-failed')),
      );
    }, WATCH_MS);
    return unlessAborted(job, alarm.signal).finally(() => clearInterval(timer));
  }

  private async release(lease: Lease, context?: Promise<BrowserContext>): Promise<void> {
    const tidy = async (): Promise<boolean> => {
      await (await context)?.close();
      const mib = await (await lease.chromium).memoryMib();
      return mib < (lease.inHand > 1 ? LIMITS.browserMemoryMib : GROWN_MIB);
    };
    const isSound = await inTime(tidy()).catch(() => false);
    lease.inHand--;
    if ((!isSound || ++lease.jobs >= MAX_JOBS) && this.current === lease) this.current = undefined;

    if (lease.inHand > 0) return;
    if (this.current === lease) this.idle = setTimeout(() => void this.close(), IDLE_MS).unref();
    else await this.end(lease);
  }

  private async end(lease: Lease | undefined): Promise<void> {
    await lease?.chromium
      .then((chromium) => chromium.end())
      .catch((err: unknown) => this.log.error({ err }, 'Chromium could not be started or ended'));
  }
}
