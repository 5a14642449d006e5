import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { copyWorkingTree } from '../support/working-tree.js';
import { SETTINGS } from './doubles.js';
import { eventually, type Engine } from './engine.js';
import { NODE } from './stand-ins.js';

const PROJECT = 'pagebell';
const HOST_BUILD = { build: { network: 'host' } };

/** The shipped Compose files, in a copy of the working tree, with the test's small overrides. */
export class Stack {
  readonly network = `${PROJECT}_default`;
  private files = ['docker-compose.yml', 'test.json'];
  private command?: Promise<string[]>;

  constructor(
    readonly engine: Engine,
    readonly tree: string,
    sockets: string,
  ) {
    copyWorkingTree(tree);
    const doubles = {
      image: NODE,
      init: true,
      command: ['node', '/relay.mts', '80', '81'],
      volumes: ['./test/compose/relay.ts:/relay.mts:ro', `${sockets}:/sockets`],
    };
    const networks = { default: { internal: true } };
    this.write('test.json', JSON.stringify({ services: { bot: HOST_BUILD, doubles }, networks }));
    this.write('test.dev.json', JSON.stringify({ services: { compiler: HOST_BUILD } }));
    this.configure();
  }

  private write = (name: string, text: string) => writeFileSync(join(this.tree, name), text);

  configure(more: Record<string, string | number> = {}) {
    const lines = Object.entries({ ...SETTINGS, ...more }).map((entry) => entry.join('='));
    this.write('.env', lines.join('\n'));
  }

  addDevFile() {
    this.files = ['docker-compose.yml', 'docker-compose.dev.yml', 'test.json', 'test.dev.json'];
  }

  compose = (...args: string[]) => this.redirected('', ...args);

  /** Runs Compose with a shell redirection, such as `> file`. */
  async redirected(redirection: string, ...args: string[]) {
    this.command ??= this.engine.docker('compose', 'version').then(
      () => ['docker', 'compose'],
      () => ['docker-compose'],
    );

    const files = this.files.flatMap((file) => ['-f', file]);
    const words = [...(await this.command), '-p', PROJECT, ...files, ...args];
    return this.engine.run('sh', ['-c', `exec "$@" ${redirection}`, 'sh', ...words], this.tree);
  }

  /** The running containers of a service, or of all. Their names differ between Compose 1 and 2. */
  async containers(service?: string) {
    const label = `label=com.docker.compose.service${service ? `=${service}` : ''}`;
    return this.engine.inspect(await this.engine.list('ps', '-q', '--filter', label));
  }

  async published() {
    return (await this.containers()).flatMap(({ HostConfig }) =>
      Object.values(HostConfig.PortBindings ?? {}).flat(),
    );
  }

  /** Waits until the health check of every container that has one passes. */
  async healthy(count: number) {
    await eventually(async () => {
      const containers = await this.containers();
      return containers.filter(({ State }) => State.Health?.Status === 'healthy').length === count;
    }, `${count} healthy containers`);
  }

  async report() {
    const { engine } = this;
    console.error(await engine.docker('ps', '-a'));
    for (const name of await engine.list('ps', '-a', '--format', '{{.Names}}')) {
      const log = await engine.run('sh', ['-c', 'docker logs --tail 15 "$0" 2>&1', name]);
      console.error(`--- ${name}\n${log}`);
    }
  }
}
