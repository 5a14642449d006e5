/**
 * Rewrites a sloppy HTTP/1 response into the strict form that undici's parser takes. It accepts what
 * Chromium accepts, except a body that ends early, which would be reported as a change.
 */

import type { Socket } from 'node:net';
import { FailureError } from '../../domain/reading/failure.js';

/** Sites with many cookies or a long security policy pass Node's default of 16 KiB. */
export const MAX_HEADER_BYTES = 256 * 1024;

const STATUS_LINE = /^[^]{0,4}?HTTP(?:\/(\d)(?:\.(\d))?)?\S* *(\d{3})?/i;
const HEADER = /^([!#$%&'*+.^_`|~\w-]+)[ \t]*:(.*)$/s;
const FRAMING = ['content-length', 'transfer-encoding', 'connection', 'upgrade', 'trailer'];
// eslint-disable-next-line no-control-regex
const CONTROL = /[\0-\x08\n-\x1f\x7f]/g;

const garbled = (): FailureError => new FailureError('bad-response');

interface Head {
  status: number;
  lines: string[];
  /** The body's length. Undefined if it ends with the connection. */
  length: number | 'chunked' | undefined;
}

function parseHead(text: string): Head {
  const [match, major = '1', minor = '0', code = '200'] = STATUS_LINE.exec(text) ?? [];
  if (match === undefined) throw garbled();
  const headers = text
    .slice(match.length)
    .replace(/\r?\n[ \t]+/g, ' ')
    .split(/[\r\n]+/)
    .slice(1)
    .flatMap((line) => {
      const [, name, value = ''] = HEADER.exec(line) ?? [];
      return name ? { name: name.toLowerCase(), value: value.replace(CONTROL, ' ').trim() } : [];
    });
  const valuesOf = (wanted: string): string[] =>
    headers.flatMap(({ name, value }) => (name === wanted ? value.split(',') : []));

  const isChunked =
    Number(`${major}.${minor}`) > 1 &&
    valuesOf('transfer-encoding').some((one) => one.trim().toLowerCase() === 'chunked');
  const [length = '', other] = new Set(valuesOf('content-length').map((one) => one.trim()));
  if (!isChunked && other !== undefined) throw garbled();
  return {
    status: Number(code),
    lines: headers.flatMap(({ name, value }) =>
      FRAMING.includes(name) ? [] : `${name}: ${value}`,
    ),
    length: isChunked ? 'chunked' : /^\d{1,15}$/.test(length) ? Number(length) : undefined,
  };
}

/** Repairs one response, as its bytes arrive. They are held as Latin-1, one character each. */
class Repair {
  private pending = '';
  private part: 'head' | 'size' | 'data' | 'end' = 'head';
  private isChunked = false;
  /** What is left of the body, or of the current chunk. */
  private left = Infinity;

  feed(bytes: string): string {
    this.pending += bytes;
    let output = '';
    for (let piece; (piece = this.next()) !== undefined;) output += piece;
    if (this.pending.length > MAX_HEADER_BYTES) throw garbled();
    return output;
  }

  /** Undefined if more bytes are needed. */
  private next(): string | undefined {
    if (this.part === 'end') this.pending = '';
    if (this.pending === '') return undefined;
    if (this.part === 'data') return this.data();
    if (this.part === 'head' && this.pending.length >= 8 && !STATUS_LINE.test(this.pending))
      throw garbled();
    const end = (this.part === 'head' ? /\n\r?\n/ : /\n/).exec(this.pending);
    if (!end) return undefined;
    const text = this.take(end.index + end[0].length);
    return this.part === 'head' ? this.head(text) : this.size(text.trim());
  }

  private take(count: number): string {
    const taken = this.pending.slice(0, count);
    this.pending = this.pending.slice(count);
    return taken;
  }

  private head(text: string): string {
    const { status, lines, length } = parseHead(text);
    if (status < 200) return '';
    const size = status === 204 || status === 304 ? 0 : length;
    this.isChunked = size === 'chunked';
    this.left = typeof size === 'number' ? size : Infinity;
    this.part = this.isChunked ? 'size' : size === 0 ? 'end' : 'data';
    const framing = this.isChunked
      ? ['transfer-encoding: chunked']
      : size === undefined
        ? []
        : [`content-length: ${size}`];
    return [`HTTP/1.1 ${status} OK`, ...lines, ...framing, 'connection: close', '', ''].join(
      '\r\n',
    );
  }

  private size(line: string): string {
    if (line === '') return '';
    const [, digits] = /^([\da-f]{1,16})\s*(;|$)/i.exec(line) ?? [];
    if (!digits) throw garbled();
    this.left = parseInt(digits, 16);
    this.part = this.left === 0 ? 'end' : 'data';
    return this.left === 0 ? '0\r\n\r\n' : '';
  }

  private data(): string {
    const data = this.take(Math.min(this.left, this.pending.length));
    this.left -= data.length;
    if (this.left === 0) this.part = this.isChunked ? 'size' : 'end';
    return this.isChunked ? `${data.length.toString(16)}\r\n${data}\r\n` : data;
  }
}

/** Makes a socket give its one response repaired. A socket passes all that it receives to `push`. */
export function repairResponse(socket: Socket): void {
  const [repair, push] = [new Repair(), socket.push.bind(socket)];
  socket.push = (chunk: unknown): boolean => {
    if (!Buffer.isBuffer(chunk)) return push(chunk);
    try {
      const output = repair.feed(chunk.toString('latin1'));
      return output === '' || push(Buffer.from(output, 'latin1'));
    } catch (error) {
      socket.destroy(error instanceof Error ? error : garbled());
      return false;
    }
  };
}
