import { isUtf8 } from 'node:buffer';
import { legacyHookDecode, normalizeEncoding } from '@exodus/bytes/encoding.js';
import type { Page } from './page.js';

/** Browsers stop at 1 KiB and then start over when they meet a late declaration. */
const DECLARATION_BYTES = 64 * 1024;
const DECLARATION =
  /^\s*<\?xml[^>]{0,200}?encoding\s*=\s*["']([\w:.-]+)|<meta\s[^>]{0,300}?charset\s*=\s*["']?\s*([\w:.-]+)/i;

function known(label: string | undefined): string | undefined {
  const name = normalizeEncoding(label ?? '');
  return name === null || name === 'replacement' ? undefined : name;
}

function declared(body: Uint8Array): string | undefined {
  const start = Buffer.from(body.subarray(0, DECLARATION_BYTES)).toString('latin1');
  const [, xml, meta] = DECLARATION.exec(start) ?? [];
  const name = known(xml ?? meta);
  // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
  return name?.startsWith('utf-16') ? 'utf-8' : name;
}

/** Decodes by byte-order mark, then header, then declaration. */
export function decode({ body, contentType }: Page): string {
  const fromHeader = known(/charset\s*=\s*["']?([\w:.-]+)/i.exec(contentType ?? '')?.[1]);
  // Other encodings are next to never valid UTF-8, but a page saved anew keeps its old declaration.
  const encoding = fromHeader ?? (isUtf8(body) ? 'utf-8' : (declared(body) ?? 'windows-1252'));
  return legacyHookDecode(body, encoding);
}
