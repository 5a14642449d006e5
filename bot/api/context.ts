/** Lets a request to the API run the chat's own commands, so that limits, rights and validation exist once. */

import { randomInt } from 'node:crypto';
import type { UserFromGetMe } from 'telegraf/types';
import type { Chat } from '../../common/models/chat.js';
import type { Token } from '../../common/models/token.js';
import type { Watch } from '../../common/models/watch.js';
import { rerouteDeferred } from '../delivery/routing.js';
import { COMMANDS } from '../features/commands.js';
import { UserError } from '../input/user-error.js';
import type { Message } from '../render/message.js';
import { unstyledText, type Rich } from '../render/rich.js';
import { ChatContext, type BotParts } from '../updates/context.js';
import { newWatch, type NewWatch } from '../watches/new-watch.js';
import { Registry } from '../watches/registry.js';
import { wordsFor } from '../wording/index.js';

export type Caller = Pick<Token, 'chatId' | 'userId'>;

/** Collects a command's replies, and sends nothing to the chat. */
export class ApiContext extends ChatContext {
  override readonly isQuiet = true;
  readonly replies: Rich[] = [];
  /** The labels of the buttons of its last reply. */
  choices: string[] = [];
  private isAsking = false;

  constructor(
    parts: BotParts,
    me: UserFromGetMe,
    readonly caller: Caller,
    readonly settings: Chat,
  ) {
    const { chatId: id, userId } = caller;
    const chat =
      id > 0
        ? ({ id, type: 'private', first_name: '' } as const)
        : ({ id, type: 'supergroup', title: settings.title } as const);
    const message = {
      message_id: 0,
      date: 0,
      chat,
      from: { id: userId, is_bot: false, first_name: '' },
      text: '',
    };
    super({ update_id: randomInt(2 ** 47), message }, me, parts, false);
    this.words = wordsFor(settings);
  }

  get replyText(): string {
    return this.replies.map(unstyledText).join('\n\n');
  }

  /** The same caller, for another command. */
  next(registry = this.parts.registry): ApiContext {
    return new ApiContext({ ...this.parts, registry }, this.botInfo, this.caller, this.settings);
  }

  async run(command: string, argument = '', number?: number): Promise<this> {
    await COMMANDS.get(command)?.handler(this, { command, argument: argument.trim(), number });
    return this;
  }

  /** A script must not change which watch, or which question, the next message in the chat is about. */
  override changeChat({ question }: Partial<Chat>): Promise<Chat> {
    this.isAsking = Boolean(question);
    return this.loadChat();
  }

  override say(message: Message | Rich): Promise<null> {
    const text = Array.isArray(message) ? message : message.text;
    if (this.isAsking) throw new UserError(text);
    this.replies.push(text);
    this.choices = Array.isArray(message)
      ? []
      : (message.buttons ?? []).flat().map(({ label }) => label);
    return Promise.resolve(null);
  }
}

type WatchEdit = (current: Watch) => Partial<Watch>;

/** Keeps the changes that commands make to one watch, so that they are saved together or not at all. */
export class DraftRegistry extends Registry {
  private readonly changes: WatchEdit[] = [];

  /** When a watch is being added, `watch` is undefined until the command calls `addAll`. */
  constructor(
    private readonly parts: BotParts,
    public watch?: Watch,
  ) {
    super(parts, () => undefined);
  }

  override watchNumbered(): Promise<Watch | undefined> {
    return Promise.resolve(this.watch);
  }

  override addAll(chatId: number, all: NewWatch[]): Promise<Watch[]> {
    const { settings, clock } = this.parts;
    const made = all.map((one) =>
      newWatch({ chatId, intervalMs: settings.DEFAULT_INTERVAL, number: 0, ...one }, clock.now()),
    );
    [this.watch] = made;
    return Promise.resolve(made);
  }

  override write(watch: Watch, change: WatchEdit): Promise<Watch> {
    // A command may also name a watch that exists already, when it was asked to add one.
    const current = this.watch ?? watch;
    this.changes.push(change);
    return Promise.resolve((this.watch = { ...current, ...change(current) }));
  }

  async save(): Promise<Watch | undefined> {
    const { watch, changes, parts } = this;
    if (!watch) return undefined;
    if (watch.number === 0)
      return (await parts.registry.addAll(watch.chatId, [{ ...watch, announceAt: 0 }]))[0];
    const saved = await parts.registry.write(watch, (stored) => ({
      ...changes.reduce((current, change) => ({ ...current, ...change(current) }), stored),
      announceAt: 0,
    }));
    await rerouteDeferred(parts, watch.chatId);
    return saved;
  }
}
