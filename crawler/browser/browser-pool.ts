import type { BrowserContext, BrowserContextOptions } from 'playwright-core';
import { LIMITS } from '../../common/domain/limits.js';
import { FailureError } from '../../common/domain/reading/failure.js';
import { MINUTE } from '../../common/domain/time/duration.js';
import { unlessAborted, withTimeout } from '../../common/infra/runtime/deadline.js';
import type { Logger } from '../../common/infra/runtime/logger.js';
import { Chromium } from './chromium.js';

const MAX_JOBS = 100;
/** A browser that uses more than this with no page open is leaking, and is replaced. */
const MAX_IDLE_MIB = LIMITS.browserMemoryMib / 3;
/** On a busy machine, a healthy Chromium can be silent for many seconds. */
const RESPONSE_MS = 20_000;
const CLEAN_UP_MS = 5000;
const POLL_MS = 500;
const IDLE_MS = 2 * MINUTE;

interface Instance {
  chromium: Promise<Chromium>;
  jobs: number;
  running: number;
}

/** Gives each job a fresh context in a shared Chromium, which is replaced when it hangs or grows. */
export class BrowserPool {
  private current?: Instance;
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
    const instance = (this.current ??= {
      chromium: Chromium.start(this.path, this.log),
      jobs: 0,
      running: 0,
    });
    instance.running++;
    let context: Promise<BrowserContext> | undefined;
    try {
      const chromium = await unlessAborted(instance.chromium, signal);
      context = chromium.browser.newContext(options);
      return await this.monitor(chromium, unlessAborted(context.then(work), signal));
    } finally {
      await this.release(instance, context);
    }
  }

  async close(): Promise<void> {
    clearTimeout(this.idle);
    const instance = this.current;
    this.current = undefined;
    await this.end(instance);
  }

  /** Aborts the job if the browser exceeds its memory limit or stops responding. */
  private async monitor<T>(chromium: Chromium, job: Promise<T>): Promise<T> {
    const controller = new AbortController();
    const timer = setInterval(() => {
      withTimeout(RESPONSE_MS, chromium.memoryMib()).then(
        (mib) =>
          mib > LIMITS.browserMemoryMib &&
          controller.abort(new FailureError('too-heavy-to-render')),
        () => controller.abort(new Error('Chromium has stopped answering')),
      );
    }, POLL_MS);
    return unlessAborted(job, controller.signal).finally(() => clearInterval(timer));
  }

  private async release(instance: Instance, context?: Promise<BrowserContext>): Promise<void> {
    const cleanUp = async (): Promise<boolean> => {
      await (await context)?.close();
      const mib = await (await instance.chromium).memoryMib();
      return mib < (instance.running > 1 ? LIMITS.browserMemoryMib : MAX_IDLE_MIB);
    };
    const isHealthy = await withTimeout(CLEAN_UP_MS, cleanUp()).catch(() => false);
    instance.running--;
    if ((!isHealthy || ++instance.jobs >= MAX_JOBS) && this.current === instance)
      this.current = undefined;

    if (instance.running > 0) return;
    if (this.current === instance) this.idle = setTimeout(() => void this.close(), IDLE_MS).unref();
    else await this.end(instance);
  }

  private async end(instance: Instance | undefined): Promise<void> {
    await instance?.chromium
      .then((chromium) => chromium.end())
      .catch((err: unknown) => this.log.error({ err }, 'Chromium could not be started or ended'));
  }
}
