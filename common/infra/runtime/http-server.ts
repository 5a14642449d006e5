import { once } from 'node:events';
import { createServer, type IncomingMessage, type RequestListener } from 'node:http';
import { messageOf, OperatorError } from './operator-error.js';
import type { Stoppable } from './stopping.js';

export interface Answer {
  status: number;
  body?: string;
  type?: string;
}

const REQUEST_MS = 30_000;

/** `setting` names the port's setting in error messages. If `answer` rejects, the status is 503. */
export function serveHttp(
  setting: string,
  port: number,
  answer: (request: IncomingMessage) => Promise<Answer>,
): Promise<Stoppable> {
  return listenOn(setting, { port }, (request, response) => {
    void answer(request)
      .catch((): Answer => ({ status: 503 }))
      .then(({ status, body, type = 'text/plain' }) => {
        response.writeHead(status, {
          'content-type': type,
          ...(!request.complete && request.method === 'POST' && { connection: 'close' }),
        });
        response.end(body ?? `${response.statusMessage}\n`);
      });
  });
}

export async function listenOn(
  setting: string,
  address: { port: number; host?: string },
  listener: RequestListener,
): Promise<Stoppable> {
  const server = createServer({ requestTimeout: REQUEST_MS }, listener);
  await once(server.listen(address), 'listening').catch((error: unknown) => {
    throw new OperatorError(
      `${setting}: cannot listen on port ${address.port} (${messageOf(error)}).`,
    );
  });
  return {
    async stop() {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}
