import { z } from 'zod';
import type { Model, Scalar, ScalarField } from '../../models/model.js';
import { messageOf } from '../runtime/operator-error.js';
import type { Comparison, Filter, RawDocument, Table } from './adapter.js';
import { cachedPacked, pack, rememberPacked, unpack } from './packing.js';

/** A document as it was read. Its version lets a later write detect a concurrent change. */
export type Stored<T> = T & { version: number };

type Where<T> = Filter & {
  [K in ScalarField<T>]?: NonNullable<T[K]> | Comparison<T[K] & Scalar>;
};

interface Query<T> {
  where: Where<T>;
  orderBy?: ScalarField<T>;
  descending?: boolean;
  limit?: number;
}

const MAX_RACES = 50;
const PAGE = 100;

/** A table whose documents are checked against their schema on the way in and on the way out. */
export class Collection<T extends { id: string }> {
  constructor(
    private readonly model: Model<T>,
    private readonly table: Table,
    private readonly onDamaged: (problem: string) => void,
  ) {}

  async get(id: string): Promise<Stored<T> | undefined> {
    const [raw] = await this.table.find({ where: { id } });
    return raw === undefined ? undefined : this.parse(raw);
  }

  /**
   * A damaged document is reported and left out, so that it cannot stop the others. It does not
   * count towards the limit, or it would hide those that follow it.
   */
  async find(query: Query<T>): Promise<Stored<T>[]> {
    const wanted = query.limit ?? Infinity;
    for (let { limit } = query; ; limit *= 2) {
      const raw = await this.table.find({ ...query, limit });
      const found = this.parseAll(raw);
      if (!limit || raw.length < limit || found.length >= wanted) return found.slice(0, wanted);
    }
  }

  /** Every document, a few at a time. */
  async *pages(onDamaged = this.onDamaged): AsyncGenerator<Stored<T>[]> {
    for (let after: string | undefined = ''; after !== undefined;) {
      const page: RawDocument[] = await this.table.find({
        where: { id: { after } },
        orderBy: 'id',
        limit: PAGE,
      });
      yield this.parseAll(page, onDamaged);
      after = page[PAGE - 1]?.id;
    }
  }

  async getMany(ids: string[]): Promise<Map<string, Stored<T>>> {
    const found = ids.length > 0 ? await this.table.find({ where: { id: { in: ids } } }) : [];
    return new Map(found.map((raw) => this.parse(raw)).map((one) => [one.id, one]));
  }

  count(where: Where<T>): Promise<number> {
    return this.table.count(where);
  }

  countBy(field: ScalarField<T>, where: Where<T>): Promise<Map<Scalar, number>> {
    return this.table.countBy(field, where);
  }

  /** Writes `next` only if the store still holds `previous` (or nothing, if there was none). */
  async save(next: T, previous?: Stored<T>): Promise<Stored<T> | undefined> {
    const { document, raw } = this.prepare(next, previous);
    const written = previous
      ? await this.table.replace(raw, previous.version)
      : await this.table.insert(raw);
    return written ? document : undefined;
  }

  /**
   * Like `save` for each pair, in one round trip. Resolves to what is stored afterwards, so the
   * caller must check which of its writes are there. A removed or damaged document is left out.
   */
  async saveAll(pairs: [next: T, previous: Stored<T>][]): Promise<Stored<T>[]> {
    const prepared = pairs.map(([next, previous]) => this.prepare(next, previous));
    return pairs.length === 0 || (await this.table.replaceAll(prepared.map(({ raw }) => raw)))
      ? prepared.map(({ document }) => document)
      : this.parseAll(
          await this.table.find({ where: { id: { in: pairs.map(([{ id }]) => id) } } }),
        );
  }

  /**
   * Reads, changes and writes one document, and retries if another writer changed it meanwhile.
   * `change` returns undefined to leave it as it is. Resolves to what is stored afterwards.
   */
  async modify(
    id: string,
    change: (current: Stored<T> | undefined) => T | undefined | Promise<T | undefined>,
  ): Promise<Stored<T> | undefined> {
    for (let race = 0; race < MAX_RACES; race++) {
      const current = await this.get(id);
      const next = await change(current);
      if (!next) return current;
      const saved = await this.save(next, current);
      if (saved) return saved;
    }
    throw new Error(`${this.model.name}/${id} changed under every one of ${MAX_RACES} writes`);
  }

  remove(id: string): Promise<void> {
    return this.table.remove({ id });
  }

  removeWhere(where: Where<T>): Promise<void> {
    return this.table.remove(where);
  }

  /** A view through a narrower schema, which is cheaper to parse. To save, it must keep unknown fields. */
  view<V extends { id: string }>(
    schema: z.ZodType<V>,
  ): Pick<Collection<V>, 'find' | 'getMany' | 'save'> {
    return new Collection({ ...this.model, schema, packed: [] }, this.table, this.onDamaged);
  }

  private prepare(next: T, previous?: Stored<T>): { document: Stored<T>; raw: RawDocument } {
    const document = Object.assign(this.model.schema.parse(next), {
      version: (previous?.version ?? 0) + 1,
    });
    const fields = this.model.packed.map((field): [string, unknown] => [
      field,
      cachedPacked(Reflect.get(next, field)) ?? pack(Reflect.get(document, field)),
    ]);
    const raw = fields.length > 0 ? { ...document, ...Object.fromEntries(fields) } : document;
    return { document, raw };
  }

  private parseAll(found: RawDocument[], onDamaged = this.onDamaged): Stored<T>[] {
    return found.flatMap((raw) => {
      try {
        return [this.parse(raw)];
      } catch (error) {
        onDamaged(String(error));
        return [];
      }
    });
  }

  private parse(raw: RawDocument): Stored<T> {
    const { name, schema, packed } = this.model;
    try {
      const fields = packed.map((field): [string, unknown] => [
        field,
        unpack(Reflect.get(raw, field)),
      ]);
      const document = schema.parse(
        fields.length > 0 ? { ...raw, ...Object.fromEntries(fields) } : raw,
      );
      for (const field of packed)
        rememberPacked(Reflect.get(document, field), Reflect.get(raw, field));
      return Object.assign(document, { version: raw.version });
    } catch (cause) {
      throw new Error(
        `${name}/${raw.id} is damaged: ${cause instanceof z.ZodError ? z.prettifyError(cause) : messageOf(cause)}`,
        { cause },
      );
    }
  }
}
