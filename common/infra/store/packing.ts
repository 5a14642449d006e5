import { deflateRawSync, inflateRawSync } from 'node:zlib';

/** Anything shorter gains less than base64 adds. */
const MIN_CHARS = 600;
/** Three times as fast as the usual level, for a tenth more bytes. */
const LEVEL = 2;

/** What was read and is written back as it was need not be compressed again. */
const packedForms = new WeakMap<object, string>();

export function rememberPacked(value: unknown, stored: unknown): void {
  if (typeof stored === 'string' && typeof value === 'object' && value !== null)
    packedForms.set(value, stored);
}

export const knownPacked = (value: unknown): string | undefined =>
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
