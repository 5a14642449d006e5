import { orderStamper } from '../../common/infra/runtime/clock.js';
import type { Chat } from '../../common/models/chat.js';
import type { ApiError } from '../telegram/api.js';
import type { BotParts } from '../updates/context.js';
import { moveChat } from '../watches/move-chat.js';
import { queuePosts } from '../webhook/queue.js';
import { wordsFor } from '../wording/index.js';
import { sendAnswer } from './answers.js';
import { applyRepairs, buildBatch, sendOldest } from './batch.js';
import { deferAlerts, sendDeferred } from './deferred.js';
import { mergeHeld } from './merge.js';
import {
  acknowledge,
  isAnswer,
  takeWhilePerWatch,
  pendingAlerts,
  saveReceipt,
  type DeliveryParts,
  type PendingAlert,
  type WatchAlert,
} from './outbox.js';
import { reviewAlerts } from './review.js';
import { ownerAddress, routeOf } from './routing.js';
import type { Transport } from './worker.js';

/** `more` asks for another call. After an error, `worker.ts` decides when to try again. */
type NextAction = 'more' | 'done' | ApiError;

/** A send that Telegram refused, and the alerts that it leaves in their outboxes. */
interface Unsent {
  error: ApiError;
  alerts: WatchAlert[];
}

/** Delivery to Telegram. `wake` starts a round for another chat. */
export function telegramTransport(
  parts: BotParts,
  wake: (chatId: number) => void,
  reviewer: DeliveryParts['reviewer'],
): Transport {
  const { sender, registry, leases, clock, stopping } = parts;
  const deps: DeliveryParts = {
    ...parts,
    wake,
    nextOrder: orderStamper(clock),
    toMerge: new Map(),
    reviewer,
  };
  return {
    via: 'telegram',
    maxAtOnce: 100,
    async deliverNext(chatId) {
      // Wait for the rate limit before reading, so that alerts that arrive meanwhile share a message.
      await sender.pacer.ready(chatId, 'reply', stopping);
      const outcome = await leases.hold(`alerts ${chatId}`, () => deliverNext(deps, chatId));
      if (typeof outcome !== 'object') return outcome ?? 'done';
      if (outcome.kind === 'gone') return registry.markGone(chatId).then(() => 'done');
      if (outcome.kind === 'wait') sender.pacer.hold(chatId, outcome.waitMs);
      if (outcome.kind !== 'moved') return outcome;
      await moveChat(deps, chatId, outcome.chatId);
      wake(outcome.chatId);
      return 'done';
    },
  };
}

/** The bot's main job: takes a chat's alerts out of their outboxes, and sends it at most one message. */
async function deliverNext(deps: DeliveryParts, chatId: number): Promise<NextAction> {
  const { store, registry, clock, stopping } = deps;
  const [unreviewed, chat] = await Promise.all([
    pendingAlerts(store, chatId),
    registry.chat(chatId),
  ]);
  if (stopping.aborted) return 'done';
  const pending = await reviewAlerts(deps, chat, unreviewed);
  if (pending === 'more') return pending;
  await queuePosts(deps, chat, pending);
  await mergeHeld(deps, chatId);

  const now = clock.now();
  const toDefer = takeWhilePerWatch(pending, (one) => mustDefer(chat, one, now));
  if (toDefer.length > 0) return deferAlerts(deps, chat, toDefer).then(() => 'more');

  const outcome = await sendNext(deps, chat, pending, now);
  if (typeof outcome === 'string') return outcome;
  if (outcome.error.kind !== 'no-topic') return outcome.error;

  // A closed topic must not block the chat's other topics. Alerts wait for it to reopen, and an
  // answer is dropped, as any other reply would be.
  if (outcome.alerts.some(({ alert }) => isAnswer(alert)))
    await acknowledge(deps, outcome.alerts, {}, 'answer dropped: its topic is closed');
  else await deferAlerts(deps, chat, outcome.alerts);
  return 'more';
}

/** Its text has been sent, and its file has not. */
const isTextOut = ({ alert, receipt }: PendingAlert): boolean => receipt.textSeq >= alert.seq;

/** True if the alert is due later, or goes to another chat. */
function mustDefer(chat: Chat, pending: PendingAlert, now: number): boolean {
  const { watch, alert } = pending;
  if (isAnswer(alert)) return false;
  const { to, dueAt } = routeOf(chat, watch, { alert, isTextOut: isTextOut(pending) }, now);
  return to !== chat.id || dueAt > now;
}

/** Sends the first of these that exists: an answer that a person waits for, deferred alerts, new alerts. */
async function sendNext(
  deps: DeliveryParts,
  chat: Chat,
  pending: PendingAlert[],
  now: number,
): Promise<'more' | 'done' | Unsent> {
  const { store, sender, clock, stopping } = deps;
  const chatId = Number(chat.id);

  const [answer] = takeWhilePerWatch(pending, ({ alert }) => isAnswer(alert));
  if (answer) {
    const error = await sendAnswer(deps, wordsFor(chat), answer);
    return error ? { error, alerts: [answer] } : 'more';
  }

  const direct = takeWhilePerWatch(
    pending,
    (one) => !isAnswer(one.alert) && !mustDefer(chat, one, now),
  );
  const [first] = direct;
  const dueAt = { lte: clock.now() };
  const hasDeferred = (await store.deliveries.count({ via: 'telegram', to: chat.id, dueAt })) > 0;
  if (!first && !hasDeferred) return 'done';
  // After a wait for the rate limit, start again: alerts that came meanwhile can share the message.
  if (await sender.pacer.ready(chatId, 'alert', stopping)) return 'more';

  const deferred = hasDeferred ? await sendDeferred(deps, chatId) : undefined;
  if (deferred) return deferred === 'more' ? deferred : { error: deferred, alerts: [] };
  if (!first) return 'done';
  // A hold may have just begun or ended. New alerts then queue behind their watch's held ones.
  const unasked = takeWhilePerWatch(direct, (one) => !one.alert.isAsked && !isTextOut(one));
  // With `via`, MongoDB might scan by `dueAt`, and miss an alert that is made due meanwhile.
  const held = { watchId: { in: unasked.map(({ watch }) => watch.id) }, to: chat.id };
  if (unasked.length > 0 && (await store.deliveries.count(held)) > 0)
    return deferAlerts(deps, chat, unasked).then(() => 'more');
  return sendPending(deps, chat, first, direct);
}

/** Sends the oldest alert, merged with as many later ones of its topic as fit. */
async function sendPending(
  deps: DeliveryParts,
  chat: Chat,
  first: PendingAlert,
  pending: PendingAlert[],
): Promise<'more' | Unsent> {
  const { watch, alert } = first;
  const ofTopic = pending.filter((one) => one.watch.threadId === watch.threadId);
  const { items, error } = await sendOldest(deps, chat, ownerAddress(watch), ofTopic, {
    async build(waiting) {
      const batch = await buildBatch(deps, chat, waiting);
      await applyRepairs(deps, batch.items);
      return batch;
    },
    isTextOut: isTextOut(first),
    markTextOut: () => saveReceipt(deps, watch.id, { textSeq: alert.seq }),
    markDone: (sent) => acknowledge(deps, sent),
  });
  return error ? { error, alerts: items } : 'more';
}
