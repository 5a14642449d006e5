import type { BrowserContext, Page, Response } from 'playwright-core';
import { failed, FailureError, type Failed } from '../../common/domain/reading/failure.js';
import type { PictureResult } from '../../common/domain/reading/reading.js';
import type { Credentials } from '../../common/domain/reading/request.js';
import type { Network } from '../../common/infra/net/network.js';
import type { Logger } from '../../common/infra/runtime/logger.js';
import { isSuccess } from '../fetch/exchange.js';
import { statusFailure, type Fetched } from '../fetch/fetch-page.js';
import { USER_AGENT } from '../fetch/headers.js';
import { botCheckByHeaders } from '../interstitial/bot-check.js';
import { BrowserPool } from './browser-pool.js';
import { captureMarkup, capturePicture } from './capture.js';
import { addCredentials } from './credentials.js';
import { isProxyStatus, openGuardProxy } from './guard-proxy.js';
import { trackActivity } from './wait-for-content.js';

export interface RenderRequest {
  url: string;
  credentials: Credentials | undefined;
  selectors: (string | null)[];
  signal: AbortSignal;
}

/** The browser did not get a web page. The caller uses a plain fetch to find out why. */
const NOT_RENDERED = { type: 'not-rendered' } as const;
type RenderFailure = Failed | typeof NOT_RENDERED;

const VIEWPORT = { width: 1280, height: 800 };

async function responseFailure(response: Response | undefined): Promise<RenderFailure | undefined> {
  if (!response || isProxyStatus(response.status())) return NOT_RENDERED;
  const [status, headers] = [response.status(), response.headers()];
  if (!isSuccess(status) || botCheckByHeaders(headers)) {
    return statusFailure(status, headers, await response.text().catch(() => ''));
  }
  return /html|^$/.test(headers['content-type'] ?? '') ? undefined : NOT_RENDERED;
}

/** Renders pages in Chromium. */
export class Renderer {
  private readonly pool: BrowserPool;

  constructor(
    path: string,
    private readonly network: Network,
    private readonly log: Logger,
  ) {
    this.pool = new BrowserPool(path, log);
  }

  markup(visit: RenderRequest): Promise<Fetched | RenderFailure> {
    return this.render(visit, (page) => captureMarkup(page, visit.url));
  }

  picture(visit: RenderRequest): Promise<PictureResult | RenderFailure> {
    return this.render(visit, (page) => capturePicture(page, visit.selectors[0] ?? null));
  }

  close(): Promise<void> {
    return this.pool.close();
  }

  private async render<T>(
    visit: RenderRequest,
    capture: (page: Page) => Promise<T>,
  ): Promise<T | RenderFailure> {
    const proxy = await openGuardProxy(this.network);
    const options = {
      // By default Chromium bypasses the proxy for loopback and link-local addresses.
      proxy: { server: proxy.url, bypass: '<-loopback>' },
      userAgent: USER_AGENT,
      locale: 'en-US',
      viewport: VIEWPORT,
      acceptDownloads: false,
      serviceWorkers: 'block',
    } as const;
    try {
      return await this.pool.use(options, visit.signal, (context) =>
        this.load(context, visit, capture),
      );
    } catch (err) {
      if (err instanceof FailureError) return err.result;
      if (visit.signal.aborted) return failed('timeout');
      this.log.warn({ reason: String(err).split('\n', 1).join() }, 'the browser failed');
      return failed('browser-failed');
    } finally {
      await proxy.close();
    }
  }

  private async load<T>(
    context: BrowserContext,
    { url, credentials, selectors, signal }: RenderRequest,
    capture: (page: Page) => Promise<T>,
  ): Promise<T | RenderFailure> {
    context.setDefaultTimeout(0);
    const page = await context.newPage();
    context.on('page', (popup) => void popup.close().catch(() => undefined));
    if (credentials) await addCredentials(page, { network: this.network, credentials, signal });

    // A script can navigate to another page, so the last response is the one that counts.
    let last: Response | undefined;
    page.on('response', (response) => {
      if (response.request().isNavigationRequest() && response.frame() === page.mainFrame())
        last = response;
    });
    const waitForContent = trackActivity(page);
    const isLoaded = await page.goto(url, { waitUntil: 'domcontentloaded' }).then(
      () => true,
      () => false,
    );
    const early = await responseFailure(last);
    if (early ?? !isLoaded) return early?.type === 'failure' && isLoaded ? early : NOT_RENDERED;

    await waitForContent(selectors);
    if (!/^https?:/.test(page.url())) return NOT_RENDERED;
    return (await responseFailure(last)) ?? capture(page);
  }
}
