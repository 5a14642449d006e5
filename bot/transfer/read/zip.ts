import { Unzip, UnzipInflate, unzipSync } from 'fflate';
import { LIMITS } from '../../../common/domain/limits.js';
import { UnreadableError } from './contents.js';

/**
 * Deflate expands at most about 1000 times, so one step overshoots the size limit by 4 MiB at
 * worst.
 */
const STEP_BYTES = 4096;

export const isZip = (bytes: Uint8Array): boolean =>
  ['504b0304', '504b0506'].includes(bytes.subarray(0, 4).toHex());

/** Reads the index at the end of the archive, so it throws if the archive is truncated. */
export function namesIn(zip: Uint8Array): string[] {
  const names: string[] = [];
  unzipSync(zip, {
    filter({ name }) {
      // Guards against a forged entry count: an archive cannot have more entries than bytes.
      if (names.push(name) > zip.length) throw new UnreadableError('damaged');
      return false;
    },
  });
  return names;
}

/** Unpacks into memory, and counts the bytes as they come: declared sizes may lie. */
export function unpack(zip: Uint8Array, wanted: Set<string>): Map<string, Uint8Array> {
  const files = new Map<string, Uint8Array>();
  let total = 0;
  const unzip = new Unzip((file) => {
    if (!wanted.has(file.name)) return;
    const chunks: Uint8Array[] = [];
    file.ondata = (error, chunk, isLast) => {
      if (error instanceof UnreadableError) throw error;
      if (error) throw new UnreadableError('damaged', file.name);
      total += chunk.length;
      if (total > LIMITS.importUnpackedBytes) throw new UnreadableError('unpacks-too-large');
      chunks.push(chunk);
      if (isLast) files.set(file.name, Buffer.concat(chunks.splice(0)));
    };
    file.start();
  });
  unzip.register(UnzipInflate);
  for (let at = 0; at < zip.length && files.size < wanted.size; at += STEP_BYTES) {
    unzip.push(zip.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= zip.length);
  }
  const missing = [...wanted].find((name) => !files.has(name));
  if (missing) throw new UnreadableError('damaged', missing);
  return files;
}
