import { LIMITS } from '../../common/domain/limits.js';
import type { Search } from '../../common/domain/reading/element-signature.js';
import {
  bareHost,
  isRefusedOutright,
  type AllowedHost,
} from '../../common/infra/net/address-guard.js';
import { isWebAddress, takeLogin } from '../../common/infra/net/web-address.js';
import { searchIn } from './text-fragment.js';
import { unquoted } from './typed.js';
import { UserError } from './user-error.js';

/** Matches a URL scheme, but not a host and port such as `example.com:8080`. */
const SCHEME = /^[a-z][a-z\d+.-]*:(?!\d+(?:[/?#]|$))/i;
const FULL = /^[a-z][a-z\d+.-]*:\/\//i;
const BARE_SITE =
  /^(?:(?:[\p{L}\p{N}-]+\.)+(?:\p{L}{2,}|xn--[\w-]+)|\d+(?:\.\d+){3}|localhost)(?::\d+)?(?:[/?#]|$)/iu;

/** A phone turns the two hyphens of `xn--` or `a--b` into a long dash. */
const withHyphens = (word: string): string =>
  word.replace(/(?<=[a-z\d])—(?=[a-z\d])|(?<=\bxn)–/gi, '--');

export const looksLikeAddress = (word: string): boolean =>
  FULL.test(word) || BARE_SITE.test(withHyphens(word));

/**
 * Removes sentence punctuation around a link, but keeps a closing bracket that has its pair in the
 * link.
 */
function trimPunctuation(word: string): string {
  const inner = word
    .replace(/^[(<["“„«'‘]+/, '')
    .replace(/(?<![.,;:!?>"“”»'’…])[.,;:!?>"“”»'’…]+$/, '');
  const isUnpaired =
    /[)\]]$/.test(inner) && inner.split(/[)\]]/).length > inner.split(/[([]/).length;
  return isUnpaired && inner.length <= LIMITS.addressChars
    ? trimPunctuation(inner.slice(0, -1))
    : inner;
}

interface Entity {
  type: string;
  offset: number;
  length: number;
  url?: string;
}

/**
 * Finds the links in a message. A bare name such as "Booking.com" counts only if the message has no
 * clearer link (one with a scheme or a path, or a text link), or contains nothing but links.
 */
export function addressesIn(text: string, entities: Entity[]): string[] {
  const typed = text
    .split(/\s+|[,;](?=https?:\/\/)|(?<=^[^\s/]*:|\s[^\s/]*:)(?=https?:\/\/)/i)
    .map(trimPunctuation);
  const marked = entities.flatMap(({ type, offset, length }) =>
    type === 'url' ? [text.slice(offset, offset + length)] : [],
  );
  const hidden = entities.flatMap(({ url }) => (url && /^https?:/i.test(url) ? [url] : []));
  // In languages written without spaces, only Telegram's entities show where a link ends.
  const found = typed.filter(looksLikeAddress);
  const all = found.length > 0 ? found : marked;
  const isOnlyLinks = found.length === typed.filter(Boolean).length;
  const sure = [
    ...all.filter((word) => isOnlyLinks || FULL.test(word) || word.includes('/')),
    ...hidden,
  ];
  return [...new Set(sure.length > 0 ? sure : all)];
}

interface Address {
  /** The URL to fetch and display, without `user:password@`. */
  url: string;
  /** The Authorization header made from `user:password@`. */
  login: ReturnType<typeof takeLogin>;
  /** The text that a `#:~:text=` fragment points to. */
  search: Search | undefined;
}

/** Throws a `UserError` if the address cannot be watched. */
export function parseAddress(given: string, allowed: AllowedHost[]): Address {
  const typed = withHyphens(unquoted(given));
  if (typed.length > LIMITS.addressChars)
    throw new UserError((words) => words.errors.addressTooLong);
  const full = SCHEME.test(typed) ? typed : BARE_SITE.test(typed) ? `https://${typed}` : '';
  const url = /\s/.test(typed) ? null : URL.parse(full);
  if (!url) throw new UserError((words) => words.errors.notAnAddress(typed));

  if (!isWebAddress(url)) throw new UserError((words) => words.errors.wrongScheme(url.protocol));
  const login = takeLogin(url);
  if (isRefusedOutright(url, allowed))
    throw new UserError((words) => words.errors.privateAddress(bareHost(url)));
  const search = searchIn(url.hash);
  // Keep fragments such as #/prices: in a single-page app they select a different page.
  url.hash = /^#[/!]/.test(url.hash) ? url.hash.replace(/:~:.*/, '') : '';
  if (url.href.length > LIMITS.addressChars)
    throw new UserError((words) => words.errors.addressTooLong);
  return { url: url.href, login, search };
}
