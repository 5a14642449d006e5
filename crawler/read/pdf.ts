import { constants, inflateSync } from 'node:zlib';
import { z } from 'zod';
import { LIMITS } from '../../common/domain/limits.js';
import { FailureError } from '../../common/domain/reading/failure.js';
import { tidyLines, tidyTitle } from '../../common/domain/text.js';
import { sizeAndHash } from './binary.js';
import { withoutSelectors, type Reader } from './source.js';

const HEADER_BYTES = 1024;
const DICTIONARY_BYTES = 1024;
/** Higher than the body limit, because embedded fonts count too. */
const UNPACKED_BYTES = 4 * LIMITS.bodyBytes;

/** The decompressed size of a stream, which may be compressed several times. */
function unpackedSize(stream: Buffer): number {
  const options = { maxOutputLength: LIMITS.bodyBytes, finishFlush: constants.Z_SYNC_FLUSH };
  let bytes = stream;
  try {
    for (let layer = 0; layer < 8 && bytes.length > 0; layer++) bytes = inflateSync(bytes, options);
  } catch (error) {
    if (error instanceof RangeError) return Infinity;
  }
  return bytes.length;
}

/** Rejects decompression bombs, because pdf.js has no size limit of its own. */
function refuseBomb(bytes: Buffer): void {
  let total = 0;
  for (let at = bytes.indexOf('stream'); at >= 0; at = bytes.indexOf('stream', at + 1)) {
    if (bytes.toString('latin1', at - 3, at) === 'end') continue;
    const dictionary = bytes.toString('latin1', Math.max(at - DICTIONARY_BYTES, 0), at);
    // Text extraction never decompresses images.
    if (/\/Subtype\s*\/Image/.test(dictionary.slice(dictionary.lastIndexOf(' obj') + 1))) continue;
    const start = at + 'stream'.length + (bytes[at + 'stream'.length] === 0x0d ? 2 : 1);
    const end = bytes.indexOf('endstream', start);
    total += unpackedSize(bytes.subarray(start, end < 0 ? undefined : end));
    if (total > UNPACKED_BYTES) throw new FailureError('unpacks-too-large');
    if (end < 0) return;
    at = end;
  }
}

async function extract(bytes: Buffer): Promise<{ title: string; text: string }> {
  const { extractText, getDocumentProxy } = await import('unpdf');
  const options = { verbosity: 0, useSystemFonts: false, isEvalSupported: false };
  const pdf = await getDocumentProxy(new Uint8Array(bytes), options);
  try {
    const { text } = await extractText(pdf, { mergePages: false });
    const info = z.object({ Title: z.string() }).safeParse((await pdf.getMetadata()).info).data;
    return { title: tidyTitle(info?.Title ?? ''), text: text.flatMap(tidyLines).join('\n') };
  } finally {
    await pdf.loadingTask.destroy();
  }
}

/** Reads a PDF's text. A scanned PDF has none, so its size and hash are used. */
export const readPdf: Reader = async ({ bytes }) => {
  if (!/^[^<]*%PDF-\d\.\d\s*[\r\n%\d]/.test(bytes.toString('latin1', 0, HEADER_BYTES)))
    return undefined;
  // pdf.js would return partial text for a truncated file.
  if (!bytes.includes('%%EOF')) throw new FailureError('cut-off');
  refuseBomb(bytes);
  const { title, text } = await extract(bytes).catch(() => {
    throw new FailureError('unreadable');
  });
  return withoutSelectors({ kind: 'pdf', title, text: text || sizeAndHash(bytes).text });
};
