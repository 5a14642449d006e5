import { LIMITS } from '../common/domain/limits.js';
import { failed, type Failed } from '../common/domain/reading/failure.js';
import { digestOf, READER_VERSION, type Validators } from '../common/domain/reading/fingerprint.js';
import type { PictureResult } from '../common/domain/reading/reading.js';
import type { Credentials, PageRequest } from '../common/domain/reading/request.js';
import { Network, type Guard } from '../common/infra/net/network.js';
import { withDeadline } from '../common/infra/runtime/deadline.js';
import type { Logger } from '../common/infra/runtime/logger.js';
import type { Settings } from '../common/infra/settings/settings.js';
import type { Renderer, RenderRequest } from './browser/renderer.js';
import { BodyBudget } from './fetch/body-budget.js';
import { fetchPage, fetchWithRedirects, type Cookies } from './fetch/fetch-page.js';
import { fetchFollowUp, paced, type FollowUps } from './fetch/follow-ups.js';
import { readWithFrames } from './fetch/frames.js';
import { followsPages, readWithNextPages } from './fetch/next-pages.js';
import type { RawPage, Redirect } from './fetch/unpack.js';
import { masked } from './mask.js';
import type { Fetched, Outcome, Page, Part } from './read/page.js';
import { ReadPool } from './read/read-pool.js';
import type { ReadOwner } from './read/read-queue.js';

export interface LoadRequest {
  request: PageRequest;
  parts: Part[];
  /** Set only if the baselines of all the parts have the same validators. */
  validators?: Validators;
  credentials?: Credentials;
  owner?: ReadOwner;
  /** Called with the address of each request, redirects included. */
  onRequest?: (url: string) => void;
  onFetched?: (ms: number) => void;
  signal?: AbortSignal;
}

/** Fetches and reads a page. Used by both the crawler service and the command line. */
export class PageLoader {
  readonly reader: ReadPool;
  private readonly network: Network;
  private readonly budget = new BodyBudget();
  private renderer?: Promise<Renderer>;

  constructor(
    private readonly settings: Guard & Pick<Settings, 'HOST_DELAY'>,
    private readonly chromiumPath: string | undefined,
    private readonly log: Logger,
  ) {
    this.reader = new ReadPool(log);
    this.network = new Network(settings);
  }

  /** One outcome per part. */
  async load(loadRequest: LoadRequest): Promise<Outcome[]> {
    const { request, parts, credentials } = loadRequest;
    const outcomes = await (request.browser
      ? this.loadRendered(loadRequest)
      : this.loadFetched(loadRequest));
    if (outcomes === 'not-modified')
      return parts.map(({ previous }) => ({ result: 'unchanged', fingerprint: previous }));
    if ('failure' in outcomes) return parts.map(() => ({ result: outcomes }));
    return outcomes.map(({ result, fingerprint }) => ({
      result: result === 'unchanged' ? result : masked(result, credentials),
      fingerprint: fingerprint && { ...fingerprint, version: READER_VERSION },
    }));
  }

  picture(loadRequest: LoadRequest): Promise<PictureResult> {
    return this.inBrowser(loadRequest, async (renderer, visit) => {
      const taken = await renderer.picture(visit);
      if (taken.type !== 'not-rendered') return taken;
      const fetched = await this.fetch(visit);
      return fetched.type === 'failure' ? fetched : failed('no-picture');
    });
  }

  async close(): Promise<void> {
    await Promise.all([this.network.close(), this.reader.close(), (await this.renderer)?.close()]);
  }

  private async loadFetched(
    loadRequest: LoadRequest,
  ): Promise<Outcome[] | Failed | 'not-modified'> {
    const { request, parts, validators, credentials, signal, onFetched, onRequest } = loadRequest;
    const share = this.budget.share(loadRequest.owner?.chatId);
    let leftMs = LIMITS.fetchMs;
    const options = {
      network: this.network,
      credentials,
      signal,
      share,
      onRequest,
      onFetched(ms: number): void {
        leftMs -= ms;
        onFetched?.(ms);
      },
    };
    const delayMs = this.settings.HOST_DELAY;
    try {
      return await fetchWithRedirects<Outcome[]>(
        request.url,
        // A 304 for the first page says nothing of the next ones.
        { ...options, validators: parts.some(followsPages) ? undefined : validators },
        (raw, fresh, cookies) => {
          const followUps = { ...options, delayMs, leftMs, cookies };
          return readWithNextPages(parts, followUps, {
            url: raw.url,
            readFirst: (parts) =>
              this.readFetched({ ...loadRequest, parts }, raw, fresh, followUps),
            fetch: (address) => fetchFollowUp(followUps, address),
            read: (page, parts) => this.read({ ...loadRequest, parts }, page, followUps),
          });
        },
      );
    } finally {
      share.release();
    }
  }

