import { LIMITS } from '../../common/limits.js';
import { bareHost, isRefusedOutright, type AllowedHost } from '../../common/net/address-guard.js';
import { isWebAddress, takeLogin } from '../../common/net/web-address.js';
import { Refused } from '../updates/context.js';
import { words } from '../wording/index.js';

/** A scheme, unless it is a host name followed by its port. */
const SCHEME = /^[a-z][a-z\d+.-]*:(?!\d+(?:[/?#]|$))/i;
const BARE_SITE =
  /^(?:(?:[\p{L}\p{N}-]+\.)+(?:\p{L}{2,}|xn--[\w-]+)|\d+(?:\.\d+){3}|localhost)(?::\d+)?(?:[/?#]|$)/iu;

export const looksLikeAddress = (word: string): boolean =>
  /^[a-z][a-z\d+.-]*:\/\//i.test(word) || BARE_SITE.test(word);

export interface Address {
  /** As it will be fetched and shown, with no login in it. */
  url: string;
  /** The header that stands for its `user:password@`. */
  login: ReturnType<typeof takeLogin>;
}

/** Throws `Refused` with what is wrong. */
export function parseAddress(typed: string, allowed: AllowedHost[]): Address {
  const { refusals } = words;
  if (typed.length > LIMITS.addressChars) throw new Refused(refusals.addressTooLong);
  const full = SCHEME.test(typed) ? typed : BARE_SITE.test(typed) ? `https://${typed}` : '';
  const url = /\s/.test(typed) ? null : URL.parse(full);
  if (!url) throw new Refused(refusals.notAnAddress(typed));

  if (!isWebAddress(url)) throw new Refused(refusals.wrongScheme(url.protocol));
  const login = takeLogin(url);
  if (isRefusedOutright(url, allowed)) throw new Refused(refusals.privateAddress(bareHost(url)));
  url.hash = '';
  if (url.href.length > LIMITS.addressChars) throw new Refused(refusals.addressTooLong);
  return { url: url.href, login };
}
