const MIB = 1024 * 1024;

/** One body's part of the budget. */
export interface Share {
  /** Counts more bytes. False if no more should be read until `resume` is called. */
  add(bytes: number, resume: () => void): boolean;
  release(): void;
}

/**
 * The memory that bodies may take, from their first byte until they have been read. Once it is used
 * up, large bodies wait. Small ones never do, and neither does the oldest, so none waits for ever.
 */
export class BodyBudget {
  used = 0;
  /** The large ones, oldest first, each with what resumes it if it is waiting. */
  private readonly large = new Map<Share, (() => void) | undefined>();

  constructor(
    private readonly totalBytes = 48 * MIB,
    private readonly smallBytes = MIB / 4,
  ) {}

  share(): Share {
    let held = 0;
    const share: Share = {
      add: (bytes, resume) => {
        [held, this.used] = [held + bytes, this.used + bytes];
        if (held <= this.smallBytes) return true;
        const [oldest = share] = this.large.keys();
        const mayGoOn = this.used <= this.totalBytes || oldest === share;
        this.large.set(share, mayGoOn ? undefined : resume);
        return mayGoOn;
      },
      release: () => {
        [held, this.used] = [0, this.used - held];
        this.large.delete(share);
        this.resumeSome();
      },
    };
    return share;
  }

  private resumeSome(): void {
    for (const [at, [share, resume]] of [...this.large].entries()) {
      if (at > 0 && this.used > this.totalBytes) return;
      if (!resume || this.large.get(share) !== resume) continue;
      this.large.set(share, undefined);
      resume();
    }
  }
}
