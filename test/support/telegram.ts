import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { acceptMessage, BadRequest } from './telegram-markup.js';
import { listen, until } from './wait.js';

export const TOKEN = '7000001:TEST-only_token_0123456789abcdefghijkl';
export const BOT = {
  id: 7000001,
  is_bot: true,
  first_name: 'Pagebell',
  username: 'pagebell_test_bot',
};

export type Shown = ReturnType<typeof acceptMessage> & {
  id: number;
  chatId: number;
  /** Rises with every send and edit, across all chats. */
  turn: number;
  at: number;
  edits: number;
  threadId?: number;
  deleted?: boolean;
  file?: { name: string; content: Buffer };
  markup?: object;
  /** It was accepted, and the answer was never sent. */
  unanswered?: boolean;
};

/** `silence` does nothing and never answers; `swallow` does the work and never answers. */
export type Fault =
  { code: number; description: string; parameters?: object } | 'silence' | 'swallow' | 'not-json';

export const tooManyRequests = (seconds: number): Fault => ({
  code: 429,
  description: `Too Many Requests: retry after ${seconds}`,
  parameters: { retry_after: seconds },
});

export interface Group {
  type: 'group' | 'supergroup' | 'channel';
  title: string;
  admins: number[];
  /** Anonymous admins, whom getChatAdministrators leaves out. */
  hiddenAdmins?: number[];
  /** Telegram guarantees getChatMember only to a bot that is an admin. */
  hidesMembers?: boolean;
  /** The bot is in the chat, and may not write there. */
  isReadOnly?: boolean;
  /** The chat of a channel's direct messages. */
  isDirectMessages?: boolean;
  /** Admins of a channel who lack that right. */
  mayNotPost?: number[];
  username?: string;
  /** Having any makes it a forum. */
  topics?: number[];
  isGeneralClosed?: boolean;
}

const SENDS = ['sendMessage', 'editMessageText', 'sendDocument', 'sendPhoto'];

async function payloadOf(request: IncomingMessage) {
  const body = await buffer(request);
  const type = request.headers['content-type'] ?? '';
  if (!type.startsWith('multipart/')) return JSON.parse(body.toString() || '{}');
  const payload = {};
  for (const [name, part] of await new Response(body, {
    headers: { 'content-type': type },
  }).formData()) {
    if (typeof part === 'string') payload[name] = name === 'reply_markup' ? JSON.parse(part) : part;
    else payload['file'] = { name: part.name, content: Buffer.from(await part.arrayBuffer()) };
  }
  return payload;
}

/** The Bot API over HTTP. It refuses what Telegram refuses. */
export class TelegramDouble {
  root = '';
  readonly messages: Shown[] = [];
  /** Every call, refused ones too. */
  readonly calls: { method: string; payload; at: number; code: number }[] = [];
  commands: { command: string; description: string }[] = [];
  readonly translatedCommands: Record<string, { command: string; description: string }[]> = {};
  /** Under keys such as `description` and `short_description ru`. */
  readonly descriptions: Record<string, string> = {};
  /** A self-hosted server never serves files. With `--local`, it names them in this folder. */
  selfHosted?: { localFolder?: string };
  /** Hosts that Telegram cannot look up just now. */
  readonly unresolvedHosts = new Set<string>();
  /** The groups and channels that the bot is in. */
  readonly groups = new Map<number, Group>();
  readonly files = new Map<string, Uint8Array>();
  /** By the id of the press. */
  readonly toasts = new Map<string, string | undefined>();
  /** Chooses what goes wrong with a call. */
  faults: ((method: string, payload) => Fault | undefined | false)[] = [];
  turn = 0;
  webhook?: { url: string; secret_token: string };
  /** Stands for a load balancer: the replicas that the webhook's address leads to, in turn. */
  replicas: string[] = [];
  private posted = Promise.resolve();

  private updates: { update_id: number }[] = [];
  private readonly offered = new Set<object>();
  private lastUpdateId = 100;
  private lastMessageId = 0;
  private poll?: { response: ServerResponse; timer: NodeJS.Timeout };
  private readonly server = createServer((request, response) => {
    this.serve(request, response).catch(() => response.destroy());
  });

  static async start() {
    const telegram = new TelegramDouble();
    telegram.root = `http://127.0.0.1:${await listen(telegram.server)}`;
    return telegram;
  }

  stop() {
    clearTimeout(this.poll?.timer);
    this.server.close().closeAllConnections();
  }

  nextMessageId = () => ++this.lastMessageId;

