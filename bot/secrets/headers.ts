import { LIMITS } from '../../common/domain/limits.js';
import type { Credentials, PageRequest } from '../../common/domain/reading/request.js';
import { seal, unsealCredentials } from '../../common/infra/secrets/seal.js';
import { UserError } from '../input/user-error.js';

type Header = Credentials['headers'][number];

/** The HTTP client manages these. A user's value could break the connection or mislead the site. */
const RESERVED =
  /^(host|content-length|transfer-encoding|connection|keep-alive|upgrade|te|trailer|expect|range|accept-encoding|if-.*|proxy-.*)$/i;

/**
 * Parses one header per line. An empty value removes the header. Throws a `UserError` on invalid
 * input.
 */
export function parseHeaders(typed: string): Header[] {
  return typed.split(/\s*\n\s*/).map((line) => {
    const [, name, rest = ''] = /^([\w-]{1,60}) ?:(.*)$/.exec(line) ?? [];
    const value = rest.trim().replace(/[“”]/g, '"').replace(/[‘’]/g, "'").replace(/—/g, '--');
    // The errors never quote an invalid line, because any part of it may be the secret.
    if (!name || /[^\t -~]/.test(value))
      throw new UserError((words) => words.requestOptions.badHeader);
    if (RESERVED.test(name))
      throw new UserError((words) => words.requestOptions.reservedHeader(name));
    return [name, value];
  });
}

/**
 * Returns the request with these headers set or removed. They are encrypted and bound to the URL's
 * origin.
 */
export function withHeaders(key: Buffer, request: PageRequest, changes: Header[]): PageRequest {
  const { origin } = new URL(request.url);
  const before = request.secret && unsealCredentials(key, request.secret.sealed);
  const kept = before?.origin === origin ? before.headers : [];
  const byName = new Map([...kept, ...changes].map((header) => [header[0].toLowerCase(), header]));
  const headers = [...byName.values()].filter(([, value]) => value !== '');
  if (headers.length > LIMITS.headers)
    throw new UserError((words) => words.requestOptions.tooManyHeaders);
  if (headers.length === 0) return { ...request, secret: undefined };

  const sealed = seal(key, JSON.stringify({ origin, headers } satisfies Credentials));
  return { ...request, secret: { names: headers.map(([name]) => name), sealed } };
}
