import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Person } from '../support/person.js';
import { Site } from '../support/site.js';
import { TelegramDouble, TOKEN } from '../support/telegram.js';
import { relayTo } from './relay.js';

/** The token, the test's addresses, and short waits. Idle checks are only logged at `debug`. */
export const SETTINGS = {
  TELEGRAM_BOT_TOKEN: TOKEN,
  TELEGRAM_API_ROOT: 'http://doubles:81',
  ALLOW_HOSTS: 'doubles',
  DEFAULT_INTERVAL: '1s',
  MIN_INTERVAL: '1s',
  CONFIRM_DELAY: '200ms',
  RETRY_DELAYS: '1s,2s,5s',
  HOST_DELAY: '0',
  LOG_LEVEL: 'debug',
};

const WORDS = ['amber', 'birch', 'cedar', 'delta', 'ember', 'fjord', 'grove', 'heath', 'inlet'];
const TIMEOUT_MS = 240_000;

/**
 * Telegram and the site live in this process, so they outlast `down`. The `doubles` container
 * relays to them through the sockets in `folder`.
 */
export async function startDoubles(folder: string) {
  const [telegram, site] = await Promise.all([TelegramDouble.start(), Site.start()]);
  mkdirSync(folder);
  for (const [name, port] of Object.entries({ 80: site.port, 81: new URL(telegram.root).port })) {
    const relay = relayTo({ host: '127.0.0.1', port: Number(port) });
    await once(relay.listen(join(folder, name)), 'listening');
  }

  /** A new user, with a page of their own. */
  return function visitor() {
    const [person, page] = [new Person(telegram), site.page('<title>Notices</title><p>None</p>')];
    const [link, words] = [`http://doubles${new URL(page.url).pathname}`, [...WORDS]];
    const ask = (text: string, answer: string) => {
      person.send(text);
      return person.sees(answer, TIMEOUT_MS);
    };
    return {
      person,
      page,
      link,
      ask,
      watch: () => ask(link, '✅ Watching'),
      async isAlerted() {
        const word = words.shift()!;
        page.content = `<title>Notices</title><p>Now showing ${word}</p>`;
        await person.sees(new RegExp(`🔔[^]*\\+ .*${word}`), TIMEOUT_MS);
      },
    };
  };
}

export type Visitor = ReturnType<Awaited<ReturnType<typeof startDoubles>>>;
