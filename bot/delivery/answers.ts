import type { NewsOf } from '../../common/models/alert.js';
import { render } from '../render/alert.js';
import type { Refusal } from '../telegram/refusal.js';
import type { Words } from '../wording/index.js';
import { forAudience } from './deliver.js';
import type { Owed } from './owed.js';
import { homeOf } from './placing.js';
import { isRefusedForGood, signAll, type Delivering } from './sign.js';

type Deliver<T extends 'picture' | 'found' | 'answer'> = (
  deps: Delivering,
  words: Words,
  item: Owed,
  news: NewsOf<T>,
) => Promise<Refusal | undefined>;

const deliverPicture: Deliver<'picture'> = async (deps, words, item, { failure }) => {
  const { watch, alert } = item;
  const to = { ...homeOf(watch), priority: 'reply' } as const;
  const picture = failure ? undefined : await deps.store.pictures.get(watch.id);
  const file = picture && { name: 'page.jpg', content: Buffer.from(picture.jpeg, 'base64') };
  const message = render(words, watch, alert);
  if (file && watch.isPictureOfAlert && watch.sendTo) {
    // The audience has had the news, so its picture is tried once and holds nothing up.
    await deps.sender.sendFile({ ...watch.sendTo, priority: 'alert' }, file, forAudience(message));
    return signAll(deps, [item]);
  }
  let sent = await (file ? deps.sender.sendFile(to, file, message) : deps.sender.send(to, message));
  if (file && isRefusedForGood(sent))
    sent = await deps.sender.send(to, { text: words.picture.refused });
  return sent.ok ? signAll(deps, [item]) : sent.refusal;
};

/** A search with one result needs no question: that part is watched, and its preview is the answer. */
const deliverFound: Deliver<'found'> = async (deps, words, item, { number, search, choices }) => {
  const { registry, sender } = deps;
  const { watch, alert } = item;
  if (watch.search?.number !== number) return signAll(deps, [item]);
  const { messageId } = watch.search;
  const [only] = choices;

  if (only && choices.length === 1 && search.type !== 'parts') {
    const change = {
      selection: { ...watch.selection, selector: only.selector },
      sought: search.text ?? watch.sought,
    };
    await registry.attachLook(await registry.change(watch, change, 'edited'), messageId);
    return signAll(deps, [item]);
  }
  const to = { ...homeOf(watch), priority: 'reply', replacing: messageId } as const;
  const sent = await sender.send(to, render(words, watch, alert));
  if (!sent.ok) return sent.refusal;
  // It was added for the fragment's sake, and has not been shown yet.
  if (search.type === 'fragment')
    await registry.attachLook(await registry.change(watch, {}, 'added'), null);
  return signAll(deps, [item]);
};

/** Puts an answer in the place of its "looking…" message, and clears away any older ones. */
const deliverLook: Deliver<'answer'> = async (deps, words, item, { look: number }) => {
  const { watch, alert, receipt } = item;
  // It shows the watch as it was before an edit, and the edit's own answer is on its way.
  if (watch.looks.some((look) => look.number > number && look.reason === 'edited'))
    return signAll(deps, [item]);

  const open = watch.looks.filter((look) => look.number > receipt.look && look.number <= number);
  const to = { ...homeOf(watch), priority: 'reply', replacing: open.pop()?.messageId } as const;
  const sent = await deps.sender.send(to, render(words, watch, alert));
  if (!sent.ok) return sent.refusal;
  await signAll(deps, [item], { look: number });
  for (const { messageId } of open)
    if (messageId) await deps.sender.delete(watch.chatId, messageId);
  return undefined;
};

/** Delivers something that a person is waiting for. */
export async function deliverAnswer(
  deps: Delivering,
  words: Words,
  item: Owed,
): Promise<Refusal | undefined> {
  const { news } = item.alert;
  if (news.type === 'picture') return deliverPicture(deps, words, item, news);
  if (news.type === 'found') return deliverFound(deps, words, item, news);
  return news.type === 'answer' ? deliverLook(deps, words, item, news) : undefined;
}
