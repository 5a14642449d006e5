import type { BrowserContext, Cookie, Frame, Page, Response } from 'playwright-core';
import { LIMITS } from '../../common/domain/limits.js';
import { failed, FailureError, type Failed } from '../../common/domain/reading/failure.js';
import type { PictureResult } from '../../common/domain/reading/reading.js';
import type { Credentials } from '../../common/domain/reading/request.js';
import type { Network } from '../../common/infra/net/network.js';
import type { Logger } from '../../common/infra/runtime/logger.js';
import { isSuccess } from '../fetch/exchange.js';
import { statusFailure } from '../fetch/fetch-page.js';
import { USER_AGENT } from '../fetch/headers.js';
import { botCheckByHeaders } from '../interstitial/bot-check.js';
import type { Fetched } from '../read/page.js';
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
  /** Carries the site's cookies from one page of a list to the next. */
  session?: { cookies: Cookie[] };
  /** Called with the address of each request of the main frame. */
  onRequest?: (url: string) => void;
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

/** The last response of each frame, the main one included. A script can navigate, so the last one counts. */
type Responses = Map<Frame, Response>;

const MAX_FRAMES = 24;
/** How much longer than its page a frame may take to arrive in full. */
const FRAME_MS = 1000;

/** The page's frames of its own origin as the browser shows them, by the address that each was given. */
async function captureFrames(page: Page, responses: Responses): Promise<Map<string, Fetched>> {
  const { origin } = new URL(page.url());
  const frames = new Map<string, Fetched>();
  let bytes = 0;
  for (const [frame, response] of responses) {
    if (frame === page.mainFrame() || frame.isDetached()) continue;
    let request = response.request();
    for (let before; (before = request.redirectedFrom());) request = before;
    const address = request.url();
    if (URL.parse(address)?.origin !== origin) continue;
    if (frames.size >= MAX_FRAMES || bytes > LIMITS.bodyBytes) break;
    const captured =
      (await responseFailure(response)) ??
      (await frame
        .waitForLoadState('domcontentloaded', { timeout: FRAME_MS })
        .then(() => captureMarkup(frame, address))
        .catch(() => failed('browser-failed')));
    if (captured.type === 'page') bytes += captured.page.body.length;
    if (captured.type !== 'not-rendered') frames.set(address, captured);
  }
  return frames;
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
    return this.render(visit, async (page, responses) => {
      const captured = await captureMarkup(page, visit.url);
      if (captured.type === 'failure') return captured;
      const frames = { limit: MAX_FRAMES, fetched: await captureFrames(page, responses) };
      return { ...captured, page: { ...captured.page, frames } };
    });
  }

  picture(visit: RenderRequest): Promise<PictureResult | RenderFailure> {
    return this.render(visit, (page) => capturePicture(page, visit.selectors[0] ?? null));
  }

  close(): Promise<void> {
    return this.pool.close();
  }

  private async render<T>(
    visit: RenderRequest,
    capture: (page: Page, responses: Responses) => Promise<T>,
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
    { url, credentials, selectors, signal, session, onRequest }: RenderRequest,
    capture: (page: Page, responses: Responses) => Promise<T>,
  ): Promise<T | RenderFailure> {
    context.setDefaultTimeout(0);
    if (session?.cookies.length) await context.addCookies(session.cookies);
    const page = await context.newPage();
    context.on('page', (popup) => void popup.close().catch(() => undefined));
    if (credentials) await addCredentials(page, { network: this.network, credentials, signal });

    const responses: Responses = new Map();
    const last = (): Response | undefined => responses.get(page.mainFrame());
    page.on('response', (response) => {
      if (response.request().isNavigationRequest()) responses.set(response.frame(), response);
    });
    page.on('request', (request) => {
      const isMain = request.isNavigationRequest() && request.frame() === page.mainFrame();
      if (isMain && /^https?:/.test(request.url())) onRequest?.(request.url());
    });
    const waitForContent = trackActivity(page);
    const isLoaded = await page.goto(url, { waitUntil: 'domcontentloaded' }).then(
      () => true,
      () => false,
    );
    const early = await responseFailure(last());
    if (early ?? !isLoaded) return early?.type === 'failure' && isLoaded ? early : NOT_RENDERED;

    await waitForContent(selectors);
    if (session) session.cookies = await context.cookies();
    if (!/^https?:/.test(page.url())) return NOT_RENDERED;
    return (await responseFailure(last())) ?? capture(page, responses);
  }
}
