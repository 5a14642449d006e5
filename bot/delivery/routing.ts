/** Decides where an alert goes, and when. */

import { HOUR } from '../../common/domain/time/duration.js';
import { nextTimeOfDay } from '../../common/domain/time/timetable.js';
import { UTC } from '../../common/domain/time/zone.js';
import type { Dependencies } from '../../common/infra/runtime/service.js';
import type { Stored } from '../../common/infra/store/collection.js';
import type { Alert } from '../../common/models/alert.js';
import { newChat, type Chat } from '../../common/models/chat.js';
import type { DeferredAlert } from '../../common/models/delivery.js';
import type { Watch } from '../../common/models/watch.js';
import type { ChatAddress } from '../telegram/sender.js';
import { findDeferred } from './queue.js';

const PAGE_SIZE = 100;

/** `isTextOut` says that the alert has announced its file, which follows even if a hold has begun since. */
export function routeOf(
  chat: Chat,
  watch: Watch,
  { alert, isTextOut }: { alert: Alert; isTextOut?: boolean },
  now: number,
): Pick<DeferredAlert, 'chatId' | 'to' | 'dueAt'> {
  const dueAt = (alert.isAsked ?? isTextOut) ? now : releaseAt(chat, watch, alert.at, now);
  const to = String(addressOf(watch, alert).chatId);
  // Resuming the watch reroutes its alerts at once. The hourly retry covers a crash during that.
  return { chatId: watch.chatId, to, dueAt: watch.suspended ? now + HOUR : dueAt };
}

export const ownerAddress = ({ chatId, threadId }: Watch): ChatAddress => ({ chatId, threadId });

/** A destination gets the changes. Failures and questions go to the owner. */
export const addressOf = (watch: Watch, { news }: Alert): ChatAddress =>
  (['change', 'appeared'].includes(news.type) && watch.sendTo) || ownerAddress(watch);

/** When an alert that was raised at `at` may be sent: `now`, or later. */
export function releaseAt(
  chat: Chat,
  watch: Pick<Watch, 'urgent' | 'snoozedUntil'>,
  at: number,
  now: number,
): number {
  const { quiet, digestAt } = chat;
  const zone = chat.zone ?? UTC;
  if (watch.urgent) return Math.max(now, watch.snoozedUntil);

  const snoozeEndsAt = Math.max(chat.snoozedUntil, watch.snoozedUntil);
  // The user chose the digest's time, so it applies even within quiet hours.
  if (digestAt !== null)
    return Math.max(now, nextTimeOfDay(digestAt, zone, Math.max(at, snoozeEndsAt)));
  const earliest = Math.max(now, snoozeEndsAt);
  if (!quiet) return earliest;
  const endsAt = nextTimeOfDay(quiet.to, zone, earliest);
  return endsAt <= nextTimeOfDay(quiet.from, zone, earliest) ? endsAt : earliest;
}

export interface RoutedAlert {
  deferred: DeferredAlert;
  watch: Watch;
  chat: Chat;
}

/** Updates deferred alerts to match the current settings, and drops those of removed watches. */
export async function reroute(
  deps: Pick<Dependencies, 'store' | 'clock'>,
  deferredAlerts: Stored<DeferredAlert>[],
): Promise<RoutedAlert[]> {
  const { store, clock } = deps;
  const watches = await store.watches.getMany(deferredAlerts.map(({ watchId }) => watchId));
  const chats = await store.chats.getMany(
    [...watches.values()].map(({ chatId }) => String(chatId)),
  );
  const routed: RoutedAlert[] = [];
  const postponed: string[] = [];
  for (const stored of deferredAlerts) {
    const watch = watches.get(stored.watchId);
    if (!watch || watch.status === 'removed') {
      await store.deliveries.remove(stored.id);
      continue;
    }
    const [chat, now] = [chats.get(String(watch.chatId)) ?? newChat(watch.chatId), clock.now()];
    const deferred = { ...stored, ...routeOf(chat, watch, stored, now) };
    const isSame =
      deferred.to === stored.to &&
      deferred.chatId === stored.chatId &&
      deferred.dueAt === Math.max(stored.dueAt, now);
    if (!isSame) await store.deliveries.save(deferred, stored);
    if (!isSame && deferred.dueAt > now && !watch.suspended) postponed.push(stored.id);
    routed.push({ deferred, watch, chat });
  }
  // If the hold ended after the settings were read, the command that ended it missed these alerts.
  if (postponed.length > 0) await rerouteByIds(deps, postponed);
  return routed;
}

export async function rerouteByIds(
  deps: Pick<Dependencies, 'store' | 'clock'>,
  ids: string[],
): Promise<void> {
  await reroute(deps, await findDeferred(deps.store, { where: { id: { in: ids } } }));
}

/** Call this after changing when or where a chat's alerts arrive. */
export async function rerouteDeferred(
  deps: Pick<Dependencies, 'store' | 'clock'>,
  chatId: number,
): Promise<void> {
  for (let gte = 0; ;) {
    const deferredAlerts = await findDeferred(deps.store, {
      where: { chatId, via: 'telegram', order: { gte } },
      orderBy: 'order',
      limit: PAGE_SIZE,
    });
    await reroute(deps, deferredAlerts);
    if (deferredAlerts.length < PAGE_SIZE) return;
    gte = deferredAlerts.at(-1)?.order ?? Infinity;
  }
}
