import { decode, guessedEncoding, isPlainUtf8 } from '../../common/domain/reading/encoding.js';
import type { Result } from '../../common/domain/reading/reading.js';
import type { Task } from '../../common/domain/reading/request.js';
import { isWebAddress } from '../../common/infra/net/web-address.js';
import type { Page } from './page.js';

const START_CHARS = 8192;

/** A page as the readers get it. Whatever none of them asks for is never worked out. */
export class Source {
  readonly bytes: Buffer;
  /** The media type that the server claims, which may well be wrong. */
  readonly type: string;
  private readonly isUtf8: boolean;
  private made: { text?: string; start?: string; guess?: { name: string | undefined } } = {};

  constructor(
    readonly page: Page,
    /** All that will be asked of it. Without them, a reader takes no shortcut. */
    readonly tasks?: Task[],
  ) {
    this.bytes = Buffer.from(page.body.buffer, page.body.byteOffset, page.body.byteLength);
    this.type = page.contentType?.split(';')[0]?.trim().toLowerCase() ?? '';
    this.isUtf8 = tasks !== undefined && isPlainUtf8(page);
  }

  get text(): string {
    return (this.made.text ??= decode(this.page));
  }

  /** Enough of the text to tell what kind of page it is. */
  get start(): string {
    const start = (): string =>
      this.isUtf8 ? this.bytes.toString('utf8', 0, 3 * START_CHARS) : this.text;
    return (this.made.start ??= start().slice(0, START_CHARS));
  }

  get hasNul(): boolean {
    return this.isUtf8 ? this.bytes.includes(0) : this.text.includes('\0');
  }

  /** The text in UTF-8, with a character for each byte. */
  get narrow(): string {
    return (this.isUtf8 ? this.bytes : Buffer.from(this.text)).toString('latin1');
  }

  get guessedEncoding(): string | undefined {
    return (this.made.guess ??= { name: this.isUtf8 ? undefined : guessedEncoding(this.page) })
      .name;
  }
}

export interface Select {
  /** Reads one selection. With `isBrief`, it leaves out the landmark, which is costly to make. */
  (task: Task, isBrief?: boolean): Result;
  /**
   * A hash of all that the readings depend on. Before a selection is read it is only fit to be
   * compared with an earlier one. Afterwards it is undefined if the reading took more than that.
   */
  markupHash?: () => string | undefined;
}

/** Opens a page of its own kind, and gives undefined for any other. It may throw `FailureError`. */
export type Reader = (source: Source) => Select | undefined | Promise<Select | undefined>;

/** A link as a browser would follow it. One that leads to no web address stays as it is written. */
export function absolute(link: string, base: string): string {
  const url = URL.parse(link, base);
  return url && isWebAddress(url) ? url.href : link.trim();
}
