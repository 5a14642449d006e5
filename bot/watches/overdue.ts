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
/** A check is late if it does not start, or if it starts again and again and never ends. */
const LATE_FIELDS = ['nextAt', 'missedSince'] as const;

export function overdueNotifier(parts: BotParts): () => Promise<number> {
  const { clock } = parts;
  const from = { nextAt: 1, missedSince: 1 };
  let [awakeSince, lastRound] = [0, -Infinity];
  return async () => {
    const now = clock.now();
    // After a stop or a suspend every check is late, and the planner needs time to catch up.
    if (now - lastRound > OVERDUE_MS) awakeSince = now;
    lastRound = now;
    if (now - awakeSince < OVERDUE_MS) return MINUTE;

    for (const field of LATE_FIELDS) from[field] = await notifyBatch(parts, field, from[field]);
    return LATE_FIELDS.some((field) => from[field] > 1) ? SECOND : MINUTE;
  };
}

/**
 * Resolves to the time at which the next batch starts. After the last batch that is 1, because a
 * due time of 0 marks a manual check.
 */
async function notifyBatch(
  parts: BotParts,
  field: (typeof LATE_FIELDS)[number],
  from: number,
): Promise<number> {
  const { store, clock } = parts;
  const now = clock.now();
  const where = { [field]: { gte: from, lte: now - OVERDUE_MS } };
  const late = await store.schedules.find({ where, orderBy: field, limit: BATCH });
  for (const schedule of late) {
    const lateMs = overdueMs(schedule, now);
    const watch = lateMs === undefined ? undefined : await store.watches.get(schedule.watchId);
    if (lateMs && watch && isRunning(watch)) await notifyOnce(parts, watch, lateMs);
  }
  return late.length < BATCH ? 1 : (late.at(-1)?.[field] ?? 0) + 1;
}

async function notifyOnce(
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
