import { LIMITS } from '../common/domain/limits.js';
import { failed, FailureError, type Failed } from '../common/domain/reading/failure.js';
import type { Fetcher } from '../common/domain/reading/fetcher.js';
import { digestOf, READER_VERSION, type Validators } from '../common/domain/reading/fingerprint.js';
import { succeeded, type PictureResult } from '../common/domain/reading/reading.js';
import {
  extraMsFor,
  usesBrowser,
  type Credentials,
  type PageRequest,
} from '../common/domain/reading/request.js';
import { Network, type Guard } from '../common/infra/net/network.js';
import { withDeadline } from '../common/infra/runtime/deadline.js';
import type { Logger } from '../common/infra/runtime/logger.js';
import type { Settings } from '../common/infra/settings/settings.js';
import type { BrowserPool } from './browser/browser-pool.js';
import type { Renderer, RenderRequest } from './browser/renderer.js';
import type { Captures } from './browser/visual.js';
import { BodyBudget } from './fetch/body-budget.js';
import { Client } from './fetch/client.js';
import { freeBody } from './fetch/exchange.js';
import { fetchPage, fetchWithRedirects, type Cookies } from './fetch/fetch-page.js';
import { fetchFollowUp, paced, type FollowUps } from './fetch/follow-ups.js';
import { readWithFrames } from './fetch/frames.js';
import type { Headers } from './fetch/headers.js';
import { followsPages, readWithNextPages } from './fetch/next-pages.js';
import type { RawPage, Redirect } from './fetch/unpack.js';
import { masked, secretsIn } from './mask.js';
import type { Fetched, Outcome, Page, Part } from './read/page.js';
import { ReadPool } from './read/read-pool.js';
import type { ReadOwner } from './read/read-queue.js';
import type { Session } from './session.js';

export interface LoadRequest {
  /** Its dates have been filled in, and so have those of `credentials`. */
  request: PageRequest;
  fetcher?: Fetcher;
  parts: Part[];
  /** Set only if the baselines of all the parts have the same validators. */
  validators?: Validators;
  credentials?: Credentials;
  /** The texts to mask. By default, those in `credentials`. */
  secrets?: () => string[];
  /** Needed for steps, which update it. */
  session?: Session;
  now?: number;
  owner?: ReadOwner;
  /** Called with the address of each request, redirects included. */
  onRequest?: (url: string) => void;
  onResponse?: (url: URL, headers: Headers) => void;
  onFetched?: (ms: number) => void;
  onPicture?: RenderRequest['onPicture'];
  visual?: RenderRequest['visual'];
  signal?: AbortSignal;
}

const secretsOf = ({ secrets, credentials }: LoadRequest): string[] =>
  secrets?.() ?? (credentials ? secretsIn(credentials) : []);

const unknownRoute = ({ via }: PageRequest): Failed => failed('unknown-route', { detail: via });

const timeFor = (request: PageRequest): number => LIMITS.fetchMs + extraMsFor(request);

/** How long a step may still take once it has started, and the page after the last one. */
const STEP_RESERVE_MS = 25_000;

/** How requests are sent: by this crawler's own settings, or by a named proxy. Routes share no connections. */
interface Route {
  network: Network;
  client: Client;
}

type LoaderSettings = Guard &
  Pick<Settings, 'HOST_DELAY'> &
  Partial<Pick<Settings, 'PROXIES' | 'CRAWLER_REGION'>>;

/** Fetches and reads a page. Used by both the crawler service and the command line. */
export class PageLoader {
  readonly reader: ReadPool;
  /** By `request.via`. */
  private readonly routes = new Map<string | undefined, Route>();
  private readonly budget = new BodyBudget();
  private browsers?: Promise<BrowserPool>;

  constructor(
    private readonly settings: LoaderSettings,
    private readonly chromiumPath: string | undefined,
    private readonly log: Logger,
  ) {
    this.reader = new ReadPool(log);
    const routeWith = (guard: Guard): Route => {
      const network = new Network(guard);
      return { network, client: new Client(network, settings.HOST_DELAY) };
    };
    for (const [name, proxy] of settings.PROXIES ?? [])
      this.routes.set(
        name,
        routeWith({ ...settings, HTTP_PROXY: proxy, HTTPS_PROXY: proxy, NO_PROXY: '' }),
      );
    const own = routeWith(settings);
    this.routes.set(undefined, own).set(settings.CRAWLER_REGION, own);
  }

