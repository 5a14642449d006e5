import { cpSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import mongoose from 'mongoose';
import { connectStore } from '../../cli/connect.js';
import { createLogger } from '../../common/infra/runtime/logger.js';
import { parseSettings } from '../../common/infra/settings/settings.js';
import type { Store } from '../../common/infra/store/store.js';
import { MAIN, Program, quickSettings } from '../support/program.js';
import { Mongo, Rabbit } from '../support/servers.js';
import { TcpProxy } from '../support/tcp-proxy.js';
import { TelegramDouble } from '../support/telegram.js';
import { scratchFolder } from '../support/wait.js';

export type Mode = 'cluster' | 'single';

export const REGION = 'far';
export const REGIONAL_CRAWLER = 'crawler of the region';

/** A copy of the build whose outbox sweep does nothing, to show that the run can fail. */
function buildWithoutSweep() {
  const [root, copy] = [join(dirname(MAIN), '../..'), scratchFolder()];
  for (const name of ['dist', 'package.json'])
    cpSync(join(root, name), join(copy, name), { recursive: true });
  symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'));
  const path = join(copy, 'dist/comparator/outbox/sweep.js');
  const [source, start] = [readFileSync(path, 'utf8'), 'export async function sweep(deps) {'];
  if (!source.includes(start)) throw new Error('The sweep is not where it is expected.');
  writeFileSync(path, source.replace(start, `${start} return 1000;`));
  return join(copy, 'dist/cli/main.js');
}

function sqliteBytes(path: string): [string, number][] {
  const database = new DatabaseSync(path, { timeout: 5000 });
  const column = (sql: string) => database.prepare(sql).all().flatMap(Object.values);
  try {
    const sizes = column("SELECT name FROM sqlite_schema WHERE type = 'table'").map(
      (name): [string, number] => [
        String(name),
        Number(column(`SELECT total(length(doc)) FROM ${name}`)[0]),
      ],
    );
    return [...sizes, ['the file', statSync(path).size]];
  } finally {
    database.close();
  }
}

/** The system under test: its processes, its servers, and the proxies between them. */
export class System {
  telegram!: TelegramDouble;
  /** The output of the bots that were killed. */
  botLog = '';
  /** A direct connection, which bypasses the proxies and their faults. */
  store!: Store;
  rabbits: Rabbit[] = [];
  mongo?: Mongo;
  rabbitProxies: TcpProxy[] = [];
  mongoProxy?: TcpProxy;
  /** The region's own broker, and the main side's link to it. */
  regionRabbit?: Rabbit;
  regionLink?: TcpProxy;
  readonly programs = new Map<string, Program>();
  /** When the process that holds the bot was killed. */
  readonly botKills: { turn: number; at: number }[] = [];
  /** Processes that ended without being told to. */
  readonly crashes: string[] = [];
  private env!: Record<string, string>;
  private main?: string;

  constructor(readonly mode: Mode) {}

  get names() {
    return this.mode === 'single'
      ? ['all']
      : [
          'bot',
          'planner 1',
          'planner 2',
          'crawler 1',
          'crawler 2',
          'comparator 1',
          'comparator 2',
          REGIONAL_CRAWLER,
        ];
  }

  get botName() {
    return this.names[0]!;
  }

  async start(withoutSweep: boolean) {
    this.main = withoutSweep ? buildWithoutSweep() : undefined;
    this.telegram = await TelegramDouble.start();
    this.env = {
      ...quickSettings(this.telegram),
      DEFAULT_INTERVAL: '4s',
      RETRY_DELAYS: '500ms,2s,5s',
      CONFIRM_DELAY: '500ms',
      LOG_LEVEL: 'warn',
      // Reached early, after which the store must stop growing.
      HISTORY_COUNT: '5',
    };
    if (this.mode === 'cluster') {
      [this.rabbits, this.mongo, this.regionRabbit] = await Promise.all([
        Rabbit.cluster(3),
        Mongo.start(),
        Rabbit.start(),
      ]);
      this.regionLink = await TcpProxy.to(this.regionRabbit.url);
      this.env.REGIONS = `${REGION}=${this.regionLink.url}`;
      this.rabbitProxies = await Promise.all(this.rabbits.map(({ url }) => TcpProxy.to(url)));
      this.mongoProxy = await TcpProxy.to(this.mongo.url);
      this.env.AMQP_URL = this.rabbitProxies.map(({ url }) => url).join();
      this.env.MONGODB_URL = this.mongoProxy.url;
    }
    this.store = await connectStore(
      parseSettings({ ...this.env, MONGODB_URL: this.mongo?.url }),
      createLogger('silent', []),
    );
    for (const name of this.names) this.launch(name);
  }

  launch(name: string) {
    const args = name === 'all' ? [] : [name.split(' ')[0]!];
    const env =
      name === REGIONAL_CRAWLER
        ? {
            ALLOW_HOSTS: '127.0.0.1',
            HOST_DELAY: '0',
            CRAWLER_LANES: '32',
            LOG_LEVEL: 'warn',
            CRAWLER_REGION: REGION,
            AMQP_URL: this.regionRabbit!.url,
          }
        : this.env;
    const program = new Program(args, env, { main: this.main });
    this.programs.set(name, program);
    void program.ended.then(() => {
      if (this.programs.get(name) === program)
        this.crashes.push(`${name}: ${program.output.slice(-2000)}`);
    });
  }

  async kill(name: string, signal: NodeJS.Signals = 'SIGKILL') {
    const program = this.programs.get(name);
    this.programs.delete(name);
    await program?.stop(signal);
    if (name !== this.botName) return;
    this.botKills.push({ turn: this.telegram.turn, at: Date.now() });
    this.botLog += program?.stdout ?? '';
  }

  /** The size of each collection's documents, and of SQLite's file, which has indexes and free pages too. */
  async storeBytes(): Promise<[name: string, bytes: number][]> {
    if (!this.mongo) return sqliteBytes(join(this.env.DATA_DIR!, 'pagebell.db'));
    const client = new mongoose.mongo.MongoClient(this.mongo.url, {
      serverSelectionTimeoutMS: 2000,
    });
    const sizeOf = async (one: mongoose.mongo.Collection): Promise<[string, number]> => {
      const sum = { $group: { _id: null, bytes: { $sum: { $bsonSize: '$$ROOT' } } } };
      return [one.collectionName, (await one.aggregate([sum]).next())?.bytes ?? 0];
    };
    try {
      return await Promise.all((await client.db('pagebell').collections()).map(sizeOf));
    } finally {
      await client.close();
    }
  }

  async stop() {
    await Promise.all([...this.programs.keys()].map((name) => this.kill(name)));
    await this.store.close();
    for (const proxy of [...this.rabbitProxies, this.mongoProxy, this.regionLink]) proxy?.stop();
    await Promise.all([
      ...[...this.rabbits, this.regionRabbit].map((rabbit) => rabbit?.remove()),
      this.mongo?.kill(),
    ]);
    this.telegram.stop();
  }
}
