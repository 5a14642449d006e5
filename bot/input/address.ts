import type { MessageEntity } from 'telegraf/types';
import type { Search } from '../../common/check/landmark.js';
import { LIMITS } from '../../common/limits.js';
import { bareHost, isRefusedOutright, type AllowedHost } from '../../common/net/address-guard.js';
import { isWebAddress, takeLogin } from '../../common/net/web-address.js';
import { Refused } from '../updates/context.js';
import { words } from '../wording/index.js';
import { searchIn } from './text-fragment.js';

/** A scheme, unless it is a host name followed by its port. */
const SCHEME = /^[a-z][a-z\d+.-]*:(?!\d+(?:[/?#]|$))/i;
const FULL = /^[a-z][a-z\d+.-]*:\/\//i;
const BARE_SITE =
  /^(?:(?:[\p{L}\p{N}-]+\.)+(?:\p{L}{2,}|xn--[\w-]+)|\d+(?:\.\d+){3}|localhost)(?::\d+)?(?:[/?#]|$)/iu;

export const looksLikeAddress = (word: string): boolean => FULL.test(word) || BARE_SITE.test(word);

/** Takes off the punctuation of the sentence around a link, but not a bracket that the link opened. */
function unwrapped(word: string): string {
  const inner = word.replace(/^[(<["“«']+/, '').replace(/(?<![.,;:!?>"”»'])[.,;:!?>"”»']+$/, '');
  return /[)\]]$/.test(inner) && !/[([]/.test(inner) ? unwrapped(inner.slice(0, -1)) : inner;
}

/** The link that a message is about: a whole one before a mere name such as "Booking.com". */
export function addressIn(text: string, entities: MessageEntity[]): string | undefined {
  const typed = text.split(/\s+/).map(unwrapped);
  const hidden = entities.find((entity) => entity.type === 'text_link');
  return typed.find((word) => FULL.test(word)) ?? hidden?.url ?? typed.find(looksLikeAddress);
}

export interface Address {
  /** As it will be fetched and shown, with no login in it. */
  url: string;
  /** The header that stands for its `user:password@`. */
  login: ReturnType<typeof takeLogin>;
  /** What its `#:~:text=` points at. */
  search: Search | undefined;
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
  const search = searchIn(url.hash);
  // A fragment such as #/prices is a route of a script, and so a page of its own in a browser.
  url.hash = /^#[/!]/.test(url.hash) ? url.hash.replace(/:~:.*/, '') : '';
  if (url.href.length > LIMITS.addressChars) throw new Refused(refusals.addressTooLong);
  return { url: url.href, login, search };
}