  /** One outcome per part. */
  async load(loadRequest: LoadRequest): Promise<Outcome[]> {
    const { request, fetcher, parts, visual } = loadRequest;
    if (!this.routes.has(request.via)) return parts.map(() => ({ result: unknownRoute(request) }));
    if (request.visual && !visual && !parts.some(({ selection }) => selection.search))
      return this.loadWithPictures(loadRequest);
    const outcomes = await (usesBrowser(request) || fetcher === 'browser'
      ? this.loadRendered(loadRequest)
      : this.loadFetched(loadRequest));
    if (outcomes === 'not-modified')
      return parts.map(({ previous }) => ({ result: 'unchanged', fingerprint: previous }));
    if ('failure' in outcomes)
      return parts.map(() => ({ result: this.withProxyName(outcomes, request) }));
    const secrets = secretsOf(loadRequest);
    return outcomes.map(({ result, fingerprint }) => ({
      result:
        result === 'unchanged'
          ? result
          : masked(
              result.type === 'failure' ? this.withProxyName(result, request) : result,
              secrets,
            ),
      fingerprint: fingerprint && { ...fingerprint, version: READER_VERSION },
    }));
  }

  async picture(loadRequest: LoadRequest): Promise<PictureResult> {
    const { request } = loadRequest;
    if (!this.routes.has(request.via)) return unknownRoute(request);
    return this.inBrowser(loadRequest, async (renderer, visit) => {
      const taken = await renderer.picture(visit);
      if (taken.type !== 'not-rendered') return taken;
      const fetched = await fetchPage(visit.url, visit);
      return fetched.type === 'failure'
        ? this.withProxyName(fetched, request)
        : failed('no-picture');
    });
  }

  async close(): Promise<void> {
    const networks = [...new Set(this.routes.values())].map(({ network }) => network.close());
    await Promise.all([...networks, this.reader.close(), (await this.browsers)?.close()]);
  }

  private routeOf({ via }: PageRequest): Route {
    const route = this.routes.get(via);
    if (!route) throw new FailureError('unknown-route', { detail: via });
    return route;
  }

  private withProxyName(result: Failed, { via }: PageRequest): Failed {
    const isNamed = result.failure.code === 'proxy' && via && this.settings.PROXIES?.has(via);
    return isNamed ? failed('proxy', { detail: via }) : result;
  }

  /** The same markup may look different, so the pictures are part of the fingerprint. */
  private async loadWithPictures(loadRequest: LoadRequest): Promise<Outcome[]> {
    const { parts, credentials } = loadRequest;
    let taken: Captures[] = [];
    const visual = {
      selections: parts.map(({ selection }) => selection),
      reloadAfterMs:
        (credentials?.steps ?? credentials?.post) === undefined
          ? this.settings.HOST_DELAY
          : undefined,
      onPictures: (captures: Captures[]) => (taken = captures),
    };
    const outcomes = await this.load({
      ...loadRequest,
      visual,
      parts: parts.map(({ selection }) => ({ selection })),
    });
    return outcomes.map(({ result, fingerprint }, at): Outcome => {
      const { pictures = [], isCut } = taken[at] ?? {};
      if (result === 'unchanged' || pictures.length === 0) return { result };
      // A page that is only a drawing has no text, and needs none here.
      const read =
        result.type === 'failure' && result.failure.code === 'no-text'
          ? succeeded({ kind: 'html', title: '', text: '' })
          : result;
      if (read.type === 'failure') return { result };
      const own = {
        reading: digestOf(fingerprint?.reading ?? '', String(isCut), ...pictures),
        version: READER_VERSION,
      };
      const isSame = own.reading === parts[at]?.previous?.reading;
      return {
        result: isSame
          ? 'unchanged'
          : succeeded({
              ...read.reading,
              pictures,
              ...(isCut && { unread: { type: 'tall' } as const }),
            }),
        fingerprint: own,
      };
    });
  }

  /** What every request of a check has in common. */
  private optionsOf({ request, fetcher, credentials, signal, onRequest, onResponse }: LoadRequest) {
    const { client } = this.routeOf(request);
    const send = client.sender({ isHttp1: fetcher === 'http1', trusted: request.trusted });
    return { send, credentials, signal, onRequest, onResponse };
  }

