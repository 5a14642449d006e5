import { createReadStream, existsSync } from 'node:fs';
import { extname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { looksLikeAddress } from '../bot/input/address.js';
import { plainText } from '../bot/render/rich.js';
import { words } from '../bot/wording/index.js';
import type { Reading, Result } from '../common/check/reading.js';
import type { Selection } from '../common/check/request.js';
import { parseAllowedHost } from '../common/net/address-guard.js';
import { isWebAddress } from '../common/net/web-address.js';
import type { Logger } from '../common/runtime/logger.js';
import { messageOf } from '../common/runtime/operator-error.js';
import { collect, decompress } from '../crawler/fetch/body.js';
import { transportFailure } from '../crawler/fetch/transport-failure.js';
import { Inspector } from '../crawler/inspector.js';

export type Seen = { reading: Reading } | { error: { code: string; message: string } };

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.htm': 'text/html',
  '.txt': 'text/plain',
};

/** The operator's own tools may go anywhere. */
export function operatorInspector(log: Logger): Inspector {
  const everywhere = ['0.0.0.0/0', '::/0'].flatMap((range) => parseAllowedHost(range) ?? []);
  return new Inspector({ allowed: everywhere }, log);
}

function seen(result: Result | undefined): Seen {
  if (result?.type === 'reading') return result;
  const failure = result?.failure ?? { code: 'unreadable' };
  return { error: { code: failure.code, message: plainText(words.cause(failure)) } };
}

async function readFile(inspector: Inspector, path: string, selection: Selection): Promise<Seen> {
  let body: Buffer;
  try {
    body = await decompress(await collect(createReadStream(path)));
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) return seen(transportFailure(error));
    return { error: { code: 'file', message: `Cannot read the file (${messageOf(error)}).` } };
  }
  const contentType = TYPES[extname(path.replace(/\.gz$/i, '')).toLowerCase()];
  const page = { url: pathToFileURL(path).href, contentType, body };
  return seen((await inspector.reader.read(page, [selection]))[0]);
}

/** Reads an address or a file, just as a check would. */
export async function readInput(
  inspector: Inspector,
  input: string,
  selection: Selection,
): Promise<Seen> {
  if (/^file:\/\/\//i.test(input)) return readFile(inspector, fileURLToPath(input), selection);
  const hasScheme = input.includes('://');
  // "page.html" is a missing file rather than a site, but "example.com/page.html" is a site.
  const isFileName = /^[^/]+\.(html?|txt|gz|json|xml|pdf|csv|rss|atom)$/i.test(input);
  if (existsSync(input) || !looksLikeAddress(input) || isFileName) {
    return readFile(inspector, input, selection);
  }

  const url = URL.parse(hasScheme ? input : `https://${input}`);
  if (!url || !isWebAddress(url)) {
    const message = 'Not an http or https address. A right one looks like https://example.com/.';
    return { error: { code: 'bad-address', message } };
  }
  return seen((await inspector.inspect({ url: url.href }, [selection]))[0]);
}
