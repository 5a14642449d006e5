import { z } from 'zod';
import { SECOND } from '../../../common/domain/time/duration.js';
import { knownZone } from '../../../common/domain/time/zone.js';
import type { Contents, Draft } from '../draft.js';
import { contentsOf, eachEntry, type Entry } from './contents.js';
import { isSet, keysSet, nameOf, numberSchema, textSchema } from './fields.js';
import { jsonOrNothing } from './json.js';
import { asXPath, unionOf } from './selectors.js';

/** Distill writes these as JSON inside a string. */
const parseEmbeddedJson = (value: unknown): unknown =>
  typeof value === 'string' && value ? (jsonOrNothing(value) ?? value) : value || {};

const pickSchema = z.object({
  type: textSchema,
  expr: textSchema,
  fields: z.array(z.object({ name: textSchema })).catch([]),
});
const frameSchema = z.object({
  index: numberSchema,
  includes: z.array(pickSchema).default([]),
  excludes: z.array(pickSchema).default([]),
});
const selectionSchema = z.looseObject({
  frames: z.array(frameSchema).default([]),
  /** Distill uses a browser unless this is turned off. */
  dynamic: z
    .unknown()
    .optional()
    .transform((value) => isSet(value ?? true)),
});
const configSchema = z.looseObject({
  selections: z.array(selectionSchema).default([]),
  dataAttr: textSchema,
  request: z.looseObject({ method: textSchema, body: z.unknown().optional() }).nullish(),
  regexp: z.union([z.object({ expr: textSchema }).transform(({ expr }) => expr), textSchema]),
});
const scheduleSchema = z.object({
  type: textSchema,
  params: z.object({ interval: numberSchema, expr: textSchema, tz: textSchema }).prefault({}),
});
const monitorSchema = z.looseObject({
  name: textSchema,
  uri: textSchema,
  state: numberSchema,
  tags: z
    .array(
      z.union([z.object({ name: textSchema }).transform(({ name }) => name), textSchema]).catch(''),
    )
    .catch([]),
  config: z.preprocess(parseEmbeddedJson, configSchema).prefault({}),
});
const fileSchema = z.object({ client: z.unknown().optional(), data: z.array(z.unknown()) });

const READY = 40;
const PAUSED = 45;
/** The end of Distill's slider, which it shows as "never". */
const NEVER_SECONDS = 2_592_000;
const KNOWN = new Set([
  ...['name', 'uri', 'config', 'schedule', 'state', 'tags', 'content_type', 'id', 'ts', 'ts_mod'],
  ...['selections', 'dataAttr', 'ignoreEmptyText', 'frames', 'dynamic', 'request'],
]);

function selectorOf({ type, expr }: z.infer<typeof pickSchema>): string | undefined {
  if (type === 'xpath') return expr ? asXPath(expr) : undefined;
  return (type === 'css' && expr) || undefined;
}

function timing(schedule: unknown): Partial<Draft> | undefined {
  if (!isSet(schedule)) return {};
  const { type, params } = scheduleSchema.safeParse(parseEmbeddedJson(schedule)).data ?? {};
  if (type === 'INTERVAL' && params?.interval === NEVER_SECONDS) return { paused: true };
  if (type === 'INTERVAL' && params?.interval) return { intervalMs: params.interval * SECOND };
  const zone = type === 'CRON' && params?.expr && knownZone(params.tz);
  return zone ? { timetable: { lines: [params.expr], zone } } : undefined;
}

function readMonitor(json: unknown, place: string): Entry {
  const monitor = monitorSchema.safeParse(json).data;
  if (!monitor) return { name: nameOf(json, place), why: 'malformed' };
  if (!monitor.uri) return { name: nameOf(json, place), why: 'no-address' };
  const { config, state = READY } = monitor;
  const { method = '', body, ...request } = config.request ?? {};
  const post = /^post$/i.test(method) && typeof body === 'string' ? body : undefined;
  if (post === undefined && !/^(get)?$/i.test(method))
    return { name: nameOf(json, place), why: 'not-get' };
  const frames = config.selections.flatMap((selection) => selection.frames);
  const top = frames.filter(({ index }) => !index);
  // A frame with nothing picked is watched whole, which covers what the others pick.
  const isWhole = top.some((frame) => frame.includes.length === 0);
  const includes = isWhole ? [] : top.flatMap((frame) => frame.includes);
  const excludes = top.flatMap((frame) => frame.excludes).map(selectorOf);
  const selector = unionOf(includes.map(selectorOf));
  const checks = timing(monitor.schedule);
  const losses = {
    includes: includes.length > 0 && !selector,
    excludes: excludes.includes(undefined),
    fields: includes.some(({ fields }) => fields.some(({ name }) => name !== 'text')),
    frames: top.length < frames.length,
    dataAttr: !['', 'text'].includes(config.dataAttr),
    request,
    schedule: !checks,
    state: state !== READY && state !== PAUSED,
  };
  return {
    url: monitor.uri,
    name: monitor.name,
    tags: monitor.tags,
    post,
    selector,
    exclude: excludes.filter((one) => one !== undefined),
    asText: selector ? undefined : true,
    browser: config.selections.some(({ dynamic }) => dynamic) || undefined,
    paused: state === PAUSED || undefined,
    ...checks,
    lost: [
      ...keysSet(losses),
      ...[monitor, config, ...config.selections].flatMap((part) => keysSet(part, KNOWN)),
    ],
  };
}

export function readDistill(json: unknown): Contents | undefined {
  const file = fileSchema.safeParse(json).data;
  const hasUri = (item: unknown): boolean => item instanceof Object && 'uri' in item;
  if (!file || !(file.client || file.data.some(hasUri))) return undefined;
  return contentsOf('Distill', eachEntry(file.data, readMonitor));
}
