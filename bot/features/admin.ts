import { SECOND } from '../../common/domain/time/duration.js';
import { crawl, WORK_QUEUES } from '../../common/infra/bus/topology.js';
import { withTimeout } from '../../common/infra/runtime/deadline.js';
import { oldestPendingMs } from '../delivery/outbox.js';
import { withPlainMinus } from '../input/typed.js';
import { UserError } from '../input/user-error.js';
import { lines, paragraphs } from '../render/rich.js';
import type { ChatContext } from '../updates/context.js';
import { ask, type Command } from './command.js';

/** Restricts a command to ADMIN_USERS in a private chat. Everyone else gets "unknown command". */
const forAdmins =
  (command: Command): Command =>
  (ctx, call) => {
    if (!ctx.isPrivate || !ctx.parts.settings.ADMIN_USERS.includes(ctx.chatId))
      throw new UserError(ctx.words.errors.unknownCommand);
    return command(ctx, call);
  };

export const stats = forAdmins(async (ctx) => {
  const {
    words: { admin },
    parts: { store, bus, clock },
  } = ctx;
  const now = clock.now();
  const brokerStats = Promise.all([
    bus.consumers(crawl),
    bus.countParked(),
    Promise.all(WORK_QUEUES.map((queue) => bus.depth(queue))),
  ]);
  const [chats, watches, bans, due, pendingMs, incidents, broker] = await Promise.all([
    store.chats.count({}),
    store.watches.count({}),
    store.bans.count({}),
    store.schedules.count({ nextAt: { lte: now } }),
    oldestPendingMs(store, now),
    store.incidents.find({ where: {} }),
    withTimeout(3 * SECOND, brokerStats).catch(() => undefined),
  ]);
  await ctx.say(
    paragraphs(
      lines(
        admin.stored(chats, watches, bans),
        admin.waiting(due, pendingMs),
        broker
          ? admin.broker(
              broker[0],
              broker[2].reduce((sum, depth) => sum + depth),
              broker[1],
            )
          : admin.noBroker,
      ),
      lines(...incidents.filter(({ severity }) => severity !== 'info').map(admin.incident)),
    ),
  );
});

function idIn({ words }: ChatContext, typed: string): number {
  const id = withPlainMinus(typed);
  if (!/^-?[1-9]\d{0,15}$/.test(id)) throw new UserError(words.admin.askId);
  return Number(id);
}

export const ban = forAdmins(async (ctx, call) => {
  const {
    words: { admin },
    parts: { store, registry, settings },
  } = ctx;
  if (!call.argument) return ask(ctx, call, admin.askId);
  const id = idIn(ctx, call.argument);
  if (settings.ADMIN_USERS.includes(id)) throw new UserError(admin.notAnAdmin);
  const chat = await store.chats.get(String(id));
  await store.bans.save({ id: String(id), wasActive: chat?.status === 'active' });
  if (chat) await registry.setStatus(id, 'stopped');
  return ctx.say(admin.banned(id, (await registry.watchesOf(id)).length));
});

export const unban = forAdmins(async (ctx, call) => {
  const {
    words: { admin },
    parts: { store, registry },
  } = ctx;
  if (!call.argument) return ask(ctx, call, admin.askId);
  const id = idIn(ctx, call.argument);
  const banned = await store.bans.get(String(id));
  if (!banned) throw new UserError(admin.notBanned(id));
  if (banned.wasActive && (await store.chats.get(banned.id)))
    await registry.setStatus(id, 'active');
  await store.bans.remove(banned.id);
  return ctx.say(admin.unbanned(id));
});
