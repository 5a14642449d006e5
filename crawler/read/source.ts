import { decode } from '../../common/check/decode.js';
import type { Result } from '../../common/check/reading.js';
import type { Task } from '../../common/check/request.js';
import { isWebAddress } from '../../common/net/web-address.js';
import type { Page } from './page.js';

/** A page as the readers get it. */
export class Source {
  readonly bytes: Buffer;
  /** The media type that the server claims, which may well be wrong. */
  readonly type: string;
  private decoded?: string;

  constructor(readonly page: Page) {
    this.bytes = Buffer.from(page.body.buffer, page.body.byteOffset, page.body.byteLength);
    this.type = page.contentType?.split(';')[0]?.trim().toLowerCase() ?? '';
  }

  get text(): string {
    return (this.decoded ??= decode(this.page));
  }
}

/** Reads one selection of a page that has been parsed. */
export type Select = (task: Task) => Result;

/** Parses a page of its own kind, and gives undefined for any other. It may throw `FailureError`. */
export type Reader = (source: Source) => Select | undefined | Promise<Select | undefined>;

/** A link as a browser would follow it. One that leads to no web address stays as it is written. */
export function absolute(link: string, base: string): string {
  const url = URL.parse(link, base);
  return url && isWebAddress(url) ? url.href : link.trim();
}
