import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import Database from 'libsql';
import { z } from 'zod';
import { messageOf, OperatorError } from '../runtime/operator-error.js';
import { MINUTE } from '../time/duration.js';
import type { Filter, RawQuery, StoreAdapter, Table } from './adapter.js';

type Parameter = string | number;

/** Queries and indexes must spell a field alike, or SQLite will not use the index. */
const column = (field: string): string => (field === 'id' ? 'id' : `(doc ->> '$.${field}')`);

function whereClause(where: Filter): { sql: string; parameters: Parameter[] } {
  const terms: [string, Parameter][] = [];
  for (const [field, test] of Object.entries(where)) {
    const name = column(field);
    if (typeof test === 'object') {
      const list = '(SELECT value FROM json_each(?))';
      if (test.lte !== undefined) terms.push([`${name} <= ?`, test.lte]);
      if (test.gte !== undefined) terms.push([`${name} >= ?`, test.gte]);
      if (test.in) terms.push([`${name} IN ${list}`, JSON.stringify(test.in)]);
      if (test.notIn) terms.push([`${name} NOT IN ${list}`, JSON.stringify(test.notIn)]);
    } else if (test !== undefined) {
      terms.push([`${name} = ?`, typeof test === 'boolean' ? Number(test) : test]);
    }
  }
  return {
    sql: `WHERE ${terms.map(([sql]) => sql).join(' AND ') || 'true'}`,
    parameters: terms.map(([, parameter]) => parameter),
  };
}

export function selectStatement(
  table: string,
  { where, orderBy, descending, limit }: RawQuery,
): { sql: string; parameters: Parameter[] } {
  const { sql, parameters } = whereClause(where);
  const order = orderBy ? `ORDER BY ${column(orderBy)} ${descending ? 'DESC' : 'ASC'}` : '';
  return {
    sql: `SELECT doc FROM ${table} ${sql} ${order} LIMIT ?`,
    parameters: [...parameters, limit ?? -1],
  };
}

const documentRows = z.array(z.object({ doc: z.string() }));
const countRow = z.object({ total: z.number() });

/** SQLite answers at once; this turns what it throws into a rejection. */
const promised = <T>(work: () => T): Promise<T> => new Promise((resolve) => resolve(work()));

function openDatabase(path: string): Database.Database {
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    const database = new Database(path);
    database.exec('PRAGMA busy_timeout = 5000; PRAGMA journal_mode = WAL');
    // Survives a killed process whole. A power cut can undo the last writes, never part of one.
    database.exec('PRAGMA synchronous = NORMAL');
    // What /forget erases must not linger in the file's free pages.
    database.exec('PRAGMA secure_delete = ON');
    return database;
  } catch (error) {
    throw new OperatorError(`DATA_DIR: cannot open ${path} (${messageOf(error)}).`);
  }
}

export function sqliteAdapter(path: string): StoreAdapter {
  const database = openDatabase(path);
  const statements = new Map<string, Database.Statement>();

  function prepared(sql: string): Database.Statement {
    const statement = statements.get(sql) ?? database.prepare(sql);
    statements.set(sql, statement);
    return statement;
  }
  const write = (sql: string, parameters: Parameter[]): Promise<boolean> =>
    promised(() => prepared(sql).run(parameters).changes > 0);

  /** What was removed lingers in the write-ahead log until that is emptied. */
  let emptying: NodeJS.Timeout | undefined;
  function emptyLog(): Promise<void> {
    clearTimeout(emptying);
    emptying = undefined;
    return promised(() => void database.exec('PRAGMA wal_checkpoint(TRUNCATE)')).catch(
      () => undefined,
    );
  }

  const table = (name: string): Table => ({
    find: (query) =>
      promised(() => {
        const { sql, parameters } = selectStatement(name, query);
        const rows = documentRows.parse(prepared(sql).all(parameters));
        return rows.map((row): unknown => JSON.parse(row.doc));
      }),
    count: (where) =>
      promised(() => {
        const { sql, parameters } = whereClause(where);
        const statement = prepared(`SELECT count(*) AS total FROM ${name} ${sql}`);
        return countRow.parse(statement.get(parameters)).total;
      }),
    insert: (document) =>
      write(`INSERT INTO ${name} (id, version, doc) VALUES (?, ?, ?) ON CONFLICT DO NOTHING`, [
        document.id,
        document.version,
        JSON.stringify(document),
      ]),
    replace: (document, expectedVersion) =>
      write(`UPDATE ${name} SET version = ?, doc = ? WHERE id = ? AND version = ?`, [
        document.version,
        JSON.stringify(document),
        document.id,
        expectedVersion,
      ]),
    async remove(where) {
      const { sql, parameters } = whereClause(where);
      if (await write(`DELETE FROM ${name} ${sql}`, parameters))
        emptying ??= setTimeout(() => void emptyLog(), MINUTE).unref();
    },
  });

  return {
    open: ({ name, indexes }) =>
      promised(() => {
        database.exec(
          `CREATE TABLE IF NOT EXISTS ${name} ` +
            '(id TEXT PRIMARY KEY, version INTEGER NOT NULL, doc TEXT NOT NULL) STRICT',
        );
        for (const fields of indexes) {
          const index = [name, ...fields].join('_');
          const columns = fields.map(column).join(', ');
          database.exec(`CREATE INDEX IF NOT EXISTS ${index} ON ${name} (${columns})`);
        }
        return table(name);
      }),
    close: () => emptyLog().then(() => void database.close()),
  };
}
