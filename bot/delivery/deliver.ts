import type { Refusal } from '../telegram/refusal.js';
import type { Parcel } from './parcel.js';
import { isRefusedForGood, sign, signAll, type Delivering } from './sign.js';

export async function deliverParcel(
  deps: Delivering,
  chatId: number,
  { items, message }: Parcel,
): Promise<Refusal | undefined> {
  const { registry, sender } = deps;
  const to = { chatId, priority: 'alert' } as const;
  const [first] = items;
  const isTextOut = first !== undefined && first.receipt.textSeq >= first.alert.seq;
  for (const { watch, alert } of items) {
    if (alert.news.type === 'repaired')
      await registry.repair(watch, alert.news.selector, alert.news.revision);
  }

  if (message && !isTextOut) {
    const sent = await sender.send(to, message);
    if (!sent.ok) return sent.refusal;
  }
  if (first && message?.attachment) {
    await sign(deps, first.watch.id, { textSeq: first.alert.seq });
    const sent = await sender.sendFile(to, message.attachment, message);
    if (!sent.ok && !isRefusedForGood(sent)) return sent.refusal;
  }
  await signAll(deps, items);
  // Taken only now, so that an unchanged check needs no browser and an alert never waits for one.
  const changed = items.filter(
    ({ watch, alert }) => watch.withPictures && alert.news.type === 'change',
  );
  for (const watch of new Set(changed.map((item) => item.watch)))
    await registry.askForPicture(watch);
  return undefined;
}
