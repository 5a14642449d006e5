import { MINUTE } from '../../common/domain/time/duration.js';
import { changeId } from '../../common/models/change.js';
import type { Chat } from '../../common/models/chat.js';
import { flipButtons } from '../render/change.js';
import { heading, openAndSettings } from '../render/heading.js';
import { lines } from '../render/rich.js';
import { summary } from '../render/summary.js';
import { adminsOf, mayPost } from '../telegram/admins.js';
import type { ApiError } from '../telegram/api.js';
import { wordsFor } from '../wording/index.js';
import { applyRepairs, buildBatch, sendBatch, withoutKnownOutages, type Batch } from './batch.js';
import {
  acknowledge,
  retryWrite,
  withDiff,
  type DeliveryParts,
  type WatchAlert,
} from './outbox.js';
import { addressOf, ownerAddress, reroute, routeOf, type RoutedAlert } from './routing.js';

const BATCH = 50;
/** More than this is left for a second summary. */
const MAX_BYTES = 10 * 1024 * 1024;

/** Takes alerts out of their outboxes, for later or for another chat. Safe to repeat. */
export async function deferAlerts(
  deps: DeliveryParts,
  chat: Chat,
  items: WatchAlert[],
): Promise<void> {
  const { store, clock } = deps;
  await applyRepairs(deps, items);
  for (const item of items) {
    const [{ id: watchId }, now] = [item.watch, clock.now()];
    const place = routeOf(chat, item.watch, item.alert, now);
    const progress = { order: deps.nextOrder(), wasHeld: place.dueAt > now, isTextOut: false };
    const alert = await withDiff(store, item);
    await store.deferredAlerts.save({
      id: changeId(watchId, alert.seq),
      watchId,
      ...place,
      ...progress,
      alert,
    });
  }
  await acknowledge(deps, items, {}, 'alert filed');
}

/** The oldest letter that is due for a chat, and all others of its owner for the same topic. */
async function dueTo(deps: DeliveryParts, chatId: number): Promise<RoutedAlert[]> {
  const { store, clock } = deps;
  const [to, now] = [String(chatId), clock.now()];
  const group = ({ watch, deferred }: RoutedAlert): string =>
    [
      watch.chatId,
      watch.chatId === chatId || watch.sendTo?.userId,
      addressOf(watch, deferred.alert).threadId,
    ].join();
  const due = new Map<string, RoutedAlert>();
  let [gte, bytes, first] = [0, 0, ''];
  while (bytes < MAX_BYTES) {
    const where = { to, order: { gte }, dueAt: { lte: now } };
    const deferredAlerts = await store.deferredAlerts.find({
      where,
      orderBy: 'order',
      limit: BATCH,
    });
    for (const routed of await reroute(deps, deferredAlerts)) {
      const { deferred } = routed;
      const isDue = deferred.to === to && deferred.dueAt <= clock.now();
      if (!isDue || bytes >= MAX_BYTES || (first ||= group(routed)) !== group(routed)) continue;
      bytes += JSON.stringify(deferred).length;
      due.set(deferred.id, routed);
    }
    if (deferredAlerts.length < BATCH) break;
    gte = deferredAlerts.at(-1)?.order ?? Infinity;
  }
  return [...due.values()];
}

async function batchOf(
  { store, clock }: DeliveryParts,
  chat: Chat,
  due: RoutedAlert[],
): Promise<Batch> {
  const items = due.map(({ watch, deferred: { alert } }) => {
    const news =
      alert.news.type === 'change' ? { ...alert.news, asksAboutFlips: undefined } : alert.news;
    return { watch, alert: { ...alert, news } };
  });
  if (!due.some(({ deferred }) => deferred.wasHeld)) return buildBatch(store, chat, items);
  const { fresh } = withoutKnownOutages(items, chat.outage);
  const message =
    fresh.length > 0
      ? summary(wordsFor(chat), fresh, chat.digestAt !== null, clock.now())
      : undefined;
  return { items, message };
}

