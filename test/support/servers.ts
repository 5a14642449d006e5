import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { connect } from 'amqplib';
import mongoose from 'mongoose';
import { freePort, scratchFolder, until } from './wait.js';

/** Real servers on loopback, each on a free port with its data in a scratch folder. */

const PATH = (process.env.PATH ?? '').split(delimiter);
const find = (name: string, first: string[] = []) =>
  [...first, ...PATH].map((folder) => join(folder, name)).find((path) => existsSync(path));

// Debian's wrapper on the PATH would switch user and use the system's data folder.
const RABBIT_FOLDERS = ['/usr/lib/rabbitmq/bin'];
export const RABBITMQ = find('rabbitmq-server', RABBIT_FOLDERS);
export const MONGOD = find('mongod', [resolve(import.meta.dirname, '../../.servers/mongodb/bin')]);

const started = new Set<ChildProcess>();
const signalGroup = (child: ChildProcess, signal: NodeJS.Signals) => {
  if (started.has(child)) process.kill(-child.pid!, signal);
};
process.on('exit', () => started.forEach((child) => signalGroup(child, 'SIGKILL')));

abstract class Server {
  protected readonly folder = scratchFolder();
  private child?: ChildProcess;
  abstract url: string;
  protected abstract command(): [string, string[], object?];
  protected abstract probe(): Promise<unknown>;

  async start() {
    const [program, args, env] = this.command();
    const log = openSync(join(this.folder, 'output.log'), 'a');
    const child = spawn(program, args, {
      env: { ...process.env, ...env },
      stdio: ['ignore', log, log],
      detached: true,
    });
    started.add((this.child = child));
    child.on('exit', () => started.delete(child));
    await until(
      async () => {
        if (!started.has(child)) throw new Error(`${program} ended; see ${this.folder}`);
        return this.probe().then(
          () => true,
          () => false,
        );
      },
      `${program} to listen; see ${this.folder}`,
      120_000,
    );
    return this;
  }

  get pid() {
    return this.child!.pid!;
  }

  /** With no warning, as in a crash. */
  async kill() {
    if (!this.child || !started.has(this.child)) return;
    signalGroup(this.child, 'SIGKILL');
    await once(this.child, 'exit');
  }
}

export class Mongo extends Server {
  url: string;
  constructor(
    readonly port: number,
    private readonly cacheGb: number,
  ) {
    super();
    this.url = `mongodb://127.0.0.1:${port}`;
  }

  static start = async (cacheGb = 0.5) => new Mongo(await freePort(), cacheGb).start();

  protected command(): [string, string[]] {
    const args = `--bind_ip 127.0.0.1 --port ${this.port} --nounixsocket --wiredTigerCacheSizeGB ${this.cacheGb}`;
    // As in docker-compose.yml.
    const eviction =
      '--wiredTigerEngineConfigString=eviction_dirty_target=40,eviction_dirty_trigger=60';
    return [MONGOD!, [...args.split(' '), eviction, '--dbpath', this.folder]];
  }

  protected async probe() {
    const client = new mongoose.mongo.MongoClient(this.url, { serverSelectionTimeoutMS: 300 });
    await client.connect().finally(() => client.close());
  }
}

/** Erlang's name server. We start our own, so that none is left running afterwards. */
class Epmd extends Server {
  url = '';
  constructor(readonly port: number) {
    super();
  }
  protected command = (): [string, string[]] => [
    'epmd',
    ['-port', `${this.port}`, '-address', '127.0.0.1'],
  ];
  protected probe = () => promisify(execFile)('epmd', ['-port', `${this.port}`, '-names']);
}

export class Rabbit extends Server {
  url: string;
  private readonly env: Record<string, string>;

  constructor(
    name: string,
    names: string[],
    readonly port: number,
    distributionPort: number,
    private readonly epmd: Epmd,
  ) {
    super();
    this.url = `amqp://guest:guest@127.0.0.1:${port}`;
    const path = (file: string) => join(this.folder, file);
    const peers = names.map(
      (peer, i) => `cluster_formation.classic_config.nodes.${i + 1} = ${peer}`,
    );
    const config = [
      `listeners.tcp.1 = 127.0.0.1:${port}`,
      'cluster_formation.peer_discovery_backend = classic_config',
      ...peers,
    ];
    mkdirSync(path('data'));
    writeFileSync(path('rabbitmq.conf'), `${config.join('\n')}\n`);
    writeFileSync(path('plugins'), '[].\n');
    writeFileSync(path('.erlang.cookie'), `pagebell${epmd.port}`, { mode: 0o400 });
    const loopbackOnly = '-kernel inet_dist_use_interface {127,0,0,1}';
    this.env = {
      HOME: this.folder,
      ERL_EPMD_PORT: `${epmd.port}`,
      RABBITMQ_NODENAME: name,
      RABBITMQ_DIST_PORT: `${distributionPort}`,
      RABBITMQ_CONFIG_FILE: path('rabbitmq.conf'),
      RABBITMQ_CONF_ENV_FILE: path('none'),
      RABBITMQ_ENABLED_PLUGINS_FILE: path('plugins'),
      RABBITMQ_MNESIA_BASE: path('data'),
      RABBITMQ_LOG_BASE: this.folder,
      RABBITMQ_CTL_ERL_ARGS: loopbackOnly,
      RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS: `+sbwt none +sbwtdcpu none +sbwtdio none ${loopbackOnly}`,
    };
  }

  static async cluster(size: number) {
    const epmd = await new Epmd(await freePort()).start();
    const names = Array.from({ length: size }, (_, i) => `pagebell${i + 1}@localhost`);
    const nodes: Rabbit[] = [];
    for (const name of names)
      nodes.push(await new Rabbit(name, names, await freePort(), await freePort(), epmd).start());
    return nodes;
  }

  static start = async () => (await Rabbit.cluster(1))[0]!;

  ctl(...args: string[]) {
    return promisify(execFile)(find('rabbitmqctl', RABBIT_FOLDERS)!, args, {
      env: { ...process.env, ...this.env },
    });
  }

  async shutDown() {
    await this.ctl('stop_app');
    await this.kill();
  }

  async remove() {
    await this.kill();
    await this.epmd.kill();
  }

  protected command = (): [string, string[], object] => [RABBITMQ!, [], this.env];
  protected probe = async () => (await connect(this.url)).close();
}
