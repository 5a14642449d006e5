import zlib from 'node:zlib';
import { LIMITS } from '../../common/domain/limits.js';
import { FailureError } from '../../common/domain/reading/failure.js';

const isGzip = (bytes: Buffer): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

const hasZlibHeader = (bytes: Buffer): boolean =>
  bytes.length > 1 && (bytes.readUInt8(0) & 0x0f) === 8 && bytes.readUInt16BE(0) % 31 === 0;

function undo(coding: string, bytes: Buffer, maxOutputLength: number): Buffer {
  switch (coding) {
    case 'gzip':
    case 'x-gzip': {
      if (!isGzip(bytes)) return bytes;
      // Its last four bytes give its size, so that it can be unpacked in one piece.
      const stated = bytes.length >= 4 ? bytes.readUInt32LE(bytes.length - 4) : 0;
      return zlib.gunzipSync(bytes, {
        maxOutputLength,
        chunkSize: Math.min(stated, maxOutputLength) + 1024,
      });
    }
    case 'deflate':
      return (hasZlibHeader(bytes) ? zlib.inflateSync : zlib.inflateRawSync)(bytes, {
        maxOutputLength,
      });
    case 'br':
      return zlib.brotliDecompressSync(bytes, { maxOutputLength, chunkSize: 128 * 1024 });
    case 'zstd':
    case 'compress':
      throw new FailureError('bad-response');
    default:
      // Servers put all sorts here ("identity", "none", "utf-8"), and browsers pay no heed.
      return bytes;
  }
}

/** Undoes `Content-Encoding`, and the gzip of a `.gz` file. A stream that ends early throws. */
export function decompress(
  packed: Uint8Array,
  contentEncoding = '',
  maxBytes = LIMITS.bodyBytes,
): Buffer {
  const codings = contentEncoding.toLowerCase().split(',').reverse();
  if (codings.length > 3) throw new FailureError('bad-response');
  let bytes: Buffer = Buffer.from(packed.buffer, packed.byteOffset, packed.byteLength);
  for (const coding of [...codings, 'gzip']) {
    if (bytes.length > 0) bytes = undo(coding.trim(), bytes, maxBytes);
  }
  return bytes;
}

export const ERROR_PAGE_BYTES = 256 * 1024;

/** Enough of an error page to tell what it is, or nothing if that cannot be had cheaply. */
export function errorPageOf(packed: Uint8Array, contentEncoding: string): string {
  try {
    return decompress(packed, contentEncoding, 4 * ERROR_PAGE_BYTES).toString(
      'utf8',
      0,
      ERROR_PAGE_BYTES,
    );
  } catch {
    return '';
  }
}
