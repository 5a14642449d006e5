import type { NewsOf } from '../../common/models/alert.js';
import { render } from '../render/alert.js';
import type { ApiError } from '../telegram/api.js';
import type { Words } from '../wording/index.js';
import { forDestination } from './batch.js';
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

const sendPicture: SendAnswer<'picture'> = async (deps, words, item, { failure }) => {
  const { watch, alert } = item;
  const to = { ...ownerAddress(watch), priority: 'reply' } as const;
  const picture = failure ? undefined : await deps.store.pictures.get(watch.id);
  const file = picture && { name: 'page.jpg', content: Buffer.from(picture.jpeg, 'base64') };
  const message = render(words, watch, alert);
  if (file && watch.isPictureOfAlert && watch.sendTo) {
    // The audience has had the news, so its picture is tried once and holds nothing up.
    await deps.sender.sendFile(
      { ...watch.sendTo, priority: 'alert' },
      file,
      forDestination(message),
    );
    return acknowledge(deps, [item]);
  }
  let sent = await (file ? deps.sender.sendFile(to, file, message) : deps.sender.send(to, message));
  if (file && isPermanentFailure(sent))
    sent = await deps.sender.send(to, { text: words.picture.refused });
  return sent.ok ? acknowledge(deps, [item]) : sent.apiError;
};

/** A search with one result needs no question: that part is watched, and its preview is the answer. */
const sendSearchResult: SendAnswer<'found'> = async (
  deps,
  words,
  item,
  { number, search, choices },
) => {
  const { registry, sender } = deps;
  const { watch, alert } = item;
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
  const sent = await sender.send(to, render(words, watch, alert));
  if (!sent.ok) return sent.apiError;
  // It was added for the fragment's sake, and has not been shown yet.
  if (search.type === 'fragment')
    await registry.attachProgressMessage(await registry.change(watch, {}, 'added'), null);
  return acknowledge(deps, [item]);
};

/** Puts an answer in the place of its "looking…" message, and clears away any older ones. */
const sendCheckAnswer: SendAnswer<'answer'> = async (deps, words, item, { look: number }) => {
  const { watch, alert, receipt } = item;
  // It shows the watch as it was before an edit, and the edit's own answer is on its way.
  if (
    watch.looks.some(
      (manualCheck) => manualCheck.number > number && manualCheck.reason === 'edited',
    )
  )
    return acknowledge(deps, [item]);

  const open = watch.looks.filter(
    (manualCheck) => manualCheck.number > receipt.look && manualCheck.number <= number,
  );
  const to = {
    ...ownerAddress(watch),
    priority: 'reply',
    replacing: open.pop()?.messageId,
  } as const;
  const sent = await deps.sender.send(to, render(words, watch, alert));
  if (!sent.ok) return sent.apiError;
  await acknowledge(deps, [item], { look: number });
  for (const { messageId } of open)
    if (messageId) await deps.sender.delete(watch.chatId, messageId);
  return undefined;
};

/** Delivers something that a person is waiting for. */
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
