import { message } from 'telegraf/filters';
import { HOUR } from '../../common/domain/time/duration.js';
import type { Chat } from '../../common/models/chat.js';
import { isCurl } from '../input/curl.js';
import { UserError } from '../input/user-error.js';
import { commandOf, isMentioned, repliedNumbers, repliedTo } from '../updates/addressing.js';
import type { ChatContext } from '../updates/context.js';
import { mayChange } from '../updates/permissions.js';
import { addAll, addressesOf } from './add.js';
import { ask } from './command.js';
import { runCommand } from './commands.js';
import { hintFor } from './hints.js';
import { forwardedChannel } from './sendto.js';
import { importDocument } from './transfer.js';
import { onWishes, wishesIn } from './wishes.js';

/** After this long, a message answers a question only if it is a direct reply to it. */
const QUESTION_MS = HOUR;
const TAKE_LINKS = ['watch', 'url', 'webhook', 'sendto', 'search'];

function isAnswer(
  ctx: ChatContext,
  question: NonNullable<Chat['question']>,
  text: string,
): boolean {
  // A bare link cannot be an interval, a name or a selector, so the user has moved on.
  if (/^https?:\/\/\S+$/i.test(text) && !TAKE_LINKS.includes(question.command)) return false;
  // Anonymous admins press buttons under their own id but write under the group's, so ids cannot be
  // compared.
  if (!ctx.isPrivate && !ctx.isAnonymous && question.userId !== ctx.from?.id) return false;
  const repliedId = repliedTo(ctx)?.message_id;
  if (repliedId === question.messageId) return true;
  // In a group, also accept a reply to a later message, such as our error about the first answer. A
  // reply to an alert is never an answer.
  const isAfter =
    ctx.isPrivate ||
    ((repliedId ?? 0) > (question.messageId ?? 0) && repliedNumbers(ctx).length === 0);
  return isAfter && ctx.parts.clock.now() - (question.at ?? Infinity) < QUESTION_MS;
}

/**
 * Handles a message, which may be a command, an answer to a question, links to watch, a file to
 * import or a wish.
 */
export async function onMessage(ctx: ChatContext): Promise<void> {
  const typed = commandOf(ctx);
  const document = ctx.has(message('document')) ? ctx.message.document : undefined;
  if (typed) return runCommand(ctx, typed);

  const text = ctx.text?.trim() ?? '';
  if (isCurl(text) && (ctx.isPrivate || (await mayChange(ctx))))
    return runCommand(ctx, { command: 'watch', argument: text });
  const { question } = await ctx.loadChat();
  const argument = String((question?.command === 'sendto' && forwardedChannel(ctx)) || text);
  const addresses = addressesOf(ctx);
  // A forwarded post is somebody else's words.
  const ownWords =
    ctx.has(message('forward_origin')) || document
      ? ''
      : text.replace(new RegExp(`@${ctx.me}\\b`, 'gi'), '');
  const wishes = wishesIn(ownWords, addresses);
  // If a wish came before any link, the bot asked for a link and kept the wish in `prefix`. Only a
  // link answers that question.
  const waiting =
    question?.command === 'watch' && question.prefix && isAnswer(ctx, question, argument)
      ? wishesIn(question.prefix)
      : undefined;
  const hasMovedOn =
    waiting !== undefined ||
    (wishes !== undefined &&
      addresses.some((one) => /^https?:/i.test(one)) &&
      !TAKE_LINKS.includes(question?.command ?? ''));
  if (question && argument && !document && !hasMovedOn && isAnswer(ctx, question, argument)) {
    const { command, number, prefix } = question;
    const whole = prefix ? `${prefix} ${argument}` : argument;
    return runCommand(ctx, { command, number: number ?? undefined, argument: whole }).catch(
      async (error: unknown) => {
        // The question stays open for another try.
        if (error instanceof UserError) await ctx.changeChat({ question });
        throw error;
      },
    );
  }

  const isImport =
    document !== undefined &&
    !/^(image|video|audio)\/|pdf$/.test(addresses.length > 0 ? (document.mime_type ?? '') : '');
  // Group members discuss an alert by replying to it. The bot stays out of that.
  const isForBot = isImport || addresses.length > 0 || (wishes !== undefined && isMentioned(ctx));
  if (!ctx.isPrivate && (!isForBot || !(await mayChange(ctx)))) return;
  if (question && (isImport || addresses.length > 0 || wishes))
    await ctx.changeChat({ question: null });
  if (isImport) return importDocument(ctx, document);
  if (addresses.length > 0) return addAll(ctx, addresses, wishes ?? waiting);

  const hint = hintFor(ctx.words, text);
  if (!wishes) throw new UserError(hint ?? ctx.words.errors.notUnderstood);
  const isForChat = wishes.sure.length > 0 && wishes.sure.every(({ type }) => type === 'quiet');
  if (isForChat || (await ctx.parts.registry.watchesOf(ctx.chatId)).length > 0)
    return onWishes(ctx, wishes);
  if (hint) throw new UserError(hint);
  return ask(ctx, { command: 'watch', argument: '' }, ctx.words.questions.watch, [], wishes.text);
}
