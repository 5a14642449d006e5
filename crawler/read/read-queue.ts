/** Who a read is for. */
export interface ReadOwner {
  chatId?: number;
  /** A person is waiting, so the read goes ahead of scheduled ones. */
  isInteractive?: boolean;
  /** When to stop waiting for a thread, by `performance.now()`. */
  waitUntil?: number;
  /** Called if the read was dropped at `waitUntil`. */
  onDropped?: () => void;
}

/**
 * A read that passes its limits ends its thread. The spare thread has a pool of its own, so it stays
 * warm while one chat's reads keep ending the ordinary ones.
 */
export type Thread = 'ordinary' | 'spare';

interface Turn {
  thread: Thread;
  since: number;
}

interface Waiting {
  owner: ReadOwner;
  since: number;
  resolve: (turn: Turn | undefined) => void;
}

interface ChatReads {
  running: number;
  /** Interactive reads first, then by age. */
  waiting: Waiting[];
}

/** Longer than a thread's start-up, which would otherwise look like a backlog. */
const BACKLOG_MS = 4000;
/** Once a read has taken this long, the reads behind it get further threads. */
const SLOW_READ_MS = 1000;
/** After a wait this long, speed matters more than memory: the check would soon be given back. */
const LONG_WAIT_MS = 15_000;
const TICK_MS = 250;

/**
 * Decides which read gets a thread. A thread takes 60 MiB and compiles the reader anew, so scheduled
 * reads share one until a backlog persists, and then leave a core to the main thread. A slow read or
 * a waiting person opens all `threads`, and one more for a chat that has none. Chats take turns.
 */
export class ReadQueue {
  /** The chat that was served longest ago comes first. */
  private readonly chats = new Map<number | undefined, ChatReads>();
  /** When each running read began, oldest first. */
  private readonly running: number[] = [];
  private isSpareBusy = false;
  private scheduledStartedAt = 0;
  private backlog?: { since: number; timer: NodeJS.Timeout };

  constructor(private readonly threads: number) {}

  /** Resolves to undefined if no thread was free by the owner's `waitUntil`. */
  async run<T>(owner: ReadOwner, read: (thread: Thread) => Promise<T>): Promise<T | undefined> {
    const chat = this.chats.get(owner.chatId) ?? { running: 0, waiting: [] };
    this.chats.set(owner.chatId, chat);
    const turn = await new Promise<Turn | undefined>((resolve) => {
      const { waiting } = chat;
      const at = owner.isInteractive
        ? waiting.findLastIndex((one) => one.owner.isInteractive) + 1
        : waiting.length;
      waiting.splice(at, 0, { owner, since: performance.now(), resolve });
      this.dispatch();
    });
    if (!turn) {
      owner.onDropped?.();
      return undefined;
    }
    try {
      return await read(turn.thread);
    } finally {
      chat.running--;
      this.running.splice(this.running.indexOf(turn.since), 1);
      if (turn.thread === 'spare') this.isSpareBusy = false;
      // To the back of the line, behind the chats that arrived during this read.
      this.chats.delete(owner.chatId);
      this.chats.set(owner.chatId, chat);
      this.dispatch();
    }
  }

  private dispatch(): void {
    const now = performance.now();
    for (let chat; (chat = this.next(now));) {
      const isSpare = chat.running === 0 && this.running.length > 0 && !this.isSpareBusy;
      this.isSpareBusy ||= isSpare;
      chat.running++;
      this.running.push(now);
      if (!chat.waiting[0]?.owner.isInteractive) this.scheduledStartedAt = now;
      chat.waiting.shift()?.resolve({ thread: isSpare ? 'spare' : 'ordinary', since: now });
    }
    for (const [id, { running, waiting }] of this.chats)
      if (running + waiting.length === 0) this.chats.delete(id);

    if ([...this.chats.values()].some(({ waiting }) => waiting.length > 0)) {
      this.backlog ??= { since: now, timer: setInterval(() => this.tick(), TICK_MS) };
    } else if (this.running.length <= 1) {
      clearInterval(this.backlog?.timer);
      this.backlog = undefined;
    }
  }

  /** Of the chats that may start a read, the one with the fewest threads. */
  private next(now: number): ChatReads | undefined {
    const rank = ({ running, waiting }: ChatReads): number =>
      2 * running + (waiting[0]?.owner.isInteractive ? 0 : 1);
    let best: ChatReads | undefined;
    for (const chat of this.chats.values())
      if (this.running.length < this.limitFor(chat, now) && (!best || rank(chat) < rank(best)))
        best = chat;
    return best;
  }

  /** The chat's next read may start while fewer than this many run in all. */
  private limitFor({ running, waiting: [first] }: ChatReads, now: number): number {
    if (!first) return 0;
    const isLasting = now - (this.backlog?.since ?? now) >= BACKLOG_MS;
    // Either one slow read holds it up, or a run of reads that people wait for.
    const stoppedAt = Math.min(
      this.running[0] ?? now,
      Math.max(this.scheduledStartedAt, first.since),
    );
    const isHeldUp = now - stoppedAt >= SLOW_READ_MS;
    if (first.owner.isInteractive) return running === 0 ? this.threads + 1 : this.threads;
    if (isHeldUp && running === 0) return this.threads + 1;
    if (!isLasting) return 1;
    return isHeldUp || now - first.since >= LONG_WAIT_MS ? this.threads : this.threads - 1;
  }

  private tick(): void {
    const now = performance.now();
    const isLate = ({ owner, since }: Waiting): boolean =>
      now > Math.max(owner.waitUntil ?? Infinity, since + BACKLOG_MS);
    for (const chat of this.chats.values()) {
      for (const late of chat.waiting.filter(isLate)) late.resolve(undefined);
      chat.waiting = chat.waiting.filter((one) => !isLate(one));
    }
    this.dispatch();
  }
}
