import type { BrowserContext } from 'playwright-core';
import { failed, FailureError } from '../../common/domain/reading/failure.js';
import type { PictureResult } from '../../common/domain/reading/reading.js';
import type { Marks } from '../../common/domain/reading/request.js';
import type { Step } from '../../common/domain/reading/steps.js';
import type { Network } from '../../common/infra/net/network.js';
import { withDeadline } from '../../common/infra/runtime/deadline.js';
import type { Logger } from '../../common/infra/runtime/logger.js';
import type { Send } from '../fetch/client.js';
import { USER_AGENT } from '../fetch/headers.js';
import type { Fetched } from '../read/page.js';
import type { Storage } from '../session.js';
import type { BrowserPool } from './browser-pool.js';
import { capturePage, capturePicture, captureWindow, KEEP_CLOSED_ROOTS } from './capture.js';
import { declineBanners } from './consent.js';
import { openGuardProxy } from './guard-proxy.js';
import { intercept, type Interception } from './intercept.js';
import { captureMarks, PICKER_VIEWPORT } from './marks.js';
import { exchangeInBrowser } from './source.js';
import { runSteps, withSession, type StepsFailure, type StepsJob } from './steps/run-steps.js';
import { restoreTab, storageOf } from './storage.js';
import { NOT_RENDERED, responseFailure, Tab, type RenderFailure } from './tab.js';
import { captureVisual, type VisualJob } from './visual.js';
import { waitForContent } from './wait-for-content.js';

export interface RenderRequest extends Interception {
  url: string;
  selectors: (string | null)[];
  /** Texts to cover in any picture. */
  secrets: string[];
  steps?: StepsJob;
  /** Carries the site's cookies and storage from one page of a list to the next. */
  carried?: { storage?: Storage };
  /** Called with the address of each request of the main frame. */
  onRequest?: (url: string) => void;
  /** Called with a picture of the page if a step fails, and with `showsSteps`, when they end. */
  onPicture?: (jpeg: string | undefined) => void;
  showsSteps?: boolean;
  marks?: Marks;
  visual?: VisualJob;
}

type Capture<T> = (tab: Tab, askedUrl: string, hasChanged: boolean) => Promise<T>;

const VIEWPORT = { width: 1280, height: 800 };
const COOKIE_ANSWER =
  /accept|agree|allow|reject|decline|consent|got it|^ok$|акцепт|приня|соглас|отклон|acept|rechaz|akzept|zustimm|ablehn/i;

/**
 * True if a step answers the cookie banner, which must then be left for it. "I agree" counts only as
 * the first action, since a later one is about something else.
 */
function answersCookies(steps: Step[]): boolean {
  const acting = steps.filter(({ action }) => !['wait', 'goto', 'scroll'].includes(action));
  return acting.some(
    ({ action, target }, at) =>
      action === 'click' &&
      (/cookie|куки/i.test(target) || (at === 0 && COOKIE_ANSWER.test(target))),
  );
}

/** Renders pages in Chromium, with all of their traffic going through `network`. */
export class Renderer {
  constructor(
    private readonly pool: BrowserPool,
    private readonly network: Network,
    private readonly log: Logger,
  ) {}

  markup(visit: RenderRequest): Promise<Fetched | RenderFailure> {
    const { visual, showsSteps, secrets } = visit;
    return this.render(
      { ...visit, wantsPictures: visual !== undefined || showsSteps },
      async (tab, ...rest) => {
        const captured = await capturePage(tab, ...rest);
        if (visual && captured.type === 'page') await captureVisual(tab, visual, secrets);
        return captured;
      },
    );
  }

  picture(visit: RenderRequest): Promise<PictureResult | RenderFailure> {
    const [selector = null] = visit.selectors;
    const { marks, secrets } = visit;
    return this.render({ ...visit, visual: undefined, wantsPictures: true }, ({ page }) =>
      marks ? captureMarks(page, marks, secrets) : capturePicture(page, selector, secrets),
    );
  }

  /** Makes a request as Chromium does, and renders nothing. */
  readonly send: Send = (url, options) =>
    withDeadline(options.timeoutMs, options.signal, (signal) =>
      this.inContext(undefined, signal, (context) => exchangeInBrowser(context, url, options)),
    );

