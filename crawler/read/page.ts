import type { Fingerprint } from '../../common/domain/reading/fingerprint.js';
import type { Result } from '../../common/domain/reading/reading.js';
import type { Task } from '../../common/domain/reading/request.js';

/** A fetched body, decompressed but not yet decoded. */
export interface Page {
  /** Where it came from, after redirects. */
  url: string;
  /** Where it was asked for. */
  askedUrl?: string;
  contentType: string | undefined;
  body: Uint8Array;
  /** The user's choice, which overrides all that the page says. */
  encoding?: string;
  /** It is a browser's tree, so its scripts have run. */
  isRendered?: boolean;
}

/** A selection to read, and what its watches' baseline came from. */
export interface Part {
  selection: Task;
  previous?: Fingerprint;
}

/** `trace` is missing after a failure. */
export interface Outcome {
  result: Result | 'unchanged';
  fingerprint?: Fingerprint;
}
