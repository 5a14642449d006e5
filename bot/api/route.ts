/** One route of the API, with the schemas that check it and describe it. */

import type { z } from 'zod';
import { isKept, type Watch } from '../../common/models/watch.js';
import { plainText } from '../render/rich.js';
import type { ApiContext } from './context.js';

/** Becomes an answer of type `application/problem+json`. */
export class Problem extends Error {
  constructor(
    readonly status: 400 | 401 | 403 | 404 | 409 | 413 | 415 | 422 | 429 | 500 | 503,
    detail: string,
  ) {
    super(detail);
  }
}

interface Described<Query, Body, Result> {
  method: 'get' | 'post' | 'patch' | 'delete';
  /** With `{name}` for a parameter. */
  path: string;
  operationId: string;
  summary: string;
  query?: z.ZodType<Query>;
  body?: z.ZodType<Body>;
  /** Without it, the response has no body, or is a JPEG. */
  result?: z.ZodType<Result>;
  isJpeg?: boolean;
  status?: 200 | 201 | 202 | 204;
}

interface Input<Query, Body> {
  params: Partial<Record<string, string>>;
  query: Query;
  body: Body;
}

export interface Route extends Described<unknown, unknown, unknown> {
  handle(ctx: ApiContext, input: Input<unknown, unknown>): Promise<unknown>;
}

export function parsed<T>(schema: z.ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const problems = result.error.issues
    .slice(0, 5)
    .map(({ path, message }) => [path.join('.'), message].filter(Boolean).join(': '));
  throw new Problem(400, problems.join('; '));
}

/** The server parses the query and the body by their schemas before it calls `handle`. */
export const route = <Query, Body, Result>(
  described: Described<Query, Body, Result> & {
    handle(ctx: ApiContext, input: Input<Query, Body>): Promise<Result>;
  },
): Route => described;

/** A watch is looked up within the caller's chat, so another chat's is simply not there. */
export async function watchIn(
  { parts, chatId, words }: ApiContext,
  { number = '' }: Input<unknown, unknown>['params'],
): Promise<Watch> {
  const watch = /^\d{1,9}$/.test(number)
    ? await parts.registry.watchNumbered(chatId, Number(number))
    : undefined;
  if (watch && isKept(watch)) return watch;
  throw new Problem(404, plainText(words.errors.noSuchWatch(Number(number) || 0)));
}
