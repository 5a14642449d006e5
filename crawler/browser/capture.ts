import type { Frame, Locator, Page } from 'playwright-core';
import { z } from 'zod';
import { LIMITS } from '../../common/domain/limits.js';
import { failed } from '../../common/domain/reading/failure.js';
import type { Box, PictureResult } from '../../common/domain/reading/reading.js';
import { splitSelector } from '../../common/domain/reading/selector.js';
import { withTimeout } from '../../common/infra/runtime/deadline.js';
import type { Fetched } from '../read/page.js';
import { responseFailure, type Tab } from './tab.js';

/** An expression for the property under which an element keeps its closed shadow root. */
export const CLOSED_ROOT = "Symbol.for('shadow root')";

/** Runs in each frame before its scripts do. */
export const KEEP_CLOSED_ROOTS = `{
  const { attachShadow } = Element.prototype;
  Element.prototype.attachShadow = function (options) {
    return (this[${CLOSED_ROOT}] = attachShadow.call(this, options));
  };
}`;

/**
 * Runs in the page. It copies the document as it is shown: with shadow trees in the place of their
 * hosts' children, with frames that scripts have written, and with `hidden` on what CSS hides,
 * because the HTML reader does not load style sheets.
 */
const SERIALISE = `(() => {
  const inert = document.implementation.createHTMLDocument();
  let showsMore = false;
  const rootOf = (one) => one.shadowRoot ?? one[${CLOSED_ROOT}];
  // A shadow tree that only lays out its host's children is skipped, so that selectors for them still match.
  const hasContent = (node) => node.nodeType === 3 ? node.data.trim() !== ''
    : !/^(style|script|slot)$/.test(node.localName) &&
      (/^(img|iframe)$/.test(node.localName) || [...node.childNodes, rootOf(node)].some((one) => one && hasContent(one)));
  function copyInto(parent, node, isInBody, isInShadow) {
    if (node.nodeType === 3) return parent.append(node.data);
    if (node.nodeType !== 1 || (isInShadow && node.localName === 'style')) return;
    if (isInShadow && node.localName === 'slot') {
      for (const one of node.assignedNodes({ flatten: true })) copyInto(parent, one, isInBody, true);
      return;
    }
    const copy = parent.appendChild(inert.importNode(node, node.localName === 'template'));
    const { display } = isInBody && !/^opt(ion|group)$/.test(node.localName) ? node.ownerDocument.defaultView.getComputedStyle(node) : {};
    if (display === 'none') copy.setAttribute('hidden', '');
    const written = node.localName === 'iframe' && node.contentDocument?.body;
    if (written && !/^(?!about:|javascript:)\\S/.test(node.getAttribute('src') ?? '') && written.innerText.trim()) {
      copy.setAttribute('srcdoc', htmlOf(node.contentDocument));
      showsMore = true;
    }
    const root = rootOf(node) && hasContent(rootOf(node)) ? rootOf(node) : undefined;
    if (root && /^(block|flex|grid)$/.test(display)) copy.setAttribute('style', 'display: block');
    showsMore ||= root !== undefined;
    for (const one of (root ?? node).childNodes)
      copyInto(copy, one, isInBody || node.localName === 'body', isInShadow || root !== undefined);
  }
  function htmlOf({ compatMode, documentElement }) {
    const box = inert.createElement('div');
    copyInto(box, documentElement, false, false);
    return (compatMode === 'CSS1Compat' ? '<!doctype html>' : '') + box.innerHTML;
  }
  const html = htmlOf(document);
  return html.length > ${LIMITS.bodyBytes} ? null : { html, showsMore };
})()`;
const serialisedSchema = z.object({ html: z.string(), showsMore: z.boolean() }).nullable();

const MEASURE = `[scrollX, scrollY, document.documentElement.scrollWidth, document.documentElement.scrollHeight]`;
const measureSchema = z.tuple([z.number(), z.number(), z.number(), z.number()]);

