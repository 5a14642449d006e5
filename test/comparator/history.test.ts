import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { createLogger } from '../../common/infra/runtime/logger.js';
import { openStore } from '../../common/infra/store/open.js';
import { sqliteAdapter } from '../../common/infra/store/sqlite.js';
import { changeId } from '../../common/models/change.js';
import { pruneByCount } from '../../comparator/outbox/history.js';
import { scratchFolder } from '../support/wait.js';

it('keeps HISTORY_COUNT changes when two comparators prune one watch at once', async () => {
  const adapter = sqliteAdapter(join(scratchFolder(), 'pagebell.db'));
  const store = await openStore(adapter, createLogger('silent', []));
  onTestFinished(() => store.close());
  for (let seq = 1; seq <= 8; seq++)
    await store.changes.save({ id: changeId('w', seq), watchId: 'w', seq, at: seq, diff: [] });
  const prune = () => pruneByCount({ store, settings: { HISTORY_COUNT: 5 } }, 'w', 8);

  // The other comparator prunes between this one's count and its search for the oldest.
  vi.spyOn(store.changes, 'find').mockImplementationOnce(async (query) => {
    await prune();
    return store.changes.find(query);
  });
  await prune();

  const kept = await store.changes.find({ where: { watchId: 'w' }, orderBy: 'seq' });
  expect(kept.map(({ seq }) => seq)).toEqual([4, 5, 6, 7, 8]);
});
