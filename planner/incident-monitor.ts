import { MINUTE, SECOND } from '../common/domain/time/duration.js';
import { confirmations, crawl, operatorAlerts } from '../common/infra/bus/topology.js';
import { unlessAborted, withDeadline } from '../common/infra/runtime/deadline.js';
import type { Dependencies } from '../common/infra/runtime/service.js';
import type { Incident } from '../common/models/incident.js';

const ROUND_MS = 2 * SECOND;
/** A restart takes the crawlers away for less than this, and an incident is not over any sooner. */
const SETTLE_MS = MINUTE;
const [LATE_MS, VERY_LATE_MS] = [2 * MINUTE, 15 * MINUTE];

type Status = Pick<Incident, 'severity' | 'value'>;
const CLEAR: Status = { severity: 'info', value: 0 };
const criticalIf = (isSo: boolean, value = 0): Status =>
  isSo ? { severity: 'critical', value } : CLEAR;

/** Opens and closes incidents. Of several planners, the one whose write succeeds tells of it. */
export class IncidentMonitor {
  /** The least that any check of this minute was late by: one host's backlog does not raise that. */
  private leastLateMs = Infinity;
  private minuteFrom?: number;
  private readonly unchangedSince = new Map<Incident['id'], { isOpen: boolean; at: number }>();

  constructor(private readonly deps: Dependencies) {}

  noteStart(lateMs: number): void {
    this.leastLateMs = Math.min(this.leastLateMs, lateMs);
  }

  /** Resolves to how long to rest. */
  async run(): Promise<number> {
    const { bus, store } = this.deps;
    await this.noteLateness();
    await this.note('broker-alarm', criticalIf(bus.alarm() !== undefined), 0);
    if (!bus.isConnected() || bus.alarm() !== undefined) return ROUND_MS;

    const asked = Promise.all([bus.countParked(), bus.consumers(crawl)]);
    const counts = await withDeadline(ROUND_MS, undefined, (signal) =>
      unlessAborted(asked, signal),
    ).catch(() => undefined);
    if (!counts) return ROUND_MS;
    // Only a publisher hears of an alarm, so an idle planner must not be the one to call it over.
    if ((await store.incidents.get('broker-alarm'))?.severity === 'critical')
      bus.publish(confirmations, { checkId: '', schedules: [] }).catch(() => undefined);
    await this.note('parked', criticalIf(counts[0] > 0, counts[0]), 0);
    await this.note('no-crawler', criticalIf(counts[1] === 0), SETTLE_MS);
    return ROUND_MS;
  }

  /** It is judged a minute at a time, since an overloaded planner starts its checks in bursts. */
  private async noteLateness(): Promise<void> {
    const now = this.deps.clock.now();
    if (now - (this.minuteFrom ??= now) < SETTLE_MS) return;
    const value = this.leastLateMs;
    [this.leastLateMs, this.minuteFrom] = [Infinity, now];
    const severity = value >= VERY_LATE_MS ? 'critical' : 'warning';
    await this.note(
      'lateness',
      value >= LATE_MS && value < Infinity ? { severity, value } : CLEAR,
      SETTLE_MS,
    );
  }

  private async note(id: Incident['id'], status: Status, minDurationMs: number): Promise<void> {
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
    // Under an alarm this waits until that is over, which is why the bot reads the store as well.
    bus.publish(operatorAlerts(status.severity, id), incident).catch(() => undefined);
  }
}
