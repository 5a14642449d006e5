import { decode } from '../../../common/domain/reading/encoding.js';
import { guessedCodePage } from './code-page.js';

const SAMPLE_BYTES = 4096;

/** UTF-16 with no mark. The first words may be in any script, but links are in ASCII. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zerosAt = (parity: number): number =>
    sample.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.abs(even - odd) < sample.length / 16) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** The one place where a file's bytes become text. Lines end in `\n`. */
export function fileText(body: Uint8Array): { text: string; guessedEncoding?: string } {
  const wide = unmarkedUtf16(body);
  const guessedEncoding = wide ? undefined : guessedCodePage(body);
  const text = decode({ body, encoding: wide ?? guessedEncoding })
    .replace(/\r{1,2}\n|\r/g, '\n')
    // Joined files have a mark at each seam, DOS tools add an end sign, and chats add a fence.
    .replace(/^\uFEFF+|\cZ$|^```\w*$/gm, '');
  return { text, guessedEncoding };
}

/** Text may hold a stray zero, as fixed-width exports leave. Other files are full of them. */
export const isBinary = (text: string): boolean =>
  text.slice(0, SAMPLE_BYTES).split('\0').length > 1 + Math.min(text.length, SAMPLE_BYTES) / 100;
