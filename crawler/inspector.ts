import { failed, type Failed } from '../common/check/failure.js';
import type { PictureResult, Result } from '../common/check/reading.js';
import type { Credentials, PageRequest, Task } from '../common/check/request.js';
import { LIMITS } from '../common/limits.js';
import type { Logger } from '../common/runtime/logger.js';
import { withDeadline } from '../common/time/deadline.js';
import type { Renderer, Visit } from './browser/renderer.js';
import { fetchPage, type Fetched } from './fetch/fetch-page.js';
import { Network, type Guard } from '../common/net/network.js';
import { masked } from './mask.js';
import { ReadPool } from './read/read-pool.js';

export interface Inspection {
  request: PageRequest;
  selections: Task[];
  credentials?: Credentials;
  signal?: AbortSignal;
}

/** Fetching and reading together: all that a check does, for the service and the command alike. */
export class Inspector {
  readonly reader: ReadPool;
  private readonly network: Network;
  private renderer?: Promise<Renderer>;

  constructor(
    guard: Guard,
    private readonly chromiumPath: string | undefined,
    private readonly log: Logger,
  ) {
    this.reader = new ReadPool(log);
    this.network = new Network(guard);
  }

  /** One result per selection. */
  async inspect(inspection: Inspection): Promise<Result[]> {
    const { request, selections, credentials, signal } = inspection;
    const fetched = request.browser
      ? await this.inBrowser(inspection, (renderer, visit) => this.render(renderer, visit))
      : await this.fetch({ url: request.url, credentials, signal });
    if (fetched.type === 'failure') return selections.map(() => fetched);

    const encoding = fetched.page.isRendered ? undefined : request.encoding;
    const results = await this.reader.read({ ...fetched.page, encoding }, selections);
    return results.map((result) => masked(result, credentials));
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

  private fetch({
    url,
    credentials,
    signal,
  }: Pick<Visit, 'url' | 'credentials'> & { signal?: AbortSignal }): Promise<Fetched> {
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
    { request, selections, credentials, signal }: Inspection,
    work: (renderer: Renderer, visit: Visit) => Promise<T>,
  ): Promise<T | Failed> {
    const { chromiumPath, network, log } = this;
    if (!chromiumPath) return failed('no-browser');
    const renderer = await (this.renderer ??= import('./browser/renderer.js').then(
      ({ Renderer }) => new Renderer(chromiumPath, network, log),
    ));
    const selectors = selections.map(({ selector, search }) => (search ? null : selector));
    return withDeadline(LIMITS.fetchMs, signal, (deadline) =>
      work(renderer, { url: request.url, credentials, selectors, signal: deadline }),
    );
  }
}
