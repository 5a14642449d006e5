import type { Words } from '../wording/index.js';
import type { DiffLine } from './diff-lines.js';
import type { Attachment } from './message.js';
import { escapeHtml } from './telegram-html.js';

/** One alert in a file. */
export interface Entry {
  title: string;
  url: string;
  time: string;
  note?: string;
  hunks: DiffLine[][];
}

const STYLE = `
:root { color-scheme: light dark; font: 1rem/1.5 system-ui, sans-serif }
body { max-width: 44rem; margin: 0 auto; padding: 0 1rem 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.5rem; margin: 1rem 0 0 }
h2 { font-size: 1.2rem; line-height: 1.3; margin: 1.5rem 0 .25rem }
time, h2 + a { display: block; font-size: .875rem }
time { opacity: .75 }
section { margin: 1rem 0; border-radius: .5rem; overflow: hidden }
p { margin: 0; padding: .3rem .6rem; padding-inline-start: 1.7rem; white-space: pre-line }
p::before { position: absolute; margin-inline-start: -1.1rem }
.added { background: #2da44e2b } .added::before { content: "+" }
.removed { background: #e5534b2b } .removed::before { content: "−" }
.heading, .context, .edited, .detail { background: #8882 }
b { background: #2da44e66 } s { background: #e5534b66 }`;

const anchor = (href: string, text: string): string =>
  `<a href="${escapeHtml(href)}" rel="noreferrer">${escapeHtml(text)}</a>`;

function paragraph({ kind, text }: DiffLine): string {
  const spans = text.map(({ text: raw, style, href }) => {
    if (href) return anchor(href, raw);
    return style ? `<${style}>${escapeHtml(raw)}</${style}>` : escapeHtml(raw);
  });
  return `<p class="${kind}" dir="auto">${spans.join('')}</p>`;
}

function article({ title, url, time, note, hunks }: Entry): string {
  const noted: DiffLine[][] = note ? [[{ kind: 'context', text: [{ text: note }] }]] : [];
  const sections = [...noted, ...hunks].map(
    (hunk) => `<section>\n${hunk.map(paragraph).join('\n')}\n</section>`,
  );
  return `<h2 dir="auto">${escapeHtml(title)}</h2>
${anchor(url, url)}
<time>${escapeHtml(time)}</time>
${sections.join('\n')}`;
}

/** Renders full diffs as a self-contained HTML page, with no scripts or external resources. */
export function diffFile(name: string, words: Words, entries: Entry[], title?: string): Attachment {
  const html = `<!doctype html>
<html lang="${words.locale.language}">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${escapeHtml(title ?? entries[0]?.title ?? '')}</title>
<style>${STYLE}</style>
${title ? `<h1>${escapeHtml(title)}</h1>` : ''}
${entries.map(article).join('\n')}
`;
  return { name: `${name}.html`, content: Buffer.from(html) };
}
