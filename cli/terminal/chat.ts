import { stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { clearLine, createInterface, cursorTo, type Interface } from 'node:readline';
import { pendingAlerts } from '../../bot/delivery/outbox.js';
import { withoutLogins } from '../../bot/secrets/logins.js';
import type { Rates } from '../../bot/telegram/pacer.js';
import { MINUTE } from '../../common/domain/time/duration.js';
import { parseAllowedHost } from '../../common/infra/net/address-guard.js';
import { systemClock } from '../../common/infra/runtime/clock.js';
import { createLogger } from '../../common/infra/runtime/logger.js';
import { messageOf } from '../../common/infra/runtime/operator-error.js';
import type { Settings } from '../../common/infra/settings/settings.js';
import type { Store } from '../../common/infra/store/store.js';
import { jobScheduleId, jobsRequested, ONE_OFF_JOBS } from '../../common/models/one-off-job.js';
import { lastManualCheck } from '../../common/models/watch.js';
import { runUntilEnd } from '../lifetime.js';
import { SERVICE_NAMES } from '../service-names.js';
import { startSystem } from '../system.js';
import { CHAT_ID, LocalApi } from './local-api.js';
import { DemoPage, serveLocally } from './local-server.js';
import { Screen } from './screen.js';

/** True when the bot has nothing more to send to this chat for now. */
export async function isSettled(store: Store, chatId: number): Promise<boolean> {
  if ((await store.inbox.count({ handled: false })) > 0) return false;
  const all = await store.watches.find({ where: { chatId } });
  const watches = all.filter(({ status, suspended }) => status !== 'removed' && !suspended);
  const served = async (id: string): Promise<number> =>
    (await store.schedules.get(id))?.lookServed ?? 0;

  for (const watch of watches) {
    if ((await served(watch.id)) < lastManualCheck(watch)) return false;
    for (const jobType of ONE_OFF_JOBS) {
      if ((await served(jobScheduleId(watch.id, jobType))) < jobsRequested(watch, jobType))
        return false;
    }
  }
  if ((await pendingAlerts(store, chatId)).length > 0) return false;
  const due = { chatId, via: 'telegram', dueAt: { lte: Date.now() } } as const;
  if ((await store.deliveries.count(due)) > 0) return false;
  // Delivering an answer can request another check, which changes the watch's version.
  const latest = await store.watches.getMany(watches.map(({ id }) => id));
  return watches.every(({ id, version }) => latest.get(id)?.version === version);
}

const INTRODUCTION = `There is no TELEGRAM_BOT_TOKEN, so this is a terminal chat with the same bot.
To put it on Telegram: send /newbot to @BotFather (https://t.me/BotFather), write
TELEGRAM_BOT_TOKEN=<the token> in a file named .env, and start again.

Paste a link, or type  demo  to see an alert right now.
Type a button's number to press it, or  file PATH  to send a file. Ctrl+D quits.
`;

const UNPACED = { chat: [], group: [], overall: [] };
const NO_RATES: Rates = { reply: UNPACED, alert: UNPACED };

/**
 * The terminal chat is isolated: it has its own data, no broker, region or MongoDB, and no
 * ALLOWED_USERS. It always polls, since its Bot API posts to no webhook.
 */
function terminalSettings(settings: Settings, api: LocalApi, port: number): Settings {
  const demoHost = parseAllowedHost(`127.0.0.1:${port}`);
  return {
    ...settings,
    TELEGRAM_BOT_TOKEN: api.token,
    TELEGRAM_API_ROOT: `http://127.0.0.1:${port}`,
    TELEGRAM_WEBHOOK_URL: undefined,
    AMQP_URL: undefined,
    REGIONS: new Map(),
    MONGODB_URL: undefined,
    ALLOWED_USERS: undefined,
    NO_PROXY: `${settings.NO_PROXY},127.0.0.1:${port}`,
    ALLOW_HOSTS: [...settings.ALLOW_HOSTS, ...(demoHost ? [demoHost] : [])],
  };
}

interface Conversation {
  api: LocalApi;
  screen: Screen;
  store: Store;
  demo: DemoPage;
  port: number;
}

/** Piped lines come all at once, so each waits for the bot's whole answer to the one before. */
async function answered({ api, store }: Conversation): Promise<void> {
  const until = Date.now() + MINUTE;
  while (!(api.isDrained && (await isSettled(store, CHAT_ID))) && Date.now() < until) {
    await systemClock.sleep(20);
  }
}

async function runDemo(conversation: Conversation): Promise<void> {
  const { api, screen, demo, port } = conversation;
  const typeFor = (text: string): Promise<void> => {
    screen.note(`> ${text}`);
    api.type(text);
    return answered(conversation);
  };
  await typeFor(`http://127.0.0.1:${port}/demo`);
  demo.isOpen = !demo.isOpen;
  screen.note('(The demo page has just changed. The bot looks twice before it believes that.)');
  await typeFor('/check');
}

async function converse(conversation: Conversation, lines: AsyncIterable<string>): Promise<void> {
  const { api, screen } = conversation;
  for await (const typed of lines) {
    const line = typed.trim();
    if (!line) continue;
    if (!process.stdin.isTTY)
      screen.note(`> ${withoutLogins(line).replace(/^(\/head.*?:).*/i, '$1 ••••')}`);
    const key = /^\d+$/.test(line) ? screen.keys[Number(line) - 1] : undefined;

    const [, path] = /^file +["']?(.+?)["']?$/i.exec(line) ?? [];

    if (line.toLowerCase() === 'demo') await runDemo(conversation);
    else if (path)
      await stat(path).then(
        ({ size }) => api.sendFile(resolve(path), size),
        (error: unknown) => screen.note(messageOf(error)),
      );
    else if (key?.callback_data) api.press(key.messageId, key.callback_data);
    else if (key?.url) screen.note(key.url);
    else api.type(line);
    if (!process.stdin.isTTY) await answered(conversation);
  }
}

function openPrompt(): { prompt: Interface; print: (text: string) => void } {
  const { stdin, stdout } = process;
  let isLive = stdin.isTTY && stdout.isTTY;
  const prompt = createInterface({ input: stdin, output: isLive ? stdout : undefined });
  prompt.on('close', () => (isLive = false));
  prompt.on('SIGINT', () => prompt.close());
  function print(text: string): void {
    if (!isLive) return console.log(text);
    cursorTo(stdout, 0);
    clearLine(stdout, 0);
    console.log(text);
    prompt.prompt(true);
  }
  return { prompt, print };
}

/** The whole product in one process, with a terminal where Telegram would be. */
export async function terminalChat(given: Settings): Promise<void> {
  const folder = join(given.DATA_DIR, 'terminal');
  const { prompt, print } = openPrompt();
  // Create the iterator now, or lines piped in while the services start would be lost.
  const lines = prompt[Symbol.asyncIterator]();
  const screen = new Screen(print, join(folder, 'files'));
  const [api, demo] = [new LocalApi(screen), new DemoPage()];
  const port = await serveLocally(api, demo, folder);

  const settings = terminalSettings({ ...given, DATA_DIR: folder }, api, port);
  const level = settings.LOG_LEVEL === 'info' ? 'warn' : settings.LOG_LEVEL;
  const log = createLogger(level, [api.token], process.stderr);
  print(INTRODUCTION);

  await runUntilEnd(log, async ({ finish, fail }) => {
    const options = { settings, log, clock: systemClock, fail, rates: NO_RATES };
    const system = await startSystem(SERVICE_NAMES, options);
    converse({ api, screen, store: await system.store(), demo, port }, lines).then(finish, fail);
    return system;
  });
}
