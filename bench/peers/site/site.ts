import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import type { Work } from '../works.js';

export interface Counts {
  /** Answers that were sent in full. */
  checks: number;
  /** Addresses that have had one. */
  watches: number;
}

export type Site = Awaited<ReturnType<typeof startSite>>;

/** Serves one work on loopback from a process of its own, and counts each visitor apart. */
export async function startSite(work: Work, corpus?: string) {
  const server = fork(join(import.meta.dirname, 'server.ts'), [JSON.stringify({ work, corpus })]);
  const kill = () => server.kill('SIGKILL');
  process.on('exit', kill);
  const ended = once(server, 'exit').finally(() => process.off('exit', kill));

  async function answer<T>(): Promise<T> {
    const message = once(server, 'message', { signal: AbortSignal.timeout(120_000) });
    const first = await Promise.race([message, ended.then(() => undefined)]);
    if (!first) throw new Error('The site has ended');
    return first[0];
  }

  const { ports, pages } = await answer<{ ports: number[]; pages: number }>();
  return {
    /** About as many as are wanted, with every page equally often, so that all get the same mix. */
    addresses: (visitor: string, wanted: number) =>
      Array.from(
        { length: Math.max(1, Math.round(wanted / pages)) * pages },
        (_, number) => `http://127.0.0.1:${ports[number % ports.length]}/${visitor}/${number}`,
      ),
    counts(visitor: string) {
      server.send(visitor);
      return answer<Counts>();
    },
    async stop() {
      kill();
      await ended;
    },
  };
}
