import { Parser } from 'htmlparser2';
import { header, type Headers } from './headers.js';

const HEAD_BYTES = 32 * 1024;
/** A longer wait is a session's time-out or a reload, not a redirect. */
const MAX_DELAY_SECONDS = 10;

/** One inside `noscript` leads to a "turn scripts on" page, and is not what a person would get. */
function metaRefresh(html: string): string | undefined {
  let content: string | undefined;
  let inert = 0;
  const isInert = (name: string): number => Number(name === 'noscript' || name === 'template');
  new Parser({
    onopentag(name, attributes) {
      inert += isInert(name);
      const isRefresh = name === 'meta' && attributes['http-equiv']?.toLowerCase() === 'refresh';
      if (isRefresh && inert === 0) content ??= attributes.content;
    },
    onclosetag: (name) => void (inert -= isInert(name)),
  }).end(html);
  return content;
}

/** Where a page sends its reader by a `Refresh` header or a meta element, as it is written. */
export function refreshLocation(headers: Headers, body: Buffer): string | undefined {
  const isPage = /html|^$/i.test(header(headers, 'content-type') ?? '');
  const mayHaveOne =
    isPage && /http-equiv=["']?refresh/i.test(body.toString('latin1', 0, HEAD_BYTES));
  const content =
    header(headers, 'refresh') ??
    (mayHaveOne ? metaRefresh(body.toString('utf8', 0, HEAD_BYTES)) : undefined);
  const [, delay, location] =
    /^\s*(\d+)[\d.]*[\s;,]+(?:url\s*=\s*)?(.+)/i.exec(content?.slice(0, 4000) ?? '') ?? [];
  if (Number(delay) > MAX_DELAY_SECONDS) return undefined;
  return location?.trim().replace(/^["']|["']$/g, '');
}
