import { BOT, type Fault, type Group, type Shown, type TelegramDouble } from './telegram.js';
import { until } from './wait.js';

let lastId = 1000;

/** Somebody in a chat with the bot. */
export class Person {
  language = 'en';
  topic?: number;
  private readTo = 0;

  constructor(
    private readonly telegram: TelegramDouble,
    readonly userId = ++lastId,
    public chatId = userId,
  ) {}

  /** The admin of a new group. */
  static inGroup(telegram: TelegramDouble, group: Partial<Group> = {}, userId = ++lastId) {
    const chatId = -1e12 - ++lastId;
    telegram.groups.set(chatId, { type: 'supergroup', title: 'Team', admins: [userId], ...group });
    return new Person(telegram, userId, chatId);
  }

  /** Somebody else in the same chat. */
  neighbour = () => new Person(this.telegram, ++lastId, this.chatId);

  get group() {
    return this.telegram.groups.get(this.chatId)!;
  }

  private get envelope() {
    const { type = 'supergroup', title = 'Team', isDirectMessages } = this.group ?? {};
    const group = { type, title, is_direct_messages: isDirectMessages };
    return {
      chat: { id: this.chatId, ...(this.chatId < 0 ? group : { type: 'private' }) },
      from: { id: this.userId, is_bot: false, first_name: 'Tester', language_code: this.language },
      date: Math.floor(Date.now() / 1000),
      ...(this.topic && { is_topic_message: true, message_thread_id: this.topic }),
    };
  }

  private asMessage({ id, text, markup }: Shown) {
    return { ...this.envelope, from: BOT, message_id: id, text, reply_markup: markup };
  }

  get messages() {
    return this.telegram.messages.filter((m) => m.chatId === this.chatId && !m.deleted);
  }

  get transcript() {
    return this.messages.map(({ text }) => text).join('\n\n');
  }

  /** How often the pattern stands in all that the bot has said. */
  count(pattern: RegExp) {
    return this.transcript.match(new RegExp(pattern, 'gu'))?.length ?? 0;
  }

  post(fields: object) {
    this.readTo = this.telegram.turn;
    const message = { message_id: this.telegram.nextMessageId(), ...this.envelope, ...fields };
    return this.telegram.push({ message });
  }

  send(text: string, replyTo?: Shown) {
    const command = /^\/[\w@]+/.exec(text)?.[0];
    return this.post({
      text,
      entities: command && [{ type: 'bot_command', offset: 0, length: command.length }],
      reply_to_message: replyTo && this.asMessage(replyTo),
    });
  }

  /** Writes as the group. Every anonymous admin has this same user id. */
  sendAnonymously(text: string) {
    const from = { id: 1087968824, is_bot: true };
    return this.post({ text, from, sender_chat: { id: this.chatId } });
  }

  press(message: Shown, label: string | { data: string }) {
    const data =
      typeof label === 'string'
        ? message.buttons.find(({ text }) => text.includes(label))?.callback_data
        : label.data;
    if (!data) throw new Error(`No button "${label}" among ${JSON.stringify(message.buttons)}`);
    this.readTo = this.telegram.turn;
    const { from } = this.envelope;
    const id = `${++lastId}`;
    this.telegram.push({ callback_query: { id, from, message: this.asMessage(message), data } });
    return id;
  }

  tap(message: Shown, label: string, pattern: RegExp | string) {
    this.press(message, label);
    return this.sees(pattern);
  }

  /** Presses a button, and resolves to what only the one who pressed it is shown. */
  async toast(message: Shown, label: string | { data: string }) {
    const id = this.press(message, label);
    await until(() => this.telegram.toasts.has(id), 'the press to be answered');
    return this.telegram.toasts.get(id);
  }

  sendFile(content: string | Uint8Array, fields: object = {}) {
    const [file_id, bytes] = [`file${++lastId}`, Buffer.from(content)];
    this.telegram.files.set(file_id, bytes);
    return this.post({ document: { file_id, file_size: bytes.length }, ...fields });
  }

  setBotStatus(status: 'kicked' | 'member') {
    this.telegram.push({
      my_chat_member: { ...this.envelope, new_chat_member: { user: BOT, status } },
    });
  }

  /** Makes sends to this chat fail, until the returned function is called. */
  failSends(choose: (method: string, payload) => Fault | undefined | false) {
    const { chatId, telegram } = this;
    const fault = (method, payload) =>
      Number(payload.chat_id) === chatId && choose(method, payload);
    telegram.faults.push(fault);
    return () => void (telegram.faults = telegram.faults.filter((other) => other !== fault));
  }

  /** The next message or edit that matches, of those since the last that was read or written. */
  async sees(pattern: RegExp | string, timeoutMs?: number) {
    const matches = ({ text }: Shown) =>
      typeof pattern === 'string' ? text.includes(pattern) : pattern.test(text);
    const message = await until(
      () =>
        this.messages
          .filter((m) => m.turn > this.readTo && matches(m))
          .sort((a, b) => a.turn - b.turn)[0],
      () => `a message with ${pattern}. The chat has:\n${this.transcript}`,
      timeoutMs,
    );
    this.readTo = message.turn;
    return { ...message };
  }

  ask(text: string, pattern: RegExp | string, replyTo?: Shown) {
    this.send(text, replyTo);
    return this.sees(pattern);
  }

  /** Adds a watch and waits for its preview. */
  watch(url: string, selector = '') {
    return this.ask(`/watch ${url} ${selector}`, '✅ Watching');
  }
}