/** Telegram limits a photo's width plus height to 10,000 pixels, and its aspect ratio to 20:1. */
export const MAX_SIDE = 4000;
const MIN_SIDE = 240;
const MARGIN = 12;
const MAX_MATCHES = 30;
export const JPEG = { type: 'jpeg', quality: 80, maskColor: '#888' } as const;
/** The attribute that marks a field which a step has filled. */
export const FILLED = 'data-pagebell-filled';

const MAX_FRAMES = 24;
/** How much longer than its page a frame may take to arrive in full. */
const FRAME_MS = 1000;

/** The Playwright locator for a selector. Undefined for the whole page and for JSONPath. */
export function locate(page: Page | Frame, selector: string | null): Locator | undefined {
  if (selector === null) return undefined;
  const { language, query } = splitSelector(selector);
  if (language === 'jsonpath') return undefined;
  const elements =
    language === 'xpath'
      ? query.replace(/\/(@[\w:-]+|text\(\))$/, '').replace('-sibling::node()', '-sibling::*')
      : query;
  return page.locator(`${language}=${elements}`);
}

async function captureMarkup(page: Page | Frame, askedUrl: string): Promise<Fetched> {
  const serialised = serialisedSchema.parse(await page.evaluate(SERIALISE));
  if (serialised === null) return failed('too-large');
  const { html, showsMore } = serialised;
  const facts = { url: page.url(), askedUrl, contentType: 'text/html; charset=utf-8' };
  return { type: 'page', page: { ...facts, body: Buffer.from(html), isRendered: true, showsMore } };
}

/** The page's frames as the browser shows them, by the address that each was given. */
async function captureFrames({ page, navigations, responses }: Tab): Promise<Map<string, Fetched>> {
  const { origin } = new URL(page.url());
  const all = [...navigations]
    .filter(([frame]) => frame !== page.mainFrame() && !frame.isDetached())
    .map(([frame, last]) => {
      let first = last;
      for (let before; (before = first.redirectedFrom());) first = before;
      const address = first.url();
      return {
        frame,
        address,
        response: responses.get(last),
        isOwn: URL.parse(address)?.origin === origin,
      };
    });
  const frames = new Map<string, Fetched>();
  let bytes = 0;
  for (const { frame, address, response, isOwn } of all.sort(
    (a, b) => Number(b.isOwn) - Number(a.isOwn),
  )) {
    if (frames.size >= MAX_FRAMES || bytes > LIMITS.bodyBytes) break;
    if (!isOwn && !(await isLargeEnough(frame))) continue;
    const captured =
      (await responseFailure(response)) ??
      (await withTimeout(
        3 * FRAME_MS,
        frame
          .waitForLoadState('domcontentloaded', { timeout: FRAME_MS })
          .then(() =>
            /^https?:/.test(frame.url()) ? captureMarkup(frame, address) : failed('browser-failed'),
          ),
      ).catch(() => failed('browser-failed')));
    if (captured.type === 'page') bytes += captured.page.body.length;
    // A frame of the page's own origin is then fetched plainly, which names the cause.
    if (captured.type !== 'not-rendered') frames.set(address, captured);
    else if (!isOwn) frames.set(address, failed('browser-failed'));
  }
  return frames;
}

async function isLargeEnough(frame: Frame): Promise<boolean> {
  const box = await frame
    .frameElement()
    .then((one) => one.boundingBox())
    .catch(() => null);
  return box !== null && box.width >= MIN_SIDE;
}

export async function capturePage(
  tab: Tab,
  askedUrl: string,
  hasChanged: boolean,
): Promise<Fetched> {
  const captured = await captureMarkup(tab.page, askedUrl);
  if (captured.type === 'failure') return captured;
  const { page } = captured;
  const fetched = await captureFrames(tab);
  const hasForeignFrame = [...fetched.keys()].some(
    (one) => URL.parse(one)?.origin !== new URL(page.url).origin,
  );
  const showsMore = hasChanged || hasForeignFrame || page.showsMore;
  return { ...captured, page: { ...page, showsMore, frames: { limit: MAX_FRAMES, fetched } } };
}

