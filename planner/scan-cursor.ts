import { SECOND } from '../common/domain/time/duration.js';

/** How often to scan from the start, in case word of a schedule that became due was lost. */
const FULL_SCAN_MS = 5 * SECOND;
/**
 * Rewinding for a host that became free rescans the backlogs of all other busy hosts. So rewinds
 * are batched, with a wait between them of this many times the duration of a scan.
 */
const WAIT_PER_SCAN = 10;
const LONGEST_WAIT_MS = 500;

/**
 * The due time at which a planning round starts its scan. Everything earlier belongs to busy hosts,
 * so their backlogs are not rescanned in every round. This is only an optimisation: it
 * decides neither what is due nor whether a host is free.
 */
export class ScanCursor {
  private from = 0;
  /** The earliest due time that was set since this round's scan began. */
  private lowest = Infinity;
  private scannedAt = 0;
  private rewoundAt = 0;
  private waitMs = 0;
  private readonly busy = new Map<string, { from: number; until: number }>();

  open(now: number): { from: number; busyHosts: string[]; isFullScan: boolean } {
    const isFullScan = Math.abs(now - this.scannedAt) > FULL_SCAN_MS;
    if (isFullScan) {
      [this.from, this.scannedAt, this.rewoundAt] = [0, now, now];
      this.busy.clear();
    }
    if (this.nextFreeAt() <= now) {
      [this.rewoundAt, this.waitMs] = [now, 0];
      for (const [host, { until }] of this.busy) if (until <= now) this.reconsider(host);
    }
    this.lowest = Infinity;
    return { from: this.from, busyHosts: [...this.busy.keys()], isFullScan };
  }

  recordScan(tookMs: number): void {
    this.waitMs = Math.max(this.waitMs, Math.min(WAIT_PER_SCAN * tookMs, LONGEST_WAIT_MS));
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
    this.busy.set(host, { from: Math.min(from, this.busy.get(host)?.from ?? from), until });
  }

  /** A request to this host has ended, so it may be free as early as `at`. */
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
    return Math.max(earliest, this.rewoundAt + this.waitMs);
  }
}
