import { message } from 'telegraf/filters';
import { HOUR } from '../../common/domain/time/duration.js';
import type { Chat } from '../../common/models/chat.js';
import { UserError } from '../input/user-error.js';
import { commandOf, repliedNumbers, repliedTo } from '../updates/addressing.js';
import type { ChatContext } from '../updates/context.js';
import { mayChange } from '../updates/rights.js';
import { addAll, addressesOf } from './add.js';
import { runCommand } from './commands.js';
import { hintFor } from './hints.js';
import { forwardedChannel } from './sendto.js';
import { importDocument } from './transfer.js';

/** After this, only a reply to the question answers it. */
const QUESTION_MS = HOUR;
const TAKE_LINKS = ['watch', 'url', 'webhook', 'sendto', 'search'];

function isAnswer(
  ctx: ChatContext,
  question: NonNullable<Chat['question']>,
  text: string,
): boolean {
  // A whole link is no interval, name or selector: the user has moved on.
  if (/^https?:\/\/\S+$/i.test(text) && !TAKE_LINKS.includes(question.command)) return false;
  // An anonymous admin presses a button under their own name, and writes under the group's.
  if (!ctx.isPrivate && !ctx.isAnonymous && question.userId !== ctx.from?.id) return false;
  const repliedId = repliedTo(ctx)?.message_id;
  if (repliedId === question.messageId) return true;
  // In a group that may be a reply to our refusal of a first answer, but not to an alert or anything older.
  const isAfter =
    ctx.isPrivate ||
    ((repliedId ?? 0) > (question.messageId ?? 0) && repliedNumbers(ctx).length === 0);
  return isAfter && ctx.parts.clock.now() - (question.at ?? Infinity) < QUESTION_MS;
}

/** A command, the answer to a question, links to watch, or a file to import. */
export async function onMessage(ctx: ChatContext): Promise<void> {
  const typed = commandOf(ctx);
  const document = ctx.has(message('document')) ? ctx.message.document : undefined;
  if (typed) return runCommand(ctx, typed);

  const text = ctx.text?.trim() ?? '';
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
  // People in a group talk about an alert by replying to it, and need no answer to that.
  if (!ctx.isPrivate && (!(isImport || addresses.length > 0) || !(await mayChange(ctx)))) return;
  if (!isImport && addresses.length === 0) throw new UserError(hintFor(ctx.words, text));
  if (question) await ctx.changeChat({ question: null });
  await (isImport ? importDocument(ctx, document) : addAll(ctx, addresses));
}
