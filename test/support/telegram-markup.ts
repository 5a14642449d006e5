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

function parseHtml(html: string) {
  const fail = (why: string) => new BadRequest(`can't parse entities: ${why}`);
  const open: { tag: string; from: number; href?: string }[] = [];
  const entities: Entity[] = [];
  let text = '';
  for (const [piece] of html.matchAll(/<[^>]*>?|[^<]+/g)) {
    if (!piece.startsWith('<')) {
      text += unescape(piece);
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
    entities.push({ tag, text: text.slice(start.from), href: start.href && unescape(start.href) });
  }
  if (open[0]) throw fail(`Can't find end tag corresponding to start tag "${open[0].tag}"`);
  return { text, entities };
}

function checkButton({ text, url, callback_data: data }) {
  if (!text || !text.isWellFormed()) throw new BadRequest('inline keyboard button text is invalid');
  if (url !== undefined && !/^https?:\/\/[^/]+\.[^/]/.test(url)) {
    throw new BadRequest('inline keyboard button URL is invalid: Wrong HTTP URL');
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
    parse_mode === 'HTML' ? parseHtml(raw) : { text: raw as string, entities: [] as Entity[] };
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
  return { text, entities: entities.slice(0, 100), buttons };
}
