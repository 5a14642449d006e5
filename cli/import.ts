import { createReadStream } from 'node:fs';
import { plainText } from '../bot/render/rich.js';
import { loadKey } from '../bot/secrets/key.js';
import { importAll } from '../bot/transfer/importer.js';
import { readInThread } from '../bot/transfer/read-in-thread.js';
import { reportText } from '../bot/transfer/report.js';
import { Registry } from '../bot/watches/registry.js';
import { wordsIn } from '../bot/wording/index.js';
import { LIMITS } from '../common/domain/limits.js';
import { FailureError } from '../common/domain/reading/failure.js';
import { collect } from '../common/infra/net/collect.js';
import { systemClock as clock } from '../common/infra/runtime/clock.js';
import { messageOf, OperatorError } from '../common/infra/runtime/operator-error.js';
import { connectStore, operatorSetup } from './connect.js';
import { progressLine } from './progress.js';

/**
 * `pagebell import` only writes to the store. The bot publishes the new watches when it next runs.
 */
export async function importFile(path: string, chatId: number): Promise<void> {
  const { settings, log } = operatorSetup();
  const words = wordsIn('en');
  const contents = await collect(createReadStream(path), LIMITS.importBytes).then(
    readInThread,
    (error: unknown) => {
      if (error instanceof FailureError) return { problem: 'too-large' } as const;
      throw new OperatorError(`Cannot read ${path} (${messageOf(error)}).`);
    },
  );
  if ('problem' in contents)
    throw new OperatorError(`${path}: ${plainText(words.transfer.unreadable(contents))}`);

  const store = await connectStore(settings, log);
  const registry = new Registry({ store, clock, settings }, () => undefined);
  const progress = progressLine();
  const onProgress = (done: number): void =>
    progress(plainText(words.transfer.progress(done, contents.drafts.length)));
  const job = {
    registry,
    clock,
    settings,
    words,
    chatId,
    threadId: null,
    isOperator: true,
    key: loadKey(settings),
    onProgress,
  };
  const report = await importAll(job, contents);
  await store.close();
  console.log(plainText(reportText(words, report)));
  if (report.leftOut.length > 0) process.exitCode = 1;
}
