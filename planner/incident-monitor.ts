import { MINUTE, SECOND } from '../common/domain/time/duration.js';
import { confirmations, crawl, operatorAlerts } from '../common/infra/bus/topology.js';
import { withTimeout } from '../common/infra/runtime/deadline.js';
import type { Dependencies } from '../common/infra/runtime/service.js';
import type { Incident } from '../common/models/incident.js';

const ROUND_MS = 2 * SECOND;
/**
 * A problem must be gone this long before its incident closes. It is also longer than a crawler's
 * restart.
 */
const SETTLE_MS = MINUTE;
const [LATE_MS, VERY_LATE_MS] = [2 * MINUTE, 15 * MINUTE];

type Status = Pick<Incident, 'severity' | 'value'>;
const CLEAR: Status = { severity: 'info', value: 0 };
const criticalIf = (isOpen: boolean, value = 0): Status =>
  isOpen ? { severity: 'critical', value } : CLEAR;

/**
 * Opens and closes incidents. With several planners, the one whose write succeeds publishes the
 * event.
 */
export class IncidentMonitor {
  /**
   * The smallest lateness of any check this minute. Using the minimum ignores a backlog at a single
   * host.
   */
  private leastLateMs = Infinity;
  /** The same for the last full minute, or 0 if no check started in it. */
  lateMs = 0;
  private minuteFrom?: number;
  private readonly unchangedSince = new Map<Incident['id'], { isOpen: boolean; at: number }>();

  constructor(
    private readonly deps: Dependencies,
    private readonly othersLateMs: () => number[] = () => [],
  ) {}

  recordStart(lateMs: number): void {
    this.leastLateMs = Math.min(this.leastLateMs, lateMs);
  }

  /** Resolves to how long to sleep. */
  async run(): Promise<number> {
    const { bus, store } = this.deps;
    await this.updateLateness();
    await this.update('broker-alarm', criticalIf(bus.alarm() !== undefined), 0);
    if (!bus.isConnected() || bus.alarm() !== undefined) return ROUND_MS;

    const counting = Promise.all([bus.countParked(), bus.consumers(crawl)]);
    const counts = await withTimeout(ROUND_MS, counting).catch(() => undefined);
    if (!counts) return ROUND_MS;
    // RabbitMQ reports an alarm only to connections that publish. Send an empty message, so that an
    // idle planner does not close the incident by mistake.
    if ((await store.incidents.get('broker-alarm'))?.severity === 'critical')
      bus.publish(confirmations, { checkId: '', schedules: [] }).catch(() => undefined);
    await this.update('parked', criticalIf(counts[0] > 0, counts[0]), 0);
    await this.update('no-crawler', criticalIf(counts[1] === 0), SETTLE_MS);
    return ROUND_MS;
  }

  /** Lateness is measured per minute, since an overloaded planner starts its checks in bursts. */
  private async updateLateness(): Promise<void> {
    const now = this.deps.clock.now();
    if (now - (this.minuteFrom ??= now) < SETTLE_MS) return;
    this.lateMs = this.leastLateMs < Infinity ? this.leastLateMs : 0;
    // Planners have different hosts. One that keeps up must not close the incident of another.
    const value = Math.max(this.lateMs, ...this.othersLateMs());
    [this.leastLateMs, this.minuteFrom] = [Infinity, now];
    const severity = value >= VERY_LATE_MS ? 'critical' : 'warning';
    await this.update('lateness', value >= LATE_MS ? { severity, value } : CLEAR, SETTLE_MS);
  }

  private async update(id: Incident['id'], status: Status, minDurationMs: number): Promise<void> {
    const { store, bus, clock, log } = this.deps;
    const [now, isOpen] = [clock.now(), status.severity !== 'info'];
    const last = this.unchangedSince.get(id);
    const at = last?.isOpen === isOpen ? last.at : now;
    this.unchangedSince.set(id, { isOpen, at });
    if (now - at < (isOpen ? minDurationMs : SETTLE_MS)) return;

    const stored = await store.incidents.get(id);
    const before = stored?.severity ?? 'info';
    // It stays critical until it is over.
    if (before === status.severity || (before === 'critical' && isOpen)) return;
    const incident = { id, ...status, since: stored && before !== 'info' ? stored.since : at };
    if (!(await store.incidents.save(incident, stored))) return;
    log[isOpen ? 'error' : 'info']({ incident }, isOpen ? 'incident' : 'incident over');
    // During a broker alarm this publish blocks, so the bot also reads incidents from the store.
    bus.publish(operatorAlerts(status.severity, id), incident).catch(() => undefined);
  }
}
