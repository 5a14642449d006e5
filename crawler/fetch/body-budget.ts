const MIB = 1024 * 1024;

/** One response body's share of the budget. */
export interface Share {
  /** Records received bytes. If it returns false, pause the download until `resume` is called. */
  add(bytes: number, resume: () => void): boolean;
  release(): void;
}

/**
 * Limits the memory held by response bodies, from their first byte until they are parsed. When the
 * budget is spent, large downloads pause. Small ones and the oldest large one always continue,
 * which prevents a deadlock.
 */
export class BodyBudget {
  used = 0;
  /** The large bodies, oldest first. A paused one maps to its resume callback. */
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
