import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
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

/** The system under test: its processes, its servers, and the proxies between them. */
export class System {
  telegram!: TelegramDouble;
  /** A direct connection, which bypasses the proxies and their faults. */
  store!: Store;
  rabbits: Rabbit[] = [];
  mongo?: Mongo;
  rabbitProxies: TcpProxy[] = [];
  mongoProxy?: TcpProxy;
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
      : ['bot', 'planner 1', 'planner 2', 'crawler 1', 'crawler 2', 'comparator 1', 'comparator 2'];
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
    };
    if (this.mode === 'cluster') {
      [this.rabbits, this.mongo] = await Promise.all([Rabbit.cluster(3), Mongo.start()]);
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
    const program = new Program(args, this.env, { main: this.main });
    this.programs.set(name, program);
    void program.ended.then(() => {
      if (this.programs.get(name) === program)
        this.crashes.push(`${name}: ${program.output.slice(-2000)}`);
    });
  }

  async kill(name: string) {
    const program = this.programs.get(name);
    this.programs.delete(name);
    await program?.stop('SIGKILL');
    if (name === this.botName) this.botKills.push({ turn: this.telegram.turn, at: Date.now() });
  }

  async stop() {
    await Promise.all(this.names.map((name) => this.kill(name)));
    await this.store.close();
    for (const proxy of [...this.rabbitProxies, this.mongoProxy]) proxy?.stop();
    await Promise.all([...this.rabbits.map((rabbit) => rabbit.remove()), this.mongo?.kill()]);
    this.telegram.stop();
  }
}
