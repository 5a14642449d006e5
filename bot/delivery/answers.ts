import type { NewsOf } from '../../common/models/alert.js';
import { render } from '../render/alert.js';
import type { Refusal } from '../telegram/refusal.js';
import { words } from '../wording/index.js';
import type { Owed } from './owed.js';
import { isRefusedForGood, signAll, type Delivering } from './sign.js';

type Outcome = Promise<Refusal | undefined>;

async function deliverPicture(
  deps: Delivering,
  item: Owed,
  { failure }: NewsOf<'picture'>,
): Outcome {
  const { watch, alert } = item;
  const to = { chatId: watch.chatId, priority: 'reply' } as const;
  const picture = failure ? undefined : await deps.store.pictures.get(watch.id);
  const message = render(watch, alert);
  let sent = await (picture
    ? deps.sender.sendPicture(
        to,
        { name: 'page.jpg', content: Buffer.from(picture.jpeg, 'base64') },
        message,
      )
    : deps.sender.send(to, message));
  if (picture && isRefusedForGood(sent))
    sent = await deps.sender.send(to, { text: words.picture.refused });
  return sent.ok ? signAll(deps, [item]) : sent.refusal;
}

/** A search with one result needs no question: that part is watched, and its preview is the answer. */
async function deliverFound(
  deps: Delivering,
  item: Owed,
  { number, search, choices }: NewsOf<'found'>,
): Outcome {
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
  const sent = await sender.send(
    { chatId: watch.chatId, priority: 'reply', replacing: messageId },
    render(watch, alert),
  );
  if (!sent.ok) return sent.refusal;
  // It was added for the fragment's sake, and has not been shown yet.
  if (search.type === 'fragment')
    await registry.attachLook(await registry.change(watch, {}, 'added'), null);
  return signAll(deps, [item]);
}

/** Puts an answer in the place of its "looking…" message, and clears away any older ones. */
async function deliverLook(
  deps: Delivering,
  item: Owed,
  { look: number }: NewsOf<'answer'>,
): Outcome {
  const { watch, alert, receipt } = item;
  // It shows the watch as it was before an edit, and the edit's own answer is on its way.
  if (watch.looks.some((look) => look.number > number && look.reason === 'edited'))
    return signAll(deps, [item]);

  const open = watch.looks.filter((look) => look.number > receipt.look && look.number <= number);
  const to = { chatId: watch.chatId, priority: 'reply', replacing: open.pop()?.messageId } as const;
  const sent = await deps.sender.send(to, render(watch, alert));
  if (!sent.ok) return sent.refusal;
  await signAll(deps, [item], { look: number });
  for (const { messageId } of open)
    if (messageId) await deps.sender.delete(watch.chatId, messageId);
  return undefined;
}

/** Delivers something that a person is waiting for. */
export async function deliverAnswer(deps: Delivering, item: Owed): Outcome {
  const { news } = item.alert;
  if (news.type === 'picture') return deliverPicture(deps, item, news);
  if (news.type === 'found') return deliverFound(deps, item, news);
  return news.type === 'answer' ? deliverLook(deps, item, news) : undefined;
}
