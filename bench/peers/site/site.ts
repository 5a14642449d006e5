import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import type { Workload } from '../workloads.js';

export interface Counts {
  /** Responses sent in full. */
  checks: number;
  /** Addresses that have been served at least once. */
  watches: number;
}

export type Site = Awaited<ReturnType<typeof startSite>>;

/**
 * Serves one workload on loopback from a separate process, with separate counts for each visitor.
 */
export async function startSite(workload: Workload, corpus?: string) {
  const server = fork(join(import.meta.dirname, 'server.ts'), [
    JSON.stringify({ workload, corpus }),
  ]);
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
    /**
     * About `wanted` addresses, rounded so that every page appears equally often for every tool.
     */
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
