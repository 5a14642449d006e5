import { DAY, HOUR, parseDuration, shorthand } from '../../common/domain/time/duration.js';
import { nextTimeOfDay } from '../../common/domain/time/timetable.js';
import { UTC } from '../../common/domain/time/zone.js';
import type { Chat } from '../../common/models/chat.js';
import { rerouteDeferred } from '../delivery/routing.js';
import { parseHours, parseTimeOfDay } from '../input/times.js';
import { isOff, isOn, unquoted } from '../input/typed.js';
import { UserError } from '../input/user-error.js';
import { lines } from '../render/rich.js';
import { repliedNumbers } from '../updates/addressing.js';
import type { ChatContext } from '../updates/context.js';
import type { Words } from '../wording/index.js';
import { confirm, watchCommand, type Choice, type Command } from './command.js';
import { nameOf } from './facts.js';
import { chatCommand } from './settings.js';
import { named } from './target.js';

/** Holding alerts back while the checks go on. */

const LONGEST_SNOOZE_MS = 366 * DAY;

async function hold(ctx: ChatContext, change: Partial<Chat>): Promise<Chat> {
  const chat = await ctx.changeChat(change);
  await rerouteDeferred(ctx.parts, ctx.chatId);
  return chat;
}

export const quiet = chatCommand({
  question: (words) => words.habits.askQuiet,
  choices: ({ buttons }) => [
    ['22:00–07:00', '23:00–08:00', '00:00–09:00'].map((hours): Choice => [hours, hours]),
    [[buttons.off, 'off']],
  ],
  async run(ctx, argument) {
    const hours = isOff(argument) ? null : parseHours(argument);
    if (hours === undefined) throw new UserError(ctx.words.habits.badQuiet(argument));
    const { zone } = await hold(ctx, { quiet: hours });
    return lines(
      ctx.words.habits.quietSet(hours),
      hours && zone === null && ctx.words.habits.noZone,
    );
  },
});

export const digest = chatCommand({
  question: (words) => words.habits.askDigest,
  choices: ({ buttons }) => [
    ['08:00', '09:00', '13:00', '19:00'].map((time): Choice => [time, time]),
    [[buttons.off, 'off']],
  ],
  async run(ctx, argument) {
    const { habits } = ctx.words;
    const digestAt = isOff(argument) ? null : parseTimeOfDay(argument);
    if (digestAt === undefined) throw new UserError(habits.badDigest(argument));
    const [{ zone }, now] = [await hold(ctx, { digestAt }), ctx.parts.clock.now()];
    if (digestAt === null) return habits.digestOff;
    return lines(
      habits.digestSet(nextTimeOfDay(digestAt, zone ?? UTC, now), now),
      zone === null && habits.noZone,
    );
  },
});

const snoozeChoices = ({ locale, buttons }: Words): Choice[][] => [
  [HOUR, 8 * HOUR, DAY, 7 * DAY].map((ms): Choice => [locale.brief(ms), shorthand(ms)]),
  [[buttons.off, 'off']],
];

/** 0 stands for none. */
function snoozeEnd({ words, parts: { clock } }: ChatContext, typed: string): number {
  if (isOff(typed)) return 0;
  const ms = parseDuration(unquoted(typed));
  if (!ms || ms > LONGEST_SNOOZE_MS) throw new UserError(words.habits.badSnooze(typed));
  return clock.now() + ms;
}

const snoozeOne = watchCommand({
  question: (words) => words.habits.askSnoozeOf,
  choices: ({ words }) => snoozeChoices(words),
  async run(ctx, watch, argument) {
    const {
      words: { habits },
      parts: { registry, clock },
    } = ctx;
    const snoozedUntil = snoozeEnd(ctx, argument);
    await registry.changeDelivery(watch, { snoozedUntil });
    const name = await nameOf(ctx, watch);
    await confirm(
      ctx,
      watch,
      snoozedUntil ? habits.snoozedOne(name, snoozedUntil, clock.now()) : habits.awake,
    );
  },
});

const snoozeAll = chatCommand({
  question: (words) => words.habits.askSnooze,
  choices: snoozeChoices,
  async run(ctx, argument) {
    const { registry, clock } = ctx.parts;
    const { snoozedUntil } = await hold(ctx, { snoozedUntil: snoozeEnd(ctx, argument) });
    if (snoozedUntil) return ctx.words.habits.snoozed(snoozedUntil, clock.now());
    for (const watch of await registry.watchesOf(ctx.chatId)) {
      if (watch.snoozedUntil > clock.now()) await registry.changeDelivery(watch, { snoozedUntil });
    }
    return ctx.words.habits.awake;
  },
});

/** For one watch if it names one or replies to one, and else for the whole chat. */
export const snooze: Command = (ctx, call) =>
  (named(call, true)[0] !== undefined || repliedNumbers(ctx).length === 1 ? snoozeOne : snoozeAll)(
    ctx,
    call,
  );

export const urgent = watchCommand({
  isArgumentOptional: true,
  async run(ctx, watch, argument) {
    const isUrgent = argument === '' || isOn(argument);
    if (!isUrgent && !isOff(argument)) throw new UserError(ctx.words.access.onOrOff('urgent'));
    await ctx.parts.registry.changeDelivery(watch, { urgent: isUrgent });
    await confirm(ctx, watch, ctx.words.habits.urgent(await nameOf(ctx, watch), isUrgent), 'where');
  },
});
