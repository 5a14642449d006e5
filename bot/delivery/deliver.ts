import type { Receipt } from '../../common/models/receipt.js';
import type { Dependencies } from '../../common/runtime/service.js';
import { backoffMs } from '../../common/time/clock.js';
import { render } from '../render/alert.js';
import type { Refusal } from '../telegram/refusal.js';
import type { Sender, Sent } from '../telegram/sender.js';
import type { Registry } from '../watches/registry.js';
import { words } from '../wording/index.js';
import { noReceipt, type Owed } from './owed.js';
import type { Parcel } from './parcel.js';

export interface Delivering extends Pick<Dependencies, 'store' | 'clock' | 'log'> {
  sender: Sender;
  registry: Registry;
  stopping: AbortSignal;
}

/** A chat that takes no files must not be stuck behind one. */
const isRefusedForGood = (sent: Sent): boolean =>
  !sent.ok && ['content', 'no-rights'].includes(sent.refusal.kind);

/** Telegram has the message, so this is tried until it works: giving up would send it twice. */
async function sign(deps: Delivering, id: string, mark: Partial<Receipt>): Promise<void> {
  for (let failures = 1; ; failures++) {
    try {
      await deps.store.receipts.modify(id, (old) => ({ ...(old ?? noReceipt(id)), ...mark }));
      return;
    } catch (err) {
      if (deps.stopping.aborted) throw err;
      deps.log.error({ err, watchId: id }, 'a receipt could not be saved; trying again');
      await deps.clock.sleep(backoffMs(failures, 100, 2000), deps.stopping);
    }
  }
}

async function signAll(deps: Delivering, items: Owed[], extra?: Partial<Receipt>): Promise<void> {
  const last = new Map(items.map(({ watch, alert }) => [watch.id, alert.seq]));
  await Promise.all([...last].map(([id, seq]) => sign(deps, id, { seq, textSeq: seq, ...extra })));
  for (const { watch, alert } of items) {
    const { checkId, seq, news } = alert;
    deps.log.info({ checkId, watchId: watch.id, seq, news: news.type }, 'alert delivered');
  }
}

async function deliverPicture(
  deps: Delivering,
  item: Owed,
  isTaken: boolean,
): Promise<Refusal | undefined> {
  const { watch, alert } = item;
  const to = { chatId: watch.chatId, priority: 'reply' } as const;
  const picture = isTaken ? await deps.store.pictures.get(watch.id) : undefined;
  const message = render(watch, alert);
  let sent = await (picture
    ? deps.sender.sendPicture(to, Buffer.from(picture.jpeg, 'base64'), message)
    : deps.sender.send(to, message));
  if (picture && isRefusedForGood(sent))
    sent = await deps.sender.send(to, { text: words.picture.refused });
  if (!sent.ok) return sent.refusal;
  await signAll(deps, [item]);
  return undefined;
}

/** Puts an answer in the place of its "looking…" message, and clears away any older ones. */
export async function deliverAnswer(deps: Delivering, item: Owed): Promise<Refusal | undefined> {
  const { watch, alert, receipt } = item;
  if (alert.news.type === 'picture') return deliverPicture(deps, item, !alert.news.failure);
  const number = alert.news.type === 'answer' ? alert.news.look : 0;
  // It shows the watch as it was before an edit, and the edit's own answer is on its way.
  const isOutdated = watch.looks.some((look) => look.number > number && look.reason === 'edited');
  if (isOutdated) return signAll(deps, [item]).then(() => undefined);

  const open = watch.looks.filter((look) => look.number > receipt.look && look.number <= number);
  const to = { chatId: watch.chatId, priority: 'reply', replacing: open.pop()?.messageId } as const;
  const sent = await deps.sender.send(to, render(watch, alert));
  if (!sent.ok) return sent.refusal;
  await signAll(deps, [item], { look: number });
  for (const { messageId } of open)
    if (messageId) await deps.sender.delete(watch.chatId, messageId);
  return undefined;
}

export async function deliverParcel(
  deps: Delivering,
  chatId: number,
  { items, message }: Parcel,
): Promise<Refusal | undefined> {
  const to = { chatId, priority: 'alert' } as const;
  const [first] = items;
  const isTextOut = first !== undefined && first.receipt.textSeq >= first.alert.seq;

  if (message && !isTextOut) {
    const sent = await deps.sender.send(to, message);
    if (!sent.ok) return sent.refusal;
  }
  if (first && message?.attachment) {
    await sign(deps, first.watch.id, { textSeq: first.alert.seq });
    const sent = await deps.sender.sendFile(to, message.attachment);
    if (!sent.ok && !isRefusedForGood(sent)) return sent.refusal;
  }
  await signAll(deps, items);
  // Taken only now, so that an unchanged check needs no browser and an alert never waits for one.
  const changed = items.filter(
    ({ watch, alert }) => watch.withPictures && alert.news.type === 'change',
  );
  for (const watch of new Set(changed.map((item) => item.watch)))
    await deps.registry.askForPicture(watch);
  return undefined;
}
