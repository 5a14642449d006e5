import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { z } from 'zod';
import { existingKey } from '../../bot/secrets/key.js';
import { isSealedWith } from '../../common/infra/secrets/seal.js';
import type { StoreAdapter } from '../../common/infra/store/adapter.js';
import { stampIn } from '../../common/infra/store/open.js';
import { openCollections, type Store } from '../../common/infra/store/store.js';
import { chats } from '../../common/models/chat.js';
import { FORMAT_VERSION } from '../../common/models/format.js';
import { watches } from '../../common/models/watch.js';
import { connectAdapter, operatorSetup } from '../connect.js';
import { progressLine } from '../progress.js';
import { SECTIONS, type Section } from './contents.js';
import { documentsIn, refusal } from './reading.js';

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

/** Reads the whole file, and changes nothing. */
async function survey(
  path: string,
  key: Buffer | undefined,
): Promise<{ total: number; locked: number }> {
  const [found, progress] = [{ total: 0, locked: 0 }, progressLine()];
  for await (const [{ name }, document] of documentsIn(path)) {
    progress(`${++found.total} documents checked…`);
    const secret =
      name === 'watches' || name === 'chats' ? secretSchema.safeParse(document).data : undefined;
    if (secret && !(key && isSealedWith(key, secret))) found.locked++;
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

/** Asked of the adapter, since opening the collections stamps them with today's format. */
async function isInUse(adapter: StoreAdapter): Promise<boolean> {
  if ((await stampIn(adapter))?.isRestoring) return false;
  for (const model of [watches, chats])
    if ((await (await adapter.open(model)).count({})) > 0) return true;
  return false;
}

async function restoreFile(path: string, { replace, ignoreKey }: RestoreOptions): Promise<void> {
  const { settings, log } = operatorSetup();
  const { total, locked } = await survey(path, existingKey(settings));
  if (locked > 0 && !ignoreKey)
    throw refusal(
      `${locked} of its headers and webhooks are encrypted with another key. Set SECRET_KEY to the old one, or to what the old DATA_DIR/secret.key holds. With --ignore-key, users must send them again.`,
    );

  const adapter = await connectAdapter(settings, log);
  if (!replace && (await isInUse(adapter))) {
    await adapter.close();
    throw refusal(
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
    await load(store, path, total);
    await store.meta.modify('format', () => ({ id: 'format', format: FORMAT_VERSION }));
    console.error(
      `Restored ${await store.watches.count({})} watches of ${await store.chats.count({})} chats.`,
    );
  } finally {
    await store.close();
  }
}

/** `pagebell restore`. The file is read twice, so standard input (`-`) is first copied to one. */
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
