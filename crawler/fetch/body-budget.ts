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
 * which prevents a deadlock. If one chat has spent the budget, the others get half as much again.
 */
export class BodyBudget {
  used = 0;
  /** The large bodies, oldest first. A paused one has its resume callback. */
  private readonly large = new Map<Share, { chatId: number; resume?: () => void }>();
  private readonly usedByChat = new Map<number, number>();

  constructor(
    private readonly totalBytes = 48 * MIB,
    private readonly smallBytes = MIB / 4,
  ) {}

  share(chatId = 0): Share {
    let held = 0;
    const share: Share = {
      add: (bytes, resume) => {
        held += bytes;
        this.count(chatId, bytes);
        if (held <= this.smallBytes) return true;
        const [oldest = share] = this.large.keys();
        const mayGoOn = oldest === share || this.hasRoomFor(chatId);
        this.large.set(share, { chatId, resume: mayGoOn ? undefined : resume });
        return mayGoOn;
      },
      release: () => {
        this.count(chatId, -held);
        held = 0;
        this.large.delete(share);
        this.resumeSome();
      },
    };
    return share;
  }

  private count(chatId: number, bytes: number): void {
    this.used += bytes;
    const used = (this.usedByChat.get(chatId) ?? 0) + bytes;
    if (used > 0) this.usedByChat.set(chatId, used);
    else this.usedByChat.delete(chatId);
  }

  private hasRoomFor(chatId: number): boolean {
    if (this.used <= this.totalBytes) return true;
    const most = Math.max(...this.usedByChat.values());
    return this.usedByChat.get(chatId) !== most && this.used - most <= this.totalBytes / 2;
  }

  private resumeSome(): void {
    for (const [at, [share, { chatId, resume }]] of [...this.large].entries()) {
      if (!resume || this.large.get(share)?.resume !== resume) continue;
      if (at > 0 && !this.hasRoomFor(chatId)) continue;
      this.large.set(share, { chatId });
      resume();
    }
  }
}