  push(update: object) {
    return this.replay({ update_id: ++this.lastUpdateId, ...update });
  }

  /** Delivers an update again, as Telegram does when it never heard the confirmation. */
  replay(update: { update_id: number }) {
    if (this.webhook) this.posted = this.posted.then(() => this.post(update));
    else this.updates.push(update);
    if (this.poll) this.answerPoll();
    return update;
  }

  /** One at a time, and again until it gets a 2xx. */
  private async post(update: object) {
    const request = {
      method: 'POST',
      headers: { 'x-telegram-bot-api-secret-token': this.webhook!.secret_token },
      body: JSON.stringify(update),
    };
    await until(async () => {
      this.replicas.push(this.replicas.shift() ?? this.webhook!.url);
      return (
        !this.server.listening ||
        (await fetch(this.replicas[0]!, request).catch(() => undefined))?.ok
      );
    });
  }

  private answerPoll() {
    const result = this.updates.slice(0, 100);
    for (const update of result) this.offered.add(update);
    this.endPoll(200, { ok: true, result });
  }

  private endPoll(code: number, body: object) {
    clearTimeout(this.poll?.timer);
    this.poll?.response.writeHead(code).end(JSON.stringify(body));
    this.poll = undefined;
  }

  private async serve(request: IncomingMessage, response: ServerResponse) {
    const [, fileId] = request.url?.split(`/file/bot${TOKEN}/documents/`) ?? [];
    if (fileId && this.selfHosted) return void response.writeHead(404).end();
    if (fileId) return void response.end(this.files.get(fileId));
    const [, token, method = ''] = /\/bot([^/]*)\/(\w+)$/.exec(request.url ?? '') ?? [];
    const payload = await payloadOf(request);
    const call = { method, payload, at: Date.now(), code: 200 };
    this.calls.push(call);
    const refuse = ({ code, ...rest }) => {
      call.code = code;
      response.writeHead(code).end(JSON.stringify({ ok: false, error_code: code, ...rest }));
    };

    if (token !== TOKEN) return refuse({ code: 401, description: 'Unauthorized' });
    const fault = this.faults.map((choose) => choose(method, payload)).find(Boolean);
    if (fault === 'silence') return;
    if (fault === 'not-json') return void response.end('<html>Hello from a proxy</html>');
    if (typeof fault === 'object') return refuse(fault);
    if (method === 'getUpdates') return this.getUpdates(payload, response);

    try {
      const result = this.perform(method, payload, fault === 'swallow');
      if (result === undefined)
        return refuse({ code: 404, description: 'Not Found: method not found' });
      if (fault !== 'swallow') response.end(JSON.stringify({ ok: true, result }));
    } catch (error) {
      if (!(error instanceof BadRequest)) throw error;
      refuse({ code: 400, description: `Bad Request: ${error.message}` });
    }
  }

  private getUpdates({ offset = 0, timeout = 0 }, response: ServerResponse) {
    const description = 'Conflict: terminated by other getUpdates request';
    this.endPoll(409, { ok: false, error_code: 409, description });
    const isConfirmed = (update) => update.update_id < offset && this.offered.delete(update);
    this.updates =
      offset < 0 ? this.updates.slice(offset) : this.updates.filter((u) => !isConfirmed(u));
    const answer = () => this.answerPoll();
    this.poll = { response, timer: setTimeout(answer, this.updates.length ? 0 : timeout * 1000) };
  }