  private async render<T extends { type: string }>(
    visit: RenderRequest,
    capture: Capture<T>,
  ): Promise<T | RenderFailure> {
    const { steps, carried, signal } = visit;
    const attempt = (resumes: boolean): Promise<T | StepsFailure> => {
      const storage = resumes ? steps?.session.storage : carried?.storage;
      return this.inContext(storage, signal, (context) =>
        load(context, visit, resumes, capture),
      ).catch((error: unknown) =>
        error instanceof FailureError ? error.result : failed('browser-failed'),
      );
    };
    return withSession(steps, attempt);
  }

  /** Throws `FailureError`. */
  private async inContext<T>(
    storage: Storage | undefined,
    signal: AbortSignal,
    work: (context: BrowserContext) => Promise<T>,
  ): Promise<T> {
    const proxy = await openGuardProxy(this.network);
    const options = {
      // By default Chromium bypasses the proxy for loopback and link-local addresses.
      proxy: { server: proxy.url, bypass: '<-loopback>' },
      userAgent: USER_AGENT,
      locale: 'en-US',
      viewport: VIEWPORT,
      acceptDownloads: false,
      serviceWorkers: 'block',
      storageState: storage && { cookies: storage.cookies, origins: storage.origins },
    } as const;
    try {
      return await this.pool.use(options, signal, async (context) => {
        if (storage) await restoreTab(context, storage);
        return work(context);
      });
    } catch (err) {
      if (err instanceof FailureError) throw err;
      if (signal.aborted) throw new FailureError('timeout');
      this.log.warn({ reason: String(err).split('\n', 1).join() }, 'the browser failed');
      throw new FailureError('browser-failed');
    } finally {
      await proxy.close();
    }
  }
}

async function openTab(
  context: BrowserContext,
  visit: RenderRequest,
  declinesCookies: boolean,
): Promise<Tab> {
  context.setDefaultTimeout(0);
  const banners = { hasDeclined: false, busyUntil: 0 };
  await context.addInitScript(KEEP_CLOSED_ROOTS);
  if (declinesCookies) await declineBanners(context, banners);
  if (visit.visual) await context.clock.install();
  const page = await context.newPage();
  if (visit.marks && visit.marks.firstNumber === undefined)
    await page.setViewportSize(PICKER_VIEWPORT);
  context.on('page', (popup) => void popup.close().catch(() => undefined));
  // The user wrote the steps, so their "Are you sure?" is accepted. Without steps, Playwright dismisses it.
  if (visit.steps) page.on('dialog', (dialog) => void dialog.accept().catch(() => undefined));
  await intercept(page, visit);
  const tab = new Tab(page, banners, visit.onRequest);
  tab.isVisual = visit.visual !== undefined;
  return tab;
}

/** One visit from start to end: open the page, run its steps, wait for its content, capture it. */
async function load<T>(
  context: BrowserContext,
  visit: RenderRequest,
  resumes: boolean,
  capture: Capture<T>,
): Promise<T | StepsFailure> {
  const { url, steps, carried, selectors, secrets, onPicture } = visit;
  const declinesCookies = !answersCookies(steps?.steps ?? []);
  const tab = await openTab(context, visit, declinesCookies);
  const { page } = tab;
  async function keepStorage(): Promise<void> {
    const storage = (steps ?? carried) && (await storageOf(page));
    if (steps) steps.session.storage = storage;
    if (carried && !steps) carried.storage = storage;
  }

  const failure = await (steps ? runSteps(tab, steps, resumes) : tab.goto(url));
  if (steps && failure?.type === 'failure') onPicture?.(await captureWindow(page, secrets));
  if (steps && failure?.type !== 'not-rendered') await keepStorage();
  if (failure) return failure;

  const shown = tab.response;
  const hasChanged = await waitForContent(tab, selectors, declinesCookies);
  await keepStorage();
  if (!/^https?:/.test(page.url())) return NOT_RENDERED;
  const late = tab.response === shown ? undefined : await responseFailure(tab.response);
  if (steps) onPicture?.(visit.showsSteps ? await captureWindow(page, secrets) : undefined);
  // Steps are meant to lead elsewhere, so where they end is no redirect to a login or a wall.
  return late ?? capture(tab, steps ? page.url() : url, hasChanged);
}
