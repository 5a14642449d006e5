import type { IgnoreRule } from '../../../common/domain/noise/ignore-rule.js';

/** Converts a Python regex for RE2: drops leading inline flags and replaces `\Z` with `$`. */
export const patternRule = (source: string): IgnoreRule => ({
  type: 'pattern',
  text: source
    .replace(/^\(\?[aimsu]+\)/, '')
    .replace(/\\./g, (escape) => (escape === '\\Z' ? '$' : escape)),
});

/** Plain text, or a pattern written as `/pattern/flags`. */
export function textOrPattern(text: string): IgnoreRule {
  const [, source] = /^\/(.+)\/[aimsu]*$/.exec(text) ?? [];
  return source ? patternRule(source) : { type: 'text', text };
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
    part === '.' ? flags.includes('s') : LINE_BREAK.test(part);
  return (
    !flags.includes('x') && !source.includes('\n') && !source.match(PATTERN_PART)?.some(spansLines)
  );
}
