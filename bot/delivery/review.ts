/** Lets the language model hold back or sum up changes, before they are sent or deferred. */

import { clip } from '../../common/domain/text.js';
import type { NewsOf } from '../../common/models/alert.js';
import type { Chat } from '../../common/models/chat.js';
import type { Held } from '../../common/models/noise.js';
import type { Watch } from '../../common/models/watch.js';
import { usesModel } from '../model/consent.js';
import { promptFor, type Answer } from '../model/prompt.js';
import { isLongEdit } from '../render/diff-lines.js';
import { heading, openAndSettings } from '../render/heading.js';
import { lines } from '../render/rich.js';
import { wordsFor } from '../wording/index.js';
import {
  acknowledge,
  takeWhilePerWatch,
  withDiff,
  type DeliveryParts,
  type PendingAlert,
} from './outbox.js';
import { ownerAddress } from './routing.js';

const SAMPLE_CHARS = 100;

/** The sentences that the change must fit. None if another rule wants it told anyway, or if it is in a picture, which the model does not get. */
function wishesFor(
  { when }: Watch,
  { fired = [], isUnfiltered }: NewsOf<'change'>,
  hasPicture = false,
): string[] {
  const isWanted =
    isUnfiltered ?? (fired.length > 0 || hasPicture || when.some(({ type }) => type === 'any'));
  return isWanted ? [] : when.flatMap((one) => (one.type === 'sentence' ? one.sentence : []));
}

interface Reviewed extends PendingAlert {
  isWaiting?: boolean;
  held?: Held;
}

async function review(deps: DeliveryParts, chat: Chat, item: PendingAlert): Promise<Reviewed> {
  const { watch, alert } = item;
  if (alert.news.type !== 'change') return item;
  const wishes = wishesFor(watch, alert.news, alert.hasPicture);
  // The secrets that a page was fetched with may have been removed since, and any consent with them.
  const reviewer =
    usesModel(watch) && (!alert.isPrivate || watch.request.secret) ? deps.reviewer : undefined;
  if (!reviewer && wishes.length === 0) return item;

  const whole = await withDiff(deps.store, item);
  const diff = (whole.news.type === 'change' && whole.news.diff) || [];
  const wantsSummary = !watch.urgent && isLongEdit(diff);
  const { language } = wordsFor(chat).locale;
  const prompt =
    reviewer && promptFor({ title: alert.title, diff, wishes, wantsSummary, language });
  const answer: Answer | 'waiting' = prompt ? reviewer.answerFor(watch, alert.seq, prompt) : {};
  if (answer === 'waiting') return { ...item, isWaiting: true };

  const { verdict, reason, summary } = answer;
  if (verdict === 'unrelated' && wishes.length > 0) {
    const [before, after] = [diff[0]?.removed[0], diff[0]?.added[0]].map(
      (line) => line && clip(line, SAMPLE_CHARS),
    );
    return { ...item, held: { at: alert.at, why: 'model', reason, before, after } };
  }
  const isUnjudged = (wishes.length > 0 && !verdict) || undefined;
  // A chat is told once that a model reads its changes. Setting a rule in one's own words tells it too.
  const isFirst = (prompt && wishes.length === 0 && !chat.isToldOfModel) || undefined;
  return {
    ...item,
    alert: { ...alert, news: { ...alert.news, diff, review: { summary, isUnjudged, isFirst } } },
  };
}

/**
 * The alerts that may go on. An alert that waits for the model keeps the later ones of its watch
 * waiting. `more` means that some were held back, and that the outboxes must be read again.
 */
export async function reviewAlerts(
  deps: DeliveryParts,
  chat: Chat,
  pending: PendingAlert[],
): Promise<PendingAlert[] | 'more'> {
  const all: Reviewed[] = [];
  for (const item of pending) {
    const isToldOfModel =
      chat.isToldOfModel ||
      all.some(({ alert: { news } }) => news.type === 'change' && news.review?.isFirst);
    all.push(await review(deps, { ...chat, isToldOfModel }, item));
  }
  const heldBack = takeWhilePerWatch(all, ({ held }) => held !== undefined);
  for (const item of heldBack) {
    const { watch, alert, held } = item;
    await acknowledge(deps, [item], { held: held && [held] }, 'alert held back by the model');
    if (!alert.isAsked || !held) continue;
    const words = wordsFor(chat);
    const text = lines(
      words.answer.heldByRule(heading(watch, alert.title, alert.url)),
      words.why.held(held),
    );
    await deps.sender.reply(ownerAddress(watch), {
      text,
      buttons: [openAndSettings(words, watch)],
    });
  }
  return heldBack.length > 0
    ? 'more'
    : takeWhilePerWatch(all, ({ isWaiting, held }) => !isWaiting && !held);
}
