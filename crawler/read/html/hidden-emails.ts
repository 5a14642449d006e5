import type { Cheerio } from 'cheerio';
import { Text, type Document } from 'domhandler';

/** The first byte is a key, which differs at each load, and the others are XORed with it. */
function decode(hex: string): string {
  const bytes = Buffer.from(hex, 'hex');
  return Buffer.from(bytes.subarray(1).map((byte) => byte ^ (bytes[0] ?? 0))).toString();
}

/** Shows the addresses that Cloudflare hides from robots, as its script does for a person. */
export function revealEmails(root: Cheerio<Document>): void {
  for (const element of root.find('[data-cfemail]')) {
    const address = decode(element.attribs['data-cfemail'] ?? '');
    if (!/^[\w.+-]+@[\w.-]+$/.test(address)) continue;
    const text = new Text(address);
    text.parent = element;
    element.children = [text];
  }
}
