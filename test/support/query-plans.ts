import { DatabaseSync } from 'node:sqlite';
import mongoose from 'mongoose';
import type { RawQuery, StoreAdapter } from '../../common/infra/store/adapter.js';
import { mongoFilter } from '../../common/infra/store/mongo.js';
import { selectStatement } from '../../common/infra/store/sql.js';

export type Asked = RawQuery & { table: string };

/** Notes every query that passes through an adapter. */
export function recording(adapter: StoreAdapter, asked: Asked[]): StoreAdapter {
  return {
    ...adapter,
    async open(layout) {
      const table = await adapter.open(layout);
      const note = (query: RawQuery) => void asked.push({ ...query, table: layout.name });
      return {
        ...table,
        find: (query) => (note(query), table.find(query)),
        count: (where) => (note({ where }), table.count(where)),
        countBy: (field, where) => (note({ where }), table.countBy(field, where)),
      };
    },
  };
}

/** Whether the server would walk a whole table for a query, or sort what it finds. */
export function sqlitePlan(path: string, query: Asked) {
  const database = new DatabaseSync(path, { timeout: 5000 });
  const { sql, parameters } = selectStatement(query.table, query);
  const plan = JSON.stringify(database.prepare(`EXPLAIN QUERY PLAN ${sql}`).all(...parameters));
  database.close();
  return { scans: plan.includes(`SCAN ${query.table}`), sorts: plan.includes('TEMP B-TREE') };
}

export async function mongoPlan(url: string, { table, where, orderBy, limit = 0 }: Asked) {
  const client = new mongoose.mongo.MongoClient(url);
  const cursor = client
    .db()
    .collection(table)
    .find(mongoFilter(where), { limit, sort: orderBy ? { [orderBy]: 1 } : undefined });
  const { queryPlanner, executionStats } = await cursor.explain('executionStats');
  await client.close();
  const plan = JSON.stringify(queryPlanner.winningPlan);
  return {
    scans: plan.includes('COLLSCAN'),
    sorts: plan.includes('"SORT"'),
    examined: executionStats.totalKeysExamined,
  };
}
