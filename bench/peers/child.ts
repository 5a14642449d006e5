import { spawn } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { constants } from 'node:os';
import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const running = new Set<Child>();
process.on('exit', () => running.forEach((child) => child.kill()));
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
  process.on(signal, () => process.exit(128 + constants.signals[signal]));

interface Options {
  cwd: string;
  /**
   * Its whole environment apart from `PATH`, so that the user's proxy and settings do not leak in.
   */
  env?: Record<string, string | undefined>;
  /** A file for the standard output, which is otherwise discarded. */
  output?: string;
}

/** A process in its own process group, so that killing it also kills its children. */
export class Child {
  readonly pid: number;
  private readonly name: string;
  private readonly ended: Promise<number | string>;
  private stderr = '';

  constructor([command, ...args]: string[], { cwd, env, output }: Options) {
    const stdout = openSync(output ?? '/dev/null', 'w');
    const child = spawn(command!, args, {
      cwd,
      env: { PATH: process.env.PATH, ...env },
      stdio: ['ignore', stdout, 'pipe'],
      detached: true,
    });
    closeSync(stdout);
    this.pid = child.pid ?? NaN;
    this.name = [basename(command!), ...args].join(' ');
    if (child.pid) running.add(this);
    child.stderr!.on('data', (text) => (this.stderr = (this.stderr + text).slice(-2000)));
    this.ended = new Promise((resolve) => {
      child.on('error', (error) => resolve(error.message));
      child.on('exit', () => this.kill());
      child.on('close', (status, signal) => resolve(status ?? signal!));
    });
  }

  kill() {
    if (!running.delete(this)) return;
    try {
      process.kill(-this.pid, 'SIGKILL');
    } catch {
      // The whole group has ended already.
    }
  }

  signal(signal: NodeJS.Signals) {
    if (running.has(this)) process.kill(this.pid, signal);
  }

  private error = (what: string) => new Error(`${this.name} ${what}\n${this.stderr}`.trim());

  private async endsWithin(ms: number) {
    const timer = setTimeout(() => this.kill(), ms);
    return this.ended.finally(() => clearTimeout(timer));
  }

  assertRunning() {
    if (!running.has(this)) throw this.error('ended by itself');
  }

  async until(what: string, probe: () => Promise<boolean> | boolean, timeoutMs = 120_000) {
    for (const end = Date.now() + timeoutMs; Date.now() < end; await sleep(100)) {
      this.assertRunning();
      if (await probe()) return;
    }
    throw this.error(`never ${what}`);
  }

  async succeeds(timeoutMs = 180_000) {
    const status = await this.endsWithin(timeoutMs);
    if (status !== 0) throw this.error(`ended with ${status}`);
  }

  async stop(graceMs = 30_000) {
    this.signal('SIGTERM');
    await this.endsWithin(graceMs);
  }
}
