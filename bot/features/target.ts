import type { Watch } from '../../common/models/watch.js';
import { titleOf } from '../render/heading.js';
import { button, inRows } from '../render/message.js';
import { repliedNumbers } from '../updates/addressing.js';
import { Refused, type ChatContext } from '../updates/context.js';
import { words } from '../wording/index.js';
import type { Call, WatchCommand } from './command.js';

const MAX_CHOICES = 10;

/** Splits "w3 5m" into the watch and the rest. A command with no argument takes a bare "3" too. */
function named({ number, argument }: Call, takesArgument: boolean): [number | undefined, string] {
  if (number !== undefined) return [number, argument];
  const form = takesArgument ? /^\/?w(\d{1,9})(?:\s+([^]*))?$/i : /^\/?w?(\d{1,9})$/i;
  const [, digits, rest = ''] = form.exec(argument) ?? [];
  return digits ? [Number(digits), rest] : [undefined, argument];
}

async function askWhich(
  ctx: ChatContext,
  { command, argument }: Call,
  among: Watch[],
): Promise<undefined> {
  // A short argument rides on the button. A longer one, or a secret, is asked for again.
  const kept = /^[\w .,]{0,30}$/.test(argument) ? argument : undefined;
  const choices = among
    .slice(-MAX_CHOICES)
    .map((watch) => button(`w${watch.number} ${titleOf(watch)}`, command, watch.number, kept));
  await ctx.say({ text: words.questions.which, buttons: inRows(choices, 1) });
  return undefined;
}

/**
 * The watch that a command acts on: the one it names, or the one whose message it replies to, or
 * the chat's current one. Where that is not clear, the user is asked and the result is undefined.
 */
export async function chooseWatch(
  ctx: ChatContext,
  call: Call,
  { question, isArgumentOptional = false, isFinal }: WatchCommand,
): Promise<{ watch: Watch; argument: string } | undefined> {
  const watches = await ctx.parts.registry.watchesOf(ctx.chatId);
  const takesArgument = question !== undefined || isArgumentOptional;
  const [given, argument] = named(call, takesArgument);
  const meant = given === undefined ? repliedNumbers(ctx) : [given];

  const [only] = meant;
  if (only !== undefined && meant.length === 1) {
    const watch = watches.find(({ number }) => number === only);
    if (!watch) throw new Refused(words.refusals.noSuchWatch(only));
    return { watch, argument };
  }

  const latest = watches.at(-1);
  if (!latest) throw new Refused(words.list.empty);
  if (meant.length > 1) {
    return askWhich(
      ctx,
      call,
      watches.filter(({ number }) => meant.includes(number)),
    );
  }
  // "/remove the shop one" names a watch in a way that we cannot read, so no guess is made.
  if ((!takesArgument && argument) || (isFinal && ctx.isReplay))
    return askWhich(ctx, { ...call, argument: '' }, watches);

  const { currentNumber } = await ctx.loadChat();
  return { watch: watches.find(({ number }) => number === currentNumber) ?? latest, argument };
}
