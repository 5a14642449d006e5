import { fork } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { makeCertificate, makeRoot } from '../../../test/support/certificates.js';
import { scratchFolder } from '../../../test/support/wait.js';
import type { Workload } from '../workloads.js';

export interface Counts {
  /** Responses sent in full. */
  checks: number;
  /** Addresses that have been served at least once. */
  watches: number;
}

export type Site = Awaited<ReturnType<typeof startSite>>;

/** A certificate for the site, and the file of the root that signs it. */
function certify() {
  const rootFile = makeRoot(scratchFolder());
  const { folder, key, cert } = makeCertificate({ issuer: dirname(rootFile) });
  rmSync(folder, { recursive: true });
  process.on('exit', () => rmSync(dirname(rootFile), { recursive: true, force: true }));
  return { rootFile, tls: { key: key.toString(), cert: cert.toString() } };
}

/**
 * Serves one workload on loopback from a separate process, with separate counts for each visitor.
 */
export async function startSite(workload: Workload, corpus?: string) {
  const { rootFile, tls } = workload.name === 'tls' ? certify() : {};
  const server = fork(join(import.meta.dirname, 'server.ts'), [
    JSON.stringify({ workload, corpus, tls }),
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
  const host = `${tls ? 'https' : 'http'}://127.0.0.1`;
  return {
    /** The root certificate that a tool must trust, if the site uses HTTPS. */
    rootFile,
    /**
     * About `wanted` addresses, rounded so that every page appears equally often for every tool.
     */
    addresses: (visitor: string, wanted: number) =>
      Array.from(
        { length: Math.max(1, Math.round(wanted / pages)) * pages },
        (_, number) => `${host}:${ports[number % ports.length]}/${visitor}/${number}`,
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