  private async loadFetched(
    loadRequest: LoadRequest,
  ): Promise<Outcome[] | Failed | 'not-modified'> {
    const { request, fetcher, parts, validators, credentials, onFetched } = loadRequest;
    const renderer = fetcher === 'browser-source' ? await this.rendererFor(request) : undefined;
    if (fetcher === 'browser-source' && !renderer) return failed('no-browser');
    const share = this.budget.share(loadRequest.owner?.chatId);
    let leftMs = LIMITS.fetchMs;
    const options = {
      ...this.optionsOf(loadRequest),
      ...(renderer && { send: renderer.send }),
      share,
      onFetched(ms: number): void {
        leftMs -= ms;
        onFetched?.(ms);
      },
    };
    const delayMs = this.settings.HOST_DELAY;
    // A 304 for the first page says nothing of the next ones.
    const isConditional = !renderer && !parts.some(followsPages);
    try {
      return await fetchWithRedirects<Outcome[]>(
        request.url,
        { ...options, post: credentials?.post, validators: isConditional ? validators : undefined },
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
    freeBody(raw.body);
    if ('redirectTo' in outcomes) return outcomes;
    return outcomes.map(({ result, fingerprint, frames }) => ({
      result,
      // The page's body and validators say nothing of its frames.
      fingerprint: fingerprint && !frames ? { ...fingerprint, body, validators } : fingerprint,
    }));
  }

  private async loadRendered(loadRequest: LoadRequest): Promise<Outcome[] | Failed> {
    const { request, parts, credentials, session } = loadRequest;
    const carried: RenderRequest['carried'] = parts.some(followsPages) ? {} : undefined;
    const until = performance.now() + timeFor(request);
    let cookies: Cookies | undefined;
    const rendered = await this.inBrowser(loadRequest, (renderer, visit) =>
      this.render(renderer, { ...visit, carried }, (set) => (cookies = set)),
    );
    if (rendered.type === 'failure') return rendered;
    if (carried && credentials?.steps) carried.storage = session?.storage;
    const followUps = {
      ...this.optionsOf(loadRequest),
      cookies,
      delayMs: this.settings.HOST_DELAY,
      leftMs: Math.min(until - performance.now(), LIMITS.fetchMs),
    };
    const renderNext = (url: string, parts: Part[]): Promise<Fetched> =>
      paced(followUps, (timeoutMs) =>
        this.inBrowser(
          { ...loadRequest, request: { ...request, url }, parts },
          (renderer, visit) =>
            this.render(renderer, {
              ...visit,
              carried,
              steps: undefined,
              post: undefined,
              visual: undefined,
            }),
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

  private async render(
    renderer: Renderer,
    visit: RenderRequest,
    onCookies?: (cookies: Cookies) => void,
  ): Promise<Fetched> {
    const rendered = await renderer.markup(visit);
    if (rendered.type !== 'not-rendered') return rendered;
    const fetched = await fetchPage(visit.url, visit, onCookies);
    // Do not fall back to unrendered HTML: it would be reported as a change.
    const isPage =
      fetched.type === 'page' && (visit.steps ?? /html/i.test(fetched.page.contentType ?? ''));
    return isPage ? failed('browser-failed') : fetched;
  }

  /** All routes share one Chromium. Each job has its own context, and so its own proxy. */
  private async rendererFor(request: PageRequest): Promise<Renderer | undefined> {
    const { chromiumPath, log } = this;
    if (!chromiumPath) return undefined;
    this.browsers ??= import('./browser/browser-pool.js').then(
      ({ BrowserPool }) => new BrowserPool(chromiumPath, log),
    );
    const [pool, { Renderer }] = await Promise.all([
      this.browsers,
      import('./browser/renderer.js'),
    ]);
    return new Renderer(pool, this.routeOf(request).network, log);
  }

  private async inBrowser<T>(
    loadRequest: LoadRequest,
    work: (renderer: Renderer, visit: RenderRequest) => Promise<T>,
    timeoutMs = timeFor(loadRequest.request),
  ): Promise<T | Failed> {
    const {
      request,
      parts,
      credentials,
      session,
      owner,
      now = Date.now(),
      onPicture,
    } = loadRequest;
    const { url, trusted } = request;
    const renderer = await this.rendererFor(request);
    if (!renderer) return failed('no-browser');
    const steps = credentials?.steps &&
      session && {
        url,
        steps: credentials.steps,
        session,
        delayMs: this.settings.HOST_DELAY,
        lastStartAt: performance.now() + timeoutMs - STEP_RESERVE_MS,
        now,
      };
    const visit = {
      ...this.optionsOf(loadRequest),
      url,
      trusted,
      post: credentials?.post,
      selectors: parts.map(({ selection: { selector, search, marks } }) =>
        (search ?? marks) ? null : selector,
      ),
      marks: parts[0]?.selection.marks,
      visual: loadRequest.visual,
      secrets: secretsOf(loadRequest),
      steps,
      showsSteps: steps && owner?.isInteractive,
      onPicture,
    };
    return withDeadline(timeoutMs, loadRequest.signal, (signal) =>
      work(renderer, { ...visit, signal }),
    );
  }
}
