import { Composer, isMap, isScalar, isSeq, LineCounter, Parser, type Document } from 'yaml';
import { z } from 'zod';
import type { Contents } from '../../draft.js';
import { contentsOf, UnreadableError, type Entry } from '../contents.js';
import {
  flagSchema,
  isSet,
  keysSet,
  mergedHeaders,
  nameOf,
  pairsSchema,
  recordSchema,
  textSchema,
  textsSchema,
} from '../fields.js';
import { filtersSchema, readFilters } from './filters.js';
import { indentQuotedValues } from './quoted-values.js';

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
  tags: textsSchema.catch([]),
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
  data_as_json: flagSchema,
  additions_only: flagSchema,
  filter: filtersSchema,
  filters: filtersSchema,
});
type Job = z.infer<typeof jobSchema>;

/**
 * Settings for retries, pacing and formatting. Pagebell handles those itself, so they are not
 * reported as lost.
 */
const IRRELEVANT = [
  ...['max_tries', 'retries', 'same_site_delay', 'http_client', 'contextlines', 'monospace'],
  ...['is_markdown', 'markdown_padded_tables', 'suppress_repeated_errors', 'index_number'],
];
const KNOWN = new Set([...Object.keys(jobSchema.shape), ...IRRELEVANT, 'data']);

function headersOf({ headers, cookies, useragent, referer }: Job): [string, string][] {
  const sent = headers.filter(([name]) => /^cookie$/i.test(name)).map(([, value]) => value);
  const implied = {
    Cookie: [...sent, cookies].filter(Boolean).join('; '),
    'User-Agent': useragent,
    Referer: referer,
  };
  return mergedHeaders([...headers, ...Object.entries(implied)].filter(([, value]) => value));
}

/**
 * A mapping becomes form data. With `data_as_json` it is refused, since its numbers were read as
 * strings.
 */
function bodyOf({ data, data_as_json }: Job): string | undefined {
  if (data_as_json && typeof data === 'object') return undefined;
  return querySchema.safeParse(data ?? '').data;
}

const withQuery = (url: string, query: string): string =>
  query ? url.replace(/^[^#]*/, (base) => `${base}${base.includes('?') ? '&' : '?'}${query}`) : url;

function readJob(json: unknown, place: string): Entry {
  const given = Object.entries(recordSchema.safeParse(json).data ?? {});
  const keyed = Object.fromEntries(given.map(([key, value]) => [key.toLowerCase(), value]));
  const label = (): string => nameOf(keyed, place);
  if (keyed.command) return { name: label(), why: 'runs-a-command' };
  const job = jobSchema.safeParse(keyed).data;
  if (!job || given.length === 0) return { name: label(), why: 'malformed' };
  const url = job.url || job.navigate;
  if (!url) return { name: label(), why: 'no-address' };
  // A body makes it a POST, unless a method is named.
  const method = job.method.toLowerCase() || (job.data ? 'post' : 'get');
  const post = method === 'post' ? bodyOf(job) : undefined;
  if (method !== 'get' && post === undefined) return { name: label(), why: 'not-get' };

  const { lost, ...part } = readFilters([...job.filter, ...job.filters]);
  const isBuiltIn = ['', 'url', 'browser'].includes(job.kind);
  return {
    url: withQuery(url, job.params),
    name: job.name,
    tags: job.tags,
    ...part,
    asText: part.selector ? undefined : true,
    when: job.additions_only ? [{ type: 'added' }] : [],
    headers: headersOf(job),
    post,
    encoding: job.encoding,
    browser: job.use_browser || job.navigate !== '' || job.kind === 'browser' || undefined,
    paused: (job.enabled !== '' && !isSet(job.enabled)) || undefined,
    lost: [...lost, ...keysSet(job, KNOWN), ...(isBuiltIn ? [] : ['kind'])],
  };
}

const JOB_LINE = /^[ \t-]*["']?(url|navigate|command)["']? *:[ \t]+\S|^url:\n +http/im;
const ADDRESS_KEY = /^(url|navigate|command)$/i;

const OPTIONS = {
  // Keep every value as a string: a cookie of 0123 is not a number, and the name "No" is not a
  // boolean.
  schema: 'failsafe',
  customTags: ['null' as const],
  merge: true,
  // Checking for duplicate keys takes quadratic time, and urlwatch allows them.
  uniqueKeys: false,
  logLevel: 'error' as const,
};

const addressCount = (node: unknown): number =>
  isMap(node)
    ? node.items.filter(({ key }) => isScalar(key) && ADDRESS_KEY.test(String(key.value))).length
    : 0;

function* entriesIn(document: Document.Parsed, lineAt: (at: number) => string): Generator<Entry> {
  const { contents, errors } = document;
  if (errors.some(({ code }) => code === 'RESOURCE_EXHAUSTION')) {
    throw new UnreadableError('too-heavy');
  }
  if (errors[0]) yield { name: lineAt(errors[0].pos[0]), why: 'malformed' };
  if (errors[0] || !contents || (isScalar(contents) && !contents.value)) return;

  const nodes = isSeq(contents) ? contents.items : [contents];
  const jobs = [valueOf(document)].flat();
  for (const [at, node] of nodes.entries()) {
    const place = lineAt(node.range[0]);
    // Two URLs in one job mean a missing `---`. Otherwise the second job would silently replace the
    // first.
    yield addressCount(node) > 1 ? { name: place, why: 'malformed' } : readJob(jobs[at], place);
  }
}

function valueOf(document: Document): unknown {
  try {
    return document.toJS();
  } catch (error) {
    const isBomb = error instanceof RangeError || String(error).includes('alias count');
    if (isBomb) throw new UnreadableError('too-heavy');
    return undefined;
  }
}

/** The jobs file of urlwatch or webchanges: a YAML document for each job. */
export function readJobs(text: string): Contents | undefined {
  if (!JOB_LINE.test(text)) return undefined;
  const lines = new LineCounter();
  const lineAt = (at: number): string => `line ${lines.linePos(at).line}`;
  function* entries(): Generator<Entry> {
    const tokens = new Parser(lines.addNewLine).parse(indentQuotedValues(text));
    for (const document of new Composer(OPTIONS).compose(tokens))
      yield* entriesIn(document, lineAt);
  }

  const jobs = contentsOf('urlwatch', entries());
  const { drafts, skipped } = jobs;
  if (drafts.length > 0) return jobs;
  if (skipped.every(({ why }) => why === 'no-address')) throw new UnreadableError('unknown');
  if (skipped.every(({ why }) => why === 'malformed')) {
    throw new UnreadableError('damaged', skipped[0]?.name);
  }
  return jobs;
}
