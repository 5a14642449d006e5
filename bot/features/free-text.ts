import { message } from 'telegraf/filters';
import { HOUR } from '../../common/domain/time/duration.js';
import type { Chat } from '../../common/models/chat.js';
import { isCurl } from '../input/curl.js';
import { UserError } from '../input/user-error.js';
import { commandOf, repliedNumbers, repliedTo } from '../updates/addressing.js';
import type { ChatContext } from '../updates/context.js';
import { mayChange } from '../updates/permissions.js';
import { addAll, addressesOf } from './add.js';
import { runCommand } from './commands.js';
import { hintFor } from './hints.js';
import { forwardedChannel } from './sendto.js';
import { importDocument } from './transfer.js';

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
 * Handles a message, which may be a command, an answer to a question, links to watch or a file to
 * import.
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
  if (question && argument && !document && isAnswer(ctx, question, argument)) {
    const { command, number } = question;
    return runCommand(ctx, { command, number: number ?? undefined, argument }).catch(
      async (error: unknown) => {
        // The question stays open for another try.
        if (error instanceof UserError) await ctx.changeChat({ question });
        throw error;
      },
    );
  }

  const addresses = addressesOf(ctx);
  const isImport =
    document !== undefined &&
    !/^(image|video|audio)\/|pdf$/.test(addresses.length > 0 ? (document.mime_type ?? '') : '');
  // Group members discuss an alert by replying to it. The bot stays out of that.
  if (!ctx.isPrivate && (!(isImport || addresses.length > 0) || !(await mayChange(ctx)))) return;
  if (!isImport && addresses.length === 0) throw new UserError(hintFor(ctx.words, text));
  if (question) await ctx.changeChat({ question: null });
  await (isImport ? importDocument(ctx, document) : addAll(ctx, addresses));
}
