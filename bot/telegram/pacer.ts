import { MINUTE, SECOND } from '../../common/domain/time/duration.js';
import type { Clock } from '../../common/infra/runtime/clock.js';

/** A person is waiting for a `reply`. An `alert` can wait. */
export type Priority = 'reply' | 'alert';

/** At most `count` sends within `windowMs`. */
type RateLimit = [count: number, windowMs: number];
export type Rates = Record<Priority, Record<'chat' | 'group' | 'overall', RateLimit[]>>;

/** A little over a second, since requests do not arrive exactly as far apart as they left. */
const TICK_MS = 1.05 * SECOND;

/** Alerts stop short of each limit, which leaves room for a reply to go out at once. */
export const TELEGRAM_RATES: Rates = {
  reply: {
    chat: [[3, 3 * TICK_MS]],
    group: [[20, 61 * SECOND]],
    overall: [[30, TICK_MS]],
  },
  alert: {
    chat: [
      [1, TICK_MS],
      [2, 2.5 * TICK_MS],
      [3, 3 * TICK_MS],
    ],
    group: [[16, 61 * SECOND]],
    overall: [[25, TICK_MS]],
  },
};

const REMEMBERED_SENDS = 30;

const allowedAt = (sentAt: number[], rules: RateLimit[]): number =>
  Math.max(0, ...rules.map(([count, windowMs]) => (sentAt.at(-count) ?? -Infinity) + windowMs));

const yieldToRepliesMs = (priority: Priority, repliesWaiting: number): number =>
  priority === 'alert' && repliesWaiting > 0 ? 50 : 0;

interface ChatPace {
  sentAt: number[];
  heldUntil: number;
  repliesWaiting: number;
}

/** Keeps sends within Telegram's rate limits. A chat that has to wait does not delay the others. */
export class Pacer {
  private readonly chats = new Map<number, ChatPace>();
  private sentAt: number[] = [];
  /** Sends whose chat is ready queue here for the overall limit, first come first served. */
  private readonly queues = { reply: Promise.resolve(), alert: Promise.resolve() };
  private repliesQueued = 0;
  private prunedAt = 0;

  constructor(
    private readonly rates: Rates,
    private readonly clock: Clock,
  ) {}

  /** Pauses sends to a chat, as after a `retry_after`. */
  hold(chatId: number, ms: number): void {
    const chat = this.paceOf(chatId);
    chat.heldUntil = Math.max(chat.heldUntil, this.clock.now() + ms);
  }

  /** Waits until this chat's own limits would allow a send. Resolves to whether it had to wait. */
  async ready(chatId: number, priority: Priority, signal: AbortSignal): Promise<boolean> {
    let hasWaited = false;
    for (let ms; !signal.aborted && (ms = this.chatWaitMs(chatId, priority)) > 0;) {
      await this.clock.sleep(ms, signal);
      hasWaited = true;
    }
    return hasWaited;
  }

  /** Waits for a turn to send, and takes it. */
  async take(chatId: number, priority: Priority, signal: AbortSignal): Promise<void> {
    const waiting = priority === 'reply' ? 1 : 0;
    this.paceOf(chatId).repliesWaiting += waiting;
    for (let taken = false; !taken && !signal.aborted;) {
      await this.ready(chatId, priority, signal);
      this.repliesQueued += waiting;
      const turn = this.queues[priority].then(() => this.tryAtHead(chatId, priority, signal));
      this.queues[priority] = turn.then(() => undefined);
      taken = await turn;
      this.repliesQueued -= waiting;
    }
    this.paceOf(chatId).repliesWaiting -= waiting;
  }

  private async tryAtHead(chatId: number, priority: Priority, signal: AbortSignal) {
    for (let ms; !signal.aborted && (ms = this.overallWaitMs(priority)) > 0;) {
      await this.clock.sleep(ms, signal);
    }
    if (this.chatWaitMs(chatId, priority) > 0) return false;

    const now = this.clock.now();
    const chat = this.paceOf(chatId);
    chat.sentAt = [...chat.sentAt, now].slice(-REMEMBERED_SENDS);
    this.sentAt = [...this.sentAt, now].slice(-REMEMBERED_SENDS);
    this.prune(now);
    return true;
  }

  private overallWaitMs(priority: Priority): number {
    const waitMs = allowedAt(this.sentAt, this.rates[priority].overall) - this.clock.now();
    return Math.max(waitMs, yieldToRepliesMs(priority, this.repliesQueued));
  }

  private chatWaitMs(chatId: number, priority: Priority): number {
    const { sentAt, heldUntil, repliesWaiting } = this.paceOf(chatId);
    const { chat, group } = this.rates[priority];
    const at = Math.max(heldUntil, allowedAt(sentAt, chatId < 0 ? [...chat, ...group] : chat));
    return Math.max(at - this.clock.now(), yieldToRepliesMs(priority, repliesWaiting));
  }

  private paceOf(chatId: number): ChatPace {
    return this.chats.getOrInsert(chatId, { sentAt: [], heldUntil: 0, repliesWaiting: 0 });
  }

  private prune(now: number): void {
    if (now - this.prunedAt < MINUTE) return;
    this.prunedAt = now;
    for (const [chatId, { sentAt, heldUntil, repliesWaiting }] of this.chats) {
      const lastUsed = Math.max(heldUntil, sentAt.at(-1) ?? 0);
      if (repliesWaiting === 0 && now - lastUsed > 2 * MINUTE) this.chats.delete(chatId);
    }
  }
}
