import { createReadStream, createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline as connectStreams } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { z } from 'zod';
import { existingKey } from '../../bot/secrets/key.js';
import { messageOf, OperatorError } from '../../common/infra/runtime/operator-error.js';
import { headerKey, isSealedWith } from '../../common/infra/secrets/seal.js';
import type { StoreAdapter } from '../../common/infra/store/adapter.js';
import { migrate } from '../../common/infra/store/migrations.js';
import { readFormat } from '../../common/infra/store/open.js';
import { openCollections, type Store } from '../../common/infra/store/store.js';
import { chats } from '../../common/models/chat.js';
import { FORMAT_VERSION } from '../../common/models/format.js';
import { watches } from '../../common/models/watch.js';
import { connectAdapter, operatorSetup } from '../connect.js';
import { areServicesRunning } from '../heartbeat.js';
import { progressLine } from '../progress.js';
import { SECTIONS, type Section } from './sections.js';

const headerSchema = z.object({ pagebell: z.literal('backup'), format: z.number() });
const lineSchema = z.union([
  z.object({ in: z.string(), document: z.looseObject({}) }),
  z.object({ documents: z.number() }),
]);
const MAX_LINE_CHARS = 100_000_000;

const restoreError = (why: string): OperatorError =>
  new OperatorError(`${why} Nothing was changed.`);
const NOT_A_BACKUP =
  'That is not a Pagebell backup. For an /export, or another tool’s file, use pagebell import.';

async function* linesIn(path: string): AsyncGenerator<string> {
  const text = connectStreams(createReadStream(path), createGunzip(), () => undefined).setEncoding(
    'utf8',
  );
  let partialLine = '';
  for await (const chunk of text) {
    const [rest = '', ...lines] = String(chunk).split('\n');
    partialLine += rest;
    for (const line of lines) {
      yield partialLine;
      partialLine = line;
    }
    if (partialLine.length > MAX_LINE_CHARS) throw restoreError(NOT_A_BACKUP);
  }
}

function asRestoreError(error: unknown, line: number): OperatorError {
  if (error instanceof OperatorError) return error;
  if (error instanceof Error && 'syscall' in error)
    return restoreError(`Cannot read the backup (${error.message}).`);
  if (error instanceof Error && 'code' in error && error.code === 'Z_BUF_ERROR')
    return restoreError('The backup is cut off.');
  const detail = error instanceof z.ZodError ? z.prettifyError(error) : messageOf(error);
  return restoreError(
    line <= 1 ? NOT_A_BACKUP : `The backup is damaged at line ${line} (${detail.slice(0, 300)}).`,
  );
}

/**
 * Yields each validated document of a backup. For a truncated file, it throws after the last one.
 */
async function* documentsIn(path: string): AsyncGenerator<[Section, unknown]> {
  let [line, documents, isWhole] = [0, 0, false];
  try {
    for await (const text of linesIn(path)) {
      line++;
      const value: unknown = JSON.parse(text);
      if (line === 1) {
        const { format } = headerSchema.parse(value);
        if (format > FORMAT_VERSION)
          throw restoreError(
            `The backup has format ${format}, and this Pagebell reads up to ${FORMAT_VERSION}. Use a newer one.`,
          );
        continue;
      }
      const entry = lineSchema.parse(value);
      isWhole = 'documents' in entry && entry.documents === documents;
      if ('documents' in entry) continue;
      const section = SECTIONS.find(({ name }) => name === entry.in);
      if (!section) throw new Error('an unknown collection');
      documents++;
      yield [section, section.schema.parse(entry.document)];
    }
  } catch (error) {
    throw asRestoreError(error, line);
  }
  if (!isWhole) throw restoreError(line === 0 ? NOT_A_BACKUP : 'The backup is cut off.');
}

export interface RestoreOptions {
  replace?: boolean;
  ignoreKey?: boolean;
}

