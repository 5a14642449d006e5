import { fold } from '../../common/domain/text.js';
import { fixedOffsetOf, UTC } from '../../common/domain/time/zone.js';
import { languageSchema, type Language } from '../../common/models/chat.js';
import { rerouteDeferred } from '../delivery/routing.js';
import { isAuto, isOff } from '../input/typed.js';
import { UserError } from '../input/user-error.js';
import { parseZone } from '../input/zone.js';
import { lines } from '../render/rich.js';
import { LANGUAGE_NAMES } from '../wording/chat-settings.js';
import type { Choice } from './command.js';
import { chatCommand } from './settings.js';

const USUAL_ZONES: Record<Language, string[][]> = {
  en: [
    ['Europe/London', 'Europe/Berlin', 'Asia/Kolkata'],
    ['America/New_York', 'America/Los_Angeles', UTC],
  ],
  ru: [
    ['Europe/Moscow', 'Europe/Minsk', 'Asia/Almaty'],
    ['Asia/Yekaterinburg', 'Asia/Novosibirsk', UTC],
  ],
  es: [
    ['Europe/Madrid', 'America/Mexico_City', 'America/Bogota'],
    ['America/Buenos_Aires', 'America/Santiago', UTC],
  ],
};

export const timezone = chatCommand({
  question: (words) => words.chatSettings.askZone,
  choices: ({ locale }) =>
    USUAL_ZONES[locale.language].map((row) =>
      row.map((zone): Choice => [zone.replace(/.*\//, '').replace('_', ' '), zone]),
    ),
  async run(ctx, argument) {
    const { registry, store, clock } = ctx.parts;
    const zone = await parseZone(argument);
    if (!zone) throw new UserError(ctx.words.chatSettings.badZone(argument));
    await ctx.changeChat({ zone });
    // This includes removed watches, because /undo may restore them.
    for (const watch of await store.watches.find({ where: { chatId: ctx.chatId } })) {
      if (watch.timetable)
        await registry.change(watch, { timetable: { ...watch.timetable, zone } });
      if (watch.request.zone) await registry.changeZone(watch, zone);
    }
    await rerouteDeferred(ctx.parts, ctx.chatId);
    const { chatSettings } = ctx.words;
    return lines(
      chatSettings.zoneSet(clock.now()),
      fixedOffsetOf(zone) !== undefined && chatSettings.fixedOffset,
    );
  },
});

/** Finds a language by its code, or by its name in any supported language. */
const languageNamed = (typed: string): Language | undefined =>
  languageSchema.options.find((code) =>
    [
      code,
      ...languageSchema.options.map(
        (other) => new Intl.DisplayNames(other, { type: 'language' }).of(code) ?? code,
      ),
    ].some((name) => fold(name) === fold(typed)),
  );

export const language = chatCommand({
  question: (words) => words.chatSettings.askLanguage,
  choices: (words) => [
    languageSchema.options.map((code): Choice => [LANGUAGE_NAMES[code], code]),
    [[words.buttons.automatic, 'auto']],
  ],
  async run(ctx, argument) {
    const chosen = languageNamed(argument);
    if (!chosen && !isAuto(argument) && !isOff(argument))
      throw new UserError(ctx.words.chatSettings.badLanguage);
    await ctx.changeChat({ language: chosen ?? null });
    return ctx.words.chatSettings.languageSet;
  },
});
