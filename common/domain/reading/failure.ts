import { z } from 'zod';
import { DAY, MINUTE } from '../time/duration.js';
import { choiceSchema } from './element-signature.js';
import { fetcherSchema } from './fetcher.js';
import { certificateSchema } from './request.js';

export const failureSchema = z.object({
  code: z.enum([
    'private-address',
    'name-not-found',
    'unreachable',
    'refused',
    'timeout',
    'certificate-expired',
    'certificate-invalid',
    'certificate-changed',
    'tls',
    'http-status',
    // The host asked us to wait (429 or Retry-After), so no request was made.
    'host-resting',
    'too-many-redirects',
    'bad-redirect',
    'cut-off',
    'bad-response',
    'too-large',
    'too-deep',
    'text-too-long',
    'too-slow-to-read',
    'too-slow-to-compare',
    'too-heavy-to-read',
    'unreadable',
    'bad-selector',
    'no-match',
    'no-text',
    'no-parts',
    'no-price',
    'wrong-selector-kind',
    'unpacks-too-large',
    'other-kind',
    'bot-check',
    'login',
    'login-refused',
    'step-failed',
    'consent-wall',
    'frame-failed',
    'page-missing',
    'placeholder',
    'needs-browser',
    'no-browser',
    'browser-failed',
    'no-picture',
    'too-heavy-to-render',
    'proxy',
    'secret-locked',
    // The watch's region or proxy, named in `detail`, is no longer in the settings.
    'unknown-route',
    // No crawler of the region in `detail` can be reached.
    'region-down',
  ]),
  status: z.number().optional(),
  retryAfterMs: z.number().optional(),
  /** A host name, a selector or the like, where the code alone would not be enough to act on. */
  detail: z.string().optional(),
  /** Elements that may be the one which a selector no longer matches. */
  choices: z.array(choiceSchema).optional(),
  /** The certificate that was refused. */
  certificate: certificateSchema.optional(),
  /** The step that failed, counted from 1. Its line is in `detail`. */
  step: z
    .object({
      number: z.number(),
      problem: z.enum(['not-found', 'no-option', 'not-usable', 'not-loaded', 'out-of-time']),
    })
    .optional(),
  /** The other ways to fetch the page that were tried in vain. */
  tried: z.array(fetcherSchema).optional(),
});
export type Failure = z.infer<typeof failureSchema>;
export type FailureCode = Failure['code'];

export interface Failed {
  type: 'failure';
  failure: Failure;
}

export const failed = (code: FailureCode, rest?: Omit<Failure, 'code'>): Failed => ({
  type: 'failure',
  failure: { code, ...rest },
});

/**
 * Thrown where a result cannot be returned, such as in a socket's DNS lookup or a parser's
 * callback.
 */
export class FailureError extends Error {
  readonly result: Failed;

  constructor(code: FailureCode, rest?: Omit<Failure, 'code'>) {
    super(code);
    this.result = failed(code, rest);
  }
}

/** Nothing answered, so the fault may be in our own network. */
export const isNoResponse = ({ code }: Failure): boolean =>
  ['name-not-found', 'unreachable', 'refused', 'timeout', 'proxy'].includes(code);

/** The check ended before any request was made. */
export const isBeforeRequest = ({ code }: Failure): boolean =>
  [
    'private-address',
    'host-resting',
    'no-browser',
    'secret-locked',
    'unknown-route',
    'region-down',
  ].includes(code);

/** The watch's region or proxy, named in `detail`, is out of use. That says nothing of the site. */
export const isRouteDown = ({ code }: Failure): boolean =>
  code === 'region-down' || code === 'unknown-route';

/** The site turns us away, perhaps because of where the request comes from. */
export const isDeniedBySite = ({ code, status }: Failure): boolean =>
  code === 'bot-check' || (code === 'http-status' && (status === 403 || status === 451));

/** The site is up, and asks us to come less often. */
export const isSlowDown = ({ status, retryAfterMs }: Failure): boolean =>
  status === 429 || (status === 503 && retryAfterMs !== undefined);

/** A longer `Retry-After` is obeyed for this long. */
export const LONGEST_WAIT_MS = DAY;

/**
 * A long `Retry-After` applies only to the page that got it, and its watchers are told at once.
 * Otherwise one chat's link could stop every watch of a site.
 */
export const isLongWait = (retryAfterMs: number | undefined): boolean =>
  (retryAfterMs ?? 0) > 5 * MINUTE;
