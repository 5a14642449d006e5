import { promisify } from 'node:util';
import zlib from 'node:zlib';
import type { Dispatcher } from 'undici';
import { FailureError } from '../../common/check/failure.js';
import { LIMITS } from '../../common/limits.js';
import { collect } from '../../common/net/collect.js';
import { unlessAborted, withDeadline } from '../../common/time/deadline.js';

const CAPPED = { maxOutputLength: LIMITS.bodyBytes };

const gunzip = promisify(zlib.gunzip);
const inflate = promisify(zlib.inflate);
const inflateRaw = promisify(zlib.inflateRaw);
const brotli = promisify(zlib.brotliDecompress);

const isGzip = (bytes: Buffer): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

const hasZlibHeader = (bytes: Buffer): boolean =>
  bytes.length > 1 && (bytes.readUInt8(0) & 0x0f) === 8 && bytes.readUInt16BE(0) % 31 === 0;

async function undo(coding: string, bytes: Buffer): Promise<Buffer> {
  switch (coding) {
    case 'gzip':
    case 'x-gzip':
      return isGzip(bytes) ? gunzip(bytes, CAPPED) : bytes;
    case 'deflate':
      return (hasZlibHeader(bytes) ? inflate : inflateRaw)(bytes, CAPPED);
    case 'br':
      return brotli(bytes, CAPPED);
    case 'zstd':
    case 'compress':
      throw new FailureError('bad-response');
    default:
      // Servers put all sorts here ("identity", "none", "utf-8"), and browsers pay no heed.
      return bytes;
  }
}

/** Undoes `Content-Encoding`, and the gzip of a `.gz` file. A stream that ends early throws. */
export async function decompress(packed: Buffer, contentEncoding = ''): Promise<Buffer> {
  const codings = contentEncoding.toLowerCase().split(',').reverse();
  if (codings.length > 3) throw new FailureError('bad-response');
  let bytes = packed;
  for (const coding of [...codings, 'gzip']) {
    if (bytes.length > 0) bytes = await undo(coding.trim(), bytes);
  }
  return bytes;
}

type Response = Pick<Dispatcher.ResponseData, 'headers' | 'body'>;

const codingsOf = ({ headers }: Response): string => [headers['content-encoding']].flat().join();

export const decodedBody = async (response: Response): Promise<Buffer> =>
  decompress(await collect(response.body), codingsOf(response));

export const ERROR_PAGE_BYTES = 256 * 1024;
const ERROR_PAGE_MS = 3000;

/** Enough of an error page to tell what it is, or nothing if that cannot be had quickly. */
export function startOfBody(response: Response): Promise<string> {
  return withDeadline(ERROR_PAGE_MS, undefined, async (signal) => {
    const packed = await unlessAborted(collect(response.body, ERROR_PAGE_BYTES), signal);
    return (await decompress(packed, codingsOf(response))).toString('utf8', 0, ERROR_PAGE_BYTES);
  }).catch(() => '');
}

/** Drops a body that we have no use for, without waiting for one that never ends. */
export function discard({ body }: Response): void {
  body.on('error', () => undefined).destroy();
}
