import { SECOND } from '../common/domain/time/duration.js';
import type { Bus } from '../common/infra/bus/bus.js';
import type { Crawl } from '../common/infra/bus/messages.js';
import { crawl, type Queue, type Route } from '../common/infra/bus/topology.js';
import { waitAtMost, withTimeout } from '../common/infra/runtime/deadline.js';
import type { Dependencies } from '../common/infra/runtime/service.js';

/** Longer than a crawler's restart, or a reconnect. */
const DOWN_AFTER_MS = 10 * SECOND;
const ANSWER_MS = 3 * SECOND;
const NOBODY = { depth: 0, consumers: 0 };

/** A region's queues. Its broker may be far away or gone, so nothing here waits long for it. */
export class Region {
  /** While it is `unsure`, checks wait. While it is `down`, they fail without a request. */
  status: 'up' | 'unsure' | 'down' = 'unsure';
  private missingSince?: number;

  constructor(
    readonly name: string,
    readonly bus: Bus,
    private readonly deps: Pick<Dependencies, 'clock' | 'log'>,
  ) {}

  async updateStatus(): Promise<void> {
    const { clock, log } = this.deps;
    const { consumers } = await this.inspect(crawl);
    const [now, before] = [clock.now(), this.status];
    this.missingSince = consumers > 0 ? undefined : (this.missingSince ?? now);
    if (this.missingSince === undefined) this.status = 'up';
    else this.status = now - this.missingSince < DOWN_AFTER_MS ? 'unsure' : 'down';
    if (this.status === before || this.status === 'unsure') return;
    log[this.status === 'up' ? 'info' : 'error']({ region: this.name }, `region is ${this.status}`);
  }

  async inspect(queue: Queue): ReturnType<Bus['inspect']> {
    if (!this.bus.isConnected()) return NOBODY;
    return withTimeout(ANSWER_MS, this.bus.inspect(queue)).catch(() => NOBODY);
  }

  /** After the wait, the job is still sent once the broker answers. If it never is, its claim expires. */
  publish(route: Route<Crawl>, job: Crawl): Promise<void> {
    return waitAtMost(ANSWER_MS, this.bus.publish(route, job));
  }
}
