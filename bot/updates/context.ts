import { Context } from 'telegraf';
import { callbackQuery } from 'telegraf/filters';
import type { Update, UserFromGetMe } from 'telegraf/types';
import { z } from 'zod';
import type { Dependencies } from '../../common/infra/runtime/service.js';
import { languageSchema, type Chat, type Language } from '../../common/models/chat.js';
import type { Leases } from '../leases.js';
import { decodeAction, type Attachment, type Message } from '../render/message.js';
import { plainText, type Rich } from '../render/rich.js';
import { actorIn, type Actor } from '../secrets/owner.js';
import type { BotApi } from '../telegram/api.js';
import type { Sender } from '../telegram/sender.js';
import type { Registry } from '../watches/registry.js';
import { wordsFor, wordsIn } from '../wording/index.js';
import type { Inbox } from './inbox.js';

export interface BotParts extends Dependencies {
  api: BotApi;
  sender: Sender;
  registry: Registry;
  leases: Leases;
  inbox: Inbox;
  /** Encrypts users' secrets. */
  key: Buffer;
  stopping: AbortSignal;
}

const TOAST_CHARS = 200;
/** Outside a topic, `message_thread_id` identifies a reply chain, which cannot be sent to. */
const topicSchema = z.object({ is_topic_message: z.literal(true), message_thread_id: z.number() });

/**
 * Handlers must reply with `say` or `show`, which respect rate limits. Telegraf's own `reply` does
 * not.
 */
export class ChatContext extends Context {
  readonly chatId = this.chat?.id ?? 0;
  readonly isPrivate = this.chat?.type === 'private';

  readonly threadId = topicSchema.safeParse(this.msg).data?.message_thread_id ?? null;
  /** The command behind the pressed button. */
  readonly action = this.has(callbackQuery('data'))
    ? decodeAction(this.callbackQuery.data)
    : undefined;
  readonly usersLanguage: Language | undefined = languageSchema.safeParse(
    this.from?.language_code?.split('-')[0],
  ).data;
  /** In the chat's own language, once the chat has been loaded. */
  words = wordsIn(this.usersLanguage ?? 'en');
  isPressAnswered = false;
  /** True for a request to the API, whose checks are answered in the chat only if they fail. */
  readonly isQuiet: boolean = false;

  constructor(
    update: Update,
    me: UserFromGetMe,
    readonly parts: BotParts,
    /**
     * The bot was handling this update when it last stopped, so it may already have taken effect.
     */
    readonly isReplay: boolean,
  ) {
    super(update, parts.api.telegram, me);
  }

  /** True when an admin posts as the group. */
  get isAnonymous(): boolean {
    return this.message?.sender_chat?.id === this.chatId;
  }

  loadChat(): Promise<Chat> {
    return this.parts.registry.chat(this.chatId);
  }

  async actor(): Promise<Actor> {
    return actorIn(await this.loadChat(), this.isAnonymous ? undefined : this.from?.id);
  }

  async changeChat(change: Partial<Chat>): Promise<Chat> {
    const chat = await this.parts.registry.changeChat(this.chatId, () => change);
    this.words = wordsFor(chat);
    return chat;
  }

  /** Sends a new message. Resolves to its id, or to null if it could not be sent. */
  async say(message: Message | Rich, replacing?: number | null): Promise<number | null> {
    void this.answerPress();
    const whole = Array.isArray(message) ? { text: message } : message;
    const { chatId, threadId } = this;
    const sent = await this.parts.sender.reply({ chatId, threadId, replacing }, whole);
    return sent.ok ? sent.result : null;
  }

  /** For a secret, which a group's other members must not see. False if the user cannot be reached. */
  async sayInPrivate(message: Message): Promise<boolean> {
    const to = this.isPrivate
      ? { chatId: this.chatId, threadId: this.threadId }
      : { chatId: this.from?.id ?? 0 };
    return !this.isAnonymous && (await this.parts.sender.reply(to, message)).ok;
  }

  /** Like `say`, but after a press in a menu it replaces the menu's message. */
  show(message: Message | Rich): Promise<number | null> {
    return this.say(
      message,
      this.action?.isInMenu ? this.callbackQuery?.message?.message_id : null,
    );
  }

  async sendFile(file: Attachment, caption: Message): Promise<boolean> {
    const { sender } = this.parts;
    const to = { chatId: this.chatId, threadId: this.threadId, priority: 'reply' } as const;
    return (await sender.retry(this.chatId, () => sender.sendFile(to, file, caption))).ok;
  }

  /**
   * After a button press, shows the error in a pop-up to that user only. Otherwise sends it as a
   * message.
   */
  async showError(reason: Rich): Promise<void> {
    const text = plainText(reason);
    if (text.length > TOAST_CHARS || !(await this.answerPress(text))) await this.say(reason);
  }

  /** Stops the button's spinner. Returns false if there was no press or it was already answered. */
  async answerPress(text?: string): Promise<boolean> {
    const callback_query_id = this.callbackQuery?.id;
    if (!callback_query_id || this.isPressAnswered) return false;
    this.isPressAnswered = true;
    const answer = { callback_query_id, text, show_alert: text !== undefined };
    return (await this.parts.api.call('answerCallbackQuery', answer)).ok;
  }
}
