/**
 * Carries out what a message in the user's own words asks for, and replies with how it was read.
 */

import type { Condition } from '../../common/domain/conditions/condition.js';
import { tidyLine } from '../../common/domain/text.js';
import { shorthand } from '../../common/domain/time/duration.js';
import { UTC } from '../../common/domain/time/zone.js';
import type { Undoable, Watch } from '../../common/models/watch.js';
import { rerouteDeferred } from '../delivery/routing.js';
import { UserError } from '../input/user-error.js';
import { understand, type Understood } from '../input/wishes/understand.js';
import type { Wish } from '../input/wishes/wish.js';
import { button, type Button } from '../render/message.js';
import { lines, paragraphs, type Rich } from '../render/rich.js';
import type { ChatContext } from '../updates/context.js';
import { requireNotStopped } from './command.js';
import { snoozeEnd } from './defer.js';
import { parseSchedule } from './every.js';
import { nameOf } from './facts.js';
import { watchesByTagOrSearch } from './list.js';
import { namesOf } from './many.js';
import { chooseWatch } from './target.js';
import { undoButton, undoIdOf } from './undo.js';
import { describeRules, modelButtons, offerRules, rulesIn, withRules } from './when.js';

export interface Wishes extends Understood {
  /** The user's words, without any link. */
  text: string;
}

/** What the words around these links ask for. Undefined if they ask for nothing. */
export function wishesIn(message: string, addresses: string[] = []): Wishes | undefined {
  const text = tidyLine(
    addresses.reduce((rest, address) => rest.replaceAll(address, ' '), message),
  );
  const found = understand(text);
  return found.isUnknown || found.sure.length + found.unsure.length > 0
    ? { ...found, text }
    : undefined;
}

/** What a wish other than a rule changes in a watch, and the words for it. Throws a `UserError`. */
async function effectOf(
  ctx: ChatContext,
  wish: Exclude<Wish, { type: 'rule' }>,
  name: Rich,
): Promise<[Undoable, Rich]> {
  const { done, chatSettings } = ctx.words;
  const chat = await ctx.loadChat();
  const zoneNote = chat.zone === null && chatSettings.noZone;
  switch (wish.type) {
    case 'every': {
      const schedule = parseSchedule(ctx, wish.schedule, chat.zone ?? UTC);
      return [
        schedule,
        lines(done.interval(name, { intervalMs: 0, ...schedule }), schedule.timetable && zoneNote),
      ];
    }
    case 'snooze': {
      const snoozedUntil = snoozeEnd(ctx, shorthand(wish.ms));
      return [{ snoozedUntil }, chatSettings.snoozedOne(name, snoozedUntil, ctx.parts.clock.now())];
    }
    case 'pause':
      return [{ status: 'paused' }, done.paused(name)];
    case 'resume':
      await requireNotStopped(ctx);
      return [{ status: 'active' }, done.resumed(name)];
    case 'quiet': {
      const id = undoIdOf(ctx);
      await ctx.changeChat({
        quiet: wish.hours,
        undo: chat.undo?.id === id ? chat.undo : { id, quiet: chat.quiet },
      });
      return [{}, lines(chatSettings.quietSet(wish.hours), zoneNote)];
    }
  }
}

function buttonFor({ words }: ChatContext, wish: Wish, { number }: Watch): Button[] {
  const { buttons, chatSettings, locale } = words;
  if (wish.type === 'rule') return [];
  if (wish.type === 'every')
    return [button(`${buttons.interval}: ${wish.schedule}`, 'every', number, wish.schedule)];
  if (wish.type === 'snooze')
    return [
      button(`${buttons.snooze}: ${locale.brief(wish.ms)}`, 'snooze', number, shorthand(wish.ms)),
    ];
  if (wish.type !== 'quiet') return [button(buttons[wish.type], wish.type, number)];
  const hours = chatSettings.span(wish.hours);
  return [button(`${buttons.quiet}: ${hours}`, 'quiet', undefined, hours)];
}

