import { heading, openAndSettings } from '../render/heading.js';
import { adminsOf, mayPost } from '../telegram/admins.js';
import type { Refusal } from '../telegram/refusal.js';
import { wordsFor } from '../wording/index.js';
import { homeOf, type Placed } from './placing.js';
import type { Delivering } from './sign.js';

/** Whoever may not post there any more must not go on doing so through a page of theirs. */
export async function vetAudience(
  { api, registry }: Delivering,
  letters: Placed[],
): Promise<Refusal | undefined> {
  const chatId = Number(letters[0]?.letter.to);
  const admins = await adminsOf(api, chatId);
  if (!admins.ok)
    return admins.refusal.kind === 'content'
      ? { ...admins.refusal, kind: 'no-rights' }
      : admins.refusal;
  const isWelcome =
    (await registry.chat(chatId)).status !== 'stopped' &&
    letters.every(({ watch }) => mayPost(admins.result, watch.sendTo?.userId ?? 0));
  return isWelcome ? undefined : { kind: 'no-rights', description: 'no longer welcome there' };
}

/**
 * Follows an audience that has moved. If it is lost, the owner is told and gets the changes instead.
 * False if the refusal is neither.
 */
export async function followAudience(
  { registry, sender }: Delivering,
  letters: Placed[],
  refusal: Refusal,
): Promise<boolean> {
  if (!['moved', 'gone', 'no-rights', 'no-topic'].includes(refusal.kind)) return false;
  for (const { watch, chat, letter } of new Map(
    letters.map((one) => [one.watch.id, one]),
  ).values()) {
    const { sendTo } = watch;
    if (!sendTo) continue;
    if (refusal.kind !== 'moved') {
      const words = wordsFor(chat);
      const text = words.sendTo.lost(heading(watch, letter.alert.title), sendTo.title);
      await sender.reply(homeOf(watch), { text, buttons: [openAndSettings(words, watch)] });
    }
    await registry.changeDelivery(watch, {
      sendTo: refusal.kind === 'moved' ? { ...sendTo, chatId: refusal.chatId } : null,
    });
  }
  return true;
}
