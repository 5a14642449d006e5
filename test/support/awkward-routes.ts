import zlib from 'node:zlib';
import type { Handler } from './site.js';

export const GREETING = '<title>Greeting</title><p>Grüße, world</p>';

const MIB = 1024 * 1024;
const query = (request, name: string) =>
  new URL(request.url, 'http://site').searchParams.get(name)!;

const encoded =
  (coding: string, pack: (text: string) => Buffer): Handler =>
  (_, response) =>
    response.setHeader('content-encoding', coding).end(pack(GREETING));

/** Many gzip members in a row: about 2 MB that unpack to 2 GiB. */
const bomb = () => Buffer.concat(Array(128).fill(zlib.gzipSync(Buffer.alloc(16 * MIB, 'a'))));

export const awkwardRoutes: Record<string, Handler> = {
  plain: (_, response) => response.end(GREETING),
  gzip: encoded('gzip', zlib.gzipSync),
  deflate: encoded('deflate', zlib.deflateSync),
  'raw-deflate': encoded('deflate', zlib.deflateRawSync),
  brotli: encoded('br', zlib.brotliCompressSync),
  stacked: encoded('gzip, br', (text) => zlib.brotliCompressSync(zlib.gzipSync(text))),
  'false-gzip': encoded('gzip', (text) => Buffer.from(text)),
  'cut-gzip': encoded('gzip', (text) => zlib.gzipSync(text).subarray(0, -12)),
  'cut-brotli': encoded('br', (text) => zlib.brotliCompressSync(text).subarray(0, -6)),
  'broken-deflate': encoded('deflate', () => Buffer.alloc(64, 0xff)),
  bomb: encoded('gzip', bomb),

  latin1: (_, response) =>
    response
      .setHeader('content-type', 'text/html; charset=ISO-8859-1')
      .end(Buffer.from(GREETING, 'latin1')),
  'big-headers': (_, response) => response.setHeader('x-policy', 'a'.repeat(40_000)).end(GREETING),

  redirects(request, response) {
    const left = Number(query(request, 'left'));
    response.writeHead(302, { location: left > 1 ? `?left=${left - 1}` : '/plain' }).end();
  },
  'redirect-to': (request, response) =>
    response.writeHead(301, { location: query(request, 'url') }).end(),
  'redirect-nowhere': (_, response) => response.writeHead(302).end(),
  status(request, response) {
    const wait = query(request, 'wait');
    response
      .writeHead(Number(query(request, 'code')), wait ? { 'retry-after': wait } : {})
      .end('Sorry');
  },

  'short-body'(_, response) {
    response.writeHead(200, { 'content-length': 1000 }).write(GREETING, () => response.destroy());
  },
  'no-last-chunk': (_, response) => response.write(GREETING, () => response.socket?.end()),
  'not-http': (request) => request.socket.end('220 mail ready\r\n'),
  'no-answer': () => undefined,
  trickle(_, response) {
    const timer = setInterval(() => response.write('.'), 50);
    response.on('close', () => clearInterval(timer));
  },
  endless(_, response) {
    const writeUntilFull = () => {
      while (!response.destroyed && response.write(Buffer.alloc(64 * 1024, 'a')));
    };
    response.on('drain', writeUntilFull);
    writeUntilFull();
  },
};
