import { z } from 'zod';
import { tidyLine } from '../../../common/domain/text.js';

export const recordSchema = z.record(z.string(), z.unknown());

const scalar = z.union([z.string(), z.number(), z.boolean()]).transform(String);

/** Empty if it is null or missing. */
export const textSchema = scalar.nullish().transform((text) => text?.trim() ?? '');

/** A list of strings. A single string is accepted as a list of one. */
export const textsSchema = z
  .union([z.array(textSchema), textSchema.transform((text) => [text])])
  .default([])
  .transform((texts) => texts.filter(Boolean));

export const numberSchema = textSchema
  .transform((text) => (text === '' ? undefined : Number(text)))
  .pipe(z.number().optional());

/** Headers, cookies or parameters. */
export const pairsSchema = z
  .record(z.string(), textSchema)
  .nullish()
  .transform((pairs) => Object.entries(pairs ?? {}));

/**
 * Whether a setting has a value. Forms and YAML write "unset" in many ways: "", "0", "off", "none".
 */
export function isSet(value: unknown): boolean {
  if (typeof value === 'string') return !/^(|0|false|no|off|none)$/i.test(value.trim());
  if (typeof value === 'object' && value !== null) return Object.values(value).some(isSet);
  return Boolean(value);
}

export const flagSchema = z.unknown().optional().transform(isSet);

/** The keys that have a value, except the `known` ones. */
export const keysSet = (record: Record<string, unknown>, known?: Set<string>): string[] =>
  Object.keys(record).filter((key) => !known?.has(key) && isSet(record[key]));

const label = textSchema.catch('');
const labelsSchema = z.object({ name: label, title: label, url: label, uri: label });

/**
 * A label for a skipped entry. It uses only the URL's host, because the rest may contain a secret.
 */
export function nameOf(entry: unknown, place: string): string {
  const { name, title, url, uri } = labelsSchema.safeParse(entry).data ?? {};
  return tidyLine(name || title || '') || URL.parse(url || uri || '')?.host || place;
}

export const headerLines = (text: string): [string, string][] =>
  text.split('\n').flatMap((line): [string, string][] => {
    const [, name, value = ''] = /^([\w-]+)\s*:(.*)$/.exec(line.trim()) ?? [];
    return name ? [[name, value.trim()]] : [];
  });

/** If a header is repeated, the last one wins. */
export const mergedHeaders = (headers: [string, string][]): [string, string][] => [
  ...new Map(headers.map((header) => [header[0].toLowerCase(), header])).values(),
];
