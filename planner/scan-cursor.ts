import { SECOND } from '../common/domain/time/duration.js';

/** This often it starts from the beginning, for whatever was made due without its knowledge. */
const FULL_SCAN_MS = 5 * SECOND;
/**
 * To go back for one host is to walk past the backlogs of all the others. So the hosts that become
 * free wait for one another, this many times as long as a walk took.
 */
const WAIT_PER_WALK = 10;
const LONGEST_WAIT_MS = 500;

/**
 * Where in the order of due checks a round starts to look. All before that belongs to hosts that are
 * busy, so a backlog of theirs is not walked past in every round. It only saves work: the store
 * decides what is due, and whether a host is free.
 */
export class ScanCursor {
  private from = 0;
  /** The earliest that became due since the round began to look. */
  private lowest = Infinity;
  private scannedAt = 0;
  private wentBackAt = 0;
  private waitMs = 0;
  private readonly busy = new Map<string, { from: number; until: number }>();

  open(now: number): { from: number; busyHosts: string[] } {
    if (Math.abs(now - this.scannedAt) > FULL_SCAN_MS) {
      [this.from, this.scannedAt, this.wentBackAt] = [0, now, now];
      this.busy.clear();
    }
    if (this.nextFreeAt() <= now) {
      [this.wentBackAt, this.waitMs] = [now, 0];
      for (const [host, { until }] of this.busy) if (until <= now) this.reconsider(host);
    }
    this.lowest = Infinity;
    return { from: this.from, busyHosts: [...this.busy.keys()] };
  }

  recordScan(tookMs: number): void {
    this.waitMs = Math.max(this.waitMs, Math.min(WAIT_PER_WALK * tookMs, LONGEST_WAIT_MS));
  }

  /** The round has found nothing to do before `to`. */
  advance(to: number): void {
    this.from = Math.min(to, this.lowest);
  }

  /** A check has been set for this time. */
  expect(host: string, at: number | null): void {
    if (at === null) return;
    const waiting = this.busy.get(host);
    if (waiting) waiting.from = Math.min(waiting.from, at);
    else [this.from, this.lowest] = [Math.min(this.from, at), Math.min(this.lowest, at)];
  }

  skipHost(host: string, from: number, until: number): void {
    this.busy.set(host, { from, until });
  }

  /** One of its requests has ended. */
  freeAt(host: string, at: number): void {
    const waiting = this.busy.get(host);
    if (waiting) waiting.until = Math.min(waiting.until, at);
  }

  reconsider(host: string): void {
    const waiting = this.busy.get(host);
    this.busy.delete(host);
    if (waiting) this.expect(host, waiting.from);
  }

  nextFreeAt(): number {
    let earliest = Infinity;
    for (const { until } of this.busy.values()) earliest = Math.min(earliest, until);
    return Math.max(earliest, this.wentBackAt + this.waitMs);
  }
}
