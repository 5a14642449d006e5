import { LIMITS } from '../../common/domain/limits.js';
import { maskedBody } from '../../common/domain/reading/post-body.js';
import type { Credentials, PageRequest } from '../../common/domain/reading/request.js';
import { withoutFilledValue } from '../../common/domain/reading/steps.js';
import { headerKey, seal, unsealCredentials } from '../../common/infra/secrets/seal.js';
import { withPlainPunctuation } from '../input/typed.js';
import { UserError } from '../input/user-error.js';
import { hasOwner, mayUse, ownerFor, type Actor } from './owner.js';

type Header = Credentials['headers'][number];

/** The HTTP client manages these. A user's value could break the connection or mislead the site. */
export const RESERVED =
  /^(host|content-length|transfer-encoding|connection|keep-alive|upgrade|te|trailer|expect|range|accept-encoding|if-.*|proxy-.*)$/i;

/**
 * Parses one header per line. An empty value removes the header. Throws a `UserError` on invalid
 * input.
 */
export function parseHeaders(typed: string): Header[] {
  return typed.split(/\s*\n\s*/).map((line) => {
    const [, name, rest = ''] = /^([\w-]{1,60}) ?:(.*)$/.exec(line) ?? [];
    const value = withPlainPunctuation(rest.trim());
    // The errors never quote an invalid line, because any part of it may be the secret.
    if (!name || /[^\t -~]/.test(value))
      throw new UserError((words) => words.requestOptions.badHeader);
    if (RESERVED.test(name))
      throw new UserError((words) => words.requestOptions.reservedHeader(name));
    return [name, value];
  });
}

/**
 * Validates a header from a cURL line or a file. A line break in it is refused, so that it cannot
 * start a second header.
 */
export const checkedHeader = ([name, value]: Header): Header[] =>
  parseHeaders(`${name}: ${value}`.replaceAll('\n', '\0'));

export const sealHeaders = (key: Buffer, credentials: Credentials): string =>
  seal(headerKey(key), JSON.stringify(credentials));

/** Format 2 sealed headers with the bot's own key. */
export const openHeaders = (key: Buffer, sealed: string): Credentials | undefined =>
  unsealCredentials(headerKey(key), sealed) ?? unsealCredentials(key, sealed);

/** The headers of a watch of this chat, always with an owner. */
export function headersOf(
  key: Buffer,
  { secret }: PageRequest,
  chatId: number,
): Credentials | undefined {
  const saved = secret && openHeaders(key, secret.sealed);
  return saved && !hasOwner(saved) ? { ...saved, onlyIn: chatId } : saved;
}

/** True if the request has headers that somebody else set. `withHeaders` drops those. */
export function hasOthersHeaders(key: Buffer, actor: Actor, request: PageRequest): boolean {
  const saved = headersOf(key, request, actor.chatId);
  return saved !== undefined && !mayUse(actor, saved);
}

/** Seals the credentials into the request, and adds masked copies that are safe to show. */
export function withCredentials(
  key: Buffer,
  { zone }: Actor,
  request: PageRequest,
  credentials: Credentials | undefined,
): PageRequest {
  const { headers = [], steps, post } = credentials ?? {};
  const mayHaveDates = steps !== undefined || post !== undefined;
  const hasAny = credentials && (headers.length > 0 || mayHaveDates);
  return {
    ...request,
    secret: hasAny
      ? { names: headers.map(([name]) => name), sealed: sealHeaders(key, credentials) }
      : undefined,
    steps: steps?.map(withoutFilledValue),
    post: post && maskedBody(post),
    zone: mayHaveDates || request.hasDatedUrl ? zone : undefined,
  };
}

/**
 * The saved credentials that survive an edit: none, unless the origin and the owner are the same.
 */
function keptBy(key: Buffer, actor: Actor, request: PageRequest): Credentials {
  const { origin } = new URL(request.url);
  const before = headersOf(key, request, actor.chatId);
  return before?.origin === origin && mayUse(actor, before) ? before : { origin, headers: [] };
}

/**
 * Returns the request with these headers set or removed. They are encrypted, and bound to the URL's
 * origin and to whoever set them.
 */
export function withHeaders(
  key: Buffer,
  actor: Actor,
  request: PageRequest,
  changes: Header[],
): PageRequest {
  const kept = keptBy(key, actor, request);
  const all = [...kept.headers, ...changes];
  const byName = new Map(all.map((header) => [header[0].toLowerCase(), header]));
  const headers = [...byName.values()].filter(([, value]) => value !== '');
  if (headers.length > LIMITS.headers)
    throw new UserError((words) => words.requestOptions.tooManyHeaders);

  // The old owner is kept too, so an admin cannot take a group's headers elsewhere by adding one.
  const owner = changes.length > 0 ? ownerFor(actor) : {};
  return withCredentials(key, actor, request, { ...kept, ...owner, headers });
}

/** Returns the request with these steps or this body. They are sealed and owned as headers are. */
export const withSecrets = (
  key: Buffer,
  actor: Actor,
  request: PageRequest,
  change: Pick<Credentials, 'steps' | 'stepsId' | 'post'>,
): PageRequest =>
  withCredentials(key, actor, request, {
    ...keptBy(key, actor, request),
    ...ownerFor(actor),
    ...change,
  });

/** For a change that sends nothing anywhere new, such as dropping the steps. Any admin may make it. */
export function withSameOwner(
  key: Buffer,
  actor: Actor,
  request: PageRequest,
  change: Partial<Pick<Credentials, 'headers' | 'steps' | 'stepsId' | 'post'>>,
): PageRequest {
  const saved = headersOf(key, request, actor.chatId);
  return withCredentials(key, actor, request, saved && { ...saved, ...change });
}
