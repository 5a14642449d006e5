import { SECOND } from '../common/time/duration.js';

/** This often it starts from the beginning, for whatever was made due without its knowledge. */
const FULL_SCAN_MS = 5 * SECOND;

/**
 * Where in the order of due checks a round starts to look. All before that belongs to hosts that are
 * busy, so a backlog of theirs is not walked past in every round. It only saves work: the store
 * decides what is due, and whether a host is free.
 */
export class Horizon {
  private from = 0;
  /** The earliest that became due since the round began to look. */
  private lowest = Infinity;
  private scannedAt = 0;
  private readonly busy = new Map<string, { from: number; until: number }>();

  open(now: number): { from: number; busyHosts: string[] } {
    for (const [host, { until }] of this.busy) if (until <= now) this.reconsider(host);
    if (Math.abs(now - this.scannedAt) > FULL_SCAN_MS) {
      [this.from, this.scannedAt] = [0, now];
      // This scan leaves the busy hosts out, and one with a backlog may be busy at every scan.
      for (const waiting of this.busy.values()) waiting.from = 0;
    }
    this.lowest = Infinity;
    return { from: this.from, busyHosts: [...this.busy.keys()] };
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

  passOver(host: string, from: number, until: number): void {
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
    return earliest;
  }
}
