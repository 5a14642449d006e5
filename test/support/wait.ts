import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { createServer, type AddressInfo, type Server } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';

/** Resolves to the first truthy value of `probe`. */
export async function until<T>(
  probe: () => T | Promise<T>,
  what: string | (() => string) = String(probe),
  timeoutMs = 120_000,
): Promise<Exclude<NonNullable<T>, false>> {
  // A long wait asks less often, so that its probes do not take the CPU from what it waits for.
  const start = Date.now();
  const pause = () => setTimeout(Math.min(15 + (Date.now() - start) / 50, 100));
  for (; Date.now() < start + timeoutMs; await pause()) {
    const value = await probe();
    if (value) return value as Exclude<NonNullable<T>, false>;
  }
  throw new Error(`Timed out waiting for: ${typeof what === 'string' ? what : what()}`);
}

export async function listen(server: Server, port = 0): Promise<number> {
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return (server.address() as AddressInfo).port;
}

/**
 * A port for a server that binds it later, or again. It lies below the range that the system hands
 * out by itself, so no outgoing connection can take it in the meantime.
 */
export async function freePort(): Promise<number> {
  for (;;) {
    const server = createServer();
    const port = await listen(server, 10_000 + Math.floor(Math.random() * 22_000)).catch(() => 0);
    if (!port) continue;
    await once(server.close(), 'close');
    return port;
  }
}

export const scratchFolder = () =>
  mkdtempSync(join(process.env.PAGEBELL_SCRATCH ?? tmpdir(), 'pagebell-'));
