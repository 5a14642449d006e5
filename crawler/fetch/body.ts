import zlib from 'node:zlib';
import { LIMITS } from '../../common/domain/limits.js';
import { FailureError } from '../../common/domain/reading/failure.js';

const isGzip = (bytes: Buffer): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

const hasZlibHeader = (bytes: Buffer): boolean =>
  bytes.length > 1 && (bytes.readUInt8(0) & 0x0f) === 8 && bytes.readUInt16BE(0) % 31 === 0;

function decodeLayer(coding: string, bytes: Buffer, maxOutputLength: number): Buffer {
  switch (coding) {
    case 'gzip':
    case 'x-gzip': {
      if (!isGzip(bytes)) return bytes;
      // The last four bytes of a gzip stream give the output size, so one buffer is enough.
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
      // Servers send values such as "identity", "none" and "utf-8", which browsers ignore.
      return bytes;
  }
}

/** Decodes `Content-Encoding`, and also gunzips a `.gz` file. Throws on a truncated stream. */
export function decompress(
  compressed: Uint8Array,
  contentEncoding = '',
  maxBytes = LIMITS.bodyBytes,
): Buffer {
  const codings = contentEncoding.toLowerCase().split(',').reverse();
  if (codings.length > 3) throw new FailureError('bad-response');
  let bytes: Buffer = Buffer.from(compressed.buffer, compressed.byteOffset, compressed.byteLength);
  for (const coding of [...codings, 'gzip']) {
    if (bytes.length > 0) bytes = decodeLayer(coding.trim(), bytes, maxBytes);
  }
  return bytes;
}

export const ERROR_PAGE_BYTES = 256 * 1024;

/** The start of an error page, for detecting bot checks. Empty if it is corrupt or too large. */
export function errorPageOf(compressed: Uint8Array, contentEncoding: string): string {
  try {
    return decompress(compressed, contentEncoding, 4 * ERROR_PAGE_BYTES).toString(
      'utf8',
      0,
      ERROR_PAGE_BYTES,
    );
  } catch {
    return '';
  }
}
