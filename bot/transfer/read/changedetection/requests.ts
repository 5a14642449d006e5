/** changedetection.io's browser steps and Jinja dates, in Pagebell's terms. */

import { z } from 'zod';
import { textSchema } from '../fields.js';

export const JINJA = /\{[{%]/;

const NOW =
  /\{%-?\s*now\s+['"][\w/+-]+['"]\s*(?:([+-])\s*['"](day|week|month)s?=(\d{1,4})['"]\s*)?(?:,\s*['"]([^'"]{1,40})['"]\s*)?-?%\}/g;
const STRFTIME = new Map(
  Object.entries({
    Y: 'YYYY',
    y: 'YY',
    m: 'MM',
    '-m': 'M',
    d: 'DD',
    '-d': 'D',
    b: 'MMM',
    B: 'MMMM',
    F: 'YYYY-MM-DD',
  }),
);

/** Replaces `{% now 'UTC' + 'days=2', '%Y-%m-%d' %}`. Undefined if any other template is left. */
export function withDatePlaceholders(text: string): string | undefined {
  const replaced = text.replace(NOW, (whole: string, ...groups: (string | undefined)[]) => {
    const [sign = '', unit, count = '', pattern = '%F'] = groups;
    const offset = unit ? `${sign}${count}${unit === 'day' ? '' : unit.charAt(0)}` : '';
    const fields = [...pattern.matchAll(/%(-?.)/g)].map(([, field = '']) => STRFTIME.get(field));
    if (fields.includes(undefined)) return whole;
    // Each field is a placeholder of its own, so that any text may stand between them.
    return pattern.replace(/%(-?.)/g, () => `{today${offset}:${fields.shift() ?? ''}}`);
  });
  return JINJA.test(replaced.replaceAll(/\{today[^}]*\}/g, '')) ? undefined : replaced;
}

const stepsSchema = z
  .array(z.object({ operation: textSchema, selector: textSchema, optional_value: textSchema }))
  .catch([]);

/** The line for each operation that has a counterpart. An empty one does nothing. */
function lineOf(operation: string, selector: string, value: string): string | undefined {
  // A checkbox is clicked, which ticks it only if it starts unticked, as most do.
  if (/^(click element|check checkbox)$/.test(operation)) return `click ${selector}`;
  if (/^(select by label|<select> by option text)$/.test(operation))
    return `select ${selector} = ${value}`;
  if (/^wait for text( in element)?$/.test(operation)) return `wait "${value}"`;
  // It also saves empty form rows, and a first step that only opens the page.
  if (/^(|none|choose one|goto site)$/.test(operation)) return '';
  return new Map([
    ['click element containing text', `click ${value}`],
    ['enter text in field', `fill ${selector} = ${value}`],
    ['goto url', `goto ${value}`],
    ['press enter', 'press Enter'],
    ['scroll down', 'scroll'],
    ['wait for seconds', `wait ${value || '1'}s`],
  ]).get(operation);
}

/** Undefined if any step has no counterpart, since the rest would lead somewhere else without it. */
export function stepLinesOf(json: unknown): string[] | undefined {
  const lines = stepsSchema.parse(json).map(({ operation, selector, optional_value: value }) => {
    const line = lineOf(operation.toLowerCase(), selector.replace(/^xpath1?[:=]/, ''), value);
    return line?.includes('\n') ? undefined : line && withDatePlaceholders(line);
  });
  return lines.includes(undefined) ? undefined : lines.flatMap((line) => (line ? [line] : []));
}
