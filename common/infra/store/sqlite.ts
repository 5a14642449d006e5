import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { DatabaseSync, type StatementSync } from 'node:sqlite';
import { z } from 'zod';
import { MINUTE } from '../../domain/time/duration.js';
import { messageOf, OperatorError } from '../runtime/operator-error.js';
import type { RawDocument, StoreAdapter, Table } from './adapter.js';
import { column, selectStatement, whereClause, type Parameter } from './sql.js';

/** Only checks for an object. The collection validates it against its schema. */
const rawDocument = z.custom<RawDocument>((value) => typeof value === 'object' && value !== null);
const documentRows = z.array(z.tuple([z.string()]));
const countRow = z.tuple([z.number()]);
const groupRows = z.array(z.tuple([z.union([z.string(), z.number(), z.null()]), z.number()]));

function openDatabase(path: string): DatabaseSync {
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    const database = new DatabaseSync(path, { timeout: 5000, returnArrays: true });
    database.exec('PRAGMA journal_mode = WAL');
    // A killed process loses nothing. A power cut can undo the last writes, but never part of one.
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
  const statements = new Map<string, StatementSync>();

  function prepared(sql: string): StatementSync {
    const statement = statements.get(sql) ?? database.prepare(sql);
    statements.set(sql, statement);
    return statement;
  }

  /** The writes of one turn of the event loop share a transaction, and none resolves before its commit. */
  let waiting: {
    sql: string;
    parameters: Parameter[];
    settle: (result: Promise<boolean>) => void;
  }[] = [];
  function commit(): void {
    const batch = waiting;
    waiting = [];
    const changes = Promise.try(() => {
      try {
        prepared('BEGIN IMMEDIATE').run();
        const counts = batch.map(({ sql, parameters }) => prepared(sql).run(...parameters).changes);
        prepared('COMMIT').run();
        return counts;
      } finally {
        if (database.isOpen && database.isTransaction) database.exec('ROLLBACK');
      }
    });
    batch.forEach(({ settle }, at) => settle(changes.then((counts) => (counts[at] ?? 0) > 0)));
  }
  const write = (sql: string, parameters: Parameter[]): Promise<boolean> =>
    new Promise((settle) => {
      if (waiting.push({ sql, parameters, settle }) === 1) setImmediate(commit);
    });

  /** Deleted data stays in the write-ahead log until the log is truncated. */
  let emptying: NodeJS.Timeout | undefined;
  function emptyLog(): Promise<void> {
    clearTimeout(emptying);
    emptying = undefined;
    if (!database.isOpen) return Promise.resolve();
    return Promise.try(() => database.exec('PRAGMA wal_checkpoint(TRUNCATE)')).catch(
      () => undefined,
    );
  }

  const replace = (name: string, document: RawDocument, expectedVersion: number) =>
    write(`UPDATE ${name} SET version = ?, doc = ? WHERE id = ? AND version = ?`, [
      document.version,
      JSON.stringify(document),
      document.id,
      expectedVersion,
    ]);

  const table = (name: string): Table => ({
    find: (query) =>
      Promise.try(() => {
        const { sql, parameters } = selectStatement(name, query);
        const rows = documentRows.parse(prepared(sql).all(...parameters));
        return rows.map(([json]) => rawDocument.parse(JSON.parse(json)));
      }),
    count: (where) =>
      Promise.try(() => {
        const { sql, parameters } = whereClause(where);
        const statement = prepared(`SELECT count(*) FROM ${name} ${sql}`);
        return countRow.parse(statement.get(...parameters))[0];
      }),
    countBy: (field, where) =>
      Promise.try(() => {
        const { sql, parameters } = whereClause(where);
        const statement = prepared(
          `SELECT ${column(field)}, count(*) FROM ${name} ${sql} GROUP BY 1`,
        );
        return new Map(groupRows.parse(statement.all(...parameters)));
      }),
    insert: (document) =>
      write(`INSERT INTO ${name} (id, version, doc) VALUES (?, ?, ?) ON CONFLICT DO NOTHING`, [
        document.id,
        document.version,
        JSON.stringify(document),
      ]),
    replace: (document, expectedVersion) => replace(name, document, expectedVersion),
    async replaceAll(documents) {
      const writes = documents.map((one) => replace(name, one, one.version - 1));
      return (await Promise.all(writes)).every(Boolean);
    },
    async remove(where) {
      const { sql, parameters } = whereClause(where);
      if (await write(`DELETE FROM ${name} ${sql}`, parameters))
        emptying ??= setTimeout(() => void emptyLog(), MINUTE).unref();
    },
  });

  return {
    open: ({ name, indexes, formerIndexes = [] }) =>
      Promise.try(() => {
        database.exec(
          `CREATE TABLE IF NOT EXISTS ${name} ` +
            '(id TEXT PRIMARY KEY, version INTEGER NOT NULL, doc TEXT NOT NULL) STRICT',
        );
        for (const fields of indexes) {
          const index = [name, ...fields].join('_');
          const columns = fields.map(column).join(', ');
          database.exec(`CREATE INDEX IF NOT EXISTS ${index} ON ${name} (${columns})`);
        }
        for (const fields of formerIndexes)
          database.exec(`DROP INDEX IF EXISTS ${[name, ...fields].join('_')}`);
        return table(name);
      }),
    close: () => emptyLog().then(() => database[Symbol.dispose]()),
  };
}
