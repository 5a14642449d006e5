import { message } from 'telegraf/filters';
import type { Document } from 'telegraf/types';
import { LIMITS } from '../../common/domain/limits.js';
import { secretsInBody } from '../../common/domain/reading/post-body.js';
import { SECOND } from '../../common/domain/time/duration.js';
import { hasFillStep } from '../input/steps.js';
import { UserError } from '../input/user-error.js';
import { button, textFile } from '../render/message.js';
import { paragraphs, plainText } from '../render/rich.js';
import { fitsOneMessage } from '../render/telegram-html.js';
import { containsLogin } from '../secrets/logins.js';
import { download } from '../telegram/download.js';
import type { Contents } from '../transfer/draft.js';
import { exportOf } from '../transfer/export.js';
import { importAll } from '../transfer/importer.js';
import { readInThread } from '../transfer/read-in-thread.js';
import { reportText } from '../transfer/report.js';
import { repliedTo } from '../updates/addressing.js';
import type { ChatContext } from '../updates/context.js';
import { requireNotStopped, type Command } from './command.js';

/** The time between progress edits. It stays within Telegram's rate limit for groups. */
const PROGRESS_MS = 4 * SECOND;
const SHORT_LIST = 5;
const LONG_LIST = 15;

/** Imports watches. The message `replacing` is edited to show the progress, and then the report. */
export async function importWithProgress(
  ctx: ChatContext,
  contents: Contents,
  replacing?: number | null,
): Promise<void> {
  const { words, chatId, threadId, parts } = ctx;
  let [nextAt, shown]: [number, Promise<unknown>] = [
    parts.clock.now() + PROGRESS_MS,
    Promise.resolve(),
  ];
  function onProgress(done: number): void {
    parts.stopping.throwIfAborted();
    if (!replacing || parts.clock.now() < nextAt) return;
    nextAt = Infinity;
    shown = ctx
      .say(words.transfer.progress(done, contents.drafts.length), replacing)
      .then(() => (nextAt = parts.clock.now() + PROGRESS_MS));
  }
  const { userId } = await ctx.actor();
  const job = { ...parts, words, chatId, threadId, userId, onProgress };
  const report = await importAll(job, contents);
  await shown;

  const whole = reportText(words, report);
  const isWhole = report.leftOut.length + report.lost.length <= LONG_LIST && fitsOneMessage(whole);
  const text = isWhole
    ? whole
    : paragraphs(reportText(words, report, SHORT_LIST), words.transfer.seeFile);
  await ctx.say({ text, buttons: [[button(words.buttons.list, 'list')]] }, replacing);
  if (!isWhole) await ctx.sendFile(textFile('import.txt', plainText(whole)), { text: [] });
}

export async function importDocument(
  ctx: ChatContext,
  { file_id, file_size = 0 }: Document,
  messageId = ctx.msgId,
): Promise<void> {
  const {
    words: { transfer: words },
    parts: { sender },
  } = ctx;
  await requireNotStopped(ctx);
  if (file_size > LIMITS.importBytes)
    throw new UserError(words.unreadable({ problem: 'too-large' }));
  const replacing = await ctx.say(words.reading);
  const bytes = await download(ctx.parts, file_id, LIMITS.importBytes);
  const contents = bytes && (await readInThread(bytes));
  if (!contents || 'problem' in contents) {
    await ctx.say(contents ? words.unreadable(contents) : words.notFetched, replacing);
    return;
  }

  await importWithProgress(ctx, contents, replacing);
  const containsSecrets = contents.drafts.some(
    ({ headers, url, steps = [], post = '' }) =>
      headers?.length ||
      containsLogin(url) ||
      steps.some(hasFillStep) ||
      secretsInBody(post).length > 0,
  );
  if (!containsSecrets || messageId === undefined) return;
  const isDeleted = await sender.delete(ctx.chatId, messageId);
  await ctx.say(isDeleted ? words.deleted : ctx.words.requestOptions.deleteItYourself);
}

/**
 * /import works as a file's caption or as a reply to a file. In a group, the bot sees files in no
 * other way.
 */
export const importFile: Command = (ctx) => {
  const holder = ctx.has(message('document')) ? ctx.message : repliedTo(ctx);
  if (holder && 'document' in holder)
    return importDocument(ctx, holder.document, holder.message_id);
  return ctx.say(
    paragraphs(ctx.words.transfer.howTo, !ctx.isPrivate && ctx.words.questions.inGroup),
  );
};

export const exportAll: Command = async (ctx) => {
  const watches = await ctx.parts.registry.watchesOf(ctx.chatId);
  if (watches.length === 0) throw new UserError(ctx.words.list.empty);
  const content = exportOf(ctx.parts.key, await ctx.loadChat(), watches);
  const file = { name: 'pagebell-watches.json', content };
  const text = ctx.words.transfer.exported(
    watches.length,
    watches.some(({ request }) => request.secret),
  );
  if (!(await ctx.sendFile(file, { text }))) await ctx.say(ctx.words.transfer.fileRefused);
};
