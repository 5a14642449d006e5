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

/** A scheme, unless it is a host name followed by its port. */
const SCHEME = /^[a-z][a-z\d+.-]*:(?!\d+(?:[/?#]|$))/i;
const FULL = /^[a-z][a-z\d+.-]*:\/\//i;
const BARE_SITE =
  /^(?:(?:[\p{L}\p{N}-]+\.)+(?:\p{L}{2,}|xn--[\w-]+)|\d+(?:\.\d+){3}|localhost)(?::\d+)?(?:[/?#]|$)/iu;

/** A phone turns the two hyphens of `xn--` or `a--b` into a long dash. */
const withHyphens = (word: string): string =>
  word.replace(/(?<=[a-z\d])—(?=[a-z\d])|(?<=\bxn)–/gi, '--');

export const looksLikeAddress = (word: string): boolean =>
  FULL.test(word) || BARE_SITE.test(withHyphens(word));

/** Takes off the punctuation of the sentence around a link, but not a bracket that the link opened. */
function unwrapped(word: string): string {
  const inner = word
    .replace(/^[(<["“„«'‘]+/, '')
    .replace(/(?<![.,;:!?>"“”»'’…])[.,;:!?>"“”»'’…]+$/, '');
  const isUnpaired =
    /[)\]]$/.test(inner) && inner.split(/[)\]]/).length > inner.split(/[([]/).length;
  return isUnpaired && inner.length <= LIMITS.addressChars ? unwrapped(inner.slice(0, -1)) : inner;
}

interface Entity {
  type: string;
  offset: number;
  length: number;
  url?: string;
}

/**
 * The links that a message is about: those that are whole or hidden behind a text, or else those
 * with no scheme. Beside a link, a mere name such as "Booking.com" is taken for part of the sentence.
 */
export function addressesIn(text: string, entities: Entity[]): string[] {
  const typed = text
    .split(/\s+|[,;](?=https?:\/\/)|(?<=^[^\s/]*:|\s[^\s/]*:)(?=https?:\/\/)/i)
    .map(unwrapped);
  const marked = entities.flatMap(({ type, offset, length }) =>
    type === 'url' ? [text.slice(offset, offset + length)] : [],
  );
  const hidden = entities.flatMap(({ url }) => (url && /^https?:/i.test(url) ? [url] : []));
  // In a script without spaces, only Telegram's marks say where a link ends.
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
  /** As it will be fetched and shown, with no login in it. */
  url: string;
  /** The header that stands for its `user:password@`. */
  login: ReturnType<typeof takeLogin>;
  /** What its `#:~:text=` points at. */
  search: Search | undefined;
}

/** Throws `Refused` with what is wrong. */
export function parseAddress(given: string, allowed: AllowedHost[]): Address {
  const typed = withHyphens(unquoted(given));
  if (typed.length > LIMITS.addressChars)
    throw new UserError((words) => words.refusals.addressTooLong);
  const full = SCHEME.test(typed) ? typed : BARE_SITE.test(typed) ? `https://${typed}` : '';
  const url = /\s/.test(typed) ? null : URL.parse(full);
  if (!url) throw new UserError((words) => words.refusals.notAnAddress(typed));

  if (!isWebAddress(url)) throw new UserError((words) => words.refusals.wrongScheme(url.protocol));
  const login = takeLogin(url);
  if (isRefusedOutright(url, allowed))
    throw new UserError((words) => words.refusals.privateAddress(bareHost(url)));
  const search = searchIn(url.hash);
  // A fragment such as #/prices is a route of a script, and so a page of its own in a browser.
  url.hash = /^#[/!]/.test(url.hash) ? url.hash.replace(/:~:.*/, '') : '';
  if (url.href.length > LIMITS.addressChars)
    throw new UserError((words) => words.refusals.addressTooLong);
  return { url: url.href, login, search };
}
