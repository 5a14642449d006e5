import { randomUUID } from 'node:crypto';
import { SECOND } from '../common/domain/time/duration.js';
import type { Dependencies } from '../common/infra/runtime/service.js';

/** If a replica dies, the others can take its leases after this long. */
const LEASE_MS = 30 * SECOND;
const RENEW_MS = 5 * SECOND;
const RETRY_MS = 100;

/** Named locks shared by the bot's replicas. A polling bot has no replicas, so it skips them. */
export class Leases {
  private readonly holder = randomUUID();

  constructor(
    private readonly deps: Pick<Dependencies, 'store' | 'clock' | 'settings'>,
    private readonly stopping: AbortSignal,
  ) {}

  /** Waits for the lease, then runs `work`. Resolves to undefined if the bot stops first. */
  async hold<T>(name: string, work: () => Promise<T>): Promise<T | undefined> {
    const { store, clock, settings } = this.deps;
    if (!settings.TELEGRAM_WEBHOOK_URL) return work();
    while (!(await this.take(name))) {
      await clock.sleep(RETRY_MS, this.stopping);
      if (this.stopping.aborted) return undefined;
    }
    let renewal: Promise<unknown> | undefined;
    const renewing = setInterval(
      () => void (renewal = this.take(name).catch(() => false)),
      RENEW_MS,
    );
    try {
      return await work();
    } finally {
      clearInterval(renewing);
      await renewal;
      await store.leases.removeWhere({ id: name, holder: this.holder });
    }
  }

  /** Removes expired leases that a dead replica left and nobody has taken since. */
  prune(): Promise<void> {
    return this.deps.store.leases.removeWhere({ until: { lte: this.deps.clock.now() - LEASE_MS } });
  }

  private async take(id: string): Promise<boolean> {
    const {
      holder,
      deps: { store, clock },
    } = this;
    const lease = await store.leases.modify(id, (held) =>
      held && held.holder !== holder && held.until > clock.now()
        ? undefined
        : { id, holder, until: clock.now() + LEASE_MS },
    );
    return lease?.holder === holder;
  }
}
