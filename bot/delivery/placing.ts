import type { Alert } from '../../common/models/alert.js';
import { newChat, type Chat } from '../../common/models/chat.js';
import type { Letter } from '../../common/models/letter.js';
import type { Watch } from '../../common/models/watch.js';
import type { Dependencies } from '../../common/runtime/service.js';
import type { Stored } from '../../common/store/collection.js';
import { HOUR } from '../../common/time/duration.js';
import { nextTimeOfDay } from '../../common/time/timetable.js';
import { UTC } from '../../common/time/zone.js';
import type { Place } from '../telegram/sender.js';

/** Where an alert goes, and when. */

const BATCH = 100;

export const homeOf = ({ chatId, threadId }: Watch): Place => ({ chatId, threadId });

/** An audience gets the news. What goes wrong, or needs a decision, stays with the owner. */
export const placeOf = (watch: Watch, { news }: Alert): Place =>
  (['change', 'appeared'].includes(news.type) && watch.sendTo) || homeOf(watch);

/** When an alert that was raised `at` may go out: `now`, or later. */
export function releaseAt(
  chat: Chat,
  watch: Pick<Watch, 'urgent' | 'snoozedUntil'>,
  at: number,
  now: number,
): number {
  const { quiet, digestAt } = chat;
  const zone = chat.zone ?? UTC;
  if (watch.urgent) return Math.max(now, watch.snoozedUntil);

  const awakeAt = Math.max(chat.snoozedUntil, watch.snoozedUntil);
  // The hour of a digest is the user's own choice, so it stands even within quiet hours.
  if (digestAt !== null) return Math.max(now, nextTimeOfDay(digestAt, zone, Math.max(at, awakeAt)));
  const earliest = Math.max(now, awakeAt);
  if (!quiet) return earliest;
  const endsAt = nextTimeOfDay(quiet.to, zone, earliest);
  return endsAt <= nextTimeOfDay(quiet.from, zone, earliest) ? endsAt : earliest;
}

export function placing(
  chat: Chat,
  watch: Watch,
  alert: Alert,
  now: number,
): Pick<Letter, 'chatId' | 'to' | 'dueAt'> {
  const dueAt = alert.isAsked ? now : releaseAt(chat, watch, alert.at, now);
  const to = String(placeOf(watch, alert).chatId);
  // Its return brings it forward. The hour is for when that was cut short.
  return { chatId: watch.chatId, to, dueAt: watch.suspended ? now + HOUR : dueAt };
}

export interface Placed {
  letter: Letter;
  watch: Watch;
  chat: Chat;
}

/** Brings letters into line with the settings as they are now, and drops those of removed watches. */
export async function placeAnew(
  { store, clock }: Pick<Dependencies, 'store' | 'clock'>,
  letters: Stored<Letter>[],
): Promise<Placed[]> {
  const watches = await store.watches.getMany(letters.map(({ watchId }) => watchId));
  const chats = await store.chats.getMany(
    [...watches.values()].map(({ chatId }) => String(chatId)),
  );
  const placed: Placed[] = [];
  for (const stored of letters) {
    const watch = watches.get(stored.watchId);
    if (!watch || watch.status === 'removed') {
      await store.letters.remove(stored.id);
      continue;
    }
    const [chat, now] = [chats.get(String(watch.chatId)) ?? newChat(watch.chatId), clock.now()];
    const letter = { ...stored, ...placing(chat, watch, stored.alert, now) };
    const isSame =
      letter.to === stored.to &&
      letter.chatId === stored.chatId &&
      letter.dueAt === Math.max(stored.dueAt, now);
    if (!isSame) await store.letters.save(letter, stored);
    placed.push({ letter, watch, chat });
  }
  return placed;
}

/** For after a change to when or where a chat's alerts arrive. */
export async function replaceLetters(
  deps: Pick<Dependencies, 'store' | 'clock'>,
  chatId: number,
): Promise<void> {
  for (let gte = 0; ;) {
    const letters = await deps.store.letters.find({
      where: { chatId, order: { gte } },
      orderBy: 'order',
      limit: BATCH,
    });
    await placeAnew(deps, letters);
    if (letters.length < BATCH) return;
    gte = letters.at(-1)?.order ?? Infinity;
  }
}
