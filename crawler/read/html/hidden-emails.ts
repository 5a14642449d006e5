import { Text, type Element } from 'domhandler';

/** The first byte is a key, which differs at each load, and the others are XORed with it. */
function decode(hex: string): string {
  const bytes = Buffer.from(hex, 'hex');
  return Buffer.from(bytes.subarray(1).map((byte) => byte ^ (bytes[0] ?? 0))).toString();
}

/** Shows an address that Cloudflare hides from robots, as its script does for a person. */
export function revealEmail(element: Element): void {
  const hidden = element.attribs['data-cfemail'];
  const address = hidden && decode(hidden);
  if (!address || !/^[\w.+-]+@[\w.-]+$/.test(address)) return;
  const text = new Text(address);
  text.parent = element;
  element.children = [text];
}
