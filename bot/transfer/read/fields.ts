import { z } from 'zod';
import { tidyLine } from '../../../common/domain/text.js';

export const recordSchema = z.record(z.string(), z.unknown());

const scalar = z.union([z.string(), z.number(), z.boolean()]).transform(String);

/** Empty if it is null or missing. */
export const textSchema = scalar.nullish().transform((text) => text?.trim() ?? '');

/** A list of texts, for which one bare text may stand. */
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

/** Whether a setting says anything. Web forms and YAML spell "nothing" in many ways. */
export function isSet(value: unknown): boolean {
  if (typeof value === 'string') return !/^(|0|false|no|off|none)$/i.test(value.trim());
  if (typeof value === 'object' && value !== null) return Object.values(value).some(isSet);
  return Boolean(value);
}

export const flagSchema = z.unknown().optional().transform(isSet);

/** The keys that say something, other than the `known` ones. */
export const keysSet = (record: Record<string, unknown>, known?: Set<string>): string[] =>
  Object.keys(record).filter((key) => !known?.has(key) && isSet(record[key]));

const label = textSchema.catch('');
const labelsSchema = z.object({ name: label, title: label, url: label, uri: label });

/** What to call an entry that is skipped. Of its address only the host is sure to be no secret. */
export function nameOf(entry: unknown, place: string): string {
  const { name, title, url, uri } = labelsSchema.safeParse(entry).data ?? {};
  return tidyLine(name || title || '') || URL.parse(url || uri || '')?.host || place;
}

export const headerLines = (text: string): [string, string][] =>
  text.split('\n').flatMap((line): [string, string][] => {
    const [, name, value = ''] = /^([\w-]+)\s*:(.*)$/.exec(line.trim()) ?? [];
    return name ? [[name, value.trim()]] : [];
  });

/** Of headers with one name, the last wins. */
export const mergedHeaders = (headers: [string, string][]): [string, string][] => [
  ...new Map(headers.map((header) => [header[0].toLowerCase(), header])).values(),
];