/** The question that came with a change is the owner's to answer, and needs buttons of its own. */
async function askAboutFlips(
  { sender }: DeliveryParts,
  { watch, deferred, chat }: RoutedAlert,
): Promise<void> {
  const { news, title, url } = deferred.alert;
  if (news.type !== 'change' || !news.asksAboutFlips) return;
  const words = wordsFor(chat);
  const text = lines(heading(watch, title, url), words.noise.flipping);
  await sender.reply(ownerAddress(watch), { text, buttons: [flipButtons(words, watch)] });
}

/** Sends one message's worth of the letters that are due for a chat. Undefined if none is. */
export async function sendDeferred(
  deps: DeliveryParts,
  chatId: number,
): Promise<ApiError | 'more' | undefined> {
  const { store, clock } = deps;
  const due = await dueTo(deps, chatId);
  const [first] = due;
  if (!first) return undefined;
  const { chat, watch, deferred } = first;
  const batch = await batchOf(deps, chat, due);
  const sent = due.slice(0, batch.items.length);
  const isDestination = chatId !== watch.chatId;

  const apiError =
    (isDestination ? await checkDestination(deps, sent) : undefined) ??
    (await sendBatch(deps, chat, addressOf(watch, deferred.alert), batch, {
      isTextOut: deferred.isTextOut,
      markTextOut: () =>
        retryWrite(deps, () =>
          store.deferredAlerts.modify(deferred.id, (old) => old && { ...old, isTextOut: true }),
        ),
      async markDone() {
        // Their filing may have been cut short before its receipt, and must not be done again.
        await acknowledge(deps, batch.items);
        await retryWrite(deps, () =>
          store.deferredAlerts.removeWhere({ id: { in: sent.map((one) => one.deferred.id) } }),
        );
      },
    }));
  if (!apiError) for (const one of sent) await askAboutFlips(deps, one);
  if (!apiError || (isDestination && (await handleLostDestination(deps, sent, apiError))))
    return 'more';

  // These stop all that goes to the chat. Put off, the letters would be overtaken by later alerts.
  if (['wait', 'passing', 'no-rights'].includes(apiError.kind)) return apiError;
  for (const one of due)
    await store.deferredAlerts.modify(
      one.deferred.id,
      (old) => old && { ...old, dueAt: clock.now() + MINUTE },
    );
  return apiError;
}

/** Whoever may not post there any more must not go on doing so through a page of theirs. */
export async function checkDestination(
  { api, registry }: DeliveryParts,
  deferredAlerts: RoutedAlert[],
): Promise<ApiError | undefined> {
  const chatId = Number(deferredAlerts[0]?.deferred.to);
  const admins = await adminsOf(api, chatId);
  if (!admins.ok)
    return admins.apiError.kind === 'content'
      ? { ...admins.apiError, kind: 'no-rights' }
      : admins.apiError;
  const isWelcome =
    (await registry.chat(chatId)).status !== 'stopped' &&
    deferredAlerts.every(({ watch }) => mayPost(admins.result, watch.sendTo?.userId ?? 0));
  return isWelcome ? undefined : { kind: 'no-rights', description: 'no longer welcome there' };
}

/**
 * Follows an audience that has moved. If it is lost, the owner is told and gets the changes instead.
 * False if the refusal is neither.
 */
export async function handleLostDestination(
  { registry, sender }: DeliveryParts,
  deferredAlerts: RoutedAlert[],
  apiError: ApiError,
): Promise<boolean> {
  if (!['moved', 'gone', 'no-rights', 'no-topic'].includes(apiError.kind)) return false;
  for (const { watch, chat, deferred } of new Map(
    deferredAlerts.map((one) => [one.watch.id, one]),
  ).values()) {
    const { sendTo } = watch;
    if (!sendTo) continue;
    if (apiError.kind !== 'moved') {
      const words = wordsFor(chat);
      const text = words.sendTo.lost(heading(watch, deferred.alert.title), sendTo.title);
      await sender.reply(ownerAddress(watch), { text, buttons: [openAndSettings(words, watch)] });
    }
    await registry.changeDelivery(watch, {
      sendTo: apiError.kind === 'moved' ? { ...sendTo, chatId: apiError.chatId } : null,
    });
  }
  return true;
}
