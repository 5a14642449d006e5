import type { Dispatcher } from 'undici';
import { LIMITS } from '../../common/domain/limits.js';
import { FailureError } from '../../common/domain/reading/failure.js';
import type { Share } from './body-budget.js';
import { ERROR_PAGE_BYTES } from './body.js';
import type { Headers } from './headers.js';

export interface Response {
  status: number;
  headers: Headers;
  /** Still compressed. For an error or redirect, it is empty if it was slow or large. */
  body: Buffer;
}

interface ExchangeOptions {
  headers: Record<string, string>;
  timeoutMs: number;
  signal?: AbortSignal;
  share?: Share;
}

const ERROR_PAGE_MS = 3000;
const NOTHING = Buffer.alloc(0);

/** 206 Partial Content is not a success, because we never send `Range`. */
export const isSuccess = (status: number): boolean =>
  status >= 200 && status < 300 && status !== 206;

/**
 * Sends one GET. It uses undici's low-level callbacks, because creating a stream for each body
 * costs more than the rest of a check.
 */
export function exchange(
  dispatcher: Dispatcher,
  url: URL,
  { headers, timeoutMs, signal, share }: ExchangeOptions,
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
      if (head && !error)
        resolve({
          ...head,
          body: (chunks.length === 1 && chunks[0]) || Buffer.concat(chunks, size),
        });
      else if (head && !isSuccess(head.status)) resolve({ ...head, body: NOTHING });
      else reject(error ?? new FailureError('bad-response'));
    }
    function stop(error: Error): void {
      end((failure = error));
      request?.abort(error);
    }
    const giveUp = (): void => stop(new FailureError('timeout'));
    let timer = setTimeout(giveUp, timeoutMs);
    signal?.addEventListener('abort', giveUp);
    if (signal?.aborted) return giveUp();

    dispatcher.dispatch(
      {
        origin: url.origin,
        path: url.pathname + url.search,
        method: 'GET',
        headers,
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
          if (isSuccess(status)) return;
          clearTimeout(timer);
          timer = setTimeout(giveUp, Math.min(ERROR_PAGE_MS, timeoutMs));
        },
        onResponseData(controller, chunk) {
          size += chunk.length;
          if (size > (isSuccess(head?.status ?? 0) ? LIMITS.bodyBytes : ERROR_PAGE_BYTES))
            return stop(new FailureError('too-large'));
          chunks.push(chunk);
          if (share?.add(chunk.length, () => controller.resume()) === false) controller.pause();
        },
        onResponseEnd: () => end(),
        onResponseError: (_, error) => end(error),
      },
    );
  });
}
