import { decode, guessedEncoding } from '../../../common/domain/reading/encoding.js';

const SAMPLE_CHARS = 64 * 1024;
/** Tried in turn when what detection offers makes no words. */
const COMMON = ['windows-1251', 'shift_jis', 'gbk', 'euc-kr'];
/** What a wrong code page makes of words. */
const ODDITIES = [
  /[\uFFFD\uFF61-\uFF9F\p{Co}\x80-\x9f]/gu,
  // Rows of accented letters.
  /[\xa1-\xff]{4}|[\xa1-\u02ff]{5}/gu,
  // A capital or a sign inside a word.
  /(?=\P{ASCII}{2})(\p{Ll}\p{Lu}|[¤¦¬±µ¶·]\S)/gu,
  // The first byte of a katakana letter in Shift_JIS.
  /[ƒѓ][@-~]/gu,
];

function makesWords(body: Uint8Array, encoding: string): boolean {
  const text = decode({ body, encoding });
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const oddities = ODDITIES.reduce((sum, oddity) => sum + count(oddity), 0);
  return 20 * oddities <= count(/\P{ASCII}/gu);
}

/** The legacy code page of a file that names none. Undefined for any other file. */
export function guessedCodePage(body: Uint8Array): string | undefined {
  const first = guessedEncoding({ body });
  if (!first || first === 'utf-8') return undefined;
  // Links are most of such a file, and would make any code page pass for a Western one.
  const names = Buffer.from(body)
    .toString('latin1')
    .replace(/:\/\/[!#-+\--:=?-{]*|[,;"\t]/g, '\n')
    .split('\n')
    .filter((run) => /\P{ASCII}/u.test(run))
    .join(' ')
    .slice(0, SAMPLE_CHARS);
  // Detection counts groups of three letters, with the spaces around a word among them.
  const sample = Buffer.from(` ${names} `, 'latin1');
  const closer = /\P{ASCII}{4}/u.test(names) ? guessedEncoding({ body: sample }) : undefined;
  return [closer ?? first, first, ...COMMON].find((name) => makesWords(sample, name)) ?? first;
}
