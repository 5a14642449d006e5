import type { BrowserContext, Page, Response } from 'playwright-core';
import { failed, FailureError, type Failed } from '../../common/domain/reading/failure.js';
import type { PictureResult } from '../../common/domain/reading/reading.js';
import type { Credentials } from '../../common/domain/reading/request.js';
import type { Network } from '../../common/infra/net/network.js';
import type { Logger } from '../../common/infra/runtime/logger.js';
import { isSuccess } from '../fetch/exchange.js';
import type { Fetched } from '../fetch/fetch-page.js';
import { USER_AGENT } from '../fetch/headers.js';
import { statusFailure } from '../fetch/status-failure.js';
import { botCheckByHeaders } from '../not-the-page/bot-check.js';
import { BrowserPool } from './browser-pool.js';
import { captureMarkup, capturePicture } from './capture.js';
import { isProxyStatus, openGuardProxy } from './guard-proxy.js';
import { addCredentials } from './own-origin.js';
import { watchActivity } from './settle.js';

export interface Visit {
  url: string;
  credentials: Credentials | undefined;
  selectors: (string | null)[];
  signal: AbortSignal;
}

/** The browser could not show it as a web page, and a plain fetch can tell better what it is. */
const NOT_SHOWN = { type: 'not-shown' } as const;
type Unshown = Failed | typeof NOT_SHOWN;

const VIEWPORT = { width: 1280, height: 800 };

async function objection(response: Response | undefined): Promise<Unshown | undefined> {
  if (!response || isProxyStatus(response.status())) return NOT_SHOWN;
  const [status, headers] = [response.status(), response.headers()];
  if (!isSuccess(status) || botCheckByHeaders(headers)) {
    return statusFailure(status, headers, await response.text().catch(() => ''));
  }
  return /html|^$/.test(headers['content-type'] ?? '') ? undefined : NOT_SHOWN;
}

/** Shows pages in real Chromium. */
export class Renderer {
  private readonly pool: BrowserPool;

  constructor(
    path: string,
    private readonly network: Network,
    private readonly log: Logger,
  ) {
    this.pool = new BrowserPool(path, log);
  }

  markup(visit: Visit): Promise<Fetched | Unshown> {
    return this.show(visit, (page) => captureMarkup(page, visit.url));
  }

  picture(visit: Visit): Promise<PictureResult | Unshown> {
    return this.show(visit, (page) => capturePicture(page, visit.selectors[0] ?? null));
  }

  close(): Promise<void> {
    return this.pool.close();
  }

  private async show<T>(visit: Visit, capture: (page: Page) => Promise<T>): Promise<T | Unshown> {
    const proxy = await openGuardProxy(this.network);
    const options = {
      // Chromium would otherwise go straight to loopback and link-local addresses.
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
    { url, credentials, selectors, signal }: Visit,
    capture: (page: Page) => Promise<T>,
  ): Promise<T | Unshown> {
    context.setDefaultTimeout(0);
    const page = await context.newPage();
    context.on('page', (popup) => void popup.close().catch(() => undefined));
    if (credentials) await addCredentials(page, { network: this.network, credentials, signal });

    // A script can move on to another page, so it is the last answer that counts.
    let last: Response | undefined;
    page.on('response', (response) => {
      if (response.request().isNavigationRequest() && response.frame() === page.mainFrame())
        last = response;
    });
    const settled = watchActivity(page);
    const isLoaded = await page.goto(url, { waitUntil: 'domcontentloaded' }).then(
      () => true,
      () => false,
    );
    const early = await objection(last);
    if (early ?? !isLoaded) return early?.type === 'failure' && isLoaded ? early : NOT_SHOWN;

    await settled(selectors);
    if (!/^https?:/.test(page.url())) return NOT_SHOWN;
    return (await objection(last)) ?? capture(page);
  }
}
