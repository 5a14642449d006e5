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
