import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MAIN } from '../../test/support/program.js';
import { TOKEN, type TelegramDouble } from '../../test/support/telegram.js';
import { Child } from './child.js';

/** The built product, on SQLite in `folder`, connected to the Telegram double. */
export class Pagebell {
  constructor(
    private readonly folder: string,
    private readonly telegram: TelegramDouble,
    private readonly settings: Record<string, string> = {},
  ) {}

  private run(args: string[], nodeArgs: string[] = []) {
    const env = {
      ALLOW_HOSTS: '127.0.0.1',
      ...this.settings,
      DATA_DIR: this.folder,
      TELEGRAM_BOT_TOKEN: TOKEN,
      TELEGRAM_API_ROOT: this.telegram.root,
    };
    return new Child([process.execPath, ...nodeArgs, MAIN, ...args], { cwd: this.folder, env });
  }

  /** Distributes the addresses over chats 1, 2 and so on, using `pagebell import`. */
  async add(addresses: string[], interval: string, chats = 1) {
    for (let chat = 1; chat <= chats; chat++) {
      const rows = addresses
        .filter((_, index) => index % chats === chat - 1)
        .map((address) => `${address},${interval}`);
      const file = join(this.folder, 'watches.csv');
      writeFileSync(file, ['url,interval', ...rows].join('\n'));
      await this.run(['import', file, '--chat', String(chat)]).succeeds();
    }
  }

  /** All four services in one process, with the log discarded. */
  start = (nodeArgs: string[] = []) => this.run([], nodeArgs);
}
