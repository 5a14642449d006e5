/** A picture of a page with the places of some of its parts, for picking one. */

import { imageSize } from 'image-size';
import type { Page } from 'playwright-core';
import { z } from 'zod';
import { boxSchema, type Box, type PictureResult } from '../../common/domain/reading/reading.js';
import type { Marks } from '../../common/domain/reading/request.js';
import { clipAround, JPEG, masksFor } from './capture.js';

/** The web app is used on a phone, so it shows the page as a large phone would. */
export const PICKER_VIEWPORT = { width: 600, height: 900 };
const PICKER_HEIGHT = 8000;

/** Runs in the page. One call serves all the selectors, of which there may be hundreds. */
const measureScript = (
  selectors: string[],
): string => `${JSON.stringify(selectors)}.map((selector) => {
  let all = [];
  try {
    if (!/^[/(]/.test(selector)) all = [...document.querySelectorAll(selector)];
    else for (let one, found = document.evaluate(selector, document); (one = found.iterateNext()); ) all.push(one);
  } catch {}
  const boxes = all.flatMap((one) => one.getBoundingClientRect?.() ?? []).filter((box) => box.width * box.height > 0);
  if (boxes.length === 0) return null;
  const [left, top] = ['left', 'top'].map((side) => Math.min(...boxes.map((box) => box[side])));
  const [right, bottom] = ['right', 'bottom'].map((side) => Math.max(...boxes.map((box) => box[side])));
  return { x: left + scrollX, y: top + scrollY, width: right - left, height: bottom - top };
})`;

const drawScript = (boxes: (Box | null)[], firstNumber: number): string => `{
  const [boxes, colours] = [${JSON.stringify(boxes)}, ['#d1242f', '#0969da', '#1a7f37', '#8250df']];
  boxes.forEach((box, at) => {
    if (!box) return;
    const [frame, label] = [document.createElement('div'), document.createElement('div')];
    const colour = colours[at % colours.length];
    // Parts that share their top right corner get their numbers side by side.
    const before = boxes.slice(0, at).filter((one) => one && Math.abs(one.x + one.width - box.x - box.width) < 60 && Math.abs(one.y - box.y) < 44).length;
    frame.style.cssText = 'all: initial; position: absolute; z-index: 2147483647; box-sizing: border-box; border: 4px solid ' + colour +
      '; left: ' + box.x + 'px; top: ' + box.y + 'px; width: ' + box.width + 'px; height: ' + box.height + 'px';
    label.style.cssText = 'all: initial; position: absolute; top: 0; right: ' + before * 60 + 'px; min-width: 56px; text-align: center; font: bold 36px/44px sans-serif; color: #fff; background: ' + colour;
    label.textContent = ${firstNumber} + at;
    document.documentElement.appendChild(frame).append(label);
  });
}`;

export async function captureMarks(
  page: Page,
  { selectors, firstNumber }: Marks,
  secrets: string[],
): Promise<PictureResult> {
  const boxes = z
    .array(boxSchema.nullable())
    .length(selectors.length)
    .parse(await page.evaluate(measureScript(selectors)));
  const shown = boxes.filter((box) => box !== null);
  if (firstNumber !== undefined) await page.evaluate(drawScript(boxes, firstNumber));
  const bottom = Math.ceil(Math.max(1, ...shown.map(({ y, height }) => y + height)));
  const clip =
    firstNumber === undefined
      ? { ...(await clipAround(page, [])), height: Math.min(bottom + 12, PICKER_HEIGHT) }
      : await clipAround(page, shown);
  const jpeg = await page.screenshot({
    ...JPEG,
    mask: await masksFor(page, secrets),
    fullPage: true,
    clip,
  });
  const { width, height } = imageSize(jpeg);
  return { type: 'picture', jpeg: jpeg.toString('base64'), places: { width, height, boxes } };
}
