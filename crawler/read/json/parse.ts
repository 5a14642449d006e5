import { randomUUID } from 'node:crypto';
import { LIMITS } from '../../../common/domain/limits.js';
import { FailureError } from '../../../common/domain/reading/failure.js';
import type { Source } from '../source.js';

/**
 * A prefix for numbers that a double cannot hold exactly. It is random so that no page can forge
 * it.
 */
const EXACT = `${randomUUID()}:`;

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"?|-?\d[\d.eE+-]*|[[\]{}]/g;
const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;
const SAFE_DIGITS = 15;

function isExactAsDouble(token: string): boolean {
  if (token.length <= SAFE_DIGITS && !/e/i.test(token)) return true;
  const digits = (text: string): string =>
    text.replace(/e.*|\D/gi, '').replace(/^0+|(?<!0)0+$/g, '');
  const value = Number(token);
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER && digits(String(value)) === digits(token);
}

/** Prints a scalar as JSON, keeping all the digits of a long number. */
export function printScalar(value: unknown): string {
  return typeof value === 'string' && value.startsWith(EXACT)
    ? value.slice(EXACT.length)
    : JSON.stringify(value);
}

export const isPlainString = (value: unknown): value is string =>
  typeof value === 'string' && !value.startsWith(EXACT);

/** Like `JSON.parse`, but long numbers keep their digits, and nesting is limited. */
export function parseJson(text: string): { value: unknown } | undefined {
  let depth = 0;
  const marked = text.replace(TOKEN, (token) => {
    if ((token === '[' || token === '{') && ++depth > LIMITS.nestingDepth)
      throw new FailureError('too-deep');
    if (token === ']' || token === '}') depth--;
    else if (!token.startsWith('"') && !isExactAsDouble(token) && NUMBER.test(token))
      return `"${EXACT}${token}"`;
    return token;
  });
  try {
    return { value: JSON.parse(marked) };
  } catch {
    return undefined;
  }
}

const parsed = new WeakMap<Source, ReturnType<typeof parseJson>>();

/** The parsed page, if it is JSON. A bare number or string counts only with a JSON content type. */
export function jsonOf(source: Source): { value: unknown } | undefined {
  const looksIt =
    /^\s*(\{\s*["}]|\[\s*[[\]{"\dtfn-])/.test(source.start) || source.type.endsWith('json');
  if (looksIt && !parsed.has(source)) parsed.set(source, parseJson(source.text));
  return parsed.get(source);
}
