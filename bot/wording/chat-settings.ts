import type { Chat, Language } from '../../common/models/chat.js';
import { bold, code, italic, lines, rich, type Rich } from '../render/rich.js';
import type { Locale } from './locale.js';
import { typed } from './typed.js';

/** Each name is in its own language, so users can find theirs whichever language is active. */
export const LANGUAGE_NAMES: Record<Language, string> = {
  en: 'English',
  ru: 'Русский',
  es: 'Español',
};

export function chatSettingsWords({ t, s, counted, moment, timeOfDay, zone, language }: Locale) {
  const span = ({ from, to }: NonNullable<Chat['quiet']>): string =>
    `${timeOfDay(from)}–${timeOfDay(to)}`;
  const ZONES = t`${code('Lisbon')}, ${code('Asia/Tokyo')} or ${code('UTC+5:30')}`;
  const OFF = s`off`;
  const watches = (count: number): string => counted(count, '{0} watch', '{0} watches');
  const digestAt = (at: Chat['digestAt']): Rich =>
    t`Daily digest: ${at === null ? OFF : timeOfDay(at)}`;

  const chatSettings = {
    overview: (chat: Chat, now: number): Rich =>
      lines(
        bold(s`Settings of this chat`),
        t`Time zone: ${zone} (${moment(now, now)})`,
        t`Quiet hours: ${chat.quiet ? span(chat.quiet) : OFF}`,
        digestAt(chat.digestAt),
        chat.snoozedUntil > now && t`Snoozed until ${moment(chat.snoozedUntil, now)}`,
        t`Webhook: ${chat.webhook?.host ?? OFF}`,
        t`Language: ${LANGUAGE_NAMES[language]}`,
        t`Chat id: ${code(chat.id)}`,
      ),
    noZone: t`Times are in UTC until you set your /timezone.`,
    askZone: t`Where are you? Send a city, a zone or an offset, such as ${ZONES}.`,
    badZone: (text: string): Rich =>
      t`I don’t know a time zone or city called ${typed(text)}. Try a larger city nearby, or one such as ${ZONES}.`,
    zoneSet: (now: number): Rich =>
      t`🕰 Your time zone is ${bold(zone)}, where it is now ${moment(now, now)}.`,
    fixedOffset: t`An offset does not follow daylight saving; a city does.`,
    askQuiet: t`When should I be quiet? Checks go on, and what they find comes as one summary afterwards. Send hours such as ${code('23:00-07:00')}.`,
    badQuiet: (text: string): Rich =>
      t`I do not understand ${typed(text)} as quiet hours. Try ${code('/quiet 23:00-07:00')} or ${code('/quiet off')}.`,
    quietSet: (quiet: Chat['quiet']): Rich =>
      quiet
        ? t`🌙 Quiet hours are ${span(quiet)}. Checks go on, and one summary follows. A watch marked /urgent still alerts at once.`
        : t`🔔 Quiet hours are off.`,
    span,
    digestAt,
    askDigest: t`At what time should the day’s changes come, in one message? Send a time such as ${code('9:00')}.`,
    badDigest: (text: string): Rich =>
      t`I do not understand ${typed(text)} as a time of day. Try ${code('/digest 9:00')} or ${code('/digest off')}.`,
    digestSet: (nextAt: number, now: number): Rich =>
      t`📰 Changes will come in one message a day, if there are any. The next is due on ${moment(nextAt, now)}. A watch marked /urgent still alerts at once.`,
    digestOff: t`🔔 The digest is off.`,
    askSnooze: t`For how long should I hold all alerts? Send ${code('3h')} or ${code('2d')}, for example.`,
    askSnoozeOf: (name: Rich): Rich =>
      t`For how long should I hold the alerts of ${name}? Send ${code('3h')} or ${code('2d')}, for example.`,
    badSnooze: (text: string): Rich =>
      t`I do not understand ${typed(text)} as a time of up to a year. Try ${code('/snooze 2d')} or ${code('/snooze off')}.`,
    snoozed: (until: number, now: number): Rich =>
      t`💤 All alerts but the urgent ones wait until ${moment(until, now)}. Checks go on, and one summary follows. To snooze one watch, name it: ${code('/snooze w3 2d')}.`,
    snoozedOne: (name: Rich, until: number, now: number): Rich =>
      t`💤 The alerts of ${name} wait until ${moment(until, now)}. Checks go on, and one summary follows.`,
    snoozeEnded: t`🔔 The snooze is over.`,
    urgent: (name: Rich, isOn: boolean): Rich =>
      isOn
        ? t`🚨 ${name} is urgent: it alerts even during quiet hours, the digest or the chat’s snooze.`
        : t`${name} is no longer urgent.`,
    askLanguage: t`Which language should I speak?`,
    badLanguage: t`I speak English, Russian and Spanish. Send ${code('/language en')}, ${code('ru')}, ${code('es')} or ${code('auto')}.`,
    languageSet: t`I will speak English here.`,
    askForget: (count: number): Rich =>
      t`⚠️ This erases everything I keep for this chat: ${watches(count)}, with the history, the saved headers and the settings. ${bold(s`It cannot be undone.`)} /export saves the watches to a file first.`,
    forgotten: t`🧹 All of this chat’s data is erased. Send me a link to start again.`,
  };

  const summary = {
    title: (count: number): string =>
      counted(count, '{0} alert was waiting', '{0} alerts were waiting'),
    digest: s`Your digest`,
    row: (name: Rich, count: number): Rich =>
      rich`${name}: ${counted(count, '{0} alert', '{0} alerts')}`,
    others: (count: number): Rich =>
      italic(counted(count, '…and {0} more watch', '…and {0} more watches')),
    inFile: italic(s`The file below has all of it.`),
    merged: t`There were many alerts, so I merged them and left out the steps in between. /history has the latest changes one by one.`,
    leftOut: t`Even merged, it was too much to keep, so part of it is left out.`,
    undone: t`It changed, and then changed back.`,
  };

  return { chatSettings, summary };
}
