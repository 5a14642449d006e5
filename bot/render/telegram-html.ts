import { defuseWithMarkup, defuseWithoutMarkup } from './live-words.js';
import { clipped, lengthOf, plainText, unstyled, type Rich, type Span } from './rich.js';

const MAX_CHARS = 4096;
/** This limit applies before the markup is parsed, so tags, escapes and addresses count. */
const MAX_RAW_BYTES = 32_768;
/** Telegram drops entities past the hundredth, and refuses a message with too many long links. */
const MAX_ENTITIES = 100;
const MAX_LINK_BYTES = 8000;

/** Telegram removes these before it looks for mentions, so one of them could hide a mention. */
const REMOVED_BY_TELEGRAM = /[\r\u2028-\u202E]|\u030A|\u0333|\u033F/g;

export const escapeHtml = (text: string): string =>
  text
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replaceAll('"', '&quot;');

/** Telegram refuses a button to a host with no dot, such as `http://nas/`, and drops such a link. */
export const telegramCanLink = (address: string): boolean =>
  URL.canParse(address) && /[.:]/.test(new URL(address).hostname);

const withoutLink = (span: Span): Span => ({ ...span, href: undefined });

/** The spans as Telegram would keep them. */
const cleaned = (spans: Rich): Rich =>
  spans
    .map((span) => ({ ...span, text: span.text.toWellFormed().replace(REMOVED_BY_TELEGRAM, '') }))
    .map((span) =>
      span.href === undefined || telegramCanLink(span.href) ? span : withoutLink(span),
    )
    .filter(({ text }) => text !== '');

const isEntity = ({ style, href }: Span): boolean => Boolean(style ?? href);
/** Links and monospace text keep words from being tapped, so they are the last markup to go. */
const isEssential = ({ style, href }: Span): boolean => href !== undefined || style === 'code';
const linkBytes = ({ href }: Span): number => Buffer.byteLength(escapeHtml(href ?? ''));

export const linkBytesOf = (spans: Rich): number =>
  spans.reduce((sum, span) => sum + linkBytes(span), 0);

function spanHtml({ text, style, href }: Span): string {
  if (href !== undefined) return `<a href="${escapeHtml(href)}">${escapeHtml(text)}</a>`;
  return style ? `<${style}>${escapeHtml(text)}</${style}>` : escapeHtml(text);
}

const startsFold = (span: Span, at: number, all: Rich): boolean =>
  span.isFolded === true && !all[at - 1]?.isFolded;

/** How many entities are left for styles and links. */
const entityRoom = (spans: Rich): number => MAX_ENTITIES - spans.filter(startsFold).length;

function htmlOf(spans: Rich): string {
  return spans
    .map((span, at) => {
      const start = startsFold(span, at, spans) ? '<blockquote expandable>' : '';
      const end = span.isFolded && !spans[at + 1]?.isFolded ? '</blockquote>' : '';
      return start + spanHtml(span) + end;
    })
    .join('');
}

/** True if Telegram accepts the message with no text cut and no markup dropped. */
export function fitsOneMessage(message: Rich): boolean {
  if (lengthOf(message) > MAX_CHARS) return false;
  const spans = defuseWithMarkup(cleaned(message));
  return (
    spans.filter(isEntity).length <= entityRoom(spans) &&
    linkBytesOf(spans) <= MAX_LINK_BYTES &&
    Buffer.byteLength(htmlOf(spans)) <= MAX_RAW_BYTES
  );
}

function withEssentialsThatFit(spans: Rich): Rich {
  let [room, linkRoom] = [entityRoom(spans), MAX_LINK_BYTES];
  return spans.map((span) => {
    if (!isEssential(span)) return span;
    const fits = room > 0 && linkBytes(span) <= linkRoom;
    if (!fits) return unstyled(span);
    [room, linkRoom] = [room - 1, linkRoom - linkBytes(span)];
    return span;
  });
}

/** Defuses live words, and drops the markup that is over Telegram's limits. */
function withMarkupThatFits(message: Rich): Rich {
  const kept = withEssentialsThatFit(cleaned(message));
  const marked = defuseWithMarkup(kept);
  const hasRoom =
    marked.filter(isEssential).length <= entityRoom(marked) &&
    linkBytesOf(marked) <= MAX_LINK_BYTES;
  const spans = hasRoom ? marked : defuseWithoutMarkup(kept);
  let room = entityRoom(spans) - spans.filter(isEssential).length;
  return spans.map((span) =>
    isEssential(span) || !span.style || --room >= 0 ? span : unstyled(span),
  );
}

/**
 * Cuts the message until what `prepare` makes of it fits. The cut comes first, because it can
 * itself make a live word.
 */
function cutToFit(message: Rich, maxChars: number, prepare: (spans: Rich) => Rich): Rich {
  for (let chars = Math.min(maxChars, lengthOf(message)); ;) {
    const spans = prepare(clipped(message, chars));
    const fullness = Math.max(
      lengthOf(spans) / maxChars,
      Buffer.byteLength(htmlOf(spans)) / MAX_RAW_BYTES,
    );
    if (fullness <= 1) return spans;
    chars = Math.floor(chars / fullness);
  }
}

/** The result is always valid: text is cut before markup is added. */
export const toHtml = (message: Rich, maxChars = MAX_CHARS): string =>
  htmlOf(cutToFit(message, maxChars, withMarkupThatFits));

/**
 * The fallback when Telegram rejects the markup. Links are appended only while there is room after
 * the text. Monospace text is left as it is, because it is meant to be copied.
 */
export function toPlain(message: Rich, maxChars = MAX_CHARS): string {
  const prepare = (spans: Rich): Rich =>
    defuseWithoutMarkup(
      cleaned(spans).map((span) => (span.sign ? unstyled(span) : withoutLink(span))),
    );
  let text = plainText(cutToFit(message, maxChars, prepare));
  for (const href of new Set(message.flatMap((span) => span.href ?? []))) {
    const line = plainText(prepare([{ text: `\n${href}` }]));
    if (text.length + line.length <= maxChars) text += line;
  }
  return text;
}
