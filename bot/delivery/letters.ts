import { changeId } from '../../common/models/change.js';
import type { Chat } from '../../common/models/chat.js';
import { MINUTE } from '../../common/time/duration.js';
import { flipButtons } from '../render/change.js';
import { heading } from '../render/heading.js';
import { lines } from '../render/rich.js';
import { summary } from '../render/summary.js';
import type { Refusal } from '../telegram/refusal.js';
import { wordsFor } from '../wording/index.js';
import { followAudience, vetAudience } from './audience.js';
import { applyRepairs, deliverParcel } from './deliver.js';
import { withoutKnownOutages } from './outages.js';
import { withDiff, type Item } from './owed.js';
import { pack, type Parcel } from './parcel.js';
import { homeOf, placeAnew, placeOf, placing, type Placed } from './placing.js';
import { record, signAll, type Delivering } from './sign.js';

const BATCH = 50;
/** More than this is left for a second summary. */
const MAX_BYTES = 10 * 1024 * 1024;

/** Takes alerts out of their outboxes, for later or for another chat. Safe to repeat. */
export async function fileLetters(deps: Delivering, chat: Chat, items: Item[]): Promise<void> {
  const { store, clock } = deps;
  await applyRepairs(deps, items);
  for (const item of items) {
    const [{ id: watchId }, now] = [item.watch, clock.now()];
    const place = placing(chat, item.watch, item.alert, now);
    const progress = { order: deps.nextOrder(), wasHeld: place.dueAt > now, isTextOut: false };
    const alert = await withDiff(store, item);
    await store.letters.save({
      id: changeId(watchId, alert.seq),
      watchId,
      ...place,
      ...progress,
      alert,
    });
  }
  await signAll(deps, items, {}, 'alert filed');
}

/** The oldest letter that is due for a chat, and all others of its owner for the same topic. */
async function dueTo(deps: Delivering, chatId: number): Promise<Placed[]> {
  const { store, clock } = deps;
  const [to, now] = [String(chatId), clock.now()];
  const group = ({ watch, letter }: Placed): string =>
    [
      watch.chatId,
      watch.chatId === chatId || watch.sendTo?.userId,
      placeOf(watch, letter.alert).threadId,
    ].join();
  const due = new Map<string, Placed>();
  let [gte, bytes, first] = [0, 0, ''];
  while (bytes < MAX_BYTES) {
    const where = { to, order: { gte }, dueAt: { lte: now } };
    const letters = await store.letters.find({ where, orderBy: 'order', limit: BATCH });
    for (const placed of await placeAnew(deps, letters)) {
      const { letter } = placed;
      const isDue = letter.to === to && letter.dueAt <= clock.now();
      if (!isDue || bytes >= MAX_BYTES || (first ||= group(placed)) !== group(placed)) continue;
      bytes += JSON.stringify(letter).length;
      due.set(letter.id, placed);
    }
    if (letters.length < BATCH) break;
    gte = letters.at(-1)?.order ?? Infinity;
  }
  return [...due.values()];
}

async function parcelOf({ store, clock }: Delivering, chat: Chat, due: Placed[]): Promise<Parcel> {
  const items = due.map(({ watch, letter: { alert } }) => {
    const news =
      alert.news.type === 'change' ? { ...alert.news, asksAboutFlips: undefined } : alert.news;
    return { watch, alert: { ...alert, news } };
  });
  if (!due.some(({ letter }) => letter.wasHeld)) return pack(store, chat, items);
  const { fresh } = withoutKnownOutages(items, chat.outage);
  const message =
    fresh.length > 0
      ? summary(wordsFor(chat), fresh, chat.digestAt !== null, clock.now())
      : undefined;
  return { items, message };
}

/** The question that came with a change is the owner's to answer, and needs buttons of its own. */
async function askAboutFlips(
  { sender }: Delivering,
  { watch, letter, chat }: Placed,
): Promise<void> {
  const { news, title, url } = letter.alert;
  if (news.type !== 'change' || !news.asksAboutFlips) return;
  const words = wordsFor(chat);
  const text = lines(heading(watch, title, url), words.noise.flipping);
  await sender.reply(homeOf(watch), { text, buttons: [flipButtons(words, watch)] });
}

/** Sends one message's worth of the letters that are due for a chat. Undefined if none is. */
export async function deliverLetters(
  deps: Delivering,
  chatId: number,
): Promise<Refusal | 'more' | undefined> {
  const { store, clock } = deps;
  const due = await dueTo(deps, chatId);
  const [first] = due;
  if (!first) return undefined;
  const { chat, watch, letter } = first;
  const parcel = await parcelOf(deps, chat, due);
  const sent = due.slice(0, parcel.items.length);
  const isAudience = chatId !== watch.chatId;

  const refusal =
    (isAudience ? await vetAudience(deps, sent) : undefined) ??
    (await deliverParcel(deps, chat, placeOf(watch, letter.alert), parcel, {
      isTextOut: letter.isTextOut,
      markTextOut: () =>
        record(deps, () =>
          store.letters.modify(letter.id, (old) => old && { ...old, isTextOut: true }),
        ),
      async markDone() {
        // Their filing may have been cut short before its receipt, and must not be done again.
        await signAll(deps, parcel.items);
        await record(deps, () =>
          store.letters.removeWhere({ id: { in: sent.map((one) => one.letter.id) } }),
        );
      },
    }));
  if (!refusal) for (const one of sent) await askAboutFlips(deps, one);
  if (!refusal || (isAudience && (await followAudience(deps, sent, refusal)))) return 'more';

  // These stop all that goes to the chat. Put off, the letters would be overtaken by later alerts.
  if (['wait', 'passing', 'no-rights'].includes(refusal.kind)) return refusal;
  for (const one of due)
    await store.letters.modify(
      one.letter.id,
      (old) => old && { ...old, dueAt: clock.now() + MINUTE },
    );
  return refusal.kind === 'no-topic' ? 'more' : refusal;
}
