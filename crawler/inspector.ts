import { failed, type Failed } from '../common/check/failure.js';
import type { PictureResult } from '../common/check/reading.js';
import type { Credentials, PageRequest } from '../common/check/request.js';
import { digestOf, type Validators } from '../common/check/trace.js';
import { LIMITS } from '../common/limits.js';
import { Network, type Guard } from '../common/net/network.js';
import type { Logger } from '../common/runtime/logger.js';
import { withDeadline } from '../common/time/deadline.js';
import type { Renderer, Visit } from './browser/renderer.js';
import { BodyBudget } from './fetch/body-budget.js';
import { fetchPage, follow, type Fetched } from './fetch/fetch-page.js';
import type { Onward, Packed } from './fetch/unpack.js';
import { masked } from './mask.js';
import type { Outcome, Part } from './read/page.js';
import { ReadPool } from './read/read-pool.js';

export interface Inspection {
  request: PageRequest;
  parts: Part[];
  /** Those that every part's baseline came with. */
  validators?: Validators;
  credentials?: Credentials;
  /** A person is waiting for it. */
  isAsked?: boolean;
  onFetched?: (ms: number) => void;
  signal?: AbortSignal;
}

/** Fetching and reading together: all that a check does, for the service and the command alike. */
export class Inspector {
  readonly reader: ReadPool;
  private readonly network: Network;
  private readonly budget = new BodyBudget();
  private renderer?: Promise<Renderer>;

  constructor(
    guard: Guard,
    private readonly chromiumPath: string | undefined,
    private readonly log: Logger,
  ) {
    this.reader = new ReadPool(log);
    this.network = new Network(guard);
  }

  /** One outcome per part. */
  async inspect(inspection: Inspection): Promise<Outcome[]> {
    const { request, parts, credentials } = inspection;
    const outcomes = await (request.browser
      ? this.inspectRendered(inspection)
      : this.inspectFetched(inspection));
    if (outcomes === 'not-modified')
      return parts.map(({ known }) => ({ result: 'unchanged', trace: known }));
    if ('failure' in outcomes) return parts.map(() => ({ result: outcomes }));
    return outcomes.map(({ result, trace }) => ({
      result: result === 'unchanged' ? result : masked(result, credentials),
      trace,
    }));
  }

  picture(inspection: Inspection): Promise<PictureResult> {
    return this.inBrowser(inspection, async (renderer, visit) => {
      const taken = await renderer.picture(visit);
      if (taken.type !== 'not-shown') return taken;
      const fetched = await this.fetch(visit);
      return fetched.type === 'failure' ? fetched : failed('no-picture');
    });
  }

  async close(): Promise<void> {
    await Promise.all([this.network.close(), this.reader.close(), (await this.renderer)?.close()]);
  }

  private async inspectFetched(
    inspection: Inspection,
  ): Promise<Outcome[] | Failed | 'not-modified'> {
    const { request, validators, credentials, signal, onFetched } = inspection;
    const share = this.budget.share();
    const options = { network: this.network, validators, credentials, signal, share, onFetched };
    try {
      return await follow<Outcome[]>(request.url, options, (packed, fresh) =>
        this.readFetched(inspection, packed, fresh),
      );
    } finally {
      share.release();
    }
  }

  /** A body that every part knows already is not even unpacked. */
  private async readFetched(
    { request, parts, isAsked }: Inspection,
    packed: Packed,
    validators: Validators | undefined,
  ): Promise<Outcome[] | Onward> {
    const { url, contentType, contentEncoding, refresh } = packed;
    const body = digestOf(
      JSON.stringify([url, contentType, contentEncoding, refresh]),
      packed.body,
    );
    const outcomes = parts.every(({ known }) => known?.body === body)
      ? parts.map(({ known }): Outcome => ({ result: 'unchanged', trace: known }))
      : await this.reader.readChanged({ ...packed, encoding: request.encoding }, parts, isAsked);
    if ('onward' in outcomes) return outcomes;
    return outcomes.map(({ result, trace }) => ({
      result,
      trace: trace && { ...trace, body, validators },
    }));
  }

  private async inspectRendered(inspection: Inspection): Promise<Outcome[] | Failed> {
    const { request, parts, isAsked } = inspection;
    const shown = await this.inBrowser(inspection, (renderer, visit) =>
      this.render(renderer, visit),
    );
    if (shown.type === 'failure') return shown;
    const encoding = shown.page.isRendered ? undefined : request.encoding;
    const outcomes = await this.reader.readChanged({ ...shown.page, encoding }, parts, isAsked);
    return 'onward' in outcomes ? failed('browser-failed') : outcomes;
  }

  private fetch({ url, credentials, signal }: Visit): Promise<Fetched> {
    return fetchPage(url, { network: this.network, credentials, signal });
  }

  private async render(renderer: Renderer, visit: Visit): Promise<Fetched> {
    const shown = await renderer.markup(visit);
    if (shown.type !== 'not-shown') return shown;
    const fetched = await this.fetch(visit);
    // The same page with its scripts not run would pass for a change.
    const isPage = fetched.type === 'page' && /html/i.test(fetched.page.contentType ?? '');
    return isPage ? failed('browser-failed') : fetched;
  }

  private async inBrowser<T>(
    { request, parts, credentials, signal }: Inspection,
    work: (renderer: Renderer, visit: Visit) => Promise<T>,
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
