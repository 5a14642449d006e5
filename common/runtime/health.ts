import { once } from 'node:events';
import { createServer } from 'node:http';
import { messageOf, OperatorError } from './operator-error.js';
import type { Stoppable } from './service.js';

/** `/healthz` answers while the process runs; `/readyz` while `isReady` says so. */
export async function serveHealth(
  port: number,
  isReady: () => Promise<boolean>,
): Promise<Stoppable> {
  async function statusOf(path: string | undefined): Promise<number> {
    if (path === '/healthz') return 200;
    if (path !== '/readyz') return 404;
    return (await isReady().catch(() => false)) ? 200 : 503;
  }

  const server = createServer((request, response) => {
    void statusOf(request.url).then((status) => {
      response.writeHead(status, { 'content-type': 'text/plain' });
      response.end(`${response.statusMessage}\n`);
    });
  });
  await once(server.listen(port), 'listening').catch((error: unknown) => {
    throw new OperatorError(`HTTP_PORT: cannot listen on port ${port} (${messageOf(error)}).`);
  });
  return {
    async stop() {
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
}
