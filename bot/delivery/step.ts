import type { Chat } from '../../common/models/chat.js';
import type { Refusal } from '../telegram/refusal.js';
import { queuePosts } from '../webhook/queue.js';
import { wordsFor } from '../wording/index.js';
import { deliverAnswer } from './answers.js';
import { applyRepairs, deliverParcel } from './deliver.js';
import { deliverLetters, fileLetters } from './letters.js';
import { isAnswer, leading, owedTo, type Owed } from './owed.js';
import { pack } from './parcel.js';
import { homeOf, placing } from './placing.js';
import { sign, signAll, type Delivering } from './sign.js';

/** What a step leaves to do. */
type Step = 'more' | 'done' | Refusal;

async function deliverOwed(deps: Delivering, chat: Chat, first: Owed, owed: Owed[]): Promise<Step> {
  const { watch, alert, receipt } = first;
  const parcel = await pack(
    deps.store,
    chat,
    owed.filter((one) => one.watch.threadId === watch.threadId),
  );
  await applyRepairs(deps, parcel.items);
  const refusal = await deliverParcel(deps, chat, homeOf(watch), parcel, {
    isTextOut: receipt.textSeq >= alert.seq,
    markTextOut: () => sign(deps, watch.id, { textSeq: alert.seq }),
    markDone: () => signAll(deps, parcel.items),
  });
  // As letters they wait for their topic to open, and hold up no other topic.
  if (refusal?.kind !== 'no-topic') return refusal ?? 'more';
  await fileLetters(deps, chat, parcel.items);
  return 'more';
}

/** An answer that its topic does not take is given up, as any other reply would be. */
async function answerOrDrop(deps: Delivering, chat: Chat, answer: Owed): Promise<Step> {
  const refusal = await deliverAnswer(deps, wordsFor(chat), answer);
  if (refusal?.kind !== 'no-topic') return refusal ?? 'more';
  await signAll(deps, [answer], {}, 'answer dropped: its topic is closed');
  return 'more';
}

/** Sends a chat at most one message: an answer that is waited for, or else its oldest alerts. */
export async function step(deps: Delivering, chatId: number): Promise<Step> {
  const { store, registry, sender, clock, stopping } = deps;
  const [owed, chat] = await Promise.all([owedTo(store, chatId), registry.chat(chatId)]);
  if (stopping.aborted) return 'done';
  await queuePosts(deps, chat, owed);

  const now = clock.now();
  function isLetter({ watch, alert }: Owed): boolean {
    if (isAnswer(alert)) return false;
    const { to, dueAt } = placing(chat, watch, alert, now);
    return to !== chat.id || dueAt > now;
  }
  const toFile = leading(owed, isLetter);
  if (toFile.length > 0) return fileLetters(deps, chat, toFile).then(() => 'more');

  const [answer] = leading(owed, ({ alert }) => isAnswer(alert));
  if (answer) return answerOrDrop(deps, chat, answer);

  const direct = leading(owed, (one) => !isAnswer(one.alert) && !isLetter(one));
  const hasLetters = (await store.letters.count({ to: chat.id, dueAt: { lte: now } })) > 0;
  const [first] = direct;
  if (!first && !hasLetters) return 'done';
  if (await sender.pacer.ready(chatId, 'alert', stopping)) return 'more';
  // What was held is older, so it goes first.
  const left = hasLetters ? await deliverLetters(deps, chatId) : undefined;
  if (left) return left;
  return first ? deliverOwed(deps, chat, first, direct) : 'done';
}
