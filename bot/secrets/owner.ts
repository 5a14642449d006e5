/** Who may use sealed headers for another address, or in another watch. */

import type { Credentials } from '../../common/domain/reading/request.js';
import { UTC } from '../../common/domain/time/zone.js';
import type { Chat } from '../../common/models/chat.js';

type Owner = Pick<Credentials, 'setBy' | 'onlyIn'>;

/** Whoever is setting, moving or importing headers. */
export interface Actor {
  /** Missing for an anonymous admin and for the operator, who both act for the chat. */
  userId: number | undefined;
  chatId: number;
  /** The chat's id before it became a supergroup. */
  formerChatId: number | null;
  /** The chat's time zone, for the dates in what they set. */
  zone: string;
}

export const actorIn = ({ id, formerId, zone }: Chat, userId?: number): Actor => ({
  userId,
  chatId: Number(id),
  formerChatId: formerId,
  zone: zone ?? UTC,
});

export const ownerFor = ({ userId, chatId }: Actor): Owner =>
  userId === undefined ? { onlyIn: chatId } : { setBy: userId };

/** Format 2 did not record who set a header, so it belongs to the chat that has it. */
export const hasOwner = ({ setBy, onlyIn }: Owner): boolean => (setBy ?? onlyIn) !== undefined;

export const mayUse = (
  { userId, chatId, formerChatId }: Actor,
  { setBy, onlyIn }: Owner,
): boolean =>
  (setBy === undefined || setBy === userId) &&
  (onlyIn === undefined || onlyIn === chatId || onlyIn === formerChatId);
