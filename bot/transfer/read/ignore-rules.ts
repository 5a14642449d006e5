import type { IgnoreRule } from '../../../common/domain/noise/ignore-rule.js';

const INLINE_FLAGS = /^\(\?([aimsu]+)\)/;

/**
 * Converts a Python regex for RE2: drops leading inline flags and replaces `\Z` with `$`. Our
 * patterns ignore letter case unless they say otherwise, which would make this one hide more.
 */
export function patternRule(source: string, flags = ''): IgnoreRule {
  const text = source
    .replace(INLINE_FLAGS, '')
    .replace(/\\./g, (escape) => (escape === '\\Z' ? '$' : escape));
  const ignoresCase = `${flags}${INLINE_FLAGS.exec(source)?.[1] ?? ''}`.includes('i');
  const hasLetters = /\p{L}/u.test(text.replace(/\\./g, ''));
  return { type: 'pattern', text: hasLetters && !ignoresCase ? `(?-i)${text}` : text };
}

/** Plain text, or a pattern written as `/pattern/flags`. One with no flags ignores letter case. */
export function textOrPattern(text: string): IgnoreRule {
  const [, source, flags = ''] = /^\/(.+)\/([aimsu]*)$/.exec(text) ?? [];
  return source ? patternRule(source, flags || 'i') : { type: 'text', text };
}

/** An escape, a character class or a dot. */
const PATTERN_PART = /\\.|\[(?:\\.|[^\]\\])*\]|\./g;
/** `\n`, or a class that is written to match it, such as `[\r\n]` or `[\s\S]`. */
const LINE_BREAK = /^(?!\[\^).*\\n|\\s\\S|\\S\\s|\\w\\W|\\d\\D/;

/**
 * False for a pattern that would mean something else here: one that runs over several lines, since
 * our rules see one line at a time, or one with the `x` flag, which RE2 lacks.
 */
export function isPortable(text: string): boolean {
  const [, source, trailing = ''] = /^\/(.+)\/([aimsux]*)$/s.exec(text) ?? [];
  if (!source) return true;
  const flags = trailing + (/^\(\?([aimsux]+)\)/.exec(source)?.[1] ?? '');
  const spansLines = (part: string): boolean =>
    LINE_BREAK.test(part) || (flags.includes('s') && /^(\.|\\[sWD]|\[\^(?!.*\\[ns]))/.test(part));
  return (
    !flags.includes('x') && !source.includes('\n') && !source.match(PATTERN_PART)?.some(spansLines)
  );
}
