import { createReadStream, existsSync } from 'node:fs';
import { extname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { looksLikeAddress } from '../bot/input/address.js';
import { failed } from '../common/domain/reading/failure.js';
import type { Fetcher } from '../common/domain/reading/fetcher.js';
import type { Result } from '../common/domain/reading/reading.js';
import type { PageRequest, Task } from '../common/domain/reading/request.js';
import { parseAllowedHost } from '../common/infra/net/address-guard.js';
import { collect } from '../common/infra/net/collect.js';
import { transportFailure } from '../common/infra/net/transport-failure.js';
import { isWebAddress, takeLogin } from '../common/infra/net/web-address.js';
import { createLogger } from '../common/infra/runtime/logger.js';
import { messageOf } from '../common/infra/runtime/operator-error.js';
import { loadEnvironment } from '../common/infra/settings/environment.js';
import { parseSettings } from '../common/infra/settings/settings.js';
import { findChromium } from '../crawler/browser/find-chromium.js';
import { decompress } from '../crawler/fetch/body.js';
import { PageLoader } from '../crawler/page-loader.js';
import { resultOf } from '../crawler/read/read-pool.js';

export interface ReadRequest extends Pick<PageRequest, 'encoding' | 'browser' | 'via'> {
  selection: Task;
  /** The address that a file is read as coming from. An address is always read as itself. */
  base?: string;
}

/** An error in a command-line input, such as a missing file, as opposed to a failed check. */
export class InputError extends Error {
  constructor(
    readonly code: 'file' | 'bad-address' | 'text-not-found',
    message: string,
  ) {
    super(message);
  }
}

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.htm': 'text/html',
  '.json': 'application/json',
  '.xml': 'application/xml',
  '.txt': 'text/plain',
  '.csv': 'text/csv',
};

/**
 * A loader for the operator's own commands. It allows private addresses, and uses only the proxy
 * and Chromium settings, and the delay between requests.
 */
export function operatorLoader(): PageLoader {
  const given = Object.entries(loadEnvironment()).filter(([name]) =>
    /_PROXY$|^PROXIES$|^CHROMIUM_PATH$|^HOST_DELAY$/i.test(name),
  );
  const settings = parseSettings(Object.fromEntries(given));
  const ALLOW_HOSTS = ['0.0.0.0/0', '::/0'].flatMap((range) => parseAllowedHost(range) ?? []);
  const log = createLogger('warn', [], process.stderr);
  return new PageLoader({ ...settings, ALLOW_HOSTS }, findChromium(settings.CHROMIUM_PATH), log);
}

async function readFile(loader: PageLoader, path: string, request: ReadRequest): Promise<Result[]> {
  if (request.browser) throw new InputError('file', '--browser is for addresses only.');
  if (request.via !== undefined) throw new InputError('file', '--via is for addresses only.');
  let body: Buffer;
  try {
    body = decompress(await collect(createReadStream(path)));
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) return [transportFailure(error)];
    throw new InputError('file', `Cannot read the file (${messageOf(error)}).`);
  }
  const contentType = TYPES[extname(path.replace(/\.gz$/i, '')).toLowerCase()];
  const url = request.base ?? pathToFileURL(path).href;
  const page = { url, contentType, body, encoding: request.encoding };
  return loader.reader.read(page, [request.selection]);
}

async function readAddress(
  loader: PageLoader,
  input: string,
  { selection, encoding, browser, via }: ReadRequest,
): Promise<Result[]> {
  const url = URL.parse(input.includes('://') ? input : `https://${input}`);
  if (!url || !isWebAddress(url)) {
    throw new InputError(
      'bad-address',
      'Not an http or https address. For example: https://example.com/.',
    );
  }
  const login = takeLogin(url);
  const credentials = login && { origin: url.origin, headers: [login] };
  const request = { url: url.href, encoding, browser, via };
  const load = async (fetcher: Fetcher): Promise<Result[]> =>
    (await loader.load({ request, fetcher, parts: [{ selection }], credentials })).map(resultOf);
  const results = await load('default');
  const isRefused = results.some((one) => one.type === 'failure' && one.failure.status === 403);
  return isRefused && !browser && url.protocol === 'https:' ? load('http1') : results;
}

/** Reads an address or a file, just as a check would. Throws `InputError`. */
export async function readInput(
  loader: PageLoader,
  input: string,
  request: ReadRequest,
): Promise<Result> {
  const path = /^file:\/\/\//i.test(input) ? fileURLToPath(input) : input;
  // "page.html" is a missing file rather than a site, but "example.com/page.html" is a site.
  const isFileName = /^[^/]+\.(html?|txt|gz|json|xml|pdf|csv|rss|atom|docx|xlsx|ics)$/i.test(path);
  const isFile = existsSync(path) || !looksLikeAddress(path) || isFileName;
  const [result] = await (isFile ? readFile : readAddress)(loader, path, request);
  return result ?? failed('unreadable');
}
