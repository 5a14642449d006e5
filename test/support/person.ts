import { BOT, type Fault, type Shown, type TelegramDouble } from './telegram.js';
import { until } from './wait.js';

let lastId = 1000;

/** Somebody in a chat with the bot. */
export class Person {
  private readTo = 0;

  constructor(
    private readonly telegram: TelegramDouble,
    readonly userId = ++lastId,
    public chatId = userId,
  ) {}

  static inGroup(telegram: TelegramDouble) {
    return new Person(telegram, ++lastId, -lastId);
  }

  private get envelope() {
    return {
      chat: { id: this.chatId, type: this.chatId < 0 ? 'group' : 'private' },
      from: { id: this.userId, is_bot: false, first_name: 'Tester' },
      date: Math.floor(Date.now() / 1000),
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

  press(message: Shown, label: string | { data: string }) {
    const data =
      typeof label === 'string'
        ? message.buttons.find(({ text }) => text.includes(label))?.callback_data
        : label.data;
    if (!data) throw new Error(`No button "${label}" among ${JSON.stringify(message.buttons)}`);
    this.readTo = this.telegram.turn;
    const { from } = this.envelope;
    this.telegram.push({
      callback_query: { id: `${++lastId}`, from, message: this.asMessage(message), data },
    });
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
