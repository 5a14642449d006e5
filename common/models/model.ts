import type { z } from 'zod';

export type Scalar = string | number | boolean | null;

/** The fields of a document that can be indexed and queried. */
export type ScalarField<T> = {
  [K in keyof T]-?: Exclude<T[K], undefined> extends Scalar ? K : never;
}[keyof T] &
  string;

/** What an adapter needs to know of a collection. */
export interface CollectionSpec {
  name: string;
  indexes: string[][];
  /** Indexes of an older format, which would only slow writes and mislead the query planner. */
  formerIndexes?: string[][];
}

export interface Model<T extends { id: string }> extends CollectionSpec {
  schema: z.ZodType<T>;
  /** The fields that are stored compressed once they are large. */
  packed: string[];
}

export function model<T extends { id: string }>(
  name: string,
  schema: z.ZodType<T>,
  indexes: ScalarField<T>[][] = [],
  packed: (keyof T & string)[] = [],
): Model<T> {
  return { name, schema, indexes, packed };
}
