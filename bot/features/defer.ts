import { DAY, HOUR, parseDuration, shorthand } from '../../common/domain/time/duration.js';
import { nextTimeOfDay } from '../../common/domain/time/timetable.js';
import { UTC } from '../../common/domain/time/zone.js';
import type { Chat } from '../../common/models/chat.js';
import { rerouteDeferred } from '../delivery/routing.js';
import { parseHours, parseTimeOfDay } from '../input/times.js';
import { isOff, parseOnOff, unquoted } from '../input/typed.js';
import { UserError } from '../input/user-error.js';
import { lines } from '../render/rich.js';
import { repliedNumbers } from '../updates/addressing.js';
import type { ChatContext } from '../updates/context.js';
import type { Words } from '../wording/index.js';
import { confirm, watchCommand, type Choice, type Command } from './command.js';
import { nameOf } from './facts.js';
import { changeMany, orMany } from './many.js';
import { chatCommand } from './settings.js';
import { splitWatchNumber } from './target.js';

/** Commands that defer alerts while checks continue: /quiet, /digest, /snooze and /urgent. */

const LONGEST_SNOOZE_MS = 366 * DAY;

async function changeDeferral(ctx: ChatContext, change: Partial<Chat>): Promise<Chat> {
  const chat = await ctx.changeChat(change);
  await rerouteDeferred(ctx.parts, ctx.chatId);
  return chat;
}

export const quiet = chatCommand({
  question: (words) => words.chatSettings.askQuiet,
  choices: ({ buttons }) => [
    ['22:00–07:00', '23:00–08:00', '00:00–09:00'].map((hours): Choice => [hours, hours]),
    [[buttons.off, 'off']],
  ],
  async run(ctx, argument) {
    const hours = isOff(argument) ? null : parseHours(argument);
    if (hours === undefined) throw new UserError(ctx.words.chatSettings.badQuiet(argument));
    const { zone } = await changeDeferral(ctx, { quiet: hours });
    return lines(
      ctx.words.chatSettings.quietSet(hours),
      hours && zone === null && ctx.words.chatSettings.noZone,
    );
  },
});

export const digest = chatCommand({
  question: (words) => words.chatSettings.askDigest,
  choices: ({ buttons }) => [
    ['08:00', '09:00', '13:00', '19:00'].map((time): Choice => [time, time]),
    [[buttons.off, 'off']],
  ],
  async run(ctx, argument) {
    const { chatSettings } = ctx.words;
    const digestAt = isOff(argument) ? null : parseTimeOfDay(argument);
    if (digestAt === undefined) throw new UserError(chatSettings.badDigest(argument));
    const [{ zone }, now] = [await changeDeferral(ctx, { digestAt }), ctx.parts.clock.now()];
    if (digestAt === null) return chatSettings.digestOff;
    return lines(
      chatSettings.digestSet(nextTimeOfDay(digestAt, zone ?? UTC, now), now),
      zone === null && chatSettings.noZone,
    );
  },
});

const snoozeChoices = ({ locale, buttons }: Words): Choice[][] => [
  [HOUR, 8 * HOUR, DAY, 7 * DAY].map((ms): Choice => [locale.brief(ms), shorthand(ms)]),
  [[buttons.off, 'off']],
];

/** Returns when the snooze ends, or 0 for "off". */
export function snoozeEnd({ words, parts: { clock } }: ChatContext, typed: string): number {
  if (isOff(typed)) return 0;
  const ms = parseDuration(unquoted(typed));
  if (!ms || ms > LONGEST_SNOOZE_MS) throw new UserError(words.chatSettings.badSnooze(typed));
  return clock.now() + ms;
}

const snoozeOne = watchCommand({
  question: (words) => words.chatSettings.askSnoozeOf,
  choices: ({ words }) => snoozeChoices(words),
  async run(ctx, watch, argument) {
    const {
      words: { chatSettings },
      parts: { registry, clock },
    } = ctx;
    const snoozedUntil = snoozeEnd(ctx, argument);
    await registry.changeDelivery(watch, { snoozedUntil });
    const name = await nameOf(ctx, watch);
    await confirm(
      ctx,
      watch,
      snoozedUntil
        ? chatSettings.snoozedOne(name, snoozedUntil, clock.now())
        : chatSettings.snoozeEnded,
    );
  },
});

const snoozeAll = chatCommand({
  question: (words) => words.chatSettings.askSnooze,
  choices: snoozeChoices,
  async run(ctx, argument) {
    const { registry, clock } = ctx.parts;
    const { snoozedUntil } = await changeDeferral(ctx, { snoozedUntil: snoozeEnd(ctx, argument) });
    if (snoozedUntil) return ctx.words.chatSettings.snoozed(snoozedUntil, clock.now());
    for (const watch of await registry.watchesOf(ctx.chatId)) {
      if (watch.snoozedUntil > clock.now()) await registry.changeDelivery(watch, { snoozedUntil });
    }
    return ctx.words.chatSettings.snoozeEnded;
  },
});

/**
 * Snoozes one watch if the command names it or replies to its message. Otherwise snoozes the chat.
 */
const snoozeOneOrAll: Command = (ctx, call) =>
  (splitWatchNumber(call, true)[0] !== undefined || repliedNumbers(ctx).length === 1
    ? snoozeOne
    : snoozeAll)(ctx, call);

export const snooze = orMany(snoozeOneOrAll, {
  question: (words, name) => words.chatSettings.askSnoozeOf(name),
  choices: ({ words }) => snoozeChoices(words),
  run(ctx, watches, argument) {
    const { chatSettings, many } = ctx.words;
    const snoozedUntil = snoozeEnd(ctx, argument);
    const text = snoozedUntil
      ? chatSettings.snoozedOne(many.name(watches.length), snoozedUntil, ctx.parts.clock.now())
      : chatSettings.snoozeEnded;
    return changeMany(ctx, watches, () => ({ snoozedUntil }), text);
  },
});

export const urgent = watchCommand({
  isArgumentOptional: true,
  async run(ctx, watch, argument) {
    const isUrgent = argument === '' || parseOnOff(argument, 'urgent');
    await ctx.parts.registry.changeDelivery(watch, { urgent: isUrgent });
    await confirm(
      ctx,
      watch,
      ctx.words.chatSettings.urgent(await nameOf(ctx, watch), isUrgent),
      'where',
    );
  },
});
