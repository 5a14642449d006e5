import type { IgnoreRule } from '../../../common/domain/noise/ignore-rule.js';

/** Python's spelling of the end of the text, and its flags that RE2 has no need of. */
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
