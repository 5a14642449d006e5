/** Tells a chat when its checks are not happening, whatever the cause. */

import { HOUR, MINUTE, SECOND } from '../../common/domain/time/duration.js';
import { isRunning, type Watch } from '../../common/models/watch.js';
import { ownerAddress, releaseAt } from '../delivery/routing.js';
import { heading } from '../render/heading.js';
import { OVERDUE_MS, overdueMs } from '../render/health.js';
import { button } from '../render/message.js';
import type { BotParts } from '../updates/context.js';
import { wordsFor } from '../wording/index.js';

/** A chat is told again only after none of its watches has been overdue for this long. */
const QUIET_MS = 3 * HOUR;
const BATCH = 200;

export function overdueNotifier(parts: BotParts): () => Promise<number> {
  const { store, clock } = parts;
  let [awakeSince, lastRound, from] = [0, -Infinity, 1];
  return async () => {
    const now = clock.now();
    // After a stop or a suspend every check is late, and the planner needs time to catch up.
    if (now - lastRound > OVERDUE_MS) awakeSince = now;
    lastRound = now;
    if (now - awakeSince < OVERDUE_MS) return MINUTE;

    const where = { nextAt: { gte: from, lte: now - OVERDUE_MS } };
    const late = await store.schedules.find({ where, orderBy: 'nextAt', limit: BATCH });
    from = late.length < BATCH ? 1 : (late.at(-1)?.nextAt ?? 0) + 1;
    for (const schedule of late) {
      const lateMs = overdueMs(schedule, now);
      const watch = lateMs === undefined ? undefined : await store.watches.get(schedule.watchId);
      if (lateMs && watch && isRunning(watch)) await tellOnce(parts, watch, lateMs);
    }
    return from > 1 ? SECOND : MINUTE;
  };
}

async function tellOnce(
  { registry, sender, leases, clock }: BotParts,
  watch: Watch,
  lateMs: number,
): Promise<void> {
  await leases.hold(`overdue ${watch.chatId}`, async () => {
    const [chat, now] = [await registry.chat(watch.chatId), clock.now()];
    if (now - chat.overdueAt < HOUR) return;
    if (now - chat.overdueAt > QUIET_MS) {
      if (releaseAt({ ...chat, digestAt: null }, watch, now, now) > now) return;
      const words = wordsFor(chat);
      const sent = await sender.send(
        { ...ownerAddress(watch), priority: 'alert' },
        {
          text: words.card.overdueNotice(heading(watch), lateMs),
          buttons: [
            [
              button(words.buttons.check, 'check', watch.number),
              button(words.buttons.list, 'list'),
            ],
          ],
        },
      );
      if (!sent.ok) return;
    }
    await registry.changeChat(watch.chatId, () => ({ overdueAt: now }));
  });
}
