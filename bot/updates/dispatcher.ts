import type { MiddlewareFn } from 'telegraf';
import type { Update, UserFromGetMe } from 'telegraf/types';
import { deleteIfSecret } from '../features/secrecy.js';
import { Refused } from '../input/refused.js';
import { isForUs } from './addressing.js';
import { ChatContext, type BotParts } from './context.js';
import { FloodGuard } from './flood-guard.js';
import type { Inbox, Received } from './inbox.js';

/** Hands updates to the handlers: in order within a chat, and side by side across chats. */
export class Dispatcher {
  private readonly tails = new Map<number, Promise<void>>();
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

    const received = await this.parts.inbox.add(update);
    if (received) this.enqueue(ctx, received);
  }

  /** Takes up what an earlier run left unhandled. */
  async resume(): Promise<void> {
    for (const received of await this.parts.inbox.unhandled()) {
      this.enqueue(new ChatContext(received.update, this.me, this.parts, true), received);
    }
  }

  async drained(): Promise<void> {
    await Promise.all(this.tails.values());
  }

  private enqueue(ctx: ChatContext, { id }: Received): void {
    const before = this.tails.get(ctx.chatId) ?? Promise.resolve();
    const tail = before
      .then(() => this.handle(ctx, id))
      .catch((err: unknown) => this.parts.log.error({ err }, 'an update was not marked as handled'))
      .finally(() => this.tails.get(ctx.chatId) === tail && this.tails.delete(ctx.chatId));
    this.tails.set(ctx.chatId, tail);
  }

  private async handle(ctx: ChatContext, id: string): Promise<void> {
    const { inbox, log, stopping } = this.parts;
    // It stays in the inbox for the next start.
    if (stopping.aborted) return;
    try {
      await this.handlers(ctx, () => Promise.resolve());
    } catch (err) {
      // A long job gave way to the stop, and is taken up again at the next start.
      if (err === stopping.reason) return;
      if (!(err instanceof Refused)) log.error({ err, chatId: ctx.chatId }, 'a handler failed');
      await ctx.refuse(err instanceof Refused ? err.in(ctx.words) : ctx.words.refusals.broken);
    }
    void ctx.answerPress();
    await inbox.markHandled(id);
  }
}
