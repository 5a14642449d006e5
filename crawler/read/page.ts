/** A fetched body, decompressed but not yet decoded. */
export interface Page {
  /** Where it came from, after redirects. */
  url: string;
  contentType: string | undefined;
  body: Uint8Array;
}
