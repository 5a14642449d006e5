import { z } from 'zod';
import type { Entry } from '../contents.js';
import {
  flagSchema,
  isSet,
  keysSet,
  mergedHeaders,
  nameOf,
  pairsSchema,
  recordSchema,
  textSchema,
} from '../fields.js';
import { filtersSchema, readFilters } from './filters.js';

const cookieSchema = z.union([
  z.string(),
  pairsSchema.transform((pairs) => pairs.map((pair) => pair.join('=')).join('; ')),
]);
const querySchema = z.union([
  z.string(),
  z
    .union([pairsSchema, z.array(z.tuple([z.string(), z.string()]))])
    .transform((pairs) => new URLSearchParams(pairs).toString()),
]);

const jobSchema = z.looseObject({
  name: textSchema,
  kind: textSchema,
  url: textSchema,
  navigate: textSchema,
  method: textSchema,
  params: querySchema.default(''),
  headers: pairsSchema,
  cookies: cookieSchema.default(''),
  useragent: textSchema,
  referer: textSchema,
  encoding: textSchema,
  enabled: textSchema,
  use_browser: flagSchema,
  additions_only: flagSchema,
  filter: filtersSchema,
  filters: filtersSchema,
});
type Job = z.infer<typeof jobSchema>;

/** Pagebell retries, paces, tells of a failure once and lays out its alerts by itself. */
const IDLE = [
  ...['max_tries', 'retries', 'same_site_delay', 'http_client', 'contextlines', 'monospace'],
  ...['is_markdown', 'markdown_padded_tables', 'suppress_repeated_errors', 'index_number'],
];
const KNOWN = new Set([...Object.keys(jobSchema.shape), ...IDLE]);

function headersOf({ headers, cookies, useragent, referer }: Job): [string, string][] {
  const sent = headers.filter(([name]) => /^cookie$/i.test(name)).map(([, value]) => value);
  const implied = {
    Cookie: [...sent, cookies].filter(Boolean).join('; '),
    'User-Agent': useragent,
    Referer: referer,
  };
  return mergedHeaders([...headers, ...Object.entries(implied)].filter(([, value]) => value));
}

const withQuery = (url: string, query: string): string =>
  query ? url.replace(/^[^#]*/, (base) => `${base}${base.includes('?') ? '&' : '?'}${query}`) : url;

export function readJob(json: unknown, place: string): Entry {
  const given = Object.entries(recordSchema.safeParse(json).data ?? {});
  const keyed = Object.fromEntries(given.map(([key, value]) => [key.toLowerCase(), value]));
  const label = (): string => nameOf(keyed, place);
  if (keyed.command) return { name: label(), why: 'runs-a-command' };
  const job = jobSchema.safeParse(keyed).data;
  if (!job || given.length === 0) return { name: label(), why: 'malformed' };
  const url = job.url || job.navigate;
  if (!url) return { name: label(), why: 'no-address' };
  // A body makes it a POST, unless a method is named.
  if (!/^get$/i.test(job.method || (job.data ? 'post' : 'get'))) {
    return { name: label(), why: 'not-get' };
  }

  const { lost, ...part } = readFilters([...job.filter, ...job.filters]);
  const isBuiltIn = ['', 'url', 'browser'].includes(job.kind);
  return {
    url: withQuery(url, job.params),
    name: job.name,
    ...part,
    asText: part.selector ? undefined : true,
    when: job.additions_only ? [{ type: 'added' }] : [],
    headers: headersOf(job),
    encoding: job.encoding,
    browser: job.use_browser || job.navigate !== '' || job.kind === 'browser' || undefined,
    paused: (job.enabled !== '' && !isSet(job.enabled)) || undefined,
    lost: [...lost, ...keysSet(job, KNOWN), ...(isBuiltIn ? [] : ['kind'])],
  };
}
