import { Context } from 'telegraf';
import type { Update, UserFromGetMe } from 'telegraf/types';
import type { Chat } from '../../common/models/chat.js';
import type { Dependencies } from '../../common/runtime/service.js';
import type { Message } from '../render/message.js';
import type { Rich } from '../render/rich.js';
import type { BotApi } from '../telegram/api.js';
import type { Sender } from '../telegram/sender.js';
import type { Registry } from '../watches/registry.js';

export interface BotParts extends Pick<Dependencies, 'store' | 'clock' | 'log' | 'settings'> {
  api: BotApi;
  sender: Sender;
  registry: Registry;
  /** Seals users' secrets. */
  key: Buffer;
}

/** Thrown by a handler to refuse its input. The user gets the words, and nothing is changed. */
export class Refused extends Error {
  constructor(readonly words: Rich) {
    super('refused');
  }
}

/** Handlers answer with `say` and `show`, which are paced; Telegraf's own `reply` is not. */
export class ChatContext extends Context {
  readonly chatId = this.chat?.id ?? 0;

  constructor(
    update: Update,
    me: UserFromGetMe,
    readonly parts: BotParts,
    /** It was in hand when the bot last ended, so it may have been carried out already. */
    readonly isReplay: boolean,
  ) {
    super(update, parts.api.telegram, me);
  }

  get isPrivate(): boolean {
    return this.chat?.type === 'private';
  }

  loadChat(): Promise<Chat> {
    return this.parts.registry.chat(this.chatId);
  }

  async changeChat(change: Partial<Chat>): Promise<void> {
    await this.parts.registry.changeChat(this.chatId, () => change);
  }

  /** Sends a new message. Resolves to its id, or to null if it could not be sent. */
  async say(message: Message | Rich, replacing?: number): Promise<number | null> {
    const whole = Array.isArray(message) ? { text: message } : message;
    const sent = await this.parts.sender.reply({ chatId: this.chatId, replacing }, whole);
    return sent.ok ? sent.result : null;
  }

  /** Like `say`, but after a button press it takes the place of the button's message. */
  show(message: Message): Promise<number | null> {
    return this.say(message, this.callbackQuery?.message?.message_id);
  }
}