/** Covers what was typed, and any secret that the page repeats. */
export async function masksFor(page: Page, secrets: string[]): Promise<Locator[]> {
  const masks: Locator[] = [];
  for (const frame of page.frames()) {
    masks.push(frame.locator(`[${FILLED}]`), ...secrets.map((secret) => frame.getByText(secret)));
    if (secrets.length === 0) continue;
    // The values come here to be compared, since no secret may go into a page's scripts.
    const fields = frame.locator('input, textarea');
    const reading = fields.evaluateAll((all: { value: unknown }[]) =>
      all.map(({ value }) => String(value)),
    );
    const values = await withTimeout(FRAME_MS, reading).catch(() => undefined);
    if (!values) masks.push(fields);
    for (const [at, value] of (values ?? []).entries())
      if (secrets.some((secret) => value.includes(secret))) masks.push(fields.nth(at));
  }
  return masks;
}

/** What the window shows, as a JPEG in base64. */
export async function captureWindow(page: Page, secrets: string[]): Promise<string | undefined> {
  const options = { ...JPEG, mask: await masksFor(page, secrets), timeout: 5000 };
  return (await page.screenshot(options).catch(() => undefined))?.toString('base64');
}

/**
 * The range to capture on one axis: `from` to `to` plus a margin, within the page and size limits.
 */
function clipRange(from: number, to: number, pageSize: number): [start: number, length: number] {
  const length = Math.min(Math.max(to - from + 2 * MARGIN, MIN_SIDE), MAX_SIDE, pageSize);
  const start = Math.min(from - MARGIN, (from + to - length) / 2);
  return [Math.max(Math.min(start, pageSize - length), 0), length];
}

/** The box around these, with a margin, within the page and the size limits. */
export async function clipAround(page: Page, boxes: Box[], isExact = false): Promise<Box> {
  const [, , pageWidth, pageHeight] = measureSchema.parse(await page.evaluate(MEASURE));
  const all = boxes.length > 0 ? boxes : [{ x: 0, y: 0, width: pageWidth, height: pageHeight }];
  const range = isExact ? exactRange : clipRange;
  const [x, width] = range(
    Math.min(...all.map((box) => box.x)),
    Math.max(...all.map((box) => box.x + box.width)),
    pageWidth,
  );
  const [y, height] = range(
    Math.min(...all.map((box) => box.y)),
    Math.max(...all.map((box) => box.y + box.height)),
    pageHeight,
  );
  return { x, y, width, height };
}

function exactRange(from: number, to: number, pageSize: number): [start: number, length: number] {
  const start = Math.min(Math.max(Math.round(from), 0), pageSize - 1);
  return [start, Math.max(Math.min(Math.round(to - from), MAX_SIDE, pageSize - start), 1)];
}

/** Where the selector's matches are on the page. Undefined if it has none. */
export async function boxesOf(
  page: Page,
  selector: string | null,
  most = MAX_MATCHES,
): Promise<Box[] | undefined> {
  const matches = (
    await locate(page, selector)
      ?.all()
      .catch(() => undefined)
  )?.slice(0, most);
  if (matches?.length === 0) return undefined;
  const found = await Promise.all(matches?.map((match) => match.boundingBox()) ?? []);
  const [left, top] = measureSchema.parse(await page.evaluate(MEASURE));
  return found
    .filter((box) => box !== null)
    .map((box) => ({ ...box, x: box.x + left, y: box.y + top }));
}

/** A screenshot of everything the selector matches. With no selector, it starts at the top of the page. */
export async function capturePicture(
  page: Page,
  selector: string | null,
  secrets: string[],
): Promise<PictureResult> {
  const boxes = await boxesOf(page, selector);
  if (!boxes) return failed('no-match', { detail: selector ?? '' });
  const clip = await clipAround(page, boxes);
  const jpeg = await page.screenshot({
    ...JPEG,
    mask: await masksFor(page, secrets),
    fullPage: true,
    clip,
  });
  return { type: 'picture', jpeg: jpeg.toString('base64') };
}
