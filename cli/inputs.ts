import { createReadStream, existsSync } from 'node:fs';
import { extname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { looksLikeAddress } from '../bot/input/address.js';
import { plainText } from '../bot/render/rich.js';
import { words } from '../bot/wording/index.js';
import type { Reading, Result } from '../common/check/reading.js';
import type { PageRequest, Selection } from '../common/check/request.js';
import { parseAllowedHost } from '../common/net/address-guard.js';
import { isWebAddress, takeLogin } from '../common/net/web-address.js';
import { createLogger } from '../common/runtime/logger.js';
import { messageOf } from '../common/runtime/operator-error.js';
import { loadEnvironment } from '../common/settings/environment.js';
import { parseSettings } from '../common/settings/settings.js';
import { findChromium } from '../crawler/browser/find-chromium.js';
import { collect, decompress } from '../crawler/fetch/body.js';
import { transportFailure } from '../crawler/fetch/transport-failure.js';
import { Inspector } from '../crawler/inspector.js';

export type Seen = { reading: Reading } | { error: { code: string; message: string } };

export interface Wanted extends Pick<PageRequest, 'encoding' | 'browser'> {
  selection: Selection;
}

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.htm': 'text/html',
  '.json': 'application/json',
  '.xml': 'application/xml',
  '.txt': 'text/plain',
  '.csv': 'text/csv',
};

/** The operator's own tools may go anywhere. Of the settings they use only those for fetching. */
export function operatorInspector(): Inspector {
  const given = Object.entries(loadEnvironment()).filter(([name]) =>
    /_PROXY$|^CHROMIUM_PATH$/i.test(name),
  );
  const settings = parseSettings(Object.fromEntries(given));
  const ALLOW_HOSTS = ['0.0.0.0/0', '::/0'].flatMap((range) => parseAllowedHost(range) ?? []);
  const log = createLogger('warn', [], process.stderr);
  return new Inspector({ ...settings, ALLOW_HOSTS }, findChromium(settings.CHROMIUM_PATH), log);
}

function seen(result: Result | undefined): Seen {
  if (result?.type === 'reading') return result;
  const failure = result?.failure ?? { code: 'unreadable' };
  const explained = failure.code === 'no-browser' ? words.failure(failure) : words.cause(failure);
  return { error: { code: failure.code, message: plainText(explained) } };
}

async function readFile(inspector: Inspector, path: string, wanted: Wanted): Promise<Seen> {
  if (wanted.browser)
    return { error: { code: 'file', message: '--browser is for addresses only.' } };
  let body: Buffer;
  try {
    body = await decompress(await collect(createReadStream(path)));
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) return seen(transportFailure(error));
    return { error: { code: 'file', message: `Cannot read the file (${messageOf(error)}).` } };
  }
  const contentType = TYPES[extname(path.replace(/\.gz$/i, '')).toLowerCase()];
  const page = { url: pathToFileURL(path).href, contentType, body, encoding: wanted.encoding };
  return seen((await inspector.reader.read(page, [wanted.selection]))[0]);
}

/** Reads an address or a file, just as a check would. */
export async function readInput(
  inspector: Inspector,
  input: string,
  wanted: Wanted,
): Promise<Seen> {
  if (/^file:\/\/\//i.test(input)) return readFile(inspector, fileURLToPath(input), wanted);
  // "page.html" is a missing file rather than a site, but "example.com/page.html" is a site.
  const isFileName = /^[^/]+\.(html?|txt|gz|json|xml|pdf|csv|rss|atom)$/i.test(input);
  if (existsSync(input) || !looksLikeAddress(input) || isFileName)
    return readFile(inspector, input, wanted);

  const url = URL.parse(input.includes('://') ? input : `https://${input}`);
  if (!url || !isWebAddress(url)) {
    const message = 'Not an http or https address. A right one looks like https://example.com/.';
    return { error: { code: 'bad-address', message } };
  }
  const login = takeLogin(url);
  const { selection, ...how } = wanted;
  const [result] = await inspector.inspect({
    request: { url: url.href, ...how },
    selections: [selection],
    credentials: login && { origin: url.origin, headers: [login] },
  });
  return seen(result);
}
