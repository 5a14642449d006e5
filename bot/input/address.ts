import { LIMITS } from '../../common/limits.js';
import { bareHost, isRefusedOutright, type AllowedHost } from '../../common/net/address-guard.js';
import { isWebAddress } from '../../common/net/web-address.js';
import { Refused } from '../updates/context.js';
import { words } from '../wording/index.js';

/** A scheme, unless it is a host name followed by its port. */
const SCHEME = /^[a-z][a-z\d+.-]*:(?!\d+(?:[/?#]|$))/i;
const BARE_SITE =
  /^(?:(?:[\p{L}\p{N}-]+\.)+(?:\p{L}{2,}|xn--[\w-]+)|\d+(?:\.\d+){3}|localhost)(?::\d+)?(?:[/?#]|$)/iu;

export const looksLikeAddress = (word: string): boolean =>
  /^[a-z][a-z\d+.-]*:\/\//i.test(word) || BARE_SITE.test(word);

/** The address as it will be fetched. Throws `Refused` with what is wrong. */
export function parseAddress(typed: string, allowed: AllowedHost[]): string {
  const { refusals } = words;
  if (typed.length > LIMITS.addressChars) throw new Refused(refusals.addressTooLong);
  const full = SCHEME.test(typed) ? typed : BARE_SITE.test(typed) ? `https://${typed}` : '';
  const url = /\s/.test(typed) ? null : URL.parse(full);
  if (!url) throw new Refused(refusals.notAnAddress(typed));

  if (!isWebAddress(url)) throw new Refused(refusals.wrongScheme(url.protocol));
  if (url.username || url.password) throw new Refused(refusals.credentials);
  if (isRefusedOutright(url, allowed)) throw new Refused(refusals.privateAddress(bareHost(url)));
  url.hash = '';
  if (url.href.length > LIMITS.addressChars) throw new Refused(refusals.addressTooLong);
  return url.href;
}
