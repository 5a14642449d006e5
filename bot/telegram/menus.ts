import type { Logger } from '../../common/infra/runtime/logger.js';
import { languageSchema, type Language } from '../../common/models/chat.js';
import { wordsIn } from '../wording/index.js';
import type { ApiResult, BotApi } from './api.js';

/** Telegram shows each user the texts in their own language, or else the ones with no language. */
const codeOf = (language: Language): string | undefined =>
  language === 'en' ? undefined : language;

/** Sets the command menu, and the descriptions that people see before they start the bot. */
export async function publishMenus(api: BotApi, log: Logger, signal: AbortSignal): Promise<void> {
  const options = { signal };
  function warnIfFailed(what: string, answer: ApiResult<unknown>): void {
    if (!answer.ok && !signal.aborted) log.warn(answer.apiError, `the ${what} was not set`);
  }

  for (const language of languageSchema.options) {
    const commands = wordsIn(language).menu.map(([command, description]) => ({
      command,
      description,
    }));
    const menu = { commands, language_code: codeOf(language) };
    warnIfFailed('menu', await api.call('setMyCommands', menu, options));
  }

  /** What the operator wrote at @BotFather is kept, and no translation of ours may hide it. */
  async function describe(
    length: 'long' | 'short',
    get: (language_code?: string) => Promise<ApiResult<string>>,
    set: (text: string, language_code?: string) => Promise<ApiResult<unknown>>,
  ): Promise<void> {
    const english = wordsIn('en').description[length];
    for (const language of languageSchema.options) {
      const ours = wordsIn(language).description[length];
      const current = await get(codeOf(language));
      if (!current.ok) return warnIfFailed('description', current);
      if (current.result === ours) continue;
      if (!current.result || current.result === english)
        warnIfFailed('description', await set(ours, codeOf(language)));
      else if (language === 'en') return;
    }
  }

  await describe(
    'long',
    async (language_code) => {
      const got = await api.call('getMyDescription', { language_code }, options);
      return got.ok ? { ok: true, result: got.result.description } : got;
    },
    (description, language_code) =>
      api.call('setMyDescription', { description, language_code }, options),
  );
  await describe(
    'short',
    async (language_code) => {
      const got = await api.call('getMyShortDescription', { language_code }, options);
      return got.ok ? { ok: true, result: got.result.short_description } : got;
    },
    (short_description, language_code) =>
      api.call('setMyShortDescription', { short_description, language_code }, options),
  );
}
