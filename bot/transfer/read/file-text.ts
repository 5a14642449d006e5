import { decode, guessedEncoding } from '../../../common/domain/reading/encoding.js';

const SAMPLE_CHARS = 64 * 1024;
/** Tried in order when the detected encoding gives garbled text. */
const COMMON = ['windows-1251', 'shift_jis', 'gbk', 'euc-kr'];
/** Typical results of decoding with the wrong code page. */
const MOJIBAKE = [
  /[\uFFFD\uFF61-\uFF9F\p{Co}\x80-\x9f]/gu,
  // Runs of accented letters.
  /[\xa1-\xff]{4}|[\xa1-\u02ff]{5}/gu,
  // A capital or a symbol inside a word.
  /(?=\P{ASCII}{2})(\p{Ll}\p{Lu}|[¤¦¬±µ¶·]\S)/gu,
  // The first byte of a katakana letter in Shift_JIS.
  /[ƒѓ][@-~]/gu,
];

function decodesCleanly(body: Uint8Array, encoding: string): boolean {
  const text = decode({ body, encoding });
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const garbled = MOJIBAKE.reduce((sum, pattern) => sum + count(pattern), 0);
  return 20 * garbled <= count(/\P{ASCII}/gu);
}

/**
 * Detects the legacy code page of a file that declares none. Returns undefined for any other file.
 */
function guessedCodePage(body: Uint8Array): string | undefined {
  const first = guessedEncoding({ body });
  if (!first || first === 'utf-8') return undefined;
  // Detect from the non-ASCII text only. The file is mostly links, which make any code page look
  // Western.
  const names = Buffer.from(body)
    .toString('latin1')
    .replace(/:\/\/[!#-+\--:=?-{]*|[,;"\t]/g, '\n')
    .split('\n')
    .filter((run) => /\P{ASCII}/u.test(run))
    .join(' ')
    .slice(0, SAMPLE_CHARS);
  // The detector counts trigrams, including the spaces around words.
  const sample = Buffer.from(` ${names} `, 'latin1');
  const closer = /\P{ASCII}{4}/u.test(names) ? guessedEncoding({ body: sample }) : undefined;
  return [closer ?? first, first, ...COMMON].find((name) => decodesCleanly(sample, name)) ?? first;
}

const SAMPLE_BYTES = 4096;

/** Detects UTF-16 without a byte-order mark, by the zero bytes in its ASCII links. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zerosAt = (parity: number): number =>
    sample.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.abs(even - odd) < sample.length / 16) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** Decodes an imported file, and normalises line endings to `\n`. */
export function fileText(body: Uint8Array): { text: string; guessedEncoding?: string } {
  const wide = unmarkedUtf16(body);
  const guessedEncoding = wide ? undefined : guessedCodePage(body);
  const text = decode({ body, encoding: wide ?? guessedEncoding })
    .replace(/\r{1,2}\n|\r/g, '\n')
    // Remove byte-order marks left by joining files, the DOS end-of-file character and Markdown
    // code fences.
    .replace(/^\uFEFF+|\cZ$|^```\w*$/gm, '');
  return { text, guessedEncoding };
}

/** Allows a few NUL characters, which fixed-width exports leave in text. Binary files have many. */
export const isBinary = (text: string): boolean =>
  text.slice(0, SAMPLE_BYTES).split('\0').length > 1 + Math.min(text.length, SAMPLE_BYTES) / 100;
