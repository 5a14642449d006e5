import type { MiddlewareFn } from 'telegraf';
import type { Update, UserFromGetMe } from 'telegraf/types';
import { SECOND } from '../../common/domain/time/duration.js';
import { retryWrite } from '../delivery/outbox.js';
import { deleteIfSecret } from '../features/secrecy.js';
import { UserError } from '../input/user-error.js';
import { isForUs } from './addressing.js';
import { ChatContext, type BotParts } from './context.js';
import { FloodGuard } from './flood-guard.js';
import type { Inbox, Received } from './inbox.js';

const SWEEP_MS = 2 * SECOND;

/** Hands updates to the handlers: in order within a chat, and side by side across chats. */
export class Dispatcher {
  private readonly rounds = new Map<number, Promise<void>>();
  /** Chats with an update since their round last read the inbox. */
  private readonly woken = new Set<number>();
  private readonly flood = new FloodGuard();

  constructor(
    private readonly parts: BotParts & { inbox: Inbox },
    private readonly me: UserFromGetMe,
    private readonly handlers: MiddlewareFn<ChatContext>,
  ) {}

  /** Resolves once the update is saved. It is handled afterwards. */
  async accept(update: Update): Promise<void> {
    const ctx = new ChatContext(update, this.me, this.parts, false);
    if (!isForUs(ctx)) return;
    const isCommand = ctx.myChatMember === undefined;
    const verdict = isCommand ? this.flood.admit(ctx.chatId, this.parts.clock.now()) : 'handle';
    if (verdict === 'refuse') void ctx.say(ctx.words.refusals.tooManyCommands);
    // A message that is skipped may hold a secret all the same.
    if (verdict !== 'handle') return void deleteIfSecret(ctx);
    await this.parts.inbox.add(ctx.chatId, update);
    this.wake(ctx.chatId);
  }

  /** Takes up what an earlier run, or a replica that died, left unhandled. Resolves to a rest. */
  async sweep(olderThanMs = SWEEP_MS): Promise<number> {
    for (const chatId of await this.parts.inbox.waitingChats(olderThanMs)) this.wake(chatId);
    return SWEEP_MS;
  }

  async drained(): Promise<void> {
    await Promise.all(this.rounds.values());
  }

  private wake(chatId: number): void {
    this.woken.add(chatId);
    if (!this.rounds.has(chatId) && !this.parts.stopping.aborted)
      this.rounds.set(chatId, this.round(chatId));
  }

  private async round(chatId: number): Promise<void> {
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
    this.rounds.delete(chatId);
  }

  private async handle({ id, update, isBegun }: Received): Promise<void> {
    const { inbox, log, stopping } = this.parts;
    const ctx = new ChatContext(update, this.me, this.parts, isBegun);
    await inbox.markBegun(id);
    try {
      await this.handlers(ctx, () => Promise.resolve());
    } catch (err) {
      // A long job gave way to the stop, and is taken up again at the next start.
      if (err === stopping.reason) return;
      if (!(err instanceof UserError)) log.error({ err, chatId: ctx.chatId }, 'a handler failed');
      await ctx.refuse(err instanceof UserError ? err.in(ctx.words) : ctx.words.refusals.broken);
    }
    void ctx.answerPress();
    await retryWrite(this.parts, () => inbox.markHandled(id));
  }
}
