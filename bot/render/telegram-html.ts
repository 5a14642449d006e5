import { clipped, lengthOf, type Rich, type Span } from './rich.js';

const MAX_CHARS = 4096;
/** Telegram drops entities past the hundredth, and refuses a message with too many long links. */
const MAX_ENTITIES = 100;
const MAX_LINK_BYTES = 8000;

/** Text that Telegram would turn into a tappable command or a mention. */
const LIVE_WORD = /((?<![\p{L}\p{N}_/<>])\/\w+(?:@\w+)?|(?<![\p{L}\p{N}_])@\w{2,})/u;

export const escapeHtml = (text: string): string =>
  text
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replaceAll('"', '&quot;');

/**
 * Makes commands and mentions in untrusted text inert. Telegram does not link them in monospace.
 */
function escapeLiveWords(span: Span): Rich {
  if (span.own || span.href || span.style === 'code') return [span];
  return span.text
    .split(LIVE_WORD)
    .map((text, index): Span => (index % 2 === 1 ? { text, style: 'code' } : { ...span, text }))
    .filter(({ text }) => text !== '');
}

const isEntity = ({ style, href }: Span): boolean => Boolean(style ?? href);
const linkBytes = ({ href }: Span): number => Buffer.byteLength(escapeHtml(href ?? ''));

export const linkBytesOf = (spans: Rich): number =>
  spans.reduce((sum, span) => sum + linkBytes(span), 0);

/** True if Telegram accepts the message with no text cut and no markup dropped. */
export function fitsOneMessage(spans: Rich): boolean {
  return (
    lengthOf(spans) <= MAX_CHARS &&
    spans.flatMap(escapeLiveWords).filter(isEntity).length <= MAX_ENTITIES &&
    linkBytesOf(spans) <= MAX_LINK_BYTES
  );
}

/**
 * The result is always valid: text is cut before markup is added, and markup over the limits is
 * dropped.
 */
export function toHtml(message: Rich): string {
  const spans = clipped(message, MAX_CHARS).flatMap(escapeLiveWords);
  const isDecoration = ({ style }: Span): boolean => style !== undefined && style !== 'code';
  let essential = MAX_ENTITIES;
  let decorations = MAX_ENTITIES - spans.filter((s) => isEntity(s) && !isDecoration(s)).length;
  let linkRoom = MAX_LINK_BYTES;

  return spans
    .map((span) => {
      const text = escapeHtml(span.text.toWellFormed());
      if (!isEntity(span) || (isDecoration(span) ? --decorations : --essential) < 0) return text;
      if (span.href === undefined) return `<${span.style ?? ''}>${text}</${span.style ?? ''}>`;
      linkRoom -= linkBytes(span);
      return linkRoom < 0 ? text : `<a href="${escapeHtml(span.href)}">${text}</a>`;
    })
    .join('');
}

/**
 * The fallback when Telegram rejects the markup. Links are appended only while there is room after
 * the text.
 */
export function toPlain(message: Rich): string {
  const links = new Set(message.flatMap(({ href }) => (href === undefined ? [] : [href])));
  let text = clipped(message, MAX_CHARS)
    .map((span) => span.text.toWellFormed())
    .join('');
  for (const href of links) if (text.length + href.length < MAX_CHARS) text += `\n${href}`;
  return text;
}
