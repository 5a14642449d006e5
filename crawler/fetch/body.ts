import zlib from 'node:zlib';
import { z } from 'zod';
import { LIMITS } from '../../common/domain/limits.js';
import { FailureError } from '../../common/domain/reading/failure.js';

const isGzip = (bytes: Buffer): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

const hasZlibHeader = (bytes: Buffer): boolean =>
  bytes.length > 1 && (bytes.readUInt8(0) & 0x0f) === 8 && bytes.readUInt16BE(0) % 31 === 0;

export const ACCEPTED_CODINGS = 'gzip, deflate, br, zstd';

const [EXTRA, NAME, COMMENT, HEADER_CRC] = [4, 8, 16, 2];

function gzipHeaderSize(bytes: Buffer): number {
  const flags = bytes[3] ?? 0;
  let size = 10 + (flags & EXTRA ? 2 + (bytes[10] ?? 0) + 256 * (bytes[11] ?? 0) : 0);
  for (const text of [NAME, COMMENT]) if (flags & text) size = bytes.indexOf(0, size) + 1;
  return size + (flags & HEADER_CRC ? 2 : 0);
}

const inflatedSchema = z.object({
  buffer: z.instanceof(Buffer),
  engine: z.object({ bytesWritten: z.number() }),
});

/**
 * Runs `strict`, and if that fails, reads the deflate stream alone, as a browser does: whatever
 * checksum or other bytes follow it are ignored.
 */
function orBareStream(strict: () => Buffer, stream: Buffer, maxOutputLength: number): Buffer {
  try {
    return strict();
  } catch (error) {
    if (error instanceof RangeError) throw error;
    const { buffer, engine } = inflatedSchema.parse(
      zlib.inflateRawSync(stream, { maxOutputLength, info: true }),
    );
    // The page goes on in another gzip member, and that is the one at fault.
    if (isGzip(stream.subarray(engine.bytesWritten + 8))) throw error;
    return buffer;
  }
}

function decodeLayer(coding: string, bytes: Buffer, maxOutputLength: number): Buffer {
  switch (coding) {
    case 'gzip':
    case 'x-gzip': {
      if (!isGzip(bytes)) return bytes;
      // The last four bytes of a gzip stream give the output size, so one buffer is enough.
      const stated = bytes.length >= 4 ? bytes.readUInt32LE(bytes.length - 4) : 0;
      const options = { maxOutputLength, chunkSize: Math.min(stated, maxOutputLength) + 1024 };
      const stream = bytes.subarray(gzipHeaderSize(bytes));
      return orBareStream(() => zlib.gunzipSync(bytes, options), stream, maxOutputLength);
    }
    case 'deflate':
      return zlib.inflateRawSync(bytes.subarray(hasZlibHeader(bytes) ? 2 : 0), { maxOutputLength });
    case 'br':
      return zlib.brotliDecompressSync(bytes, { maxOutputLength, chunkSize: 128 * 1024 });
    case 'zstd':
      return zlib.zstdDecompressSync(bytes, { maxOutputLength });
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
