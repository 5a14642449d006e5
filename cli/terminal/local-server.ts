import { once } from 'node:events';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { join } from 'node:path';
import { z } from 'zod';
import { messageOf, OperatorError } from '../../common/infra/runtime/operator-error.js';
import type { LocalApi } from './local-api.js';

/** A page that changes on demand, so that a new user sees an alert right away. */
export class DemoPage {
  isOpen = false;

  html(): string {
    const news = this.isOpen
      ? 'Appointments are open for 12–16 January.'
      : 'No appointments are available.';
    return `<title>Visa appointments</title><h1>Visa appointments</h1><p>${news}</p>`;
  }
}

/**
 * Serves the Bot API and the demo page on loopback, and resolves to the port. The port of the last
 * run is tried first, since the demo watch has it in its address.
 */
export async function serveLocally(api: LocalApi, demo: DemoPage, folder: string): Promise<number> {
  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [, prefix, method = ''] = request.url?.split('/') ?? [];
    if (prefix === `bot${api.token}`) {
      response.end(JSON.stringify({ ok: true, result: await api.call(method, request) }));
    } else if (prefix === 'demo') {
      response.setHeader('content-type', 'text/html; charset=utf-8').end(demo.html());
    } else {
      response.writeHead(404).end();
    }
  }
  const server = createServer((request, response) => {
    answer(request, response).catch(() => response.writeHead(500).end());
  });
  const listen = (port: number): Promise<unknown> =>
    once(server.listen(port, '127.0.0.1'), 'listening');

  const portFile = join(folder, 'port');
  await readFile(portFile, 'utf8')
    .then((last) => listen(Number(last)))
    .catch(() => listen(0));
  const { port } = z.object({ port: z.number() }).parse(server.address());
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    await writeFile(portFile, String(port));
  } catch (error) {
    throw new OperatorError(`DATA_DIR: cannot write to ${folder} (${messageOf(error)}).`);
  }
  return port;
}
