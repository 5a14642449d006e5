import { MINUTE } from '../../domain/time/duration.js';
import type { Clock } from './clock.js';

/** Longer than any one job may take, with all its waits. */
export const STALLED_MS = 3 * MINUTE;

interface Meters {
  crawled(outcome: string): void;
  fetched(ms: number): void;
  /** A check has started this long after it was due. */
  started(lateMs: number): void;
  /** The language model was needed for a change. */
  reviewed(outcome: string, tokens: number): void;
}

const nothing = (): void => undefined;

/**
 * Tracks work in progress, to detect stalls. Services report to it, and `/healthz` and `/metrics`
 * read it.
 */
export class ProgressMonitor {
  /** Replaced where metrics are served. */
  meters: Meters = { crawled: nothing, fetched: nothing, started: nothing, reviewed: nothing };
  private readonly awaited = new Set<{ what: string; since: number }>();

  constructor(private readonly clock: Clock) {}

  /** Records that some work has started. Call the returned function when it is done. */
  expect(what: string): () => void {
    const entry = { what, since: this.clock.now() };
    this.awaited.add(entry);
    return () => void this.awaited.delete(entry);
  }

  /** The work that has been running for too long. */
  stalled(): string[] {
    const before = this.clock.now() - STALLED_MS;
    return [
      ...new Set([...this.awaited].filter(({ since }) => since < before).map(({ what }) => what)),
    ];
  }
}
