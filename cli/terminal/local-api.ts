import { randomBytes } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { Response } from 'undici';
import { z } from 'zod';
import { waitAtMost } from '../../common/infra/runtime/deadline.js';
import { outgoingSchema, type Outgoing, type Screen } from './screen.js';

export const CHAT_ID = 1;

const ME = { id: 2, is_bot: true, first_name: 'Pagebell', username: 'pagebell_bot' };
const USER = {
  id: CHAT_ID,
  is_bot: false,
  first_name: 'You',
  language_code: Intl.DateTimeFormat().resolvedOptions().locale,
};
const CHAT = { id: CHAT_ID, type: 'private' };

const pollSchema = z.object({ offset: z.number(), timeout: z.number() });

/** As much of the Bot API as the bot uses, with a terminal at the other end. */
export class LocalApi {
  readonly token = `1:${randomBytes(24).toString('hex')}`;
  private readonly arrivals = new EventEmitter();
  private updates: { update_id: number }[] = [];
  /** Seeded from the clock, so that ids do not repeat after a restart. */
  private lastId = Date.now();

  constructor(private readonly screen: Screen) {}

  /** The bot has saved every update. */
  get isDrained(): boolean {
    return this.updates.length === 0;
  }

  type(text: string): void {
    this.push({ message: { ...this.envelope(++this.lastId), from: USER, text } });
  }

  /**
   * Sends only the path. The bot reads the file from disk, as it does with a self-hosted Bot API
   * server.
   */
  sendFile(path: string, file_size: number): void {
    const document = { file_id: path, file_size };
    this.push({ message: { ...this.envelope(++this.lastId), from: USER, document } });
  }

  press(messageId: number, data: string): void {
    const message = { ...this.envelope(messageId), from: ME };
    this.push({ callback_query: { id: String(++this.lastId), from: USER, message, data } });
  }

  async call(method: string, request: IncomingMessage): Promise<unknown> {
    const headers = { 'content-type': request.headers['content-type'] ?? '' };
    const body = new Response(await buffer(request), { headers });
    switch (method) {
      case 'getMe':
        return ME;
      case 'getUpdates':
        return this.poll(pollSchema.parse(await body.json()));
      case 'getFile':
        return { file_path: z.object({ file_id: z.string() }).parse(await body.json()).file_id };
      case 'getChat':
        return CHAT;
      case 'answerCallbackQuery':
        this.screen.toast(z.object({ text: z.string().optional() }).parse(await body.json()).text);
        return true;
      case 'sendMessage':
      case 'editMessageText':
        return this.show(outgoingSchema.parse(await body.json()));
      case 'sendDocument':
      case 'sendPhoto':
        // eslint-disable-next-line @typescript-eslint/no-deprecated -- only our own bot posts here
        for (const [name, part] of await body.formData()) {
          if (name === 'caption' && typeof part === 'string')
            this.show({ text: part, parse_mode: 'HTML' });
          if (typeof part !== 'string') await this.screen.file(part.name, await part.arrayBuffer());
        }
        return this.envelope(++this.lastId);
      default:
        return true;
    }
  }

  private show(message: Outgoing): object {
    const id = message.message_id ?? ++this.lastId;
    this.screen.message(id, message);
    return this.envelope(id);
  }

  private async poll({ offset, timeout }: z.infer<typeof pollSchema>): Promise<object[]> {
    this.updates = this.updates.filter(({ update_id }) => update_id >= offset);
    if (this.isDrained) await waitAtMost(timeout * 1000, once(this.arrivals, 'update'));
    this.arrivals.removeAllListeners();
    return this.updates;
  }

  private push(update: object): void {
    this.updates.push({ update_id: ++this.lastId, ...update });
    this.arrivals.emit('update');
  }

  private envelope(id: number): object {
    return { message_id: id, date: Math.floor(Date.now() / 1000), chat: CHAT };
  }
}
