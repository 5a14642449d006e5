import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { isPlaceholder } from '../interstitial/placeholder.js';
import { CLOSED_ROOT, locate } from './capture.js';
import { declineWall } from './consent.js';
import type { Tab } from './tab.js';

const POLL_MS = 150;
/** The page is ready once its text and its requests have been idle for this long. */
const IDLE_MS = 1000;
/** A page with a clock or a live feed is never idle, so it is captured anyway after this long. */
const MAX_BUSY_MS = 6000;
/** How long to wait for any content to appear. */
const EMPTY_MS = 15_000;
const MAX_SCREENS = 40;
/** How often a page that grows at its end is scrolled to its new end. */
const MAX_ROUNDS = 3;
const [LAZY_QUIET_MS, LAZY_MS] = [400, 3000];

/** Runs in the page. `innerText` leaves out shadow trees and frames. */
const HIDDEN_PARTS = `[...document.querySelectorAll('body *')]
  .map((one) => (one.localName === 'iframe' ? 'frame' : (one.shadowRoot ?? one[${CLOSED_ROOT}])?.textContent))
  .filter(Boolean)`;

/** The selector's text, or undefined while it is missing or says "Loading…". */
async function sample(
  { page, isVisual }: Tab,
  selector: string | null,
): Promise<string | undefined> {
  async function whole(): Promise<string[]> {
    const shown = await page.locator('body').allInnerTexts();
    return shown.join('').trim()
      ? shown
      : z.array(z.string()).parse(await page.evaluate(HIDDEN_PARTS));
  }
  const texts = await (locate(page, selector)?.allInnerTexts().catch(whole) ?? whole()).catch(
    () => [],
  );
  const text = texts.join('\n').trim();
  if (
    isVisual &&
    !text &&
    texts.length + Number(selector === null) > 0 &&
    (await page
      .locator('canvas, svg, img')
      .count()
      .catch(() => 0)) > 0
  )
    return 'a drawing';
  const isThere = selector === null ? text !== '' : texts.length > 0;
  return isThere && !isPlaceholder(text) ? text : undefined;
}

/** Waits until the page is idle, and with `isStrict`, until every selector has content. */
async function settle(tab: Tab, selectors: (string | null)[], isStrict: boolean): Promise<boolean> {
  const { page } = tab;
  const startedAt = performance.now();
  let [last, changedAt] = ['', startedAt];
  for (; !page.isClosed(); await sleep(POLL_MS)) {
    const texts = await Promise.all(selectors.map((selector) => sample(tab, selector)));
    const now = performance.now();
    if (JSON.stringify(texts) !== last) changedAt = now;
    last = JSON.stringify(texts);

    const lines = texts.flatMap((text) => text?.split('\n') ?? []);
    const isMissing = texts.includes(undefined);
    // A script may be about to fill an empty element or replace a "Loading…" line.
    const isComplete = !isMissing && !texts.includes('') && !lines.some(isPlaceholder);
    const isIdle = now - Math.max(changedAt, tab.busyAt) >= IDLE_MS;
    const limitMs = isMissing && isStrict ? EMPTY_MS : MAX_BUSY_MS;
    if (isIdle && (isComplete || !isStrict)) return isComplete;
    if (now - startedAt > limitMs) return !isMissing;
  }
  return false;
}

/** Runs in the page. Finds the large boxes that scroll by themselves. */
const PANES = `const room = (one) => one.scrollHeight - one.clientHeight;
  const panes = (least = innerHeight / 2) => [...document.querySelectorAll('body, body *')].filter((one) =>
    one.clientHeight > least && room(one) > 0 && /auto|scroll/.test(getComputedStyle(one).overflowY));`;

/** How many pixels the longest such box hides. */
export const hiddenInPanes = async ({ page }: Tab): Promise<number> =>
  z
    .number()
    .parse(
      await page.evaluate(`(() => { ${PANES} return Math.max(0, ...panes(300).map(room)) })()`),
    );

/**
 * Runs in the page. Scrolls down a screen at a time, as far as the page went when it began, and
 * resolves to the number of screens. With `most` at 0, it goes back to the top.
 */
const scrollScript = (most: number): string => `(async () => {
  ${PANES}
  const root = document.scrollingElement ?? document.documentElement;
  const pane = room(root) > 0 ? root : panes().sort((a, b) => room(b) - room(a))[0] ?? root;
  if (${most} === 0) return pane.scrollTo({ top: 0, behavior: 'instant' }), 0;
  const end = room(pane);
  let screens = 0;
  for (; screens < ${most} && pane.scrollTop < end - 1; screens++) {
    pane.scrollTo({ top: Math.min(pane.scrollTop + pane.clientHeight * 0.9, end), behavior: 'instant' });
    await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
  }
  return screens;
})()`;

/** Scrolls to the end of the page. Resolves to how many screens that took. */
export async function scrollDown(tab: Tab, most = MAX_SCREENS): Promise<number> {
  const screens = z
    .number()
    .catch(0)
    .parse(await tab.page.evaluate(scrollScript(most)).catch(() => 0));
  if (screens > 0) await tab.waitForIdle(LAZY_QUIET_MS, LAZY_MS);
  return screens;
}

/** The bounds are counts, and not times, so that an endless list is as long at every check. */
async function loadLazyContent(tab: Tab): Promise<void> {
  let left = MAX_SCREENS;
  for (let round = 0, screens = 1; round < MAX_ROUNDS && screens > 0 && left > 0; round++) {
    screens = await scrollDown(tab, left);
    left -= screens;
  }
  // A long list may draw only the rows that are in view.
  if (left < MAX_SCREENS) await scrollDown(tab, 0).then(() => sleep(POLL_MS));
}

/** Waits until the page has shown all that it will. True if answering or scrolling it changed its text. */
export async function waitForContent(
  tab: Tab,
  selectors: (string | null)[],
  declinesCookies: boolean,
): Promise<boolean> {
  const { page } = tab;
  let isComplete = await settle(tab, selectors, false);
  // A page that is still empty has nothing to scroll or to answer yet.
  if (!isComplete && (await sample(tab, null)) === undefined) await settle(tab, [null], true);
  const before = await sample(tab, null);
  if (declinesCookies && (await declineWall(page).catch(() => false)))
    isComplete = await settle(tab, selectors, false);
  await loadLazyContent(tab);
  const hasChanged = (await sample(tab, null)) !== before;
  if ((hasChanged || !isComplete) && before !== undefined) await settle(tab, selectors, true);
  return hasChanged || tab.banners.hasDeclined;
}
