import type { z } from 'zod';
import type { Collection } from '../../common/infra/store/collection.js';
import type { Store } from '../../common/infra/store/store.js';
import { changeId, changes, pictures } from '../../common/models/change.js';
import { bans, chats } from '../../common/models/chat.js';
import {
  deliveries,
  letters,
  posts,
  receipts,
  type Delivery,
} from '../../common/models/delivery.js';
import { inbox } from '../../common/models/inbox.js';
import type { Model } from '../../common/models/model.js';
import { schedules } from '../../common/models/schedule.js';
import { states } from '../../common/models/state.js';
import { tokens } from '../../common/models/token.js';
import { watches } from '../../common/models/watch.js';

/** How one collection is backed up and restored. */
export interface Section {
  name: string;
  schema: z.ZodType;
  collection: (store: Store) => Pick<Collection<{ id: string }>, 'count' | 'removeWhere'> & {
    pages(onDamaged: (problem: string) => void): AsyncIterable<object[]>;
  };
  restore: (store: Store, documents: unknown[]) => Promise<unknown>;
}

function section<T extends { id: string }>(
  { name, schema }: Model<T>,
  collection: (store: Store) => Collection<T>,
  adjust: (all: T[], store: Store) => T[] | Promise<T[]> = (all) => all,
): Section {
  async function restore(store: Store, documents: unknown[]): Promise<unknown> {
    const all = await adjust(
      documents.map((one) => schema.parse(one)),
      store,
    );
    return Promise.all(all.map((one) => collection(store).save(one)));
  }
  return { name, schema, collection, restore };
}

/**
 * Drops documents that are newer than the backed-up state of their watch. The comparator will
 * detect those changes again and give them the same sequence numbers.
 */
async function withoutNewerThanState<T extends { watchId: string }>(
  all: T[],
  store: Store,
  seqOf: (one: T) => number,
): Promise<T[]> {
  const outboxes = await store.outboxes.getMany(all.map(({ watchId }) => watchId));
  return all.filter((one) => seqOf(one) <= (outboxes.get(one.watchId)?.lastSeq ?? 0));
}

/** Like `withoutNewerThanState`, for the delivery queue. Webhook posts are also made due. */
async function restoredDeliveries(all: Delivery[], store: Store): Promise<Delivery[]> {
  const outboxes = await store.outboxes.getMany(
    all.flatMap((one) => (one.via === 'telegram' ? one.watchId : (one.source?.watchId ?? []))),
  );
  return all.flatMap((one): Delivery[] => {
    if (one.via === 'webhook') {
      // The post of a watch that was removed has no state to be ahead of.
      const lastSeq = outboxes.get(one.source?.watchId ?? '')?.lastSeq ?? Infinity;
      return (one.source?.seq ?? 0) > lastSeq ? [] : [{ ...one, dueAt: 0 }];
    }
    const lastSeq = outboxes.get(one.watchId)?.lastSeq ?? 0;
    if (one.alert.seq <= lastSeq) return [one];
    if (!one.merged) return [];
    // A merged alert also holds older changes, which will not be detected again. The ids of its
    // later ones will be given to new alerts, which it must not replace.
    const reused = new Set(
      Array.from({ length: one.alert.seq - lastSeq }, (_, n) =>
        changeId(one.watchId, lastSeq + n + 1),
      ),
    );
    const replaces = one.replaces?.filter((id) => !reused.has(id));
    return [{ ...one, replaces, alert: { ...one.alert, seq: lastSeq } }];
  });
}

/**
 * The order makes a backup of a running system safe. A section may be older than the sections after
 * it, which at worst repeats an alert: for example, a receipt may be older than its outbox. Pacing,
 * leases, partitions, heartbeats, incidents and their notices, the model's usage, outlines and
 * parked messages belong to one installation and are not backed up.
 */
export const SECTIONS: Section[] = [
  section(receipts, (store) => store.receipts),
  // Release claims, and drop the fingerprint and validators so that the first check is a full one.
  section(
    schedules,
    (store) => store.schedules,
    (all) =>
      all.map((one) => ({
        ...one,
        known: undefined,
        claim: null,
        lane: null,
        nextAt: one.claim?.at ?? one.nextAt,
      })),
  ),
  section(states, (store) => store.states),
  section(
    changes,
    (store) => store.changes,
    (all, store) => withoutNewerThanState(all, store, ({ seq }) => seq),
  ),
  section(deliveries, (store) => store.deliveries, restoredDeliveries),
  // Only a backup of an older format has letters and posts.
  section(
    letters,
    (store) => store.letters,
    (all, store) => withoutNewerThanState(all, store, ({ alert }) => alert.seq),
  ),
  section(posts, (store) => store.posts),
  section(pictures, (store) => store.pictures),
  section(
    watches,
    (store) => store.watches,
    async (all, store) => {
      const planned = await store.schedules.getMany(all.map(({ id }) => id));
      return all.map((one) =>
        planned.get(one.id)?.edit === one.edit ? one : { ...one, announceAt: 1 },
      );
    },
  ),
  section(chats, (store) => store.chats),
  section(tokens, (store) => store.tokens),
  section(bans, (store) => store.bans),
  section(inbox, (store) => store.inbox),
];
