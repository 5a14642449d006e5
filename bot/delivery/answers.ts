/** Sends the results that a person is waiting for: manual checks, searches and pictures. */

import type { NewsOf } from '../../common/models/alert.js';
import { numberButtons } from '../render/buttons.js';
import type { ApiError } from '../telegram/api.js';
import { askForMarks } from '../watches/marks.js';
import type { Words } from '../wording/index.js';
import { forDestination, sendPictureOf } from './batch.js';
import { renderSafely, sendAlone } from './fallback.js';
import {
  acknowledge,
  isPermanentFailure,
  type DeliveryParts,
  type PendingAlert,
} from './outbox.js';
import { ownerAddress } from './routing.js';

type SendAnswer<T extends 'picture' | 'found' | 'answer'> = (
  deps: DeliveryParts,
  words: Words,
  item: PendingAlert,
  news: NewsOf<T>,
) => Promise<ApiError | undefined>;

export async function sendAnswer(
  deps: DeliveryParts,
  words: Words,
  item: PendingAlert,
): Promise<ApiError | undefined> {
  const { news } = item.alert;
  if (news.type === 'picture') return sendPicture(deps, words, item, news);
  if (news.type === 'found') return sendSearchResult(deps, words, item, news);
  return news.type === 'answer' ? sendCheckAnswer(deps, words, item, news) : undefined;
}

const sendPicture: SendAnswer<'picture'> = async (deps, words, item, { failure }) => {
  const { watch, alert } = item;
  const to = { ...ownerAddress(watch), priority: 'reply' } as const;
  const picture = failure ? undefined : await deps.store.pictures.get(watch.id);
  const file = picture && { name: 'page.jpg', content: Buffer.from(picture.jpeg, 'base64') };
  const firstNumber = watch.marks?.firstNumber;
  if (firstNumber !== undefined) {
    // The parts have already been listed in a message, so a failed picture is not retried.
    const { choices = [] } = (await deps.store.states.get(watch.id)) ?? {};
    const caption = {
      text: words.picking.picture,
      buttons: numberButtons(watch, choices, firstNumber - 1),
    };
    if (file) await deps.sender.sendFile(to, file, caption);
    return acknowledge(deps, [item]);
  }
  const message = renderSafely(deps.log, words, watch, alert);
  if (file && watch.isPictureOfAlert && watch.sendTo) {
    // The destination already has the alert, so its picture is tried only once.
    await deps.sender.sendFile(
      { ...watch.sendTo, priority: 'alert' },
      file,
      forDestination(message),
    );
    return acknowledge(deps, [item]);
  }
  let sent = await (file
    ? deps.sender.sendFile(to, file, message)
    : sendAlone(deps, words, to, item));
  if (file && isPermanentFailure(sent))
    sent = await deps.sender.send(to, { text: words.picture.refused });
  return sent.ok ? acknowledge(deps, [item]) : sent.apiError;
};

/**
 * With exactly one result there is nothing to choose: that part is watched, and its preview is the
 * answer.
 */
const sendSearchResult: SendAnswer<'found'> = async (
  deps,
  words,
  item,
  { number, search, choices },
) => {
  const { registry } = deps;
  const { watch } = item;
  if (watch.search?.number !== number) return acknowledge(deps, [item]);
  const { messageId } = watch.search;
  const [only] = choices;

  if (only && choices.length === 1 && search.type !== 'parts') {
    const change = {
      selection: { ...watch.selection, selector: only.selector },
      sought: search.text ?? watch.sought,
    };
    await registry.attachProgressMessage(await registry.change(watch, change, 'edited'), messageId);
    return acknowledge(deps, [item]);
  }
  const to = { ...ownerAddress(watch), priority: 'reply', replacing: messageId } as const;
  const sent = await sendAlone(deps, words, to, item);
  if (!sent.ok) return sent.apiError;
  if (search.type === 'parts') await askForMarks(deps, watch, choices, 0);
  // The watch came from a link with a text fragment, and its first preview is still to be shown.
  if (search.type === 'fragment')
    await registry.attachProgressMessage(await registry.change(watch, {}, 'added'), null);
  return acknowledge(deps, [item]);
};

/**
 * Replaces the progress message with the answer, and deletes the progress messages of earlier
 * manual checks.
 */
const sendCheckAnswer: SendAnswer<'answer'> = async (
  deps,
  words,
  item,
  { look: number, answer },
) => {
  const { watch, receipt } = item;
  // Skip an answer from before an edit, because the edit's own answer is on its way.
  if (watch.looks.some((check) => check.number > number && check.reason === 'edited'))
    return acknowledge(deps, [item]);

  const open = watch.looks.filter((check) => check.number > receipt.look && check.number <= number);
  if (answer.type !== 'failure' && open.length > 0 && open.every(({ isQuiet }) => isQuiet))
    return acknowledge(deps, [item], { look: number });
  const to = {
    ...ownerAddress(watch),
    priority: 'reply',
    replacing: open.pop()?.messageId,
  } as const;
  const sent = await sendAlone(deps, words, to, item);
  if (!sent.ok) return sent.apiError;
  await acknowledge(deps, [item], { look: number });
  await sendPictureOf(deps, words, item);
  for (const { messageId } of open)
    if (messageId) await deps.sender.delete(watch.chatId, messageId);
  return undefined;
};
