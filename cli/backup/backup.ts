import { createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { messageOf, OperatorError } from '../../common/infra/runtime/operator-error.js';
import { openStore, readFormat } from '../../common/infra/store/open.js';
import type { Store } from '../../common/infra/store/store.js';
import { FORMAT_VERSION } from '../../common/models/format.js';
import { connectAdapter, operatorSetup, requireDatabase } from '../connect.js';
import { progressLine } from '../progress.js';
import { SECTIONS } from './sections.js';

const lineOf = (value: object): string => `${JSON.stringify(value)}\n`;

function leaveOut(problem: string): void {
  console.error(`Left out of the backup: ${problem}`);
  process.exitCode = 1;
}

async function* linesOf(store: Store, counts: Record<string, number>): AsyncGenerator<string> {
  const progress = progressLine();
  let documents = 0;
  yield lineOf({ pagebell: 'backup', format: FORMAT_VERSION, at: new Date().toISOString() });
  for (const { name, collection } of SECTIONS) {
    for await (const page of collection(store).pages(leaveOut)) {
      yield page
        .map((one) => lineOf({ in: name, document: { ...one, version: undefined } }))
        .join('');
      documents += page.length;
      counts[name] = (counts[name] ?? 0) + page.length;
      progress(`${documents} documents written (${name})…`);
    }
  }
  yield lineOf({ documents });
}

/**
 * `pagebell backup` writes gzipped JSON lines. The file appears only once complete. `-` means
 * standard output.
 */
export async function backup(path: string): Promise<void> {
  const { settings, log } = operatorSetup();
  requireDatabase(settings);
  const adapter = await connectAdapter(settings, log);
  // Opening an older store would migrate it, which could break older services that are still
  // running on it.
  const { format = FORMAT_VERSION } = (await readFormat(adapter)) ?? {};
  if (format < FORMAT_VERSION) {
    await adapter.close();
    throw new OperatorError(
      `The stored data has the older format ${format}. Back it up with the Pagebell that wrote it, or stop that and copy the database. Nothing was changed.`,
    );
  }
  const store = await openStore(adapter, log);
  const [counts, partial]: [Record<string, number>, string] = [{}, `${path}.partial`];
  try {
    if (path === '-') {
      await pipeline(linesOf(store, counts), createGzip(), process.stdout, { end: false });
    } else {
      await pipeline(
        linesOf(store, counts),
        createGzip(),
        createWriteStream(partial, { mode: 0o600, flush: true }),
      );
      await rename(partial, path);
    }
  } catch (error) {
    await rm(partial, { force: true });
    throw new OperatorError(`No backup was written to ${path} (${messageOf(error)}).`);
  } finally {
    await store.close();
  }
  console.error(
    `Backed up ${counts.watches ?? 0} watches of ${counts.chats ?? 0} chats. The key to users’ headers and webhooks is not in it: keep SECRET_KEY, or DATA_DIR/secret.key, as well.`,
  );
}
