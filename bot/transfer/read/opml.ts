import { tidyLine } from '../../../common/domain/text.js';
import type { Contents } from '../draft.js';
import { contentsOf, UnreadableError, type Entry } from './contents.js';
import { walkMarkup } from './markup.js';

export function readOpml(text: string): Contents | undefined {
  if (!/<opml[\s>]/i.test(text)) return undefined;
  if (!/<\/opml\s*>/i.test(text)) throw new UnreadableError('damaged', '</opml>');
  const entries: Entry[] = [];
  walkMarkup(text, 'xml', {
    onopentag(tag, { xmlurl, htmlurl, url, title, text: label, type = '' }) {
      if (tag !== 'outline') return;
      const address = xmlurl?.trim() || htmlurl?.trim() || url?.trim();
      const name = tidyLine(label ?? '') || tidyLine(title ?? '');
      if (address) {
        const plain = address.replace(/^feed:(?=https?:)/i, '').replace(/^feed:/i, 'http:');
        entries.push({ url: plain, name: name === address ? undefined : name });
      } else if (/^(rss|atom|link)$/i.test(type)) {
        entries.push({ name: name || `entry ${entries.length + 1}`, why: 'no-address' });
      }
    },
  });
  return contentsOf('OPML', entries);
}
