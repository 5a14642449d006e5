import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import mongoose from 'mongoose';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { z } from 'zod';
import type { StoreAdapter } from '../../common/infra/store/adapter.js';
import { Collection } from '../../common/infra/store/collection.js';
import { mongoAdapter } from '../../common/infra/store/mongo.js';
import { openStore } from '../../common/infra/store/open.js';
import { sqliteAdapter } from '../../common/infra/store/sqlite.js';
import { FORMAT_VERSION } from '../../common/models/format.js';
import { model } from '../../common/models/model.js';
import { schedules } from '../../common/models/schedule.js';
import { mongoUrl, namespace } from '../support/namespace.js';
import { scratchFolder } from '../support/wait.js';
import { quietLog } from '../support/world.js';

const schema = z.object({
  id: z.string(),
  group: z.string(),
  rank: z.number().nullable(),
  flag: z.boolean(),
  extra: z.unknown().optional(),
});
const thing = (id: string, rank: number | null = 0, group = 'a') => ({
  id,
  group,
  rank,
  flag: false,
});

function contract(connect: () => Promise<StoreAdapter>, scheduleIndexes: () => Promise<string[]>) {
  let adapter: StoreAdapter;
  let made = 0;
  beforeAll(async () => void (adapter = await connect()));
  afterAll(() => adapter.close());

  async function fresh(...documents: z.infer<typeof schema>[]) {
    const things = model(`things${++made}`, schema, [['group', 'rank'], ['rank']]);
    const table = await adapter.open(things);
    const damaged: string[] = [];
    const collection = new Collection(things, table, (problem) => damaged.push(problem));
    for (const document of documents) await collection.save(document);
    const ids = async (query) => (await collection.find(query)).map(({ id }) => id).join('');
    return { collection, table, damaged, ids };
  }

  it('gives back exactly what was saved', async () => {
    const extra = {
      text: 'ü 😀 \u0000 \' " $ne {}',
      big: 2 ** 52 + 1,
      part: 1.001,
      none: null,
      list: [[], {}],
    };
    const { collection } = await fresh({ ...thing('a'), extra });
    expect(await collection.get('a')).toEqual({ ...thing('a'), extra, version: 1 });
    expect(await collection.get('b')).toBeUndefined();
  });

  it('holds the longest text that can be watched, with a diff of it', async () => {
    const extra = 'é'.repeat(3 * 1024 * 1024);
    const { collection } = await fresh({ ...thing('a'), extra });
    expect((await collection.get('a'))?.extra === extra).toBe(true);
  });

  it('lets exactly one of several racing writers win', async () => {
    const { collection } = await fresh();
    const inserts = await Promise.all([1, 2, 3].map((n) => collection.save(thing('a', n))));
    expect(inserts.filter(Boolean)).toHaveLength(1);
    const read = await collection.get('a');
    const updates = await Promise.all([4, 5, 6].map((n) => collection.save(thing('a', n), read)));
    expect(updates.filter(Boolean)).toEqual([await collection.get('a')]);
  });

  it('saves a batch, and gives what is stored where another writer was first', async () => {
    const { collection } = await fresh(thing('a'), thing('b'), thing('c'));
    const saveAll = async (read, rank: number) =>
      (await collection.saveAll(read.map((one) => [thing(one.id, rank), one]))).toSorted((a, b) =>
        a.id.localeCompare(b.id),
      );
    const read = await saveAll(await collection.find({ where: {} }), 5);
    expect(read).toEqual(await collection.find({ where: {}, orderBy: 'id' }));
    await collection.modify('b', () => thing('b', 9));
    await collection.remove('c');
    expect(await saveAll(read, 6)).toMatchObject([
      { id: 'a', rank: 6 },
      { id: 'b', rank: 9 },
    ]);
    expect(await collection.countBy('rank', { rank: { notIn: [9] } })).toEqual(new Map([[6, 1]]));
    expect(await collection.saveAll([])).toEqual([]);
  });

  it('loses no update when writers modify one document at once', async () => {
    const { collection } = await fresh();
    const add = () => collection.modify('a', (now) => thing('a', (now?.rank ?? 0) + 1));
    await Promise.all(Array.from({ length: 20 }, add));
    expect((await collection.get('a'))?.rank).toBe(20);
  });

  it('does not bring a removed document back', async () => {
    const { collection } = await fresh(thing('a'));
    const read = await collection.get('a');
    await collection.remove('a');
    expect(await collection.save(thing('a', 1), read)).toBeUndefined();
    expect(await collection.count({})).toBe(0);
  });

  it('filters, orders and limits', async () => {
    const flagged = { ...thing('e', 10, 'c'), flag: true };
    const { ids, collection } = await fresh(
      thing('a', 3),
      thing('b', -1),
      thing('c', null),
      thing('d', 2, 'b'),
      flagged,
    );
    expect(await ids({ where: { rank: { lte: 3 } }, orderBy: 'rank' })).toBe('bda');
    expect(
      await ids({ where: { rank: { gte: 0, lte: 9 } }, orderBy: 'rank', descending: true }),
    ).toBe('ad');
    expect(await ids({ where: { group: 'a', rank: { gte: -5 } }, orderBy: 'rank', limit: 1 })).toBe(
      'b',
    );
    expect(await ids({ where: { group: { notIn: ['a', 'c'] } } })).toBe('d');
    expect(await ids({ where: { group: { notIn: [] } }, orderBy: 'id' })).toBe('abcde');
    expect(await ids({ where: { id: { in: [] } } })).toBe('');
    expect(await ids({ where: { flag: true } })).toBe('e');
    expect([...(await collection.getMany(['a', 'x', 'd'])).keys()].sort()).toEqual(['a', 'd']);

    await collection.removeWhere({ group: 'a', rank: { lte: 5 } });
    expect(await ids({ where: {}, orderBy: 'id' })).toBe('cde');
    expect(await collection.count({ flag: false })).toBe(2);
  });

  it('finds no document twice while writes move them', async () => {
    const { collection } = await fresh();
    const all = Array.from({ length: 1200 }, (_, n) => collection.save(thing(`t${n}`, n)));
    let [rank, isOver] = [(await Promise.all(all)).length, false];
    const query = { where: { rank: { gte: 0 } }, orderBy: 'rank' } as const;
    const moving = (async () => {
      while (!isOver) {
        const first = await collection.find({ ...query, limit: 1 });
        await collection.saveAll(first.map((one) => [{ ...one, rank: rank++ }, one]));
      }
    })();
    const sizes = new Set<string>();
    for (let scan = 0; scan < 20; scan++) {
      const found = await collection.find(query);
      sizes.add([found.length, new Set(found.map(({ id }) => id)).size].join());
    }
    isOver = true;
    await moving;
    expect([...sizes]).toEqual(['1200,1200']);
  });

  it('takes a value in a query as a value', async () => {
    const { ids } = await fresh(thing('a'), thing('b', 0, "' OR 1=1 --"));
    expect(await ids({ where: { group: "' OR 1=1 --" } })).toBe('b');
    expect(await ids({ where: { group: '$group' } })).toBe('');
  });

  it('reports a damaged document by name, and still finds the others', async () => {
    const { collection, table, damaged, ids } = await fresh(thing('a'));
    await table.insert({ id: 'bad', version: 1 });
    expect(await ids({ where: {} })).toBe('a');
    expect(damaged).toEqual([expect.stringContaining('/bad is damaged')]);
    await expect(collection.get('bad')).rejects.toThrow('damaged');
  });

  it('drops the index of format 2 that a wider one replaces, and keeps the rest', async () => {
    const indexes = [
      ['nextAt', 'host'],
      ['page', 'nextAt'],
    ];
    await adapter.open(model('schedules', schema, indexes));
    expect(await scheduleIndexes()).toContain('nextAt_host');
    await (await openStore(await connect(), quietLog)).close();
    const left = await scheduleIndexes();
    expect(left).not.toContain('nextAt_host');
    expect(left).toEqual(expect.arrayContaining(schedules.indexes.map((one) => one.join('_'))));
  });

  it('keeps data across connections, stamps its format, and refuses a newer one', async () => {
    const first = await openStore(await connect(), quietLog);
    const stamp = await first.meta.get('format');
    expect(stamp?.format).toBe(FORMAT_VERSION);
    await first.meta.save({ id: 'format', format: FORMAT_VERSION + 1 }, stamp);
    await first.close();
    await expect(openStore(await connect(), quietLog)).rejects.toThrow('Run the newer Pagebell');
  });
}

describe('Store on SQLite', () => {
  const path = join(scratchFolder(), 'new', 'store.db');
  async function scheduleIndexes() {
    const database = new DatabaseSync(path, { timeout: 5000 });
    const rows = database.prepare('PRAGMA index_list(schedules)').all();
    database.close();
    const indexes = z.array(z.object({ name: z.string() })).parse(rows);
    return indexes.map(({ name }) => name.replace('schedules_', ''));
  }
  contract(async () => sqliteAdapter(path), scheduleIndexes);
});

describe.skipIf(!mongoUrl)('Store on MongoDB', () => {
  const space = namespace();
  afterAll(space.remove);
  async function scheduleIndexes() {
    const client = new mongoose.mongo.MongoClient(space.database!);
    const indexes = await client.db().collection('schedules').indexes();
    await client.close();
    return indexes.map(({ key }) => Object.keys(key).join('_'));
  }
  contract(() => mongoAdapter(space.database!, quietLog), scheduleIndexes);
});
