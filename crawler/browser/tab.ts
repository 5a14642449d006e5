/** One page in the browser, and what it has requested and been answered. */

import { setTimeout as sleep } from 'node:timers/promises';
import type { Frame, Page, Request, Response } from 'playwright-core';
import type { Failed } from '../../common/domain/reading/failure.js';
import { isSuccess } from '../fetch/exchange.js';
import { statusFailure } from '../fetch/fetch-page.js';
import { botCheckByHeaders } from '../interstitial/bot-check.js';
import type { Banners } from './consent.js';
import { isProxyStatus } from './guard-proxy.js';

/** The browser did not get a web page. The caller uses a plain fetch to find out why. */
export const NOT_RENDERED = { type: 'not-rendered' } as const;
export type RenderFailure = Failed | typeof NOT_RENDERED;

export async function responseFailure(
  response: Response | undefined,
): Promise<RenderFailure | undefined> {
  if (!response || isProxyStatus(response.status())) return NOT_RENDERED;
  const [status, headers] = [response.status(), response.headers()];
  if (!isSuccess(status) || botCheckByHeaders(headers)) {
    return statusFailure(status, headers, await response.text().catch(() => ''));
  }
  return /html|^$/.test(headers['content-type'] ?? '') ? undefined : NOT_RENDERED;
}

const DATA_REQUESTS = ['document', 'script', 'xhr', 'fetch'];
const POLL_MS = 50;

export class Tab {
  /** The last navigation of each frame. A script can navigate, so the last one counts. */
  readonly navigations = new Map<Frame, Request>();
  readonly responses = new WeakMap<Request, Response>();
  /** When the main frame last requested a page, and when the site last failed to answer a request. */
  navigatedAt = 0;
  erredAt = 0;
  /** When the page last made a request that could have carried a form. */
  sentAt = 0;
  /** The page is compared as a picture, so a drawing with no text counts as content. */
  isVisual = false;
  private readonly shown = new Map<Frame, Request>();
  private readonly open = new Set<Request>();
  private endedAt = 0;

  /** Make it before navigating, so that it sees every request. */
  constructor(
    readonly page: Page,
    readonly banners: Banners,
    onRequest?: (url: string) => void,
  ) {
    page.on('request', (request) => {
      if (DATA_REQUESTS.includes(request.resourceType())) this.open.add(request);
      const isData =
        request.isNavigationRequest() || ['xhr', 'fetch'].includes(request.resourceType());
      if (isData && (request.method() !== 'GET' || this.isOwn(request)))
        this.sentAt = performance.now();
      if (!request.isNavigationRequest()) return;
      this.navigations.set(request.frame(), request);
      if (request.frame() !== page.mainFrame() || !/^https?:/.test(request.url())) return;
      this.navigatedAt = performance.now();
      onRequest?.(request.url());
    });
    page.on('response', (response) => {
      this.responses.set(response.request(), response);
      const isError = response.status() >= 500 || response.status() === 429;
      if (isError && this.isOwn(response.request())) this.erredAt = performance.now();
    });
    const ended = (request: Request): unknown =>
      this.open.delete(request) && (this.endedAt = performance.now());
    page.on('requestfinished', ended).on('requestfailed', (request) => {
      const isCancelled = request.failure()?.errorText === 'net::ERR_ABORTED';
      if (ended(request) && !isCancelled && this.isOwn(request)) this.erredAt = performance.now();
      // A download or a 204 leaves the frame on the page that it had.
      const before = this.shown.get(request.frame());
      if (isCancelled && before && this.navigations.get(request.frame()) === request)
        this.navigations.set(request.frame(), before);
    });
    page.on('framenavigated', (frame) => {
      const request = this.navigations.get(frame);
      if (request && this.responses.has(request)) this.shown.set(frame, request);
    });
  }

  /** The response that the main frame shows. */
  get response(): Response | undefined {
    const request = this.navigations.get(this.page.mainFrame());
    return request && this.responses.get(request);
  }

  /** When the page last waited for data, or for its cookie banner to be answered. */
  get busyAt(): number {
    const now = performance.now();
    return this.open.size > 0 || now < this.banners.busyUntil ? now : this.endedAt;
  }

  /** Waits until nothing has been loading for `quietMs`. False if that takes more than `mostMs`. */
  async waitForIdle(quietMs: number, mostMs: number): Promise<boolean> {
    const startedAt = performance.now();
    while (performance.now() - Math.max(this.busyAt, startedAt) < quietMs) {
      if (this.page.isClosed() || performance.now() - startedAt > mostMs) return false;
      await sleep(POLL_MS);
    }
    return true;
  }

  /** Waits for a navigation that is under way. False if it fails, or takes more than `mostMs`. */
  async waitForNavigation(mostMs: number): Promise<boolean> {
    const isOpen = (): boolean => {
      const request = this.navigations.get(this.page.mainFrame());
      return request !== undefined && this.open.has(request);
    };
    for (const until = performance.now() + mostMs; isOpen(); await sleep(POLL_MS))
      if (this.page.isClosed() || performance.now() > until) return false;
    return this.response !== undefined && !isProxyStatus(this.response.status());
  }

  /** Resolves to why the address gave no page, if it did not. */
  async goto(url: string): Promise<RenderFailure | undefined> {
    const isLoaded = await this.page.goto(url, { waitUntil: 'domcontentloaded' }).then(
      () => true,
      () => false,
    );
    return isLoaded ? responseFailure(this.response) : NOT_RENDERED;
  }

  private isOwn(request: Request): boolean {
    return (
      (request.isNavigationRequest() && request.frame() === this.page.mainFrame()) ||
      URL.parse(request.url())?.host === URL.parse(this.page.url())?.host
    );
  }
}
