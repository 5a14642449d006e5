import type { Logger } from '../../common/runtime/logger.js';
import { backoffMs } from '../../common/time/clock.js';
import { MINUTE } from '../../common/time/duration.js';
import type { Attachment } from '../render/diff-file.js';
import type { Message } from '../render/message.js';
import type { Answered, BotApi } from './api.js';
import type { Pacer, Priority } from './pacer.js';
import { forceReply, payloadOf, simplerForm, type Form } from './payload.js';

export interface Sending {
  chatId: number;
  priority: Priority;
  /** A message of ours to edit. If it cannot be edited, a new one is sent. */
  replacing?: number | null;
}

/** The id of the message that now holds the text. */
export type Sent = Answered<number>;

const REPLY_TRIES = 6;
const NOT_EDITABLE = /message to edit not found|message can't be edited|message_id_invalid/i;
const STOPPING = { ok: false, refusal: { kind: 'passing', description: 'stopping' } } as const;

/** Sends within Telegram's rates, and in a simpler form when the first is refused. */
export class Sender {
  constructor(
    private readonly api: BotApi,
    readonly pacer: Pacer,
    private readonly log: Logger,
    private readonly stopping: AbortSignal,
  ) {}

  /** One try. After a `wait` or a `passing` refusal, the caller decides what to send next. */
  async send(to: Sending, message: Message, form: Form = 'full'): Promise<Sent> {
    const sent = await this.paced(to, () => this.call(to, message, form));
    if (sent.ok) return sent;
    const { kind, description } = sent.refusal;
    if (to.replacing && kind === 'unchanged') return { ok: true, result: to.replacing };
    if (kind !== 'content') return sent;

    const simpler = NOT_EDITABLE.test(description) ? undefined : simplerForm(form, description);
    if (simpler) return this.send(to, message, simpler);
    return to.replacing ? this.send({ ...to, replacing: null }, message) : sent;
  }

  reply(to: Omit<Sending, 'priority'>, message: Message): Promise<Sent> {
    return this.insist(to.chatId, () => this.send({ ...to, priority: 'reply' }, message));
  }

  /** Sends an answer to a person, and tries again for a while if Telegram is in trouble. */
  async insist(chatId: number, send: () => Promise<Sent>): Promise<Sent> {
    for (let failures = 1; ; failures++) {
      const sent = await send();
      if (sent.ok || this.stopping.aborted) return sent;
      const { kind } = sent.refusal;
      if (kind === 'wait') continue;
      if (kind !== 'passing' || failures >= REPLY_TRIES) return sent;
      this.pacer.hold(chatId, backoffMs(failures, 500, MINUTE));
    }
  }

  sendFile(to: Sending, { name, content }: Attachment, about: Message): Promise<Sent> {
    return this.paced(to, async () => {
      const document = { source: content, filename: name };
      // Its buttons say which watch a reply to it is about.
      const { reply_markup } = payloadOf(about, 'no-link-buttons');
      const payload = { chat_id: to.chatId, document, reply_markup, disable_notification: true };
      const sent = await this.api.call('sendDocument', payload, { deadlineMs: MINUTE });
      return sent.ok ? { ok: true, result: sent.result.message_id } : sent;
    });
  }

  sendPicture(to: Sending, { name, content }: Attachment, caption: Message): Promise<Sent> {
    return this.paced(to, async () => {
      const { text, parse_mode, reply_markup } = payloadOf(caption, 'no-link-buttons');
      const photo = { source: content, filename: name };
      const payload = {
        chat_id: to.chatId,
        photo,
        caption: text,
        parse_mode,
        reply_markup,
        disable_notification: true,
      };
      const sent = await this.api.call('sendPhoto', payload, { deadlineMs: MINUTE });
      return sent.ok ? { ok: true, result: sent.result.message_id } : sent;
    });
  }

  /** Nothing depends on it, so it is tried once. */
  async delete(chatId: number, messageId: number): Promise<boolean> {
    return (await this.api.call('deleteMessage', { chat_id: chatId, message_id: messageId })).ok;
  }

  private async paced({ chatId, priority }: Sending, call: () => Promise<Sent>): Promise<Sent> {
    await this.pacer.take(chatId, priority, this.stopping);
    if (this.stopping.aborted) return STOPPING;
    const sent = await call();
    if (sent.ok) return sent;
    const { refusal } = sent;
    if (refusal.kind === 'wait') this.pacer.hold(chatId, refusal.waitMs);
    if (refusal.kind !== 'unchanged') this.log.warn({ chatId, ...refusal }, 'Telegram refused');
    return sent;
  }

  private async call({ chatId, replacing }: Sending, message: Message, form: Form): Promise<Sent> {
    const payload = { chat_id: chatId, ...payloadOf(message, form) };
    if (replacing) {
      const edited = await this.api.call('editMessageText', { ...payload, message_id: replacing });
      return edited.ok ? { ok: true, result: replacing } : edited;
    }
    const reply_markup = message.asks ? forceReply(message.asks) : payload.reply_markup;
    const sent = await this.api.call('sendMessage', { ...payload, reply_markup });
    return sent.ok ? { ok: true, result: sent.result.message_id } : sent;
  }
}
