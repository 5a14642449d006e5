/** Tells when two addresses are the same file, served in another size, from another CDN or past a cache. */

import { isFileAddress } from '../../../common/domain/reading/address-tokens.js';

const VERSION = /^(v|ver|version|rev|t|ts|time|cache|_v)$/i;
const RENDERING =
  /^(w|h|s|q|width|height|size|quality|dpr|fit|crop|resize|auto|fm|format|strip|ssl|scale|mode|wid|hei|qlt|fmt|im\w*|ixlib|ixid)$/i;
/** A folder that holds a size or instructions: `300x200`, `w_300,c_fill`, `thumbs`. */
const RENDERING_FOLDER =
  /^(\d{1,4}x\d{0,4}\w?|[a-z]{1,7}[_=][\w.:]+(,[\w=.:]+)+|([whsq]|width|height)[_=-]?\d{2,4}(-c)?|thumb(nail)?s?|small|medium|large|original|full|resized?)$/i;
const SIZE_SUFFIX =
  /([-_.](\d{2,4}x\d{0,4}|\d{2,4}(w|px)|w\d{3,4}|scaled|thumb(nail)?|small|medium|large)|@\dx)+$/i;

/** Image proxies take the real address as a parameter: `/_next/image?url=/menu.jpg&w=640`. */
function unwrapped(url: URL): URL {
  const inner = url.searchParams.get('url') ?? url.searchParams.get('src') ?? '';
  return (/^(https?:)?\//.test(inner) && URL.parse(inner, url.href)) || url;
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
  return `/${[...kept, file.replace(SIZE_SUFFIX, '')].join('/')}`;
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

export function isSameLink(before: string, after: string): boolean {
  const [old, now] = [URL.parse(before), URL.parse(after)];
  if (!old || !now || siteOf(old) !== siteOf(now) || old.hash !== now.hash) return false;
  const dropped = isFileAddress(after) ? [VERSION] : [];
  return (
    old.pathname.replace(/\/$/, '') === now.pathname.replace(/\/$/, '') &&
    queryWithout(old, ...dropped) === queryWithout(now, ...dropped)
  );
}
