import { changes, outlines, pictures } from '../../models/change.js';
import { bans, chats, leases } from '../../models/chat.js';
import { deliveries, letters, posts, receipts } from '../../models/delivery.js';
import { FORMAT_VERSION, meta } from '../../models/format.js';
import { hosts } from '../../models/host.js';
import { inbox } from '../../models/inbox.js';
import { incidents, notices } from '../../models/incident.js';
import type { Model } from '../../models/model.js';
import { modelUsage } from '../../models/model-usage.js';
import { parked } from '../../models/parked.js';
import { partitions } from '../../models/partitions.js';
import { processes } from '../../models/process.js';
import { schedules } from '../../models/schedule.js';
import { outboxSchema, states } from '../../models/state.js';
import { tokens } from '../../models/token.js';
import { watches } from '../../models/watch.js';
import type { Logger } from '../runtime/logger.js';
import { OperatorError } from '../runtime/operator-error.js';
import type { StoreAdapter } from './adapter.js';
import { Collection } from './collection.js';

/** Opens the collections without migrating them. Data from a newer version is refused. */
// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- `Store` is inferred
export async function openCollections(adapter: StoreAdapter, log: Logger) {
  const open = async <T extends { id: string }>(model: Model<T>): Promise<Collection<T>> =>
    new Collection(model, await adapter.open(model), (problem) => log.error(problem));

  const format = await open(meta);
  // The new format number is written first, so that an older version refuses a half-migrated store.
  const found = await format.modify('format', (stored) =>
    stored && stored.format >= FORMAT_VERSION
      ? undefined
      : {
          ...stored,
          id: 'format',
          format: FORMAT_VERSION,
          migratingFrom: stored?.migratingFrom ?? stored?.format,
        },
  );
  if (found && found.format > FORMAT_VERSION) {
    await adapter.close();
    throw new OperatorError(
      `The stored data has format ${found.format}, and this Pagebell reads up to ` +
        `${FORMAT_VERSION}. Run the newer Pagebell that wrote it. Nothing was changed.`,
    );
  }

  const allStates = await open(states);
  return {
    meta: format,
    chats: await open(chats),
    watches: await open(watches),
    inbox: await open(inbox),
    receipts: await open(receipts),
    deliveries: await open(deliveries),
    letters: await open(letters),
    posts: await open(posts),
    tokens: await open(tokens),
    bans: await open(bans),
    leases: await open(leases),
    notices: await open(notices),
    usage: await open(modelUsage),
    schedules: await open(schedules),
    partitions: await open(partitions),
    hosts: await open(hosts),
    incidents: await open(incidents),
    states: allStates,
    outboxes: allStates.view(outboxSchema),
    changes: await open(changes),
    pictures: await open(pictures),
    outlines: await open(outlines),
    parked: await open(parked),
    processes: await open(processes),
    close: () => adapter.close(),
  };
}

export type Store = Awaited<ReturnType<typeof openCollections>>;
