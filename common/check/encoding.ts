import { normalizeEncoding } from '@exodus/bytes/encoding-lite.js';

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

/** The standard name of an encoding, or undefined if there is no such. */
export function encodingNamed(label: string | undefined): string | undefined {
  const given = label?.trim().toLowerCase() ?? '';
  const name = normalizeEncoding(Object.hasOwn(ALIASES, given) ? (ALIASES[given] ?? '') : given);
  return name === null || name === 'replacement' ? undefined : name;
}
