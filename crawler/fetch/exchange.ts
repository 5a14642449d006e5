import { errors, type Dispatcher } from 'undici';
import { LIMITS } from '../../common/domain/limits.js';
import { FailureError } from '../../common/domain/reading/failure.js';
import type { Share } from './body-budget.js';
import { ERROR_PAGE_BYTES } from './body.js';
import { header, type Headers } from './headers.js';

export interface Response {
  status: number;
  headers: Headers;
  /** Still compressed. For an error or redirect, it is empty if it was slow or large. */
  body: Buffer;
  /** It is a file past the size limit, and `body` is empty. */
  isLargeFile?: boolean;
}

export interface ExchangeOptions {
  method?: string;
  headers: Record<string, string>;
  body?: string | Buffer;
  timeoutMs: number;
  signal?: AbortSignal;
  share?: Share;
}

const ERROR_PAGE_MS = 3000;
const NOTHING = Buffer.alloc(0);
export const LARGE_FILE = { body: NOTHING, isLargeFile: true };

/** 206 Partial Content is not a success, because we never send `Range`. */
export const isSuccess = (status: number): boolean =>
  status >= 200 && status < 300 && status !== 206;

/** A page or data that has grown past the size limit is a fault, and not a file to watch. */
export const isFile = (headers: Headers): boolean =>
  !/html|json|[/+]xml/i.test(header(headers, 'content-type') ?? '');

/** In memory that nothing else uses, so that `freeBody` can free it. */
function joined(chunks: Buffer[], size: number): Buffer {
  const body = Buffer.allocUnsafeSlow(size);
  let filled = 0;
  for (const chunk of chunks) filled += chunk.copy(body, filled);
  return body.subarray(0, filled);
}

/**
 * Frees a body that has been read, and leaves it empty. V8 would keep it until a full garbage
 * collection, since the promises that waited for it are in the old generation by now.
 */
export function freeBody({ buffer, byteLength }: Uint8Array): void {
  if (buffer instanceof ArrayBuffer && byteLength > 0 && byteLength === buffer.byteLength)
    buffer.transfer(0);
}

/**
 * Sends one request. It uses undici's low-level callbacks, because creating a stream for each body
 * costs more than the rest of a check.
 */
export function exchange(
  dispatcher: Dispatcher,
  url: URL,
  { method = 'GET', headers, body, timeoutMs, signal, share }: ExchangeOptions,
): Promise<Response> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    let head: Omit<Response, 'body'> | undefined;
    let request: Dispatcher.DispatchController | undefined;
    let failure: Error | undefined;

    function end(error?: Error): void {
      clearTimeout(timer);
      signal?.removeEventListener('abort', giveUp);
      if (head && !error) resolve({ ...head, body: joined(chunks.splice(0), size) });
      else if (head && !isSuccess(head.status)) resolve({ ...head, body: NOTHING });
      else reject(error ?? new FailureError('bad-response'));
    }
    function stop(error: Error): void {
      end((failure = error));
      request?.abort(error);
    }
    function stopIfTooLarge(bytes: number): boolean {
      const isPage = head && isSuccess(head.status);
      if (!(bytes > (isPage ? LIMITS.bodyBytes : ERROR_PAGE_BYTES))) return false;
      if (head && isPage && isFile(head.headers)) resolve({ ...head, ...LARGE_FILE });
      stop(new FailureError('too-large'));
      return true;
    }
    const giveUp = (): void => stop(new FailureError('timeout'));
    let timer = setTimeout(giveUp, timeoutMs);
    signal?.addEventListener('abort', giveUp);
    if (signal?.aborted) return giveUp();

    dispatcher.dispatch(
      {
        origin: url.origin,
        path: url.pathname + url.search,
        method,
        headers,
        body,
        headersTimeout: 0,
        bodyTimeout: 0,
      },
      {
        onRequestStart(controller) {
          request = controller;
          if (failure) controller.abort(failure);
        },
        onResponseStart(_, status, given) {
          if (status < 200) return;
          head = { status, headers: given };
          if (isSuccess(status))
            return void stopIfTooLarge(Number(header(given, 'content-length')));
          clearTimeout(timer);
          timer = setTimeout(giveUp, Math.min(ERROR_PAGE_MS, timeoutMs));
        },
        onResponseData(controller, chunk) {
          size += chunk.length;
          if (stopIfTooLarge(size)) return;
          chunks.push(chunk);
          if (share?.add(chunk.length, () => controller.resume()) === false) controller.pause();
        },
        // HTTP/2 does not check the length of a stream that is reset with no error.
        onResponseEnd: () =>
          end(
            size < Number(head && header(head.headers, 'content-length'))
              ? new FailureError('cut-off')
              : undefined,
          ),
        // undici reports any fault in a head that has a length as a body of the wrong length.
        onResponseError: (_, error) =>
          end(
            !head && error instanceof errors.ResponseContentLengthMismatchError
              ? new errors.HTTPParserError('Bad head')
              : error,
          ),
      },
    );
  });
}
