/**
 * Deferred alerts go out later (quiet hours, digest, snooze) or to another chat. This file stores
 * and sends them.
 */

import { changeId } from '../../common/models/change.js';
import type { Chat } from '../../common/models/chat.js';
import { flipButtons } from '../render/change.js';
import { heading, openAndSettings } from '../render/heading.js';
import { lines } from '../render/rich.js';
import { summary, type SummaryItem } from '../render/summary.js';
import { adminsOf, mayPost } from '../telegram/admins.js';
import type { ApiError } from '../telegram/api.js';
import { wordsFor } from '../wording/index.js';
import {
  applyRepairs,
  buildBatch,
  sendOldest,
  withoutReportedOutages,
  type Batch,
} from './batch.js';
import { finishMerges, requestMerge } from './merge.js';
import {
  acknowledge,
  retryWrite,
  withDiff,
  type DeliveryParts,
  type WatchAlert,
} from './outbox.js';
import { findDeferred, setDueAt, watchesWithDueAlerts } from './queue.js';
import { retryDelayMs } from './retry.js';
import {
  addressOf,
  ownerAddress,
  reroute,
  rerouteByIds,
  routeOf,
  type RoutedAlert,
} from './routing.js';

const PAGE_SIZE = 50;
/** Alerts beyond this total size are left for a second summary. */
const MAX_BYTES = 10 * 1024 * 1024;

/** Copies alerts to the delivery queue, then acknowledges them. Safe to repeat. */
export async function deferAlerts(
  deps: DeliveryParts,
  chat: Chat,
  items: WatchAlert[],
): Promise<void> {
  const { store, clock } = deps;
  await applyRepairs(deps, items);
  for (const item of items) {
    const [{ id: watchId }, now] = [item.watch, clock.now()];
    const route = routeOf(chat, item.watch, item, now);
    const progress = { order: deps.nextOrder(), wasHeld: route.dueAt > now, isTextOut: false };
    const alert = { ...(await withDiff(store, item)), versions: undefined };
    await store.deliveries.save({
      id: changeId(watchId, alert.seq),
      via: 'telegram',
      watchId,
      ...route,
      ...progress,
      alert,
    });
    requestMerge(deps, Number(route.to), watchId);
  }
  // `chat` may be out of date by now, and the command that changed it did not see these alerts.
  await rerouteByIds(
    deps,
    items.map(({ watch, alert }) => changeId(watch.id, alert.seq)),
  );
  await acknowledge(deps, items, {}, 'alert filed');
}

/** Sends one batch of the deferred alerts that are due for a chat. Undefined if none is due. */
export async function sendDeferred(
  deps: DeliveryParts,
  chatId: number,
): Promise<ApiError | 'more' | undefined> {
  const { store, clock } = deps;
  await finishMerges(store);
  const due = (await dueAlertsFor(deps, chatId)).map((one) => ({ ...one, ...itemOf(one) }));
  const [first] = due;
  if (!first) return undefined;
  const { watch, deferred } = first;
  const chat = await deps.registry.chat(watch.chatId);
  const isDestination = chatId !== watch.chatId;

  const refusal = isDestination ? await checkDestination(deps, due) : undefined;
  const { items: sent, error: apiError } = refusal
    ? { items: due, error: refusal }
    : await sendOldest(deps, chat, addressOf(watch, deferred.alert), due, {
        build: (waiting) => batchOf(deps, chat, waiting),
        isTextOut: deferred.isTextOut,
        markTextOut: (items) => Promise.all(items.map((one) => markTextOut(deps, one.deferred.id))),
        splitSummary: (items) => splitSummary(deps, items),
        async markDone(items) {
          // A crash in `deferAlerts` may have left them unacknowledged, and they must not be
          // deferred again.
          await acknowledge(deps, items);
          await retryWrite(deps, () =>
            store.deliveries.removeWhere({ id: { in: items.map((one) => one.deferred.id) } }),
          );
        },
      });
  if (!apiError) for (const one of sent) await askAboutFlips(deps, one);
  if (!apiError || (isDestination && (await handleLostDestination(deps, sent, apiError))))
    return 'more';

  // These errors block the whole chat. Postponing the alerts would let later ones overtake them.
  if (['wait', 'transient', 'no-rights', 'content'].includes(apiError.kind)) return apiError;
  const dueAt = clock.now() + retryDelayMs(apiError, 1, deps.settings);
  for (const one of due) await setDueAt(store, one.deferred.id, dueAt);
  return apiError;
}

/** It is made due again, in case a hold began while its text was being sent. */
const markTextOut = (deps: DeliveryParts, id: string): Promise<void> =>
  retryWrite(deps, () =>
    deps.store.deliveries.modify(id, (old) =>
      old?.via === 'telegram' && !old.isTextOut
        ? { ...old, isTextOut: true, dueAt: Math.min(old.dueAt, deps.clock.now()) }
        : undefined,
    ),
  );

