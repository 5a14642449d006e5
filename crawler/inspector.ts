import type { Agent } from 'undici';
import type { Result } from '../common/check/reading.js';
import type { PageRequest, Selection } from '../common/check/request.js';
import type { Logger } from '../common/runtime/logger.js';
import { fetchPage } from './fetch/fetch-page.js';
import { guardedAgent, type Guard } from './fetch/guarded-agent.js';
import { ReadPool } from './read/read-pool.js';

/** Fetching and reading together: all that a check does, for the service and the command alike. */
export class Inspector {
  readonly reader: ReadPool;
  private readonly dispatcher: Agent;

  constructor(guard: Guard, log: Logger) {
    this.reader = new ReadPool(log);
    this.dispatcher = guardedAgent(guard);
  }

  /** One result per selection. */
  async inspect(
    request: PageRequest,
    selections: Selection[],
    signal?: AbortSignal,
  ): Promise<Result[]> {
    const fetched = await fetchPage(request, { dispatcher: this.dispatcher, signal });
    if (fetched.type === 'failure') return selections.map(() => fetched);
    return this.reader.read(fetched.page, selections);
  }

  async close(): Promise<void> {
    await Promise.all([this.dispatcher.destroy(), this.reader.close()]);
  }
}
