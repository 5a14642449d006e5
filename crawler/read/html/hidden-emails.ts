import { Text, type Element } from 'domhandler';

/** The first byte is an XOR key for the others, and differs on each load. */
function xorDecode(hex: string): Buffer {
  const bytes = Buffer.from(hex, 'hex');
  return Buffer.from(bytes.map((byte) => byte ^ (bytes[0] ?? 0)));
}

/** Re-encodes the address with the key 0, so that it hashes the same on every load. */
export const withoutKey = (hex: string): string =>
  /^[\da-f]+$/.test(hex) ? xorDecode(hex).toString('hex') : hex;

/** Decodes an email address that Cloudflare has obfuscated, as its script does in a browser. */
export function revealEmail(element: Element): void {
  const hidden = element.attribs['data-cfemail'];
  if (hidden && /^(link|meta|script|style)$/.test(element.name)) return;
  const address = hidden && xorDecode(hidden).toString('utf8', 1);
  if (!address || !/^[\w.+-]+@[\w.-]+$/.test(address)) return;
  const text = new Text(address);
  text.parent = element;
  element.children = [text];
}
