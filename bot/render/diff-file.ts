import type { DiffLine } from './diff-lines.js';
import { escapeHtml } from './telegram-html.js';

export interface Attachment {
  /** Goes into a header unescaped, so it is never made from foreign text. */
  name: string;
  content: Buffer;
}

const STYLE = `
:root { color-scheme: light dark; font: 1rem/1.5 system-ui, sans-serif }
body { max-width: 44rem; margin: 0 auto; padding: 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.25rem; margin: 0 }
section { margin: 1rem 0; border-radius: .5rem; overflow: hidden }
p { margin: 0; padding: .3rem .6rem .3rem 1.7rem }
p::before { position: absolute; margin-left: -1.1rem }
.added { background: #2da44e2b } .added::before { content: "+" }
.removed { background: #e5534b2b } .removed::before { content: "−" }
.context, .edited { background: #8882 }
b { background: #2da44e66 } s { background: #e5534b66 }`;

function paragraph({ kind, text }: DiffLine): string {
  const spans = text.map(({ text: raw, style, href }) => {
    const words = escapeHtml(raw);
    if (href) return `<a href="${escapeHtml(href)}" rel="noreferrer">${words}</a>`;
    return style ? `<${style}>${words}</${style}>` : words;
  });
  return `<p class="${kind}" dir="auto">${spans.join('')}</p>`;
}

/** A whole diff as one page that loads nothing and runs nothing. */
export function diffFile(
  number: number,
  title: string,
  url: string,
  hunks: DiffLine[][],
): Attachment {
  const sections = hunks.map((hunk) => `<section>\n${hunk.map(paragraph).join('\n')}\n</section>`);
  const html = `<!doctype html>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${escapeHtml(title)}</title>
<style>${STYLE}</style>
<h1 dir="auto">${escapeHtml(title)}</h1>
<a href="${escapeHtml(url)}" rel="noreferrer">${escapeHtml(url)}</a>
${sections.join('\n')}
`;
  return { name: `change-w${number}.html`, content: Buffer.from(html) };
}
