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
import { fetchPage, fetchWithRedirects } from './fetch/fetch-page.js';
import { readWithFrames, type FrameOptions } from './fetch/frames.js';
import type { RawPage, Redirect } from './fetch/unpack.js';
import { masked } from './mask.js';
import type { Fetched, Outcome, Part } from './read/page.js';
import { ReadPool } from './read/read-pool.js';

export interface LoadRequest {
  request: PageRequest;
  parts: Part[];
  /** Set only if the baselines of all the parts have the same validators. */
  validators?: Validators;
  credentials?: Credentials;
  /** A person is waiting, so the read goes ahead of scheduled ones. */
  isInteractive?: boolean;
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
    const { request, validators, credentials, signal, onFetched } = loadRequest;
    const share = this.budget.share();
    let leftMs = LIMITS.fetchMs;
    const options = {
      network: this.network,
      credentials,
      signal,
      share,
      onFetched(ms: number): void {
        leftMs -= ms;
        onFetched?.(ms);
      },
    };
    const delayMs = this.settings.HOST_DELAY;
    try {
      return await fetchWithRedirects<Outcome[]>(
        request.url,
        { ...options, validators },
        (raw, fresh, cookies) =>
          this.readFetched(loadRequest, raw, fresh, { ...options, delayMs, leftMs, cookies }),
      );
    } finally {
      share.release();
    }
  }

  /** Skips decompression and parsing if the body's hash matches every part's fingerprint. */
  private async readFetched(
    { request, parts, isInteractive }: LoadRequest,
    raw: RawPage,
    validators: Validators | undefined,
    frameOptions: FrameOptions,
  ): Promise<Outcome[] | Redirect> {
    const { url, contentType, contentEncoding, refresh } = raw;
    const body = digestOf(JSON.stringify([url, contentType, contentEncoding, refresh]), raw.body);
    const outcomes = parts.every(({ previous }) => previous?.body === body)
      ? parts.map(({ previous }): Outcome => ({ result: 'unchanged', fingerprint: previous }))
      : await readWithFrames(frameOptions, (frames) =>
          this.reader.readChanged(
            { ...raw, encoding: request.encoding, frames },
            parts,
            isInteractive,
          ),
        );
    if ('redirectTo' in outcomes) return outcomes;
    return outcomes.map(({ result, fingerprint, frames }) => ({
      result,
      // The page's body and validators say nothing of its frames.
      fingerprint: fingerprint && !frames ? { ...fingerprint, body, validators } : fingerprint,
    }));
  }

  private async loadRendered(loadRequest: LoadRequest): Promise<Outcome[] | Failed> {
    const { request, parts, credentials, signal, isInteractive } = loadRequest;
    const until = performance.now() + LIMITS.fetchMs;
    const rendered = await this.inBrowser(loadRequest, (renderer, visit) =>
      this.render(renderer, visit),
    );
    if (rendered.type === 'failure') return rendered;
    const encoding = rendered.page.isRendered ? undefined : request.encoding;
    // A frame that the browser has not loaded, such as a lazy one far down the page, is fetched.
    const options = {
      network: this.network,
      credentials,
      signal,
      delayMs: this.settings.HOST_DELAY,
      leftMs: until - performance.now(),
      loaded: rendered.page.frames?.fetched,
    };
    const outcomes = await readWithFrames(options, (frames) =>
      this.reader.readChanged({ ...rendered.page, encoding, frames }, parts, isInteractive),
    );
    return 'redirectTo' in outcomes ? failed('browser-failed') : outcomes;
  }

  private fetch({ url, credentials, signal }: RenderRequest): Promise<Fetched> {
    return fetchPage(url, { network: this.network, credentials, signal });
  }

  private async render(renderer: Renderer, visit: RenderRequest): Promise<Fetched> {
    const rendered = await renderer.markup(visit);
    if (rendered.type !== 'not-rendered') return rendered;
    const fetched = await this.fetch(visit);
    // Do not fall back to unrendered HTML: it would be reported as a change.
    const isPage = fetched.type === 'page' && /html/i.test(fetched.page.contentType ?? '');
    return isPage ? failed('browser-failed') : fetched;
  }

  private async inBrowser<T>(
    { request, parts, credentials, signal }: LoadRequest,
    work: (renderer: Renderer, visit: RenderRequest) => Promise<T>,
  ): Promise<T | Failed> {
    const { chromiumPath, network, log } = this;
    if (!chromiumPath) return failed('no-browser');
    const renderer = await (this.renderer ??= import('./browser/renderer.js').then(
      ({ Renderer }) => new Renderer(chromiumPath, network, log),
    ));
    const selectors = parts.map(({ selection: { selector, search } }) =>
      search ? null : selector,
    );
    return withDeadline(LIMITS.fetchMs, signal, (deadline) =>
      work(renderer, { url: request.url, credentials, selectors, signal: deadline }),
    );
  }
}
