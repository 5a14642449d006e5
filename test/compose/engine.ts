import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { until } from '../support/wait.js';

export class NoEngine extends Error {}

/** Like `until`, but polls more slowly, for probes that spawn a process. */
export const eventually = <T>(probe: () => Promise<T>, what: string) =>
  until(async () => (await probe()) || sleep(500, false as const), what, 240_000);

/** A private Docker engine, which leaves the host's firewall and routing alone. */
export class Engine {
  private daemon?: ChildProcess;
  private readonly env: NodeJS.ProcessEnv;
  private readonly commands = new Set<Promise<unknown>>();
  private interruption = new AbortController();

  constructor(
    private readonly folder: string,
    private readonly dataRoot: string,
  ) {
    // Compose would hand the caller's variables, a real token among them, to the services.
    this.env = {
      PATH: `/usr/sbin:/usr/bin:${process.env.PATH}`,
      HOME: folder,
      DOCKER_HOST: `unix://${join(folder, 'docker.sock')}`,
      // BuildKit may ask a registry about an image that the engine already has.
      DOCKER_BUILDKIT: '0',
      COMPOSE_HTTP_TIMEOUT: '240',
    };
  }

  async start() {
    if (process.getuid?.() !== 0) throw new NoEngine('dockerd needs root.');
    const path = (name: string) => join(this.folder, name);
    writeFileSync(path('daemon.json'), '{}');
    const log = openSync(path('dockerd.log'), 'a');
    const args = [
      ...['--iptables=false', '--ip-forward=false', '--ip-masq=false', '--bridge=none'],
      ...['--data-root', this.dataRoot, '--exec-root', path('exec'), '--pidfile', path('pid')],
      ...['--config-file', path('daemon.json'), '-H', this.env.DOCKER_HOST!],
    ];
    // Detached, so that it outlives a Ctrl-C long enough to remove its networks.
    const daemon = spawn('dockerd', args, {
      env: this.env,
      stdio: ['ignore', log, log],
      detached: true,
    });
    await once(daemon, 'spawn').catch((error) => Promise.reject(new NoEngine(error.message)));
    this.daemon = daemon.on('exit', () => (this.daemon = undefined));
    await eventually(async () => {
      if (!this.daemon) throw new NoEngine(readFileSync(path('dockerd.log'), 'utf8').slice(-1000));
      return this.docker('version').catch(() => '');
    }, 'the engine to answer');
  }

  async run(program: string, args: string[], cwd = this.folder, env = this.env) {
    const { signal } = this.interruption;
    const options = { cwd, env, signal, maxBuffer: 2 ** 28, timeout: 600_000 };
    const command = promisify(execFile)(program, args, options);
    this.commands.add(once(command.child, 'exit').catch(() => undefined));
    const { stdout } = await command.catch((error) => {
      throw new Error(`${error.message}\n${error.stdout?.slice(-3000)}`);
    });
    return stdout.trim();
  }

  docker = (...args: string[]) => this.run('docker', args);

  async list(...args: string[]) {
    return (await this.docker(...args)).split('\n').filter(Boolean);
  }

  async inspect(ids: string[]) {
    return ids.length > 0 ? JSON.parse(await this.docker('inspect', ...ids)) : [];
  }

  /** Removes everything but the images. A network's bridge would otherwise outlive the engine. */
  async stop() {
    this.interruption.abort();
    await Promise.all(this.commands);
    this.interruption = new AbortController();
    const { daemon } = this;
    if (!daemon) return;
    try {
      const containers = await this.list('ps', '-aq');
      if (containers.length > 0) await this.docker('rm', '-f', ...containers);
      const volumes = await this.list('volume', 'ls', '-q');
      if (volumes.length > 0) await this.docker('volume', 'rm', ...volumes);
      await this.docker('network', 'prune', '-f');
    } finally {
      if (daemon.kill()) await once(daemon, 'exit');
    }
  }
}
