/** Turns a post into the form that another service takes, within that service's limits. */

import { z } from 'zod';
import { clip } from '../../common/domain/text.js';
import { SECOND } from '../../common/domain/time/duration.js';
import type { Outlet } from '../../common/models/chat.js';

const payloadSchema = z.object({
  type: z.string(),
  text: z.string().optional(),
  watch: z.object({ name: z.string(), url: z.string() }).optional(),
  items: z.object({ added: z.array(z.object({ link: z.string().nullable() })) }).optional(),
});

interface Notice {
  title: string;
  text: string;
  /** The one new item, or else the page. */
  url: string | undefined;
  isFailure: boolean;
}

interface Request {
  headers: Record<string, string>;
  body: string;
}

const WORD_JOINER = '\u2060';

/** Each of these services, or one behind Apprise, would make a mention of `@everyone` or `<!channel>`. */
const defused = (text: string): string =>
  text
    .toWellFormed()
    .replace(/(?<![\w/])@(?=\S)|@(?=everyone|here|channel)|<(?=[!#@])/g, `$&${WORD_JOINER}`);

const json = (body: object): Request => ({
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(body),
});

/** The text and then its address, in at most this many characters. A very long address is left out. */
function withAddress(text: string, url: string | undefined, max: number): string {
  const last = url && url.length < max / 2 ? `\n${url}` : '';
  return clip(text, max - last.length) + last;
}

function withinBytes(text: string, max: number): string {
  const { read } = new TextEncoder().encodeInto(text, new Uint8Array(max - 3));
  return read < text.length ? `${text.slice(0, read)}…` : text;
}

interface Format {
  /** The addresses that are likely to be this service's. */
  address: RegExp;
  /** The least time between two posts. */
  gapMs: number;
  request: (notice: Notice) => Request;
}

export const OUTLETS: Record<Outlet, Format> = {
  slack: {
    address: /^https:\/\/hooks\.slack(-gov)?\.com\/|\/api\/webhooks\/.*\/slack$/,
    gapMs: SECOND,
    request({ text, url }) {
      const escaped = (raw: string): string =>
        raw.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
      // The cut must not leave half an escape.
      const shown = withAddress(escaped(text), url && escaped(url), 4000).replace(/&\w*…/, '…');
      return json({ text: shown, mrkdwn: false, unfurl_links: false, unfurl_media: false });
    },
  },
  discord: {
    address: /^https:\/\/([\w-]+\.)?discord(app)?\.com\/api\/(v\d+\/)?webhooks\//,
    gapMs: 2 * SECOND,
    request({ text, url }) {
      const escaped = text.replace(/https?:\/\/[\w./?=&%#@:-]+|[\\*_~`|[\]<]|^[#>+-]/gm, (found) =>
        found.length > 1 ? found : `\\${found}`,
      );
      const NO_EMBEDS = 4;
      return json({
        content: withAddress(escaped, url && `<${url}>`, 2000),
        allowed_mentions: { parse: [] },
        flags: NO_EMBEDS,
      });
    },
  },
  ntfy: {
    address: /^https?:\/\/([\w-]+\.)*ntfy[.:]/,
    gapMs: SECOND,
    request: ({ title, text, url, isFailure }) => ({
      headers: {
        'content-type': 'text/plain; charset=utf-8',
        // RFC 2047, so that no character of a page's title is part of the header.
        title: `=?UTF-8?B?${Buffer.from(clip(title, 200)).toString('base64')}?=`,
        tags: isFailure ? 'warning' : 'bell',
        ...(url && { click: url }),
      },
      // A longer message would become an attachment.
      body: withinBytes(text, 4095),
    }),
  },
  apprise: {
    address: /^https?:\/\/[^/]+(\/[\w-]+)*\/notify\/[\w-]+\/?(\?|$)/,
    gapMs: 0,
    request: ({ title, text, url, isFailure }) =>
      json({
        title: clip(title, 250),
        body: withAddress(text, url, 32_768),
        type: isFailure ? 'warning' : 'info',
        format: 'text',
      }),
  },
};

/** `body` is our own JSON for the post. A test has no text of its own. */
export function outletRequest(outlet: Outlet, body: string, testText: string): Request {
  const { type, text = testText, watch, items } = payloadSchema.parse(JSON.parse(body));
  const [only, second] = items?.added ?? [];
  return OUTLETS[outlet].request({
    title: defused(watch?.name ?? 'Pagebell'),
    text: defused(
      [text, ...(second ? (items?.added ?? []).flatMap(({ link }) => link ?? []) : [])].join('\n'),
    ),
    url: URL.parse((!second && only?.link) || (watch?.url ?? ''))?.href,
    isFailure: type === 'failing',
  });
}
