/** Caps the tokens of a day, and shares them among the chats. */

import { idOf } from '../../common/domain/noise/ignore-rule.js';
import { DAY } from '../../common/domain/time/duration.js';
import type { ModelUsage } from '../../common/models/model-usage.js';
import type { BotParts } from '../updates/context.js';

type Parts = Pick<BotParts, 'store' | 'clock' | 'settings' | 'registry'>;

function usageOn(day: number, stored: ModelUsage | undefined): ModelUsage {
  if (stored && stored.day >= day) return stored;
  return {
    id: 'tokens',
    day,
    spent: [],
    chatsBefore: stored?.day === day - 1 ? stored.spent.length : 0,
  };
}

function withTokens(usage: ModelUsage, chat: string, more: number): ModelUsage {
  const tokens = Math.max((usage.spent.find((one) => one.chat === chat)?.tokens ?? 0) + more, 0);
  return { ...usage, spent: [...usage.spent.filter((one) => one.chat !== chat), { chat, tokens }] };
}

/**
 * Reserves the tokens if the chat may spend them. The day's cap is split equally among the chats
 * that use the model, with one share kept for a new chat. A chat is also refused if it has spent
 * more than would be left for the others. A bot's only chat may spend the whole cap.
 */
export async function reserveTokens(
  { store, clock, settings, registry }: Parts,
  chatId: number,
  tokens: number,
): Promise<boolean> {
  const [chat, cap, isAlone] = [
    idOf(chatId),
    settings.LLM_DAILY_TOKENS,
    await registry.isOnlyChat(chatId),
  ];
  let isAllowed = false;
  await store.usage.modify('tokens', (stored) => {
    const usage = usageOn(Math.floor(clock.now() / DAY), stored);
    const own = usage.spent.find((one) => one.chat === chat)?.tokens ?? 0;
    const left = cap - usage.spent.reduce((sum, one) => sum + one.tokens, 0);
    const share = cap / (Math.max(usage.spent.length, usage.chatsBefore) + 1);
    isAllowed = tokens <= left && (isAlone || own < Math.min(share, left - tokens + 1));
    return isAllowed ? withTokens(usage, chat, tokens) : undefined;
  });
  return isAllowed;
}

/** Corrects a reservation, once the real count is known. */
export async function adjustTokens({ store }: Parts, chatId: number, more: number): Promise<void> {
  await store.usage.modify('tokens', (stored) => stored && withTokens(stored, idOf(chatId), more));
}
