import type { InlineKeyboardButton, InlineKeyboardMarkup } from 'telegraf/types';
import { MINUTE } from '../../common/domain/time/duration.js';
import { backoffMs } from '../../common/infra/runtime/clock.js';
import type { Logger } from '../../common/infra/runtime/logger.js';
import { encodeAction, type Attachment, type Button, type Message } from '../render/message.js';
import { telegramCanLink, toHtml, toPlain } from '../render/telegram-html.js';
import { reasonIn, type ApiResult, type BotApi } from './api.js';
import type { Pacer, Priority } from './pacer.js';

export interface ChatAddress {
  chatId: number;
  /** A topic of a forum. */
  threadId?: number | null;
}

interface SendTarget extends ChatAddress {
  priority: Priority;
  /** A message of ours to edit. If it cannot be edited, a new one is sent. */
  replacing?: number | null;
  /** A refusal is returned as it is: no simpler form is tried, and no new message for an edit. */
  isExact?: boolean;
}

/** The id of the message that now holds the text. */
export type Sent = ApiResult<number>;

type Call = (address: {
  chat_id: number;
  message_thread_id?: number;
}) => Promise<ApiResult<{ message_id: number }>>;

/** The forms of a message, from the richest to the one that Telegram is least likely to reject. */
type Form = 'full' | 'no-link-buttons' | 'plain';

interface Payload {
  text: string;
  parse_mode?: 'HTML';
  link_preview_options: { is_disabled: true };
  reply_markup?: InlineKeyboardMarkup;
}

const REPLY_TRIES = 6;
const CAPTION_CHARS = 1024;
const NOT_EDITABLE =
  /message to edit not found|message can't be edited|message_id_invalid|no text in the message/i;
const STOPPING = { ok: false, apiError: { kind: 'transient', description: 'stopping' } } as const;
const UPLOAD = { deadlineMs: MINUTE };

/**
 * Sends messages within Telegram's rate limits, and falls back on a simpler form if one is
 * rejected.
 */
export class Sender {
  constructor(
    private readonly api: BotApi,
    readonly pacer: Pacer,
    private readonly log: Logger,
    private readonly stopping: AbortSignal,
  ) {}

  /**
   * Does not retry a `wait` or a `transient` error, so that the caller can decide what to send
   * next.
   */
  async send(to: SendTarget, message: Message, form: Form = 'full'): Promise<Sent> {
    const { replacing: message_id } = to;
    const payload = payloadOf(message, form);
    const sent = await this.paced(to, async (address) => {
      if (!message_id) return this.api.call('sendMessage', { ...address, ...payload });
      const edited = await this.api.call('editMessageText', {
        chat_id: to.chatId,
        message_id,
        ...payload,
      });
      return edited.ok || edited.apiError.kind === 'unchanged'
        ? { ok: true, result: { message_id } }
        : edited;
    });
    if (sent.ok || sent.apiError.kind !== 'content' || to.isExact) return sent;

    const reason = reasonIn(sent.apiError.description);
    const simpler = NOT_EDITABLE.test(reason) ? undefined : simplerForm(form, reason);
    if (simpler) return this.send(to, message, simpler);
    return message_id ? this.send({ ...to, replacing: null }, message) : sent;
  }

  reply(to: Omit<SendTarget, 'priority'>, message: Message): Promise<Sent> {
    return this.retry(to.chatId, () => this.send({ ...to, priority: 'reply' }, message));
  }

  /** Retries a send after a 429, and a few times after transient errors. */
  async retry(chatId: number, send: () => Promise<Sent>): Promise<Sent> {
    for (let failures = 1; ; failures++) {
      const sent = await send();
      if (sent.ok || this.stopping.aborted) return sent;
      const { kind } = sent.apiError;
      if (kind === 'wait') continue;
      if (kind !== 'transient' || failures >= REPLY_TRIES) return sent;
      this.pacer.hold(chatId, backoffMs(failures, 500, MINUTE));
    }
  }

  /** A picture is shown in the chat, and any other file is a document. Neither makes a sound. */
  sendFile(to: SendTarget, { name, content }: Attachment, caption: Message): Promise<Sent> {
    const { text, parse_mode, reply_markup } = payloadOf(caption, 'no-link-buttons', CAPTION_CHARS);
    const rest = {
      caption: text || undefined,
      parse_mode,
      reply_markup,
      disable_notification: true,
    };
    const kind = /\.(png|jpg)$/.test(name) ? 'photo' : 'document';
    return this.paced(to, (address) =>
      this.api.upload({ kind, name, content, fields: { ...address, ...rest } }, UPLOAD),
    );
  }

  /** Nothing depends on it, so it is tried once. */
  async delete(chatId: number, messageId: number): Promise<boolean> {
    return (await this.api.call('deleteMessage', { chat_id: chatId, message_id: messageId })).ok;
  }

  private async paced(to: SendTarget, call: Call): Promise<Sent> {
    const { chatId, threadId, priority } = to;
    await this.pacer.take(chatId, priority, this.stopping);
    if (this.stopping.aborted) return STOPPING;
    const sent = await call({ chat_id: chatId, message_thread_id: threadId ?? undefined });
    if (sent.ok) return { ok: true, result: sent.result.message_id };

    const { apiError } = sent;
    if (apiError.kind === 'wait') this.pacer.hold(chatId, apiError.waitMs);
    this.log.warn({ chatId, ...apiError }, 'Telegram refused');
    // If the topic is closed or deleted, send to the general topic instead.
    return apiError.kind === 'no-topic' && threadId
      ? this.paced({ ...to, threadId: null }, call)
      : sent;
  }
}

export function payloadOf(
  { text, buttons = [], isMenu }: Message,
  form: Form,
  maxChars?: number,
): Payload {
  const rows = buttons
    .map((row) =>
      row
        .filter((button) => !('url' in button) || (form === 'full' && telegramCanLink(button.url)))
        .map((button) => inlineButtonOf(button, isMenu)),
    )
    .filter((row) => row.length > 0);
  return {
    ...(form === 'plain'
      ? { text: toPlain(text, maxChars) }
      : { text: toHtml(text, maxChars), parse_mode: 'HTML' }),
    link_preview_options: { is_disabled: true },
    reply_markup: rows.length > 0 ? { inline_keyboard: rows } : undefined,
  };
}

const inlineButtonOf = (button: Button, isInMenu?: boolean): InlineKeyboardButton =>
  'url' in button
    ? {
        text: button.label,
        ...(button.isMiniApp ? { web_app: { url: button.url } } : { url: button.url }),
      }
    : { text: button.label, callback_data: encodeAction({ ...button.action, isInMenu }) };

/** The form to try after Telegram has rejected this one, if there is any. */
function simplerForm(form: Form, reason: string): Form | undefined {
  if (form === 'plain') return undefined;
  return form === 'full' && /button/i.test(reason) ? 'no-link-buttons' : 'plain';
}
