/** Telegram's rules for a message, written from its documentation and not from the bot's code. */

export class BadRequest extends Error {}

const TAGS = 'a b strong i em s strike del u ins code pre blockquote tg-spoiler'.split(' ');
const NAMED = { lt: '<', gt: '>', amp: '&', quot: '"' };

const unescape = (text: string) =>
  text.replace(/&(?:(lt|gt|amp|quot)|#(\d+)|#x([\da-fA-F]+));?/g, (_, name, decimal, hex) =>
    name ? NAMED[name] : String.fromCodePoint(decimal ? Number(decimal) : parseInt(hex, 16)),
  );

interface Entity {
  tag: string;
  text: string;
  href?: string;
}

/** Where an entity lies in the text. */
type Placed = Entity & { from: number };

const hasDottedHost = (url: string) =>
  /^https?:\/\/([^/?#]*@)?[^/?#@]+\.[^/?#@]+([/?#]|$)/i.test(url);

const clean = (text: string) => text.replace(/[\r\u2028-\u202E]|\u030A|\u0333|\u033F/g, '');

const DETECTED = {
  mention: /(?<![\p{L}\p{N}_])@\w{2,32}(?![\p{L}\p{N}_])/gu,
  bot_command: /(?<![\p{L}\p{N}_/<>])\/\w{1,64}(@\w{3,32})?(?![\p{L}\p{N}_/<>])/gu,
  // With no scheme, Telegram links only the top-level domains that it knows. These stand for them.
  url: /(?<![\p{L}\p{N}_/#@.-])(https?:\/\/[\w-]+(\.[\w-]+)+|([\w-]+\.)+(com|org|net|me)\b)(:\d+)?([/?#]([^\s<>"«»\u2000-\u206F]*[^\s<>"«»\u2000-\u206F.:;,('?!`])?)?/giu,
};

/**
 * What Telegram makes tappable by itself. It searches the whole text, whatever is bold or struck.
 * Of two that overlap the earlier wins, and one that touches a link or monospace text is dropped.
 */
function detect(text: string, entities: Placed[]) {
  const end = (one: { from: number; text: string }) => one.from + one.text.length;
  const linksAndCode = entities.filter(({ tag }) => ['a', 'code', 'pre'].includes(tag));
  let taken = 0;
  return Object.entries(DETECTED)
    .flatMap(([type, pattern]) =>
      [...text.matchAll(pattern)].map((match) => ({ type, text: match[0], from: match.index })),
    )
    .sort((a, b) => a.from - b.from)
    .filter((one) => one.from >= taken && (taken = end(one)))
    .filter((one) => !linksAndCode.some((other) => other.from < end(one) && one.from < end(other)))
    .map((one) => ({ type: one.type, text: one.text }));
}

function parseHtml(html: string) {
  const fail = (why: string) => new BadRequest(`can't parse entities: ${why}`);
  const open: { tag: string; from: number; href?: string }[] = [];
  const entities: Placed[] = [];
  let text = '';
  for (const [piece] of html.matchAll(/<[^>]*>?|[^<]+/g)) {
    if (!piece.startsWith('<')) {
      text += clean(unescape(piece));
      continue;
    }
    const [, closes, tag = ''] = /^<(\/?)([^\s>]*)/.exec(piece)!;
    if (!piece.endsWith('>')) throw fail('Unclosed start tag');
    if (!closes && !TAGS.includes(tag)) throw fail(`Unsupported start tag "${tag}"`);
    if (!closes) {
      open.push({ tag, from: text.length, href: /href="([^"]*)"/.exec(piece)?.[1] });
      continue;
    }
    const start = open.pop();
    if (start?.tag !== tag) throw fail(start ? 'Unmatched end tag' : 'Unexpected end tag');
    const href = start.href && unescape(start.href);
    // A link that Telegram does not take is dropped with no error, and its text stays.
    if (tag !== 'a' || hasDottedHost(href ?? ''))
      entities.push({ tag, text: text.slice(start.from), href, from: start.from });
  }
  if (open[0]) throw fail(`Can't find end tag corresponding to start tag "${open[0].tag}"`);
  return { text, entities };
}

function checkButton({ text, web_app, url = web_app?.url, callback_data: data }) {
  if (web_app && !url.startsWith('https://')) throw new BadRequest('Only HTTPS links are allowed');
  if (!text || !text.isWellFormed()) throw new BadRequest('inline keyboard button text is invalid');
  if (url !== undefined && !hasDottedHost(url)) {
    throw new BadRequest(`inline keyboard button URL '${url}' is invalid: Wrong HTTP URL`);
  }
  if (url === undefined && !(data && Buffer.byteLength(data) <= 64)) {
    throw new BadRequest('BUTTON_DATA_INVALID');
  }
}

/** What the user would see. Throws where Telegram would refuse the message. */
export function acceptMessage(
  { text: raw, parse_mode, reply_markup }: { text?; parse_mode?; reply_markup? },
  maxLength = 4096,
) {
  if (!raw) throw new BadRequest('message text is empty');
  if (!raw.isWellFormed()) throw new BadRequest('text must be encoded in UTF-8');
  if (Buffer.byteLength(raw) > 32_768) throw new BadRequest('text is too long');
  const { text, entities } =
    parse_mode === 'HTML' ? parseHtml(raw) : { text: clean(raw), entities: [] };
  if (!text.trim()) throw new BadRequest('text must be non-empty');
  if ([...text].length > maxLength) throw new BadRequest('message is too long');
  if (entities.reduce((sum, { href }) => sum + (href?.length ?? 0), 0) > 9500) {
    throw new BadRequest('ENTITIES_TOO_LONG');
  }
  const buttons: { text: string; url?: string; callback_data?: string }[] =
    reply_markup?.inline_keyboard?.flat() ?? [];
  if (buttons.length > 100) throw new BadRequest('reply markup is too long');
  for (const button of buttons)
    checkButton({ url: undefined, callback_data: undefined, ...button });
  const kept: Placed[] = entities.slice(0, 100);
  return {
    text,
    entities: kept.map((one): Entity => ({ tag: one.tag, text: one.text, href: one.href })),
    detected: detect(text, kept),
    buttons,
  };
}
