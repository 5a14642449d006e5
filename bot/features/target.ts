import { isKept, type Watch } from '../../common/models/watch.js';
import { UserError } from '../input/user-error.js';
import { titleOf } from '../render/heading.js';
import { button, inRows } from '../render/message.js';
import { repliedNumbers } from '../updates/addressing.js';
import type { ChatContext } from '../updates/context.js';

/** One use of a command: typed, pressed as a button, or completed by an answer to a question. */
export interface Call {
  command: string;
  argument: string;
  /** The watch that a button or a question was about. */
  number?: number;
}

export interface TargetOptions {
  takesArgument: boolean;
  /**
   * When the update is replayed after a restart, ask which watch is meant. The current watch may
   * have changed since, and a repeated /remove would remove the wrong one.
   */
  isDestructive?: boolean;
}

const MAX_CHOICES = 10;

/** Splits "w3 5m" into the watch and the rest. A command with no argument takes a bare "3" too. */
export function splitWatchNumber(
  { number, argument }: Call,
  takesArgument: boolean,
): [number | undefined, string] {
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
  // A short, plain argument is stored in the button. Anything else may be too long or a secret, and
  // is asked for again.
  const kept = /^[\w .,]{0,30}$/.test(argument) ? argument : undefined;
  const shown = among.slice(-MAX_CHOICES);
  const states = await ctx.parts.store.states.getMany(shown.map(({ id }) => id));
  const choices = shown.map((watch) =>
    button(
      `w${watch.number} ${titleOf(watch, states.get(watch.id)?.baseline?.title)}`,
      command,
      watch.number,
      kept,
    ),
  );
  await ctx.say({ text: ctx.words.questions.which, buttons: inRows(choices, 1), isMenu: true });
  return undefined;
}

/**
 * The watch that a command acts on: the one it names, or the one whose message it replies to, or
 * the chat's current one. Where that is not clear, the user is asked and the result is undefined.
 */
export async function chooseWatch(
  ctx: ChatContext,
  call: Call,
  { takesArgument, isDestructive }: TargetOptions,
): Promise<{ watch: Watch; argument: string } | undefined> {
  const { registry } = ctx.parts;
  const [given, argument] = splitWatchNumber(call, takesArgument);
  const meant = given === undefined ? repliedNumbers(ctx) : [given];
  // In "/remove the shop one" the user names a watch in a way that we cannot parse, so we ask.
  const isUnclear =
    meant.length > 1 ||
    (meant.length === 0 &&
      ((!takesArgument && argument !== '') || (isDestructive && ctx.isReplay)));

  const number = meant[0] ?? (await ctx.loadChat()).currentNumber;
  const watch =
    isUnclear || number === null ? undefined : await registry.watchNumbered(ctx.chatId, number);
  if (watch && isKept(watch)) return { watch, argument };
  if (meant.length === 1) throw new UserError(ctx.words.errors.noSuchWatch(number ?? 0));

  const watches = await registry.watchesOf(ctx.chatId);
  const latest = watches.at(-1);
  if (!latest) throw new UserError(ctx.words.list.empty);
  if (!isUnclear) return { watch: latest, argument };
  if (meant.length === 0) return askWhich(ctx, { ...call, argument: '' }, watches);
  return askWhich(
    ctx,
    call,
    watches.filter((one) => meant.includes(one.number)),
  );
}
