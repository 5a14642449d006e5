import { z } from 'zod';
import { LIMITS } from '../limits.js';
import { fillDates } from '../time/date-placeholders.js';
import { UTC } from '../time/zone.js';
import { elementSignatureSchema, searchSchema } from './element-signature.js';
import { stepSchema } from './steps.js';

/** The SHA-256 of a certificate, and the host and port that showed it. */
export const certificateSchema = z.object({ host: z.string(), sha256: z.string() });
export type Certificate = z.infer<typeof certificateSchema>;

/** How a page is fetched. Watches whose requests are equal share one fetch. */
export const requestSchema = z.object({
  url: z.url(),
  /** Overrides whatever the page says of itself. */
  encoding: z.string().optional(),
  browser: z.literal(true).optional(),
  /** Pictures of the watched part are compared too. */
  visual: z.literal(true).optional(),
  /**
   * Encrypted `Credentials`. Every ciphertext is unique, so a request with credentials is never
   * shared.
   */
  secret: z.object({ names: z.array(z.string()), sealed: z.string() }).optional(),
  /** The steps and the body in `secret`, with their secrets masked. These copies are for display. */
  steps: z.array(stepSchema).optional(),
  post: z.string().optional(),
  /** The user has turned the browser off, so it is not tried when a plain fetch fails. */
  noBrowser: z.literal(true).optional(),
  /** Accepted although no authority vouches for it. */
  trusted: certificateSchema.optional(),
  /** `{today}` in the address is a date. Without this, its braces are literal. */
  hasDatedUrl: z.literal(true).optional(),
  /** The chat's time zone, if the request has any date to fill in. */
  zone: z.string().optional(),
  /** The name of the operator's region or proxy to fetch through. */
  via: z.string().optional(),
});
export type PageRequest = z.infer<typeof requestSchema>;

export const usesBrowser = ({ browser, visual, steps }: PageRequest): boolean =>
  browser === true || visual === true || steps !== undefined;

/** How much longer than others a check of this request may take. */
export const extraMsFor = ({ visual, steps }: PageRequest): number =>
  (visual ?? steps) ? LIMITS.extraMs : 0;

/** The address with its dates filled in. */
export const addressAt = ({ url, hasDatedUrl, zone = UTC }: PageRequest, now: number): string =>
  hasDatedUrl ? new URL(fillDates(url, zone, now)).href : url;

/** A user's headers, body and steps, and the one origin that they were given for. */
export const credentialsSchema = z.object({
  origin: z.string(),
  headers: z.array(z.tuple([z.string(), z.string()])),
  /** The body of a POST request. */
  post: z.string().optional(),
  steps: z.array(stepSchema).optional(),
  /** New each time that steps are given, which ends their session and allows another login. */
  stepsId: z.string().optional(),
  /** The only user who may move them to another address or import them. */
  setBy: z.number().optional(),
  /** The only chat that may have them. Set when the user who set them is not known. */
  onlyIn: z.number().optional(),
});
export type Credentials = z.infer<typeof credentialsSchema>;

/** Which part of the page is watched. */
export const selectionSchema = z.object({
  selector: z.string().nullable(),
  exclude: z.array(z.string()).optional(),
  /** Watch a shop's page by its text, and not by its price. */
  asText: z.literal(true).optional(),
  /** Watch its price even if the page looks like a list. */
  asPrice: z.literal(true).optional(),
  /** Follow a list's "next" link, for up to this many pages in all. */
  pages: z.number().optional(),
});
export type Selection = z.infer<typeof selectionSchema>;

/**
 * With no selector, only the main content is watched. This selector includes the boilerplate too.
 */
export const WHOLE_PAGE = 'body';

/** Parts of a page to find on a picture of it. */
export const marksSchema = z.object({
  selectors: z.array(z.string()),
  /** If set, their boxes are drawn and numbered from this. Otherwise the web app draws them. */
  firstNumber: z.number().optional(),
  /** For the web app: the number of the search that found them. */
  search: z.number().optional(),
});
export type Marks = z.infer<typeof marksSchema>;

/** A selection as the reader gets it. */
export const taskSchema = selectionSchema.extend({
  /** The signature of the element to search for if the selector matches nothing. */
  landmark: elementSignatureSchema.optional(),
  /** Run this search instead of reading the page. */
  search: searchSchema.optional(),
  marks: marksSchema.optional(),
});
export type Task = z.infer<typeof taskSchema>;
