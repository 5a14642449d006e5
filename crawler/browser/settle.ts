import { setTimeout as sleep } from 'node:timers/promises';
import type { Locator, Page, Request } from 'playwright-core';
import { splitSelector } from '../../common/domain/reading/selector.js';
import { isPlaceholder } from '../not-the-page/placeholder.js';

const POLL_MS = 150;
/** The text and the network must both be still for this long. */
const QUIET_MS = 1000;
/** A page with a clock or a live feed is never still, so it is taken as it is after this. */
const RESTLESS_MS = 6000;
/** How long to wait for something to show at all. */
const EMPTY_MS = 15_000;
const DATA_REQUESTS = ['document', 'script', 'xhr', 'fetch'];

/** The elements of a selector. Undefined if the browser has no use for it. */
export function locate(page: Page, selector: string | null): Locator | undefined {
  if (selector === null) return undefined;
  const { language, query } = splitSelector(selector);
  if (language === 'jsonpath') return undefined;
  const elements = language === 'xpath' ? query.replace(/\/(@[\w:-]+|text\(\))$/, '') : query;
  return page.locator(`${language}=${elements}`);
}

/** What a part shows, or undefined while it is not there or says "Loading…". */
async function sample(page: Page, selector: string | null): Promise<string | undefined> {
  const whole = (): Promise<string[]> => page.locator('body').allInnerTexts();
  const texts = await (locate(page, selector)?.allInnerTexts().catch(whole) ?? whole()).catch(
    () => [],
  );
  const text = texts.join('\n').trim();
  const isThere = selector === null ? text !== '' : texts.length > 0;
  return isThere && !isPlaceholder(text) ? text : undefined;
}

/** Call before loading. The function it returns waits for the selectors, and for the page to settle. */
export function watchActivity(page: Page): (selectors: (string | null)[]) => Promise<void> {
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
      // An empty part may be about to be filled, and "Loading…" inside a page about to be replaced.
      const isUnsure = texts.includes('') || lines.some(isPlaceholder);
      const isStill = !isUnsure && now - activeAt >= QUIET_MS;
      if (
        texts.includes(undefined)
          ? now - startedAt > EMPTY_MS
          : isStill || now - startedAt > RESTLESS_MS
      )
        return;
    }
  };
}
