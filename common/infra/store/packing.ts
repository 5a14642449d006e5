/** Compresses the large fields of stored documents. */

import { deflateRawSync, inflateRawSync } from 'node:zlib';

/** Below this size, base64 adds more than compression saves. */
const MIN_CHARS = 600;
/** Three times as fast as the usual level, for a tenth more bytes. */
const LEVEL = 2;

/**
 * Caches the compressed form of each value read, so that an unchanged value is not compressed
 * again.
 */
const packedForms = new WeakMap<object, string>();

export function rememberPacked(value: unknown, stored: unknown): void {
  if (typeof stored === 'string' && typeof value === 'object' && value !== null)
    packedForms.set(value, stored);
}

export const cachedPacked = (value: unknown): string | undefined =>
  typeof value === 'object' && value !== null ? packedForms.get(value) : undefined;

/** A packed field holds an object or a list, so a string in its place is its compressed JSON. */
export function pack(value: unknown): unknown {
  const json = JSON.stringify(value ?? null);
  return json.length < MIN_CHARS
    ? value
    : deflateRawSync(json, { level: LEVEL }).toString('base64');
}

export const unpack = (stored: unknown): unknown =>
  typeof stored === 'string'
    ? JSON.parse(inflateRawSync(Buffer.from(stored, 'base64')).toString())
    : stored;