/** The rules to add. A wish that no rule expresses goes to the language model, or else lets every change alert. */
function rulesFor({ parts }: ChatContext, { sure, unsure, isUnknown, text }: Wishes): Condition[] {
  const isOpen = isUnknown || rulesIn(unsure).length > 0;
  if (isOpen && parts.settings.LLM_URL) return [{ type: 'sentence', sentence: text }];
  return isUnknown ? [{ type: 'any' }] : rulesIn(sure);
}

export async function applyWishes(
  ctx: ChatContext,
  watches: Watch[],
  wishes: Wishes,
): Promise<void> {
  const { words, parts } = ctx;
  const only = watches.length === 1 ? watches[0] : undefined;
  const name = only ? await nameOf(ctx, only) : words.many.name(watches.length);
  const added = rulesFor(ctx, wishes);
  const isForModel = added.some(({ type }) => type === 'sentence');
  const change: Undoable = {};
  const said: Rich[] = [];
  let canUndo =
    added.length > 0 &&
    watches.some(({ when }) => when.length > 0 || isForModel || !wishes.isUnknown);
  for (const wish of wishes.sure.filter((one) => one.type !== 'rule')) {
    try {
      const [fields, text] = await effectOf(ctx, wish, name);
      Object.assign(change, fields);
      said.push(text);
      canUndo = true;
    } catch (error) {
      // An interval that is too short must not cost the user the rest of their wish.
      if (!(error instanceof UserError)) throw error;
      said.push(error.in(words));
    }
  }

  const changeOf = ({ when }: Watch): Undoable => ({
    ...change,
    ...(added.length > 0 && { when: withRules(when, added) }),
  });
  let changed = only;
  for (const watch of canUndo ? watches : [])
    changed = await parts.registry.changeUndoably(watch, undoIdOf(ctx), changeOf);
  await rerouteDeferred(parts, ctx.chatId);

  const unsure = wishes.unsure.filter(({ type }) => type !== 'rule' || !isForModel);
  const isUnknown = (wishes.isUnknown && !isForModel) || (!only && unsure.length > 0);
  const offered =
    only && rulesIn(unsure).length > 0
      ? await offerRules(ctx, only, [...rulesIn(unsure), { type: 'any' }])
      : [];
  const rules =
    added.length > 0 &&
    !isUnknown &&
    (only && changed
      ? await describeRules(ctx, changed, added)
      : words.prices.set(name, added, null));
  await ctx.say({
    text: paragraphs(
      lines(rules, ...said, watches.length > 1 && (await namesOf(ctx, watches))),
      isUnknown && words.wishes.unknown(name),
      added.some(({ type }) => type === 'any') &&
        watches.some(({ when }) => when.length > 0) &&
        words.wishes.rulesOff,
      only && unsure.length > 0 && words.wishes.ask,
    ),
    buttons: [
      ...offered,
      ...(only ? unsure.map((wish) => buttonFor(ctx, wish, only)) : []),
      only ? modelButtons(words, only, added) : [],
      [
        ...(canUndo ? [undoButton(ctx, watches.length)] : []),
        ...(only
          ? [
              isUnknown
                ? button(words.buttons.when, 'when', only.number)
                : button(words.buttons.settings, 'card', only.number),
            ]
          : []),
      ],
    ],
  });
}

/** For a message with no link: it is about the watches that it names, the one it replies to, or the current one. */
export async function onWishes(ctx: ChatContext, wishes: Wishes): Promise<void> {
  const { targets, sure, unsure, isUnknown } = wishes;
  if (!isUnknown && unsure.length === 0 && sure.every(({ type }) => type === 'quiet'))
    return applyWishes(ctx, [], wishes);
  if (targets) {
    const watches = await watchesByTagOrSearch(ctx, targets);
    if (watches.length === 0) throw new UserError(ctx.words.list.noMatch(targets));
    return applyWishes(ctx, watches, wishes);
  }
  // If it is not clear which watch is meant, the user picks one and gets its card.
  const chosen = await chooseWatch(
    ctx,
    { command: 'card', argument: '' },
    { takesArgument: false },
  );
  if (chosen) await applyWishes(ctx, [chosen.watch], wishes);
}
