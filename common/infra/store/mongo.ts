import mongoose, { type Connection, type Model } from 'mongoose';
import type { CollectionSpec, Scalar } from '../../models/model.js';
import type { Logger } from '../runtime/logger.js';
import { messageOf, OperatorError } from '../runtime/operator-error.js';
import type { Filter, RawDocument, StoreAdapter, Table } from './adapter.js';
import { retryUntilReachable } from './reachable.js';

interface Row {
  _id: string;
  version: number;
}

const DUPLICATE_KEY = 11_000;
const INDEX_NOT_FOUND = 27;
/** The default of 101 documents would cost most rounds of planning a second round trip. */
const BATCH_SIZE = 1000;
const MAX_SCANS = 5;

const OPTIONS: mongoose.ConnectOptions = {
  // Without these, a connection that has silently died holds its caller for ever.
  serverSelectionTimeoutMS: 5000,
  connectTimeoutMS: 5000,
  socketTimeoutMS: 10_000,
  heartbeatFrequencyMS: 2000,
  bufferCommands: false,
  // A write lost in a mongod crash could cause an alert to be sent twice.
  writeConcern: { w: 'majority', journal: true },
  ignoreUndefined: true,
};

const column = (field: string): string => (field === 'id' ? '_id' : field);

export function mongoFilter(where: Filter): Record<string, object> {
  const filter: Record<string, object> = {};
  for (const [field, test] of Object.entries(where)) {
    const operators =
      typeof test === 'object'
        ? { $lte: test.lte, $gte: test.gte, $in: test.in, $nin: test.notIn, $gt: test.after }
        : { $eq: test };
    const given = Object.entries(operators).filter(([, operand]) => operand !== undefined);
    if (given.length > 0) filter[column(field)] = Object.fromEntries(given);
  }
  return filter;
}

/** zod validates the documents, so the Mongoose model declares only keys and indexes. */
function defineModel(connection: Connection, { name, indexes }: CollectionSpec): Model<Row> {
  const schema = new mongoose.Schema<Row>(
    { _id: String, version: Number },
    { collection: name, strict: false, minimize: false, versionKey: false, autoIndex: false },
  );
  for (const fields of indexes) schema.index(Object.fromEntries(fields.map((field) => [field, 1])));
  return connection.model(name, schema, name, { overwriteModels: true });
}

async function dropIndex({ collection }: Model<Row>, fields: string[]): Promise<void> {
  try {
    await collection.dropIndex(fields.map((field) => `${field}_1`).join('_'));
  } catch (error) {
    if (!hasCode(error, INDEX_NOT_FOUND)) throw error;
  }
}

const hasCode = (error: unknown, code: number): boolean =>
  error instanceof mongoose.mongo.MongoError && error.code === code;

const toRow = ({ id, ...rest }: RawDocument): Row => ({ _id: id, ...rest });

const toDocument = ({ _id, ...rest }: Row): RawDocument => ({ id: _id, ...rest });

/** A scan meets a document again if a write moves it ahead in the index. The later copy is kept. */
function withoutRepeats(rows: Row[]): Row[] {
  const latest = new Map(rows.map((row) => [row._id, row]));
  return rows.filter((row) => latest.get(row._id) === row);
}

/**
 * Uses the native driver, because Mongoose's casting and hydration would double the cost of a
 * check.
 */
function table({ db, collection: { name } }: Model<Row>): Table {
  const rows = db.getClient().db(db.name).collection<Row>(name);
  return {
    async find({ where, orderBy, descending, limit }) {
      const sort = orderBy
        ? ([column(orderBy), descending ? -1 : 1] satisfies [string, 1 | -1])
        : undefined;
      const options = { sort: sort && [sort], limit, batchSize: BATCH_SIZE };
      for (let scan = 1; ; scan++) {
        const found = await rows.find(mongoFilter(where), options).toArray();
        const unique = withoutRepeats(found);
        // Callers take a short page for the last one, so one that repeats have shortened is read again.
        const isShort = found.length === limit && unique.length < limit;
        if (!isShort || scan === MAX_SCANS) return unique.map(toDocument);
      }
    },
    count: (where) => rows.countDocuments(mongoFilter(where)),
    async countBy(field, where) {
      const groups = rows.aggregate<{ _id: Scalar; total: number }>(
        [{ $match: mongoFilter(where) }, { $group: { _id: `$${field}`, total: { $sum: 1 } } }],
        { batchSize: BATCH_SIZE },
      );
      return new Map((await groups.toArray()).map(({ _id, total }) => [_id, total]));
    },
    async insert(document) {
      try {
        await rows.insertOne(toRow(document));
        return true;
      } catch (error) {
        if (hasCode(error, DUPLICATE_KEY)) return false;
        throw error;
      }
    },
    async replace(document, version) {
      const result = await rows.replaceOne({ _id: document.id, version }, toRow(document));
      return result.matchedCount === 1;
    },
    async replaceAll(documents) {
      const writes = documents.map((one) => ({
        replaceOne: { filter: { _id: one.id, version: one.version - 1 }, replacement: toRow(one) },
      }));
      return (await rows.bulkWrite(writes, { ordered: false })).matchedCount === writes.length;
    },
    async remove(where) {
      await rows.deleteMany(mongoFilter(where));
    },
  };
}

/** Waits for a server that is not up yet. */
export async function mongoAdapter(url: string, log: Logger): Promise<StoreAdapter> {
  const whenReachable = <T>(step: () => Promise<T>): Promise<T> =>
    retryUntilReachable(log, step).catch((error: unknown) => {
      throw new OperatorError(`MONGODB_URL: ${messageOf(error)}`);
    });

  const namesDatabase = /^[^/]+\/\/[^/]+\/[^?]/.test(url);
  const options = { ...OPTIONS, dbName: namesDatabase ? undefined : 'pagebell' };
  const connection = await whenReachable(() => mongoose.createConnection(url, options).asPromise());
  connection.on('error', (err: unknown) => log.warn({ err }, 'MongoDB connection failed'));

  return {
    async open(layout) {
      const model = defineModel(connection, layout);
      await whenReachable(() => model.createIndexes());
      for (const fields of layout.formerIndexes ?? [])
        await whenReachable(() => dropIndex(model, fields));
      return table(model);
    },
    close: () => connection.close(),
  };
}
