import { decode, guessedEncoding, isPlainUtf8 } from '../../common/domain/reading/encoding.js';
import { failed } from '../../common/domain/reading/failure.js';
import { succeeded, type Reading, type Result } from '../../common/domain/reading/reading.js';
import type { Task } from '../../common/domain/reading/request.js';
import { isWebAddress } from '../../common/infra/net/web-address.js';
import type { Page } from './page.js';

const START_CHARS = 8192;

/** The input to the readers. Decoded forms of the page are computed only on demand. */
export class Source {
  readonly bytes: Buffer;
  /** The media type that the server claims, which may well be wrong. */
  readonly type: string;
  private readonly isUtf8: boolean;
  private cache: { text?: string; start?: string; guess?: { name: string | undefined } } = {};

  constructor(
    readonly page: Page,
    /** Every selection that will be read. If undefined, the readers use no fast paths. */
    readonly tasks?: Task[],
  ) {
    this.bytes = Buffer.from(page.body.buffer, page.body.byteOffset, page.body.byteLength);
    this.type = page.contentType?.split(';')[0]?.trim().toLowerCase() ?? '';
    this.isUtf8 = tasks !== undefined && isPlainUtf8(page);
  }

  get text(): string {
    return (this.cache.text ??= decode(this.page));
  }

  /** Enough of the text to tell what kind of page it is. */
  get start(): string {
    const start = (): string =>
      this.isUtf8 ? this.bytes.toString('utf8', 0, 3 * START_CHARS) : this.text;
    return (this.cache.start ??= start().slice(0, START_CHARS));
  }

  get hasNul(): boolean {
    return this.isUtf8 ? this.bytes.includes(0) : this.text.includes('\0');
  }

  /** The UTF-8 bytes as a Latin-1 string, one character per byte, for the scanner. */
  get utf8Bytes(): string {
    return (this.isUtf8 ? this.bytes : Buffer.from(this.text)).toString('latin1');
  }

  get guessedEncoding(): string | undefined {
    return (this.cache.guess ??= { name: this.isUtf8 ? undefined : guessedEncoding(this.page) })
      .name;
  }
}

export interface Select {
  /** Reads one selection. `skipSignature` omits the element signature, which is slow to compute. */
  (task: Task, skipSignature?: boolean): Result;
  /**
   * A hash of the markup that the readings depend on. Before a read, use it only to compare with a
   * stored hash. Call it again after a read for the value to store: it is then undefined if the
   * reading depended on more than the hashed markup.
   */
  markupHash?: () => string | undefined;
  /** The addresses of the frames that the latest read needed. */
  frames?: () => string[];
}

/** Parses one format, and returns undefined for any other. It may throw `FailureError`. */
export type Reader = (source: Source) => Select | undefined | Promise<Select | undefined>;

/** Resolves a link against `base`. Links that are not HTTP or HTTPS are left as written. */
export function absolute(link: string, base: string): string {
  const url = URL.parse(link, base);
  return url && isWebAddress(url) ? url.href : link.trim();
}

/** For formats that do not support selectors. */
export function withoutSelectors(reading: Reading): Select {
  return ({ selector }) =>
    selector === null
      ? succeeded(reading)
      : failed('wrong-selector-kind', { detail: reading.kind });
}