  private perform(method: string, payload, unanswered: boolean) {
    if (SENDS.includes(method)) return this.show(method, payload, unanswered);
    if (method === 'getMe') return BOT;
    if (method === 'setMyCommands') {
      const isValid = ({ command, description }) =>
        /^[a-z\d_]{1,32}$/.test(command) && description.length <= 256;
      if (!payload.commands.every(isValid)) throw new BadRequest('BOT_COMMAND_INVALID');
      if (payload.language_code) this.translatedCommands[payload.language_code] = payload.commands;
      else this.commands = payload.commands;
      return true;
    }
    if (/^[gs]etMy(Short)?Description$/.test(method)) return this.description(method, payload);
    if (['getChat', 'getChatAdministrators', 'getChatMember'].includes(method))
      return this.describe(method, payload);
    if (method === 'getFile') {
      const size = this.files.get(payload.file_id)?.length ?? Infinity;
      if (size > 20 * 1024 * 1024) throw new BadRequest('file is too big');
      const folder = this.selfHosted?.localFolder ?? 'documents';
      return { file_id: payload.file_id, file_path: `${folder}/${payload.file_id}` };
    }
    if (method === 'answerCallbackQuery') {
      if (this.toasts.has(payload.callback_query_id)) throw new BadRequest('query is too old');
      if (payload.text?.length > 200) throw new BadRequest('MESSAGE_TOO_LONG');
      this.toasts.set(payload.callback_query_id, payload.text);
      return true;
    }
    if (method === 'deleteMessage') {
      const message = this.find(payload);
      if (message) message.deleted = true;
      return true;
    }
    if (method === 'setWebhook' && !/^[\w-]{1,256}$/.test(payload.secret_token))
      throw new BadRequest('secret token contains unallowed characters');
    if (method === 'setWebhook' && this.unresolvedHosts.has(new URL(payload.url).hostname))
      throw new BadRequest(
        'bad webhook: Failed to resolve host: Temporary failure in name resolution',
      );
    if (method === 'setWebhook' || method === 'deleteWebhook') {
      this.webhook = method === 'setWebhook' ? payload : undefined;
      return true;
    }
    return method === 'getWebhookInfo' ? { pending_update_count: 0 } : undefined;
  }

  private description(method: string, payload) {
    const [field, limit] = method.includes('Short')
      ? ['short_description', 120]
      : ['description', 512];
    const key = [field, payload.language_code].filter(Boolean).join(' ');
    if (method.startsWith('get')) return { [field]: this.descriptions[key] ?? '' };
    if (payload[field].length > limit) throw new BadRequest('BOT_DESCRIPTION_INVALID');
    this.descriptions[key] = payload[field];
    return true;
  }

  private describe(method: string, { chat_id, user_id }) {
    const found = [...this.groups].find(([id, { username }]) =>
      [id, `@${username}`].includes(chat_id),
    );
    if (!found) throw new BadRequest('chat not found');
    const [id, group] = found;
    const { type, title, admins, hiddenAdmins = [], mayNotPost, topics } = group;
    if (method === 'getChat')
      return {
        id,
        type,
        title,
        is_forum: topics && true,
        is_direct_messages: group.isDirectMessages,
      };
    const member = (user: number) => ({
      status: [...admins, ...hiddenAdmins].includes(user) ? 'administrator' : 'member',
      is_anonymous: hiddenAdmins.includes(user),
      user: { id: user },
      can_post_messages: type === 'channel' ? !mayNotPost?.includes(user) : undefined,
    });
    if (method === 'getChatAdministrators') return admins.map(member);
    if (group.hidesMembers) throw new BadRequest('CHAT_ADMIN_REQUIRED');
    return member(user_id);
  }

  private find({ chat_id, message_id }) {
    return this.messages.find(
      (m) => m.id === message_id && m.chatId === Number(chat_id) && !m.deleted,
    );
  }

  private show(method: string, payload, unanswered: boolean) {
    const { file, reply_markup: markup } = payload;
    const content = file
      ? acceptMessage({ ...payload, text: payload.caption ?? file.name }, 1024)
      : acceptMessage(payload);
    const now = { ...content, markup, file, turn: ++this.turn, at: Date.now(), unanswered };
    let message = this.find(payload);

    if (method !== 'editMessageText') {
      const [chatId, threadId] = [
        Number(payload.chat_id),
        Number(payload.message_thread_id) || undefined,
      ];
      if (this.groups.get(chatId)?.isReadOnly)
        throw new BadRequest('have no write access to the chat');
      if (this.groups.get(chatId)?.isDirectMessages && !payload.direct_messages_topic_id)
        throw new BadRequest('channel direct messages topic must be specified');
      if (threadId && !this.groups.get(chatId)?.topics?.includes(threadId))
        throw new BadRequest('message thread not found');
      if (!threadId && this.groups.get(chatId)?.isGeneralClosed)
        throw new BadRequest('TOPIC_CLOSED');
      message = { id: this.nextMessageId(), chatId, threadId, edits: 0, ...now };
      this.messages.push(message);
    } else if (!message) {
      throw new BadRequest('message to edit not found');
    } else if (message.file) {
      throw new BadRequest('there is no text in the message to edit');
    } else if (
      JSON.stringify([message.text, message.markup]) === JSON.stringify([now.text, markup])
    ) {
      throw new BadRequest('message is not modified');
    } else {
      Object.assign(message, now, { edits: message.edits + 1 });
    }
    return { message_id: message.id, date: 0, chat: { id: message.chatId }, text: message.text };
  }
}
