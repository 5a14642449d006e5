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
