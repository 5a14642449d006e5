/** One watch's cookies, storage and login state. It is sent encrypted with each job, so crawlers store nothing. */

import { z } from 'zod';
import { LIMITS } from '../common/domain/limits.js';
import { failureSchema } from '../common/domain/reading/failure.js';
import { digestOf } from '../common/domain/reading/fingerprint.js';
import type { Credentials } from '../common/domain/reading/request.js';
import { seal, unseal } from '../common/infra/secrets/seal.js';
import { mergeCookies, type Headers } from './fetch/headers.js';

const entriesSchema = z.array(z.object({ name: z.string(), value: z.string() }));

/** Playwright's storage state, and the `sessionStorage` of the last page. */
const storageSchema = z.object({
  cookies: z.array(
    z.object({
      name: z.string(),
      value: z.string(),
      domain: z.string(),
      path: z.string(),
      expires: z.number(),
      httpOnly: z.boolean(),
      secure: z.boolean(),
      sameSite: z.enum(['Strict', 'Lax', 'None']),
    }),
  ),
  origins: z.array(z.object({ origin: z.string(), localStorage: entriesSchema })),
  tab: z.object({ origin: z.string(), entries: z.record(z.string(), z.string()) }).optional(),
});
export type Storage = z.infer<typeof storageSchema>;

const loginSchema = z.object({
  /** How many steps it took, and the address at which they began and ended. */
  steps: z.number(),
  from: z.string(),
  to: z.string(),
  /** The indexes of those steps whose targets were gone afterwards, and so show a logged-out page. */
  signs: z.array(z.number()),
  hasLogout: z.boolean(),
});
export type Login = z.infer<typeof loginSchema>;

const sessionSchema = z.object({
  /** A hash of the credentials that it came from. */
  of: z.string(),
  /** New values of the cookies that the user gave, as `name=value`. */
  renewed: z.array(z.string()).default([]),
  storage: storageSchema.optional(),
  login: loginSchema.optional(),
  /** The steps fail with the kept storage, because the site resumes where it left off. */
  needsFreshStart: z.boolean().default(false),
  /** When a step failed both with the kept session and after a new login. */
  failedAfreshAt: z.number().optional(),
  /** A login has shown a way to log out, so one that shows none has not worked. */
  hadLogout: z.boolean().default(false),
  /** The indexes of steps whose targets come only after a new login, such as "Not now". */
  optionalSteps: z.array(z.number()).default([]),
  /** By step index: whether the box that it clicks was ticked on a fresh start. */
  toggles: z.record(z.string(), z.boolean()).default({}),
  /** Logins in a row that were not seen to work. */
  doubtfulLogins: z.number().default(0),
  /** No password is sent before this time, or ever if it is null. */
  blocked: z.object({ until: z.number().nullable(), failure: failureSchema }).optional(),
});
export type Session = z.infer<typeof sessionSchema>;

const cookieHeader = ({ headers }: Credentials): string | undefined =>
  headers.find(([name]) => /^cookie$/i.test(name))?.[1];

/** Undefined if these credentials have nothing to keep. A session of other credentials is dropped. */
export function openSession(
  key: Buffer,
  credentials: Credentials,
  sealed: string | undefined,
): Session | undefined {
  const { origin, steps, stepsId } = credentials;
  const cookie = cookieHeader(credentials);
  if (!steps && !cookie) return undefined;
  const of = digestOf(JSON.stringify([origin, cookie, steps, stepsId]));
  const json = sealed && unseal(key, sealed);
  const kept = json ? sessionSchema.safeParse(JSON.parse(json)).data : undefined;
  return kept?.of === of ? kept : sessionSchema.parse({ of });
}

const sizeOf = (value: unknown): number => Buffer.byteLength(JSON.stringify(value));

/** Sites cache whole documents in their storage. A token is short, so long values are dropped first. */
function withinLimit(storage: Storage): Storage | undefined {
  for (let most = LIMITS.sessionBytes; most >= 1024; most /= 4) {
    const isShort = (value: string): boolean => value.length <= most;
    const { cookies, origins, tab } = storage;
    const smaller = {
      cookies,
      origins: origins.map((one) => ({
        ...one,
        localStorage: one.localStorage.filter(({ value }) => isShort(value)),
      })),
      tab: tab && {
        ...tab,
        entries: Object.fromEntries(Object.entries(tab.entries).filter(([, one]) => isShort(one))),
      },
    };
    if (sizeOf(smaller) <= LIMITS.sessionBytes) return smaller;
  }
  return undefined;
}

export const sealSession = (key: Buffer, session: Session): string =>
  seal(
    key,
    JSON.stringify({ ...session, storage: session.storage && withinLimit(session.storage) }),
  );

export function withRenewedCookies(credentials: Credentials, renewed: string[]): Credentials {
  const headers = credentials.headers.map(([name, value]): [string, string] => [
    name,
    /^cookie$/i.test(name) ? mergeCookies(value, renewed.join('; ')) : value,
  ]);
  return { ...credentials, headers };
}

const nameOf = (pair: string): string => pair.split('=', 1).join().trim();
const MAX_COOKIE_CHARS = 4096;

/** `renewed`, with the new values that a response gives to the user's cookies. */
export function renewedAfter(
  renewed: string[],
  credentials: Credentials,
  url: URL,
  headers: Headers,
): string[] {
  if (url.origin !== credentials.origin) return renewed;
  const names = cookieHeader(credentials)?.split(';').map(nameOf) ?? [];
  const fresh = [headers['set-cookie'] ?? []].flat().flatMap((line) => {
    const pair = line.split(';', 1).join().trim();
    const expires = /;\s*expires=([^;]+)/i.exec(line)?.[1];
    const isDeleted =
      /;\s*max-age=(-|0+\b)/i.test(line) ||
      Date.parse(expires ?? '') < Date.now() ||
      pair.endsWith(`${nameOf(pair)}=`);
    const isSendable = /^[ -~]+$/.test(pair) && pair.length <= MAX_COOKIE_CHARS;
    return names.includes(nameOf(pair)) && isSendable && !isDeleted ? pair : [];
  });
  return [...new Map([...renewed, ...fresh].map((pair) => [nameOf(pair), pair])).values()];
}