  /** Skips decompression and parsing if the body's hash matches every part's fingerprint. */
  private async readFetched(
    loadRequest: LoadRequest,
    raw: RawPage,
    validators: Validators | undefined,
    followUps: FollowUps,
  ): Promise<Outcome[] | Redirect> {
    const { parts } = loadRequest;
    const { url, contentType, contentEncoding, refresh } = raw;
    const body = digestOf(JSON.stringify([url, contentType, contentEncoding, refresh]), raw.body);
    const outcomes = parts.every(({ previous }) => previous?.body === body)
      ? parts.map(({ previous }): Outcome => ({ result: 'unchanged', fingerprint: previous }))
      : await this.read(loadRequest, raw, followUps);
    if ('redirectTo' in outcomes) return outcomes;
    return outcomes.map(({ result, fingerprint, frames }) => ({
      result,
      // The page's body and validators say nothing of its frames.
      fingerprint: fingerprint && !frames ? { ...fingerprint, body, validators } : fingerprint,
    }));
  }

  private async loadRendered(loadRequest: LoadRequest): Promise<Outcome[] | Failed> {
    const session = loadRequest.parts.some(followsPages) ? { cookies: [] } : undefined;
    const { request, parts, credentials, signal, onRequest } = loadRequest;
    const until = performance.now() + LIMITS.fetchMs;
    let cookies: Cookies | undefined;
    const rendered = await this.inBrowser(loadRequest, (renderer, visit) =>
      this.render(renderer, { ...visit, session }, (set) => (cookies = set)),
    );
    if (rendered.type === 'failure') return rendered;
    const followUps = {
      network: this.network,
      credentials,
      signal,
      cookies,
      onRequest,
      delayMs: this.settings.HOST_DELAY,
      leftMs: until - performance.now(),
    };
    const renderNext = (url: string, parts: Part[]): Promise<Fetched> =>
      paced(followUps, (timeoutMs) =>
        this.inBrowser(
          { ...loadRequest, request: { ...request, url }, parts },
          (renderer, visit) => this.render(renderer, { ...visit, session }),
          timeoutMs,
        ),
      );
    const read = (page: Page, parts: Part[]): Promise<Outcome[] | Redirect> =>
      this.read({ ...loadRequest, parts }, page, followUps);
    const outcomes = await readWithNextPages(parts, followUps, {
      url: rendered.page.url,
      readFirst: (parts) => read(rendered.page, parts),
      // The browser does not render JSON, and trying would cost a second request for each page.
      fetch: rendered.page.isRendered ? renderNext : (url) => fetchFollowUp(followUps, url),
      read,
    });
    return 'redirectTo' in outcomes ? failed('browser-failed') : outcomes;
  }

  /** Reads one page. A frame that the browser has not loaded, such as a lazy one, is fetched. */
  private read(
    { request, parts, owner }: LoadRequest,
    page: RawPage,
    followUps: FollowUps,
  ): Promise<Outcome[] | Redirect> {
    const encoding = page.isRendered ? undefined : request.encoding;
    return readWithFrames(
      followUps,
      (frames) => this.reader.readChanged({ ...page, encoding, frames }, parts, owner),
      page.frames?.fetched,
    );
  }

  private fetch(
    { url, credentials, signal, onRequest }: RenderRequest,
    onCookies?: (cookies: Cookies) => void,
  ): Promise<Fetched> {
    return fetchPage(url, { network: this.network, credentials, signal, onRequest }, onCookies);
  }

  private async render(
    renderer: Renderer,
    visit: RenderRequest,
    onCookies?: (cookies: Cookies) => void,
  ): Promise<Fetched> {
    const rendered = await renderer.markup(visit);
    if (rendered.type !== 'not-rendered') return rendered;
    const fetched = await this.fetch(visit, onCookies);
    // Do not fall back to unrendered HTML: it would be reported as a change.
    const isPage = fetched.type === 'page' && /html/i.test(fetched.page.contentType ?? '');
    return isPage ? failed('browser-failed') : fetched;
  }

  private async inBrowser<T>(
    { request, parts, credentials, signal, onRequest }: LoadRequest,
    work: (renderer: Renderer, visit: RenderRequest) => Promise<T>,
    timeoutMs = LIMITS.fetchMs,
  ): Promise<T | Failed> {
    const { chromiumPath, network, log } = this;
    if (!chromiumPath) return failed('no-browser');
    const renderer = await (this.renderer ??= import('./browser/renderer.js').then(
      ({ Renderer }) => new Renderer(chromiumPath, network, log),
    ));
    const selectors = parts.map(({ selection: { selector, search } }) =>
      search ? null : selector,
    );
    return withDeadline(timeoutMs, signal, (deadline) =>
      work(renderer, { url: request.url, credentials, selectors, onRequest, signal: deadline }),
    );
  }
}
