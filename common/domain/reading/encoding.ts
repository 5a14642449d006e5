/** Works out the character encoding of a page or a file, and decodes it. */

import { isAscii, isUtf8 } from 'node:buffer';
import { normalizeEncoding } from '@exodus/bytes/encoding-lite.js';
import { getBOMEncoding, TextDecoder } from '@exodus/bytes/encoding.js';
import chardet from 'chardet';

/**
 * The bytes of a page or a file, with its Content-Type header and the user's choice of encoding.
 */
interface Encoded {
  body: Uint8Array;
  contentType?: string;
  /** The user's choice, which overrides every other source. */
  encoding?: string;
}

/** Browsers stop at 1 KiB and then start over when they meet a late declaration. */
const DECLARATION_BYTES = 64 * 1024;
const DECLARATION =
  /^\s*<\?xml[^>]{0,200}?encoding\s*=\s*["']([\w:.-]+)|<meta\s[^>]{0,300}?charset\s*=\s*["']?\s*([\w:.-]+)/i;
const SAMPLE_BYTES = 256 * 1024;

const UTF8_OR_STRAY =
  /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})|[\x80-\xff]/g;

/** Names in common use that the web's Encoding Standard does not list. */
const ALIASES: Record<string, string> = {
  cp932: 'shift_jis',
  'shift-jis': 'shift_jis',
  cp936: 'gbk',
  cp949: 'euc-kr',
  uhc: 'euc-kr',
  cp950: 'big5',
  'latin-1': 'windows-1252',
  utf16: 'utf-16le',
};

/**
 * Picks the encoding in this order: the user's choice, the byte-order mark, the header, the page's
 * declaration, detection.
 */
export function decode(page: Encoded): string {
  const encoding = knownEncoding(page) ?? detectEncoding(page.body);
  if (encoding === 'utf-8' && !isUtf8(page.body) && isMostlyUtf8(page.body)) {
    return decodeMixed(page.body).replace(/^\uFEFF/, '');
  }
  // Not Node's own decoder, which gets Korean and Big5 wrong.
  return new TextDecoder(encoding).decode(page.body);
}

/** True if the body is valid UTF-8 with no byte-order mark, so it can be used without decoding. */
export const isPlainUtf8 = (page: Encoded): boolean =>
  knownEncoding(page) === 'utf-8' && !getBOMEncoding(page.body) && isUtf8(page.body);

/** The detected encoding, or undefined if no guess was needed. */
export const guessedEncoding = (page: Encoded): string | undefined =>
  knownEncoding(page) ? undefined : detectEncoding(page.body);

/** The encoding that is stated or evident. Undefined if it has to be guessed. */
function knownEncoding({ body, contentType, encoding }: Encoded): string | undefined {
  const stated =
    encoding ??
    getBOMEncoding(body) ??
    encodingNamed(/charset\s*=\s*["']?([\w:.-]+)/i.exec(contentType ?? '')?.[1]) ??
    wideEncoding(body);
  if (stated) return stated;
  if (isAscii(body)) return viewOf(body, SAMPLE_BYTES).includes('\x1b$B') ? 'iso-2022-jp' : 'utf-8';
  // Valid UTF-8 wins over the declaration: other encodings almost never pass as UTF-8, and a
  // converted page often keeps its old declaration.
  return isUtf8(body) ? 'utf-8' : declaredEncoding(body);
}

/** In UTF-16, text that is mostly ASCII has a zero in every other byte. */
export function wideEncoding(body: Uint8Array): string | undefined {
  const marked = getBOMEncoding(body);
  if (marked) return marked === 'utf-8' ? undefined : marked;
  const start = latin1(body, 16);
  if (/^(\0[\t\n\r -~]){4}/.test(start)) return 'utf-16be';
  return /^([\t\n\r -~]\0){4}/.test(start) ? 'utf-16le' : undefined;
}

function declaredEncoding(body: Uint8Array): string | undefined {
  const [, xml, meta] = DECLARATION.exec(latin1(body, DECLARATION_BYTES)) ?? [];
  const name = encodingNamed(xml ?? meta);
  // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
  return name?.startsWith('utf-16') ? 'utf-8' : name;
}

function detectEncoding(body: Uint8Array): string {
  if (isMostlyUtf8(body)) return 'utf-8';
  // Only text with non-ASCII bytes is sampled, because ASCII markup would dominate the statistics.
  const sample = latin1(body, SAMPLE_BYTES)
    .split(/[<>\n]/)
    .filter((run) => /\P{ASCII}/u.test(run))
    .join(' ');
  const high = sample.match(/\P{ASCII}/gu)?.length ?? 0;
  const runs = sample.match(/\P{ASCII}+/gu)?.length ?? 0;
  // Isolated non-ASCII bytes are accents and quotes, which suggests the Latin script.
  const isLatin = high < 1.3 * runs && !/[\x81-\x9f][@-~][\x81-\x9f][@-~][\x81-\x9f]/.test(sample);
  const guesses = chardet.analyse(Buffer.from(sample, 'latin1')).filter(({ name, confidence }) => {
    return (
      !name.startsWith('UTF') &&
      (!isLatin || (/8859-[129]$|125[024]$/.test(name) && confidence >= 20 && high >= 8))
    );
  });
  return guesses.map(({ name }) => encodingNamed(name)).find(Boolean) ?? 'windows-1252';
}

/** A page in UTF-8 with a stray byte or two is still in UTF-8. */
function isMostlyUtf8(body: Uint8Array): boolean {
  const text = Buffer.from(body.subarray(0, SAMPLE_BYTES)).toString();
  const broken = text.match(/\uFFFD/g)?.length ?? 0;
  return (text.match(/\P{ASCII}/gu)?.length ?? 0) > 4 * broken;
}

/** Invalid bytes in a UTF-8 page were usually pasted in from windows-1252. */
function decodeMixed(body: Uint8Array): string {
  const western = new TextDecoder('windows-1252');
  return latin1(body, body.length).replace(UTF8_OR_STRAY, (bytes, sequence?: string) =>
    sequence
      ? Buffer.from(bytes, 'latin1').toString()
      : western.decode(Buffer.from(bytes, 'latin1')),
  );
}

/** The standard name of an encoding, or undefined if the label is unknown. */
export function encodingNamed(label: string | undefined): string | undefined {
  const given = label?.trim().toLowerCase() ?? '';
  const name = normalizeEncoding(Object.hasOwn(ALIASES, given) ? (ALIASES[given] ?? '') : given);
  return name === null || name === 'replacement' ? undefined : name;
}

const viewOf = ({ buffer, byteOffset, byteLength }: Uint8Array, length: number): Buffer =>
  Buffer.from(buffer, byteOffset, Math.min(length, byteLength));

const latin1 = (body: Uint8Array, length: number): string =>
  viewOf(body, length).toString('latin1');
