/** Follows the "next" links of the selections that ask for several pages. */

import { LIMITS } from '../../common/domain/limits.js';
import { failed, type Failed, type Failure } from '../../common/domain/reading/failure.js';
import { digestOf } from '../../common/domain/reading/fingerprint.js';
import { succeeded, type Reading } from '../../common/domain/reading/reading.js';
import { isWebAddress } from '../../common/infra/net/web-address.js';
import type { Fetched, Outcome, Page, Part } from '../read/page.js';
import { mostFollowUps, refusalIn, type FollowUps } from './follow-ups.js';
import { MergedReading } from './merged-reading.js';
import type { Redirect } from './unpack.js';

/** How a check gets its pages: with plain requests, or in the browser. */
export interface PageSource {
  /** Where the first page was found, after redirects. */
  url: string;
  readFirst: (parts: Part[]) => Promise<Outcome[] | Redirect>;
  fetch: (address: string, parts: Part[]) => Promise<Fetched>;
  read: (page: Page, parts: Part[]) => Promise<Outcome[] | Redirect>;
}

export const followsPages = ({ selection: { pages = 1, search } }: Part): boolean =>
  pages > 1 && !search;

/** Many sites link to a page past their last. The comparator knows whether that page was there before. */
const isPastTheEnd = ({ code, status }: Failure): boolean =>
  code === 'http-status'
    ? status === 404 || status === 410
    : code === 'no-text' || code === 'no-match';

/** The state of one selection while its pages are read. */
class PagedRead {
  /** How the later pages are read. */
  readonly part: Part;
  /** The address to read next. Undefined once the reading is complete or has failed. */
  wanted?: string;
  private readonly merged: MergedReading;
  private readonly visited: Set<string>;
  private readonly hashes: string[];
  private next?: string;
  private failure?: Failed;
  private isNextMissing = false;

  constructor(
    private readonly asked: Part,
    first: { url: string; reading: Reading; hash: string },
    private readonly mostPages: number,
  ) {
    const { selection } = asked;
    const selector = first.reading.repairedSelector ?? selection.selector;
    // With a signature, an empty last page would have the selector repaired to something else.
    this.part = { selection: { ...selection, selector, landmark: undefined } };
    this.merged = new MergedReading(first.reading);
    this.visited = new Set([first.url]);
    this.hashes = [first.hash];
    this.goOn(first.reading.list?.next);
  }

  /** Takes the outcome of the wanted page. */
  add({ result, fingerprint }: Outcome): void {
    this.wanted = this.next = undefined;
    if (result === 'unchanged') return this.fail(failed('unreadable'));
    if (result.type === 'failure') {
      this.isNextMissing = isPastTheEnd(result.failure);
      return this.isNextMissing ? undefined : this.fail(result);
    }
    // An error page in the place of JSON has no items, but is not the end of the list.
    if (result.reading.kind !== this.merged.kind) return this.fail(failed('bad-response'));

    const added = this.merged.add(result.reading);
    if (this.merged.isTooLong) return this.fail(failed('text-too-long'));
    this.hashes.push(fingerprint?.reading ?? '');
    this.goOn(result.reading.list?.next);
    if (added === 0) this.wanted = undefined;
  }

  fail(failure: Failed): void {
    [this.failure, this.wanted] = [failure, undefined];
  }

  /** The fingerprint is made of the readings alone, since no one body or markup stands for all pages. */
  outcome(): Outcome {
    if (this.failure) return { result: this.failure };
    const fingerprint = { reading: digestOf(...this.hashes) };
    const isSame = fingerprint.reading === this.asked.previous?.reading;
    if (isSame) return { result: 'unchanged', fingerprint };
    const reading = this.merged.reading(this.next);
    const pages = { count: this.hashes.length, isNextMissing: this.isNextMissing };
    return {
      result: succeeded({ ...reading, list: reading.list && { ...reading.list, pages } }),
      fingerprint,
    };
  }

  private goOn(next: string | undefined): void {
    const url = URL.parse(next ?? '');
    if (!url || !isWebAddress(url) || this.visited.has(url.href)) return;
    this.visited.add(url.href);
    this.next = next;
    if (this.hashes.length < Math.min(this.asked.selection.pages ?? 1, this.mostPages))
      this.wanted = next;
  }
}

/** Reads one later page for all the selections that want it. One outcome per part. */
async function readNext(
  address: string,
  parts: Part[],
  followUps: FollowUps,
  source: PageSource,
): Promise<Outcome[]> {
  const until = performance.now() + followUps.leftMs;
  const fetched = await source.fetch(address, parts);
  if (fetched.type === 'failure') return parts.map(() => ({ result: fetched }));
  const outcomes = await source.read(fetched.page, parts);
  // The planner's claim allows for reading one page, so reading the others counts as fetching.
  followUps.leftMs = until - performance.now();
  return 'redirectTo' in outcomes
    ? parts.map(() => ({ result: failed('bad-redirect') }))
    : outcomes;
}

/**
 * One outcome per part. A part that follows pages gets one reading of them all, or the failure of
 * any one. The other parts get the first page, whatever becomes of the later ones.
 */
export async function readWithNextPages(
  parts: Part[],
  followUps: FollowUps,
  source: PageSource,
): Promise<Outcome[] | Redirect> {
  // An unchanged first page must still be read, for its items and its next link.
  const firsts = await source.readFirst(
    parts.map((part) => (followsPages(part) ? { selection: part.selection } : part)),
  );
  if ('redirectTo' in firsts) return firsts;

  const mostPages = Math.min(LIMITS.pages, 1 + mostFollowUps(followUps));
  const reads = firsts.map(({ result, fingerprint }, at) => {
    const part = parts[at];
    if (!part || !followsPages(part) || result === 'unchanged' || result.type === 'failure')
      return undefined;
    const first = { url: source.url, reading: result.reading, hash: fingerprint?.reading ?? '' };
    return new PagedRead(part, first, mostPages);
  });

  for (;;) {
    const open = reads.flatMap((read) => (read?.wanted ? [read] : []));
    const address = open[0]?.wanted;
    if (!address) return firsts.map((first, at) => reads[at]?.outcome() ?? first);
    const sharing = open.filter(({ wanted }) => wanted === address);
    const wantedParts = sharing.map(({ part }) => part);
    const outcomes = await readNext(address, wantedParts, followUps, source);
    const refusal = refusalIn(outcomes);
    if (refusal) for (const read of open) read.fail(refusal);
    else
      for (const [at, read] of sharing.entries())
        read.add(outcomes[at] ?? { result: failed('unreadable') });
  }
}
