import type { MiddlewareFn } from 'telegraf';
import type { Update, UserFromGetMe } from 'telegraf/types';
import { LIMITS } from '../../common/domain/limits.js';
import { MINUTE, SECOND } from '../../common/domain/time/duration.js';
import { retryWrite } from '../delivery/outbox.js';
import { UserError } from '../input/user-error.js';
import { isForUs } from './addressing.js';
import { ChatContext, type BotParts } from './context.js';
import { deleteIfSecret } from './delete-secrets.js';
import type { Received } from './inbox.js';

/** Limits each chat's commands per minute. The minute starts at the chat's first command. */
export class FloodGuard {
  /** Ordered by start time, so expired entries come first. */
  private readonly minutes = new Map<number, { since: number; count: number }>();

  constructor(private readonly limit = LIMITS.commandsPerMinute) {}

  /**
   * Only the first command over the limit gets a reply. Replying to the rest would be a flood too.
   */
  admit(chatId: number, now: number, cost = 1): 'handle' | 'refuse' | 'skip' {
    for (const [id, { since }] of this.minutes) {
      if (now - since < MINUTE) break;
      this.minutes.delete(id);
    }
    const minute = this.minutes.getOrInsert(chatId, { since: now, count: 0 });
    const over = (minute.count += cost) - this.limit;
    return over <= 0 ? 'handle' : over === 1 ? 'refuse' : 'skip';
  }
}

const SWEEP_MS = 2 * SECOND;

/** Passes updates to the handlers: in order within a chat, and concurrently across chats. */
export class Dispatcher {
  private readonly workers = new Map<number, Promise<void>>();
  /** Chats that have received an update since their worker last read the inbox. */
  private readonly woken = new Set<number>();
  private readonly flood = new FloodGuard();

  constructor(
    private readonly parts: BotParts,
    private readonly me: UserFromGetMe,
    private readonly handlers: MiddlewareFn<ChatContext>,
  ) {}

  /** Resolves once the update is saved. It is handled afterwards. */
  async accept(update: Update): Promise<void> {
    const ctx = new ChatContext(update, this.me, this.parts, false);
    if (!isForUs(ctx)) return;
    const isCommand = ctx.myChatMember === undefined;
    const verdict = isCommand ? this.flood.admit(ctx.chatId, this.parts.clock.now()) : 'handle';
    if (verdict === 'refuse') void ctx.say(ctx.words.errors.tooManyCommands);
    // A skipped message may still contain a secret.
    if (verdict !== 'handle') return void deleteIfSecret(ctx);
    await this.parts.inbox.add(ctx.chatId, update);
    this.wake(ctx.chatId);
  }

  /**
   * Picks up updates left unhandled by an earlier run or a dead replica. Resolves to the delay
   * before the next sweep.
   */
  async sweep(olderThanMs = SWEEP_MS): Promise<number> {
    for (const chatId of await this.parts.inbox.waitingChats(olderThanMs)) this.wake(chatId);
    return SWEEP_MS;
  }

  async drained(): Promise<void> {
    await Promise.all(this.workers.values());
  }

  private wake(chatId: number): void {
    this.woken.add(chatId);
    if (!this.workers.has(chatId) && !this.parts.stopping.aborted)
      this.workers.set(chatId, this.processChat(chatId));
  }

  private async processChat(chatId: number): Promise<void> {
    const { inbox, leases, log, stopping } = this.parts;
    while (this.woken.delete(chatId) && !stopping.aborted) {
      await leases
        .hold(`updates ${chatId}`, async () => {
          for (const received of await inbox.unhandled(chatId))
            if (!stopping.aborted) await this.handle(received);
        })
        .catch((err: unknown) =>
          log.error({ err, chatId }, 'the inbox is out of reach; its sweep tries again'),
        );
    }
    this.workers.delete(chatId);
  }

  private async handle({ id, update, isBegun }: Received): Promise<void> {
    const { inbox, log, stopping } = this.parts;
    const ctx = new ChatContext(update, this.me, this.parts, isBegun);
    await inbox.markBegun(id);
    try {
      await this.handlers(ctx, () => Promise.resolve());
    } catch (err) {
      // A long job was interrupted by the shutdown. It stays in the inbox and runs again at the
      // next start.
      if (err === stopping.reason) return;
      if (!(err instanceof UserError)) log.error({ err, chatId: ctx.chatId }, 'a handler failed');
      await ctx.showError(
        err instanceof UserError ? err.in(ctx.words) : ctx.words.errors.internalError,
      );
    }
    void ctx.answerPress();
    await retryWrite(this.parts, () => inbox.markHandled(id));
  }
}
