import { LIMITS } from '../../../common/domain/limits.js';
import { isWebAddress } from '../../../common/infra/net/web-address.js';
import { plainName } from './fields.js';

const NEXT = /^(odata\.|hydra:)?next(page)?(url|uri|link|href)?$/;
/** As deep as `meta.pagination.links.next`. */
const DEPTH = 4;
/** A cursor or a page number is not an address. */
const ADDRESS = /^(https?:\/\/|\.{0,2}\/|[\w./-]*\?)\S+$/i;

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

const hrefOf = (link: unknown): unknown =>
  isObject(link) ? ('href' in link ? link.href : 'url' in link && link.url) : link;

/** What a field offers as the next page: `next: "…"`, `next: {href}` or `links: [{rel: "next", href}]`. */
function candidateIn([key, value]: [string, unknown]): unknown {
  const name = plainName(key);
  if (NEXT.test(name)) return hrefOf(value);
  if (!/^links?$/.test(name) || !Array.isArray(value)) return undefined;
  return hrefOf(
    value.find((link: unknown) => isObject(link) && 'rel' in link && link.rel === 'next'),
  );
}

/** The address of the document's next page, if it is on the same origin. */
export function nextPageIn(root: unknown, base: string): string | undefined {
  const here = new URL(base);
  let level = [root];
  for (let depth = 0; depth < DEPTH; depth++) {
    // Arrays are not searched, because an item's own `next` is not the list's.
    const fields = level.flatMap((value): [string, unknown][] =>
      isObject(value) && !Array.isArray(value) ? Object.entries(value) : [],
    );
    for (const written of fields.map(candidateIn)) {
      if (typeof written !== 'string' || written.length > LIMITS.addressChars) continue;
      const url = ADDRESS.test(written) ? URL.parse(written, base) : null;
      if (!url || !isWebAddress(url) || url.origin !== here.origin) continue;
      url.username = url.password = url.hash = '';
      if (url.href !== here.href) return url.href;
    }
    level = fields.map(([, value]) => value);
  }
  return undefined;
}
