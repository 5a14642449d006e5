/** Takes the pictures that /visual compares. An area that differs between them moves by itself, and is masked. */

import { setTimeout as sleep } from 'node:timers/promises';
import type { Locator, Page } from 'playwright-core';
import type { Selection } from '../../common/domain/reading/request.js';
import { withTimeout } from '../../common/infra/runtime/deadline.js';
import { boxesOf, clipAround, JPEG, locate, masksFor, MAX_SIDE } from './capture.js';
import type { Tab } from './tab.js';
import { hiddenInPanes, waitForContent } from './wait-for-content.js';

/** The page's clock is put forward by these before the first picture, so that what is drawn late is there. */
const LOADING_MS = [5000, 5000];
/** And by these between pictures. They are uneven, so that no carousel is back where it was each time. */
const JUMPS_MS = [3100, 7300];
/** A page that has taken longer than this is not loaded again, and a second load is given up after it. */
const RELOAD_MS = 10_000;
const MAX_MATCHES = 1000;

export interface Captures {
  /** Distinct JPEGs in base64. */
  pictures: string[];
  /** The watched part is larger than the pictures. */
  isCut: boolean;
}

export interface VisualJob {
  selections: Selection[];
  /** Set if the page may be loaded a second time, after this long. That shows what is picked at random. */
  reloadAfterMs: number | undefined;
  /** Called with the pictures of each selection. */
  onPictures: (captures: Captures[]) => void;
}

async function captureOne(
  page: Page,
  { selector, exclude = [] }: Selection,
  secrets: string[],
): Promise<{ jpeg: string; isCut: boolean } | undefined> {
  const boxes = await boxesOf(page, selector, MAX_MATCHES);
  if (!boxes) return undefined;
  const excluded = exclude.flatMap((one): Locator | [] => locate(page, one) ?? []);
  const clip = await clipAround(page, boxes, true);
  const mask = [...(await masksFor(page, secrets)), ...excluded];
  const jpeg = await page.screenshot({
    ...JPEG,
    mask,
    fullPage: true,
    clip,
    animations: 'disabled',
    caret: 'hide',
  });
  return { jpeg: jpeg.toString('base64'), isCut: Math.max(clip.width, clip.height) >= MAX_SIDE };
}

/** Makes the window tall enough for a box that scrolls inside it. False if some of it is still hidden. */
async function unfoldPanes(tab: Tab): Promise<boolean> {
  const [hidden, size] = [await hiddenInPanes(tab), tab.page.viewportSize()];
  if (hidden === 0 || !size) return true;
  await tab.page.setViewportSize({ ...size, height: Math.min(size.height + hidden, MAX_SIDE) });
  return (await hiddenInPanes(tab)) === 0;
}

/** The tab's context must have Playwright's clock installed. */
export async function captureVisual(tab: Tab, job: VisualJob, secrets: string[]): Promise<void> {
  const { page } = tab;
  const { selections, reloadAfterMs } = job;
  const [address, isUnfolded] = [page.url(), await unfoldPanes(tab)];
  const all = selections.map(({ selector }): Captures => ({
    pictures: [],
    isCut: !isUnfolded && selector === null,
  }));

  async function captureAll(): Promise<void> {
    for (const [at, selection] of selections.entries()) {
      const [shot, own] = [await captureOne(page, selection, secrets), all[at]];
      if (shot && own)
        all[at] = {
          pictures: [...new Set([...own.pictures, shot.jpeg])],
          isCut: own.isCut || shot.isCut,
        };
    }
  }
  async function finishLoading(): Promise<void> {
    for (const ms of LOADING_MS) await page.clock.fastForward(ms).catch(() => undefined);
    await tab.waitForIdle(100, 2000);
  }
  async function reload(afterMs: number): Promise<void> {
    await sleep(Math.max(tab.navigatedAt + afterMs - performance.now(), 0));
    if (await tab.goto(address)) return;
    await waitForContent(
      tab,
      selections.map(({ selector }) => selector),
      false,
    );
    await finishLoading();
    await captureAll();
  }

  await finishLoading();
  await captureAll();
  for (const ms of JUMPS_MS) {
    await page.clock.runFor(ms).catch(() => undefined);
    if (page.url() === address) await captureAll();
  }
  if (reloadAfterMs !== undefined && performance.now() - tab.navigatedAt < RELOAD_MS)
    await withTimeout(RELOAD_MS, reload(reloadAfterMs)).catch(() => undefined);
  job.onPictures([...all]);
}
