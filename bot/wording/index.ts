import { UTC } from '../../common/domain/time/zone.js';
import type { Language, ServedChat } from '../../common/models/chat.js';
import { adminWords } from './admin.js';
import { buttonWords } from './buttons.js';
import { cardWords } from './card.js';
import { chatSettingsWords } from './chat-settings.js';
import { conversationWords } from './conversation.js';
import { destinationWords } from './destinations.js';
import { detailWords } from './details.js';
import { failureWords } from './failures.js';
import { helpWords } from './help.js';
import { listWords } from './lists.js';
import { localeOf } from './locale.js';
import { manyWords } from './many.js';
import { noiseWords } from './noise.js';
import { pickingWords } from './picking.js';
import { priceWords } from './prices.js';
import { requestOptionWords } from './request-options.js';
import { transferWords } from './transfer.js';
import { watchWords } from './watches.js';
import { webAppWords } from './web-app.js';
import { webWords } from './web.js';
import { wishWords } from './wishes.js';

/** Everything that the bot says is in this folder. */
function createWords(language: Language, zone: string, hasRoutes: boolean) {
  const locale = localeOf(language, zone);
  return {
    locale,
    hasRoutes,
    buttons: buttonWords(locale),
    app: webAppWords(locale),
    ...webWords(locale),
    ...helpWords(locale),
    ...conversationWords(locale),
    ...requestOptionWords(locale),
    ...adminWords(locale),
    ...noiseWords(locale),
    ...detailWords(locale),
    ...listWords(locale),
    ...manyWords(locale),
    ...wishWords(locale),
    ...pickingWords(locale),
    ...priceWords(locale),
    ...watchWords(locale),
    ...cardWords(locale),
    ...chatSettingsWords(locale),
    ...destinationWords(locale),
    ...transferWords(locale),
    ...failureWords(locale),
  };
}
export type Words = ReturnType<typeof createWords>;

const MAX_CACHED = 50;
const cache = new Map<string, Words>();

export function wordsIn(language: Language, zone = UTC, hasRoutes = false): Words {
  const key = `${language} ${zone} ${hasRoutes}`;
  const words = cache.get(key) ?? createWords(language, zone, hasRoutes);
  if (cache.size >= MAX_CACHED && !cache.has(key)) cache.clear();
  cache.set(key, words);
  return words;
}

export const wordsFor = ({ language, usersLanguage, zone, hasRoutes }: ServedChat): Words =>
  wordsIn(language ?? usersLanguage ?? 'en', zone ?? UTC, hasRoutes);
