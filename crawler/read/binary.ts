import { createHash } from 'node:crypto';
import { wideEncoding } from '../../common/domain/reading/encoding.js';
import { failed } from '../../common/domain/reading/failure.js';
import { succeeded, type Reading } from '../../common/domain/reading/reading.js';
import { withoutSelectors, type Reader } from './source.js';

const SNIFFED_BYTES = 4096;
// eslint-disable-next-line no-control-regex
const CONTROL = /[\0-\x08\x0e-\x19\x1c-\x1f]/g;

export function sizeAndHash(bytes: Buffer): Reading {
  const hash = createHash('sha256').update(bytes).digest('hex');
  return { kind: 'binary', title: '', text: `Size: ${bytes.length} bytes\nSHA-256: ${hash}` };
}

export const readLargeFile: Reader = ({ bytes, page }) => {
  if (!page.isLargeFile) return undefined;
  const reading: Reading = { kind: 'binary', title: '', text: bytes.toString() };
  return ({ selector, search }) =>
    (selector ?? search) ? failed('too-large') : succeeded(reading);
};

/** PNG, JPEG and GIF. */
const IMAGE = /^(\x89PNG|\xff\xd8\xff|GIF8)/;

/** An image file's reading has a small copy of it, so that an alert can show it before and after. */
async function picturesOf(bytes: Buffer): Promise<Pick<Reading, 'pictures'>> {
  if (!IMAGE.test(bytes.toString('latin1', 0, 4))) return {};
  const jpeg = (await import('../../common/domain/pictures/image.js')).smallCopyOf(bytes);
  return jpeg ? { pictures: [jpeg] } : {};
}

/** Reads a binary file as its size and hash. */
export const readBinary: Reader = async ({ bytes, page }) => {
  if (page.encoding?.startsWith('utf-16') || wideEncoding(bytes)) return undefined;
  if (/charset="?utf-16/i.test(page.contentType ?? '')) return undefined;
  const start = bytes.toString('latin1', 0, SNIFFED_BYTES);
  // Text pages can contain a few stray control characters.
  const allowed = start.length / (/^\W{0,100}<[a-z!?]/i.test(start) ? 20 : 200);
  return (start.match(CONTROL)?.length ?? 0) > allowed
    ? withoutSelectors({ ...sizeAndHash(bytes), ...(await picturesOf(bytes)) })
    : undefined;
};
