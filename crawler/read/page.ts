import type { Failed } from '../../common/domain/reading/failure.js';
import type { Fingerprint } from '../../common/domain/reading/fingerprint.js';
import type { Result } from '../../common/domain/reading/reading.js';
import type { Task } from '../../common/domain/reading/request.js';

/** A fetched body, decompressed but not yet decoded. */
export interface Page {
  /** The final URL, after redirects. */
  url: string;
  /** The requested URL. */
  askedUrl?: string;
  contentType: string | undefined;
  body: Uint8Array;
  /** The encoding chosen by the user, which overrides the page's own. */
  encoding?: string;
  /** True if it came from the browser, after its scripts ran. */
  isRendered?: boolean;
  /** The browser showed parts that its markup alone does not have, such as a shadow tree. */
  showsMore?: boolean;
  /** The file is past the size limit, and `body` holds the lines that describe it. */
  isLargeFile?: boolean;
  /** Undefined if no frames can be fetched, as for a local file. */
  frames?: FetchedFrames;
}

export type Fetched = { type: 'page'; page: Page } | Failed;

/** The frames of a page that have been fetched so far. */
export interface FetchedFrames {
  /** How many of them one selection may read. */
  limit: number;
  /** By the address that the page gives. */
  fetched: Map<string, Fetched>;
}

/** A selection to read, and the fingerprint of its baseline. */
export interface Part {
  selection: Task;
  previous?: Fingerprint;
}

/** The result for one part. A failure has no fingerprint. */
export interface Outcome {
  result: Result | 'unchanged';
  fingerprint?: Fingerprint;
  /** The addresses of the frames that it depends on, if any. It is a failure until all are fetched. */
  frames?: string[];
}
