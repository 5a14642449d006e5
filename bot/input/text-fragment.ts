import { unescape } from 'node:querystring';
import type { Search } from '../../common/domain/reading/element-signature.js';

/** Reads `#:~:text=[prefix-,]start[,end][,-suffix]`, which a browser's "copy link to highlight" makes. */
export function searchIn(hash: string): Search | undefined {
  const terms = /:~:(?:.*?&)??text=([^&]+)/.exec(hash)?.[1]?.split(',') ?? [];
  const prefix = terms[0]?.endsWith('-') ? terms.shift()?.slice(0, -1) : undefined;
  const suffix = terms.at(-1)?.startsWith('-') ? terms.pop()?.slice(1) : undefined;
  const [text, end, before, after] = [terms[0], terms[1], prefix, suffix].map(
    (term) => term && unescape(term),
  );
  return text ? { type: 'fragment', text, end, prefix: before, suffix: after } : undefined;
}
