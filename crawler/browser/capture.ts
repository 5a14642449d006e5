import type { Frame, Page } from 'playwright-core';
import { z } from 'zod';
import { LIMITS } from '../../common/domain/limits.js';
import { failed } from '../../common/domain/reading/failure.js';
import type { PictureResult } from '../../common/domain/reading/reading.js';
import type { Fetched } from '../read/page.js';
import { locate } from './wait-for-content.js';

/**
 * Runs in the page. Adds `hidden` to elements that CSS hides, because the HTML reader does not load
 * style sheets.
 */
const SERIALISE = `(() => {
  const unseen = [...document.querySelectorAll('body *:not(option, optgroup)')]
    .filter((element) => getComputedStyle(element).display === 'none');
  for (const element of unseen) element.setAttribute('hidden', '');
  const doctype = document.compatMode === 'CSS1Compat' ? '<!doctype html>' : '';
  const html = doctype + document.documentElement.outerHTML;
  return html.length > ${LIMITS.bodyBytes} ? null : html;
})()`;

const MEASURE = `[scrollX, scrollY, document.documentElement.scrollWidth, document.documentElement.scrollHeight]`;
const measureSchema = z.tuple([z.number(), z.number(), z.number(), z.number()]);

/** Telegram limits a photo's width plus height to 10,000 pixels, and its aspect ratio to 20:1. */
const MAX_SIDE = 4000;
const MIN_SIDE = 240;
const MARGIN = 12;
const MAX_MATCHES = 30;

export async function captureMarkup(page: Page | Frame, askedUrl: string): Promise<Fetched> {
  const html = z
    .string()
    .nullable()
    .parse(await page.evaluate(SERIALISE));
  if (html === null) return failed('too-large');
  const facts = { url: page.url(), askedUrl, contentType: 'text/html; charset=utf-8' };
  return { type: 'page', page: { ...facts, body: Buffer.from(html), isRendered: true } };
}

/**
 * The range to capture on one axis: `from` to `to` plus a margin, within the page and size limits.
 */
function clipRange(from: number, to: number, pageSize: number): [start: number, length: number] {
  const length = Math.min(Math.max(to - from + 2 * MARGIN, MIN_SIDE), MAX_SIDE, pageSize);
  const start = Math.min(from - MARGIN, (from + to - length) / 2);
  return [Math.max(Math.min(start, pageSize - length), 0), length];
}

/**
 * A screenshot of everything the selector matches. With no selector, it starts at the top of the
 * page.
 */
export async function capturePicture(page: Page, selector: string | null): Promise<PictureResult> {
  const matches = (
    await locate(page, selector)
      ?.all()
      .catch(() => undefined)
  )?.slice(0, MAX_MATCHES);
  if (matches?.length === 0) return failed('no-match', { detail: selector ?? '' });
  const found = await Promise.all(matches?.map((match) => match.boundingBox()) ?? []);
  const [left, top, pageWidth, pageHeight] = measureSchema.parse(await page.evaluate(MEASURE));

  const boxes = found
    .filter((box) => box !== null)
    .map((box) => ({ ...box, x: box.x + left, y: box.y + top }));
  if (boxes.length === 0) boxes.push({ x: 0, y: 0, width: pageWidth, height: pageHeight });
  const [x, width] = clipRange(
    Math.min(...boxes.map((box) => box.x)),
    Math.max(...boxes.map((box) => box.x + box.width)),
    pageWidth,
  );
  const [y, height] = clipRange(
    Math.min(...boxes.map((box) => box.y)),
    Math.max(...boxes.map((box) => box.y + box.height)),
    pageHeight,
  );
  const clip = { x, y, width, height };
  const jpeg = await page.screenshot({ type: 'jpeg', quality: 80, fullPage: true, clip });
  return { type: 'picture', jpeg: jpeg.toString('base64') };
}
