/**
 * Over HTTP/2, undici takes a cancelled stream for a complete one, and drops the unread part of a
 * body when trailers come. Either would be reported as a change of the page.
 */

import type { ClientHttp2Session, ClientHttp2Stream } from 'node:http2';
import type { Socket } from 'node:net';
import { z } from 'zod';
import { FailureError } from '../../domain/reading/failure.js';

const sessionSchema = z.custom<ClientHttp2Session>(
  (value) => value instanceof Object && 'goaway' in value && 'request' in value,
);

/** The body ended after a GOAWAY, and may be incomplete. */
export class GoawayError extends FailureError {
  constructor() {
    super('cut-off');
  }
}

function guardStream(stream: ClientHttp2Stream, hasGoaway: () => boolean): ClientHttp2Stream {
  // undici adds its listeners as soon as it has the stream.
  queueMicrotask(() => stream.removeAllListeners('trailers'));
  let hasLength = false;
  stream.once('response', (headers) => (hasLength = 'content-length' in headers));
  return stream.once('end', () => {
    if (stream.rstCode) stream.emit('error', new FailureError('cut-off'));
    // A server that shuts down may reset its streams with no error, which looks like their end.
    // With a length, the body itself shows whether it is whole.
    else if (hasGoaway() && !hasLength) stream.emit('error', new GoawayError());
  });
}

/** Call this once undici has made a session of the socket. False if none is found, and it must not be used. */
export function guardHttp2(socket: Socket): boolean {
  const session = Object.getOwnPropertySymbols(socket)
    .map((key) => sessionSchema.safeParse(Reflect.get(socket, key)).data)
    .find(Boolean);
  if (!session) return false;
  let hasGoaway = false;
  session.once('goaway', () => (hasGoaway = true));
  const request = session.request.bind(session);
  session.request = (headers, options) => guardStream(request(headers, options), () => hasGoaway);
  return true;
}