/** For a summary whose file the chat does not take. */
async function splitSummary({ store }: DeliveryParts, items: RoutedAlert[]): Promise<void> {
  // The first alert says whether the summary's text is out, so it is changed last.
  for (const { deferred } of items.toReversed())
    await store.deliveries.modify(deferred.id, (old) =>
      old?.via === 'telegram' ? { ...old, wasHeld: false, isTextOut: false } : undefined,
    );
}

/**
 * The oldest deferred alert that is due for a chat, and the other due ones with the same owner and
 * topic. The other alerts of their watches are rerouted too, in case their hold has ended.
 */
async function dueAlertsFor(deps: DeliveryParts, chatId: number): Promise<RoutedAlert[]> {
  const { store, clock } = deps;
  const to = String(chatId);
  const group = ({ watch, deferred }: RoutedAlert): string =>
    [
      watch.chatId,
      watch.chatId === chatId || watch.sendTo?.userId,
      addressOf(watch, deferred.alert).threadId,
    ].join();
  const due = new Map<string, RoutedAlert>();
  /** Watches with a held alert, which their later ones must not overtake. */
  const held = new Set<string>();
  const watchId = { in: await watchesWithDueAlerts(store, to, clock.now()) };
  let [gte, bytes, first] = [0, 0, ''];
  while (bytes < MAX_BYTES) {
    const where = { via: 'telegram', to, watchId, order: { gte } } as const;
    const deferredAlerts = await findDeferred(store, {
      where,
      orderBy: 'order',
      limit: PAGE_SIZE,
    });
    for (const routed of await reroute(deps, deferredAlerts)) {
      const { deferred } = routed;
      if (deferred.to !== to) continue;
      if (deferred.dueAt > clock.now()) held.add(deferred.watchId);
      const isDue = deferred.alert.isAsked
        ? deferred.dueAt <= clock.now()
        : !held.has(deferred.watchId);
      if (!isDue || bytes >= MAX_BYTES || (first ||= group(routed)) !== group(routed)) continue;
      bytes += JSON.stringify(deferred).length;
      due.set(deferred.id, routed);
    }
    if (deferredAlerts.length < PAGE_SIZE) break;
    gte = deferredAlerts.at(-1)?.order ?? Infinity;
  }
  return [...due.values()];
}

/** The question about flips is left out, since `askAboutFlips` sends it. */
function itemOf({ watch, deferred: { alert, merged } }: RoutedAlert): SummaryItem {
  const news =
    alert.news.type === 'change' ? { ...alert.news, asksAboutFlips: undefined } : alert.news;
  return { watch, alert: { ...alert, news }, merged };
}

async function batchOf(
  deps: DeliveryParts,
  chat: Chat,
  items: (RoutedAlert & SummaryItem)[],
): Promise<Batch> {
  if (!items.some(({ deferred }) => deferred.wasHeld)) return buildBatch(deps, chat, items);
  const { fresh } = withoutReportedOutages(items, chat);
  if (fresh.length === 0) return { items, message: undefined };
  try {
    const message = summary(wordsFor(chat), fresh, chat.digestAt !== null, deps.clock.now());
    return { items, message };
  } catch (err) {
    deps.log.error({ err, chatId: chat.id }, 'a summary could not be rendered');
    return buildBatch(deps, chat, items);
  }
}

/**
 * Checks that the user who chose the destination may still post there. Otherwise they could keep
 * posting through a page that they control.
 */
async function checkDestination(
  { api, registry }: DeliveryParts,
  deferredAlerts: RoutedAlert[],
): Promise<ApiError | undefined> {
  const chatId = Number(deferredAlerts[0]?.deferred.to);
  const admins = await adminsOf(
    api,
    chatId,
    deferredAlerts.map(({ watch }) => watch.sendTo?.userId),
  );
  if (!admins.ok)
    return admins.apiError.kind === 'content'
      ? { ...admins.apiError, kind: 'no-rights' }
      : admins.apiError;
  const isAllowed =
    (await registry.chat(chatId)).status !== 'stopped' &&
    deferredAlerts.every(({ watch }) => mayPost(admins.result, watch.sendTo?.userId ?? 0));
  return isAllowed ? undefined : { kind: 'no-rights', description: 'no longer welcome there' };
}

/**
 * Updates a destination that has moved. If it is lost, tells the owner, who gets the alerts from
 * then on. False for any other error.
 */
async function handleLostDestination(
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

/**
 * The question about flips is a separate message, because it goes to the owner and has its own
 * buttons.
 */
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
