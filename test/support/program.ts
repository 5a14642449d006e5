import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { TOKEN, type TelegramDouble } from './telegram.js';
import { scratchFolder, until } from './wait.js';

export const MAIN = resolve(import.meta.dirname, '../../dist/cli/main.js');

/** Settings under which a test need not wait long. */
export const quickSettings = (telegram: TelegramDouble): Record<string, string> => ({
  TELEGRAM_BOT_TOKEN: TOKEN,
  TELEGRAM_API_ROOT: telegram.root,
  DATA_DIR: scratchFolder(),
  ALLOW_HOSTS: '127.0.0.1',
  DEFAULT_INTERVAL: '300ms',
  MIN_INTERVAL: '100ms',
  RETRY_DELAYS: '100ms,200ms',
  CONFIRM_DELAY: '0',
  HOST_DELAY: '0',
  HOST_CONCURRENCY: '100',
  CRAWLER_LANES: '32',
});

const running = new Set<ChildProcess>();
process.on('exit', () => running.forEach((child) => child.kill('SIGKILL')));

interface Options {
  input?: string;
  cwd?: string;
  main?: string;
}

/** The built `pagebell` command in a process of its own, with no settings but the given ones. */
export class Program {
  stdout = '';
  stderr = '';
  readonly child: ChildProcess;
  readonly ended: Promise<number | null>;

  constructor(args: string[], env: Record<string, string | undefined> = {}, options: Options = {}) {
    this.child = spawn(process.execPath, [options.main ?? MAIN, ...args], {
      cwd: options.cwd ?? scratchFolder(),
      // A test that forgets its double meets a closed port, never the real Telegram.
      env: { PATH: process.env.PATH, TELEGRAM_API_ROOT: 'http://127.0.0.1:9', ...env },
    });
    running.add(this.child);
    this.child.stdout!.setEncoding('utf8').on('data', (text) => (this.stdout += text));
    this.child.stderr!.setEncoding('utf8').on('data', (text) => (this.stderr += text));
    this.child.stdin!.on('error', () => undefined).end(options.input);
    this.ended = once(this.child, 'close').then(([status]) => {
      running.delete(this.child);
      return status;
    });
  }

  get output() {
    return this.stdout + this.stderr;
  }

  /** Each whole line of the standard output, as JSON. */
  get lines() {
    return this.stdout
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  }

  async prints(text: string) {
    await until(
      () => this.output.includes(text),
      () => `"${text}" in:\n${this.output}`,
    );
    return this;
  }

  stop(signal: NodeJS.Signals = 'SIGTERM') {
    this.child.kill(signal);
    return this.ended;
  }
}

export async function run(...args: ConstructorParameters<typeof Program>) {
  const program = new Program(...args);
  return Object.assign(program, { status: await program.ended });
}