const BATCH = 100;
const sealed = z.object({ sealed: z.string() });
const secretSchema = z.union([
  z
    .object({ request: z.object({ secret: sealed }) })
    .transform(({ request }) => request.secret.sealed),
  z.object({ webhook: sealed }).transform(({ webhook }) => webhook.sealed),
]);

/**
 * Validates the whole file before anything is changed, and counts the secrets that `key` cannot
 * decrypt.
 */
async function validateBackup(
  path: string,
  key: Buffer | undefined,
): Promise<{ total: number; locked: number }> {
  const [found, progress] = [{ total: 0, locked: 0 }, progressLine()];
  for await (const [{ name }, document] of documentsIn(path)) {
    progress(`${++found.total} documents checked…`);
    const secret =
      name === 'watches' || name === 'chats' ? secretSchema.safeParse(document).data : undefined;
    if (secret && !(key && [key, headerKey(key)].some((one) => isSealedWith(one, secret))))
      found.locked++;
  }
  return found;
}

async function load(store: Store, path: string, total: number): Promise<void> {
  const progress = progressLine();
  let [current, batch, done]: [Section | undefined, unknown[], number] = [undefined, [], 0];
  for await (const [section, document] of documentsIn(path)) {
    if (section !== current || batch.length === BATCH) {
      await current?.restore(store, batch);
      [current, batch] = [section, []];
    }
    batch.push(document);
    progress(`${++done} of ${total} documents restored…`);
  }
  await current?.restore(store, batch);
}

/** The format of a backup that has been validated. */
async function formatOf(path: string): Promise<number> {
  for await (const header of linesIn(path)) return headerSchema.parse(JSON.parse(header)).format;
  throw restoreError(NOT_A_BACKUP);
}

/**
 * Uses the adapter directly, because opening the collections would write the current format
 * version.
 */
async function isInUse(adapter: StoreAdapter): Promise<boolean> {
  if ((await readFormat(adapter))?.isRestoring) return false;
  for (const model of [watches, chats])
    if ((await (await adapter.open(model)).count({})) > 0) return true;
  return false;
}

async function restoreFile(path: string, { replace, ignoreKey }: RestoreOptions): Promise<void> {
  const { settings, log } = operatorSetup();
  const { total, locked } = await validateBackup(path, existingKey(settings));
  if (locked > 0 && !ignoreKey)
    throw restoreError(
      `${locked} of its headers and webhooks are encrypted with another key. Set SECRET_KEY to the old one, or to what the old DATA_DIR/secret.key holds. With --ignore-key, users must send them again.`,
    );

  const adapter = await connectAdapter(settings, log);
  if (await areServicesRunning(adapter)) {
    await adapter.close();
    throw restoreError('Pagebell is running on this store. Stop every service, then restore.');
  }
  if (!replace && (await isInUse(adapter))) {
    await adapter.close();
    throw restoreError(
      'The store is not empty. Stop every service, and add --replace to erase what it holds.',
    );
  }

  const store = await openCollections(adapter, log);
  try {
    await store.meta.modify('format', () => ({
      id: 'format',
      format: FORMAT_VERSION,
      isRestoring: true,
    }));
    for (const { collection } of SECTIONS) await collection(store).removeWhere({});
    await store.processes.removeWhere({});
    await load(store, path, total);
    await migrate(store, await formatOf(path), log);
    await store.meta.modify('format', () => ({ id: 'format', format: FORMAT_VERSION }));
    console.error(
      `Restored ${await store.watches.count({})} watches of ${await store.chats.count({})} chats.`,
    );
  } finally {
    await store.close();
  }
}

/** `pagebell restore`. The backup is read more than once, so standard input (`-`) is first copied to a file. */
export async function restore(path: string, options: RestoreOptions): Promise<void> {
  if (path !== '-') return restoreFile(path, options);
  const folder = await mkdtemp(join(tmpdir(), 'pagebell-'));
  try {
    await pipeline(process.stdin, createWriteStream(join(folder, 'backup')));
    await restoreFile(join(folder, 'backup'), options);
  } finally {
    await rm(folder, { recursive: true });
  }
}
