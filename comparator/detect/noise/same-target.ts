/** Tells when two addresses are the same file, served in another size, from another CDN or past a cache. */

import type { Detail } from '../../../common/domain/diff.js';
import { isFileAddress } from '../../../common/domain/reading/address-tokens.js';
import type { Difference } from '../difference.js';

const VERSION = /^(v|ver|version|rev|t|ts|time|cache|_v)$/i;
const RENDERING =
  /^(w|h|s|q|width|height|size|quality|dpr|fit|crop|resize|auto|fm|format|strip|ssl|scale|mode|wid|hei|qlt|fmt|imwidth|imheight|impolicy|ixlib|ixid)$/i;
/** A folder that holds a size or instructions: `300x200`, `w_300,c_fill`, `thumbs`. */
const RENDERING_FOLDER =
  /^(\d{1,4}x\d{0,4}\w?|[a-z]{1,7}[_=][\w.:]+(,[\w=.:]+)+|([whs]|width|height)[_=-]?\d{3,4}(-c)?|thumb(nail)?s?|small|medium|large|original|full|resized?)$/i;
const SIZE_SUFFIX =
  /([-_.](\d{2,4}x\d{0,4}|\d{2,4}(w|px)|w\d{3,4}|scaled|thumb(nail)?|small|medium|large)|@\dx)+$/i;

/** Image proxies and click counters take the real address as a parameter: `/out?to=https://…&h=…`. */
function unwrapped(url: URL): URL {
  const [, inner] =
    [...url.searchParams].find(([name, value]) =>
      /^(url|src)$/.test(name)
        ? /^(https?:)?\//.test(value)
        : /^(u|q|to|target|dest\w*|link)$/.test(name) && /^https?:\/\//.test(value),
    ) ?? [];
  return (inner !== undefined && URL.parse(inner, url.href)) || url;
}

function queryWithout({ searchParams }: URL, ...dropped: RegExp[]): string {
  const kept = [...searchParams].filter(([name]) => !dropped.some((one) => one.test(name)));
  return kept
    .map((pair) => pair.join('='))
    .sort()
    .join('&');
}

function picturePath({ pathname }: URL): string {
  const folders = pathname.split('/').filter(Boolean);
  const file = (folders.pop() ?? '').replace(/(\.(jpe?g|png|webp|avif|gif))+$/i, '');
  const kept = folders.filter((folder) => !RENDERING_FOLDER.test(folder));
  return `/${[...kept, file.replace(SIZE_SUFFIX, '').replace(/(?<=logo|icon|sprite)[.-][\da-f]{8,}$/i, '')].join('/')}`;
}

export function isSamePicture(before: string, after: string): boolean {
  const [old, now] = [URL.parse(before), URL.parse(after)].map((url) => url && unwrapped(url));
  if (!old || !now) return false;
  const [oldPath, nowPath] = [picturePath(old), picturePath(now)];
  // A CDN may put the site's own path behind a prefix.
  const isSamePath =
    oldPath === nowPath ||
    (old.host !== now.host && (oldPath.endsWith(nowPath) || nowPath.endsWith(oldPath)));
  // In `image.php?v=7` the query is what names the picture.
  const dropped = isFileAddress(now.href) ? [VERSION, RENDERING] : [RENDERING];
  return isSamePath && queryWithout(old, ...dropped) === queryWithout(now, ...dropped);
}

/** `www.`, `cdn2.` and the like are one site. */
const siteOf = ({ hostname }: URL): string =>
  hostname.replace(/^(www|cdn|static|assets|media|mirror|dl|files?)-?\d*\./, '');

/** An e-mail link as it is written when it is hidden from robots. */
const HIDDEN_EMAIL = /\/email-protection$/;

export function isSameLink(before: string, after: string): boolean {
  const both = [before, after];
  if (both.some((one) => HIDDEN_EMAIL.test(one)) && both.some((one) => one.startsWith('mailto:')))
    return true;
  const [old, now] = both.map((one) => URL.parse(one)).map((url) => url && unwrapped(url));
  if (!old || !now || siteOf(old) !== siteOf(now) || old.hash !== now.hash) return false;
  // Beside other parameters, `v` is the version of a document more often than a cache-buster.
  const dropped = isFileAddress(now.href) && now.searchParams.size <= 1 ? [VERSION] : [];
  return (
    old.pathname.replace(/\/$/, '') === now.pathname.replace(/\/$/, '') &&
    queryWithout(old, ...dropped) === queryWithout(now, ...dropped)
  );
}

const OPAQUE = /^(?=.*\d)(?:(?!\d{1,9}$)[\da-f]{7,}|[\w%+=-]{16,})$/i;
const MIN_ADDRESSES = 3;

/** The one folder or parameter in which two addresses differ, if it holds a random-looking value in both. */
function swappedToken({ before, after }: Detail): string | undefined {
  const [old = [], now = []] = [before, after].map((address) =>
    address?.split(/(?<=[/?&=])|(?=[/?&])/),
  );
  const changed = now.flatMap((piece, at) => (piece === old[at] ? [] : at));
  const [at = 0] = changed;
  const pieces = [old[at] ?? '', now[at] ?? ''];
  const isDateOrWords = pieces.some((piece) =>
    /^(19|20)\d{6}$|[a-z]{4}[-_]|[-_][a-z]{4}/.test(piece),
  );
  const isToken =
    old.length === now.length &&
    changed.length === 1 &&
    !isDateOrWords &&
    pieces.every((piece) => OPAQUE.test(piece));
  return isToken ? pieces.join(' ') : undefined;
}

const targetsByToken = new WeakMap<Difference[], Map<string | undefined, Set<string | null>>>();

/** A session id or a build number under a name that no list knows: it changes alike in several addresses at once. */
export function isSiteWideToken(detail: Detail, all: Difference[]): boolean {
  const token = swappedToken(detail);
  if (token === undefined) return false;
  const targets = targetsByToken.getOrInsertComputed(all, () => {
    const found = new Map<string | undefined, Set<string | null>>();
    for (const one of all.flatMap((difference) => difference.detail ?? []))
      found.getOrInsert(swappedToken(one), new Set()).add(one.after);
    return found;
  });
  return (targets.get(token)?.size ?? 0) >= MIN_ADDRESSES;
}
