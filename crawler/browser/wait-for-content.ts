import { setTimeout as sleep } from 'node:timers/promises';
import type { Locator, Page, Request } from 'playwright-core';
import { splitSelector } from '../../common/domain/reading/selector.js';
import { isPlaceholder } from '../interstitial/placeholder.js';

const POLL_MS = 150;
/** The page is ready once its text and its requests have been idle for this long. */
const IDLE_MS = 1000;
/** A page with a clock or a live feed is never idle, so it is captured anyway after this long. */
const MAX_BUSY_MS = 6000;
/** How long to wait for any content to appear. */
const EMPTY_MS = 15_000;
const DATA_REQUESTS = ['document', 'script', 'xhr', 'fetch'];

/** The Playwright locator for a selector. Undefined for the whole page and for JSONPath. */
export function locate(page: Page, selector: string | null): Locator | undefined {
  if (selector === null) return undefined;
  const { language, query } = splitSelector(selector);
  if (language === 'jsonpath') return undefined;
  const elements = language === 'xpath' ? query.replace(/\/(@[\w:-]+|text\(\))$/, '') : query;
  return page.locator(`${language}=${elements}`);
}

/** The selector's text, or undefined while it is missing or says "Loading…". */
async function sample(page: Page, selector: string | null): Promise<string | undefined> {
  const whole = (): Promise<string[]> => page.locator('body').allInnerTexts();
  const texts = await (locate(page, selector)?.allInnerTexts().catch(whole) ?? whole()).catch(
    () => [],
  );
  const text = texts.join('\n').trim();
  const isThere = selector === null ? text !== '' : texts.length > 0;
  return isThere && !isPlaceholder(text) ? text : undefined;
}

/**
 * Call this before navigating, so that it sees every request. The returned function waits until the
 * selectors have content and the page is idle.
 */
export function trackActivity(page: Page): (selectors: (string | null)[]) => Promise<void> {
  const open = new Set<Request>();
  let activeAt = 0;
  const ended = (request: Request): unknown =>
    open.delete(request) && (activeAt = performance.now());
  page.on(
    'request',
    (request) => DATA_REQUESTS.includes(request.resourceType()) && open.add(request),
  );
  page.on('requestfinished', ended).on('requestfailed', ended);

  return async (selectors) => {
    const startedAt = performance.now();
    let last = '';
    for (activeAt = startedAt; !page.isClosed(); await sleep(POLL_MS)) {
      const texts = await Promise.all(selectors.map((selector) => sample(page, selector)));
      const now = performance.now();
      if (JSON.stringify(texts) !== last || open.size > 0) activeAt = now;
      last = JSON.stringify(texts);

      const lines = texts.flatMap((text) => text?.split('\n') ?? []);
      // A script may be about to fill an empty element or replace a "Loading…" line.
      const isUnsure = texts.includes('') || lines.some(isPlaceholder);
      const isIdle = !isUnsure && now - activeAt >= IDLE_MS;
      if (
        texts.includes(undefined)
          ? now - startedAt > EMPTY_MS
          : isIdle || now - startedAt > MAX_BUSY_MS
      )
        return;
    }
  };
}
