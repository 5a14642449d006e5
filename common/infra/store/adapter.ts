import type { CollectionSpec, Scalar } from '../../models/model.js';

/** A range never matches null. */
export interface Comparison<V extends Scalar = Scalar> {
  lte?: V & number;
  gte?: V & number;
  in?: (V & string)[];
  notIn?: (V & (string | number))[];
  after?: V & string;
}

export type Filter = Partial<Record<string, NonNullable<Scalar> | Comparison>>;

export interface RawQuery {
  where: Filter;
  orderBy?: string;
  descending?: boolean;
  limit?: number;
}

export interface RawDocument {
  id: string;
  version: number;
}

/** One collection of JSON documents. Every write is atomic, and touches one document. */
export interface Table {
  find(query: RawQuery): Promise<RawDocument[]>;
  count(where: Filter): Promise<number>;
  /** The count for each value of `field` that occurs. */
  countBy(field: string, where: Filter): Promise<Map<Scalar, number>>;
  /** False if the id is taken. */
  insert(document: RawDocument): Promise<boolean>;
  /** False unless the stored document still has `expectedVersion`. */
  replace(document: RawDocument, expectedVersion: number): Promise<boolean>;
  /** Replaces each document whose stored version is the one before its own. True if all were. */
  replaceAll(documents: RawDocument[]): Promise<boolean>;
  remove(where: Filter): Promise<void>;
}

export interface StoreAdapter {
  /** Creates the collection and its indexes if they are missing. */
  open(layout: CollectionSpec): Promise<Table>;
  close(): Promise<void>;
}
