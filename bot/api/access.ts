/** Authenticates, authorises and rate-limits requests to the API. */

import { isValid, parse } from '@tma.js/init-data-node';
import { LRUCache } from 'lru-cache';
import pLimit, { type LimitFunction } from 'p-limit';
import type { UserFromGetMe } from 'telegraf/types';
import { LIMITS } from '../../common/domain/limits.js';
import { MINUTE } from '../../common/domain/time/duration.js';
import { plainText } from '../render/rich.js';
import type { BotParts } from '../updates/context.js';
import { FloodGuard } from '../updates/dispatcher.js';
import { isAllowed, isBanned, mayChange } from '../updates/permissions.js';
import { ApiContext, type Caller } from './context.js';
import { Problem } from './route.js';

/**
 * A read costs one extra request for each 25 ms that it takes, so heavy reads hit the rate limit
 * sooner and cannot hold up other chats.
 */
const READ_MS = 25;
const INIT_DATA_SECONDS = 3600;

/** The id of the user who opened the Mini App. Undefined unless Telegram's signature is valid. */
export function miniAppUser(initData: string, botToken: string): number | undefined {
  if (!isValid(initData, botToken, { expiresIn: INIT_DATA_SECONDS })) return undefined;
  try {
    return parse(initData).user?.id;
  } catch {
    return undefined;
  }
}

export class Access {
  private readonly reads = new FloodGuard(LIMITS.apiReadsPerMinute);
  private readonly writes = new FloodGuard();
  private readonly chatQueues = new LRUCache<number, LimitFunction>({
    max: 10_000,
    memoMethod: () => pLimit(1),
  });
  /** Recently confirmed admins, so that a read needs no call to Telegram. A write always asks. */
  private readonly admins = new LRUCache<string, true>({ max: 10_000, ttl: MINUTE });

  constructor(
    private readonly parts: BotParts,
    private readonly me: UserFromGetMe,
  ) {}

  /** Runs one request of a chat at a time. Throws a `Problem` if the caller may not make it. */
  as<T>(caller: Caller, isWrite: boolean, work: (ctx: ApiContext) => Promise<T>): Promise<T> {
    const { chatId } = caller;
    const { clock, leases } = this.parts;
    const [guard, limit] = isWrite
      ? [this.writes, LIMITS.commandsPerMinute]
      : [this.reads, LIMITS.apiReadsPerMinute];
    const tooMany = new Problem(
      429,
      `The limit is ${limit} ${isWrite ? 'changes' : 'light reads'} a minute. Try again in a minute.`,
    );
    if (guard.admit(chatId, clock.now()) !== 'handle') throw tooMany;
    return this.chatQueues.memo(chatId)(async () => {
      const ctx = await this.contextFor(caller, isWrite);
      if (isWrite) {
        const done = await leases.hold(`updates ${chatId}`, async () => ({
          result: await work(ctx),
        }));
        if (!done) throw new Problem(503, 'The bot is stopping.');
        return done.result;
      }
      // The reads that queued behind a heavy one were admitted before its cost was known.
      if (guard.admit(chatId, clock.now(), 0) !== 'handle') throw tooMany;
      const startedAt = performance.now();
      return work(ctx).finally(() =>
        guard.admit(chatId, clock.now(), Math.floor((performance.now() - startedAt) / READ_MS)),
      );
    });
  }

  private async contextFor({ chatId, userId }: Caller, isWrite: boolean): Promise<ApiContext> {
    const chat = await this.parts.store.chats.get(String(chatId));
    if (!chat) throw new Problem(401, 'Send /start to the bot first.');
    const ctx = new ApiContext(this.parts, this.me, { chatId, userId }, chat);
    const { admin, errors } = ctx.words;
    if (await isBanned(ctx)) throw new Problem(403, plainText(admin.youAreBanned));
    if (!(await isAllowed(ctx))) throw new Problem(403, plainText(errors.notAllowed(userId)));
    const key = `${chatId} ${userId}`;
    if (!isWrite && this.admins.has(key)) return ctx;
    const isAdmin = await mayChange(ctx);
    this.admins.set(key, isAdmin || undefined);
    if (!isAdmin) throw new Problem(403, plainText(errors.adminsOnly));
    return ctx;
  }
}
