import { Text, type Element } from 'domhandler';

/** The first byte is a key, which differs at each load, and the others are XORed with it. */
function unlocked(hex: string): Buffer {
  const bytes = Buffer.from(hex, 'hex');
  return Buffer.from(bytes.map((byte) => byte ^ (bytes[0] ?? 0)));
}

/** The same address under the key 0. */
export const withoutKey = (hex: string): string =>
  /^[\da-f]+$/.test(hex) ? unlocked(hex).toString('hex') : hex;

/** Shows an address that Cloudflare hides from robots, as its script does for a person. */
export function revealEmail(element: Element): void {
  const hidden = element.attribs['data-cfemail'];
  if (hidden && /^(link|meta|script|style)$/.test(element.name)) return;
  const address = hidden && unlocked(hidden).toString('utf8', 1);
  if (!address || !/^[\w.+-]+@[\w.-]+$/.test(address)) return;
  const text = new Text(address);
  text.parent = element;
  element.children = [text];
}
