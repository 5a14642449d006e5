import { constants, crc32, deflateRawSync, gzipSync } from 'node:zlib';

export type Body = (gzip: boolean) => Buffer;

const GZIP_HEADER = Buffer.from([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3]);

export function fixedBody(page: Buffer): Body {
  const packed = gzipSync(page);
  return (gzip) => (gzip ? packed : page);
}

const openBlocks = (bytes: Buffer) =>
  deflateRawSync(bytes, { finishFlush: constants.Z_FULL_FLUSH });

/**
 * The page with new text inserted at `at` on every request. Flushed deflate blocks can be
 * concatenated, so only the new text has to be compressed.
 */
export function splicedBody(page: Buffer, at: number, next: () => string): Body {
  const [head, tail] = [page.subarray(0, at), page.subarray(at)];
  const [packedHead, packedTail, headSum] = [openBlocks(head), deflateRawSync(tail), crc32(head)];
  return (gzip) => {
    const middle = Buffer.from(next());
    if (!gzip) return Buffer.concat([head, middle, tail]);
    const trailer = Buffer.alloc(8);
    trailer.writeUInt32LE(crc32(tail, crc32(middle, headSum)));
    trailer.writeUInt32LE(page.length + middle.length, 4);
    return Buffer.concat([GZIP_HEADER, packedHead, openBlocks(middle), packedTail, trailer]);
  };
}
