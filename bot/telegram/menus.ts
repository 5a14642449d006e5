import type { Logger } from '../../common/infra/runtime/logger.js';
import { languageSchema } from '../../common/models/chat.js';
import { wordsIn } from '../wording/index.js';
import type { BotApi } from './api.js';

/** Telegram shows each user the menu in their own language, or else the English one. */
export async function publishMenus(api: BotApi, log: Logger, signal: AbortSignal): Promise<void> {
  for (const language of languageSchema.options) {
    const commands = wordsIn(language).menu.map(([command, description]) => ({
      command,
      description,
    }));
    const language_code = language === 'en' ? undefined : language;
    const set = await api.call('setMyCommands', { commands, language_code }, { signal });
    if (!set.ok && !signal.aborted) log.warn(set.apiError, 'the menu was not set');
  }
}
