import { z } from 'zod';
import type { Contents } from '../../draft.js';
import { contentsOf, eachEntry, UnreadableError } from '../contents.js';
import { headerLines, recordSchema } from '../fields.js';
import { fileText } from '../file-text.js';
import { jsonOrNothing, parseJson } from '../json.js';
import { namesIn, unpack } from '../zip.js';
import { restockSchema, settingsSchema, tagSchema } from './schema.js';
import { readWatch, type Stored } from './watch.js';

const NEEDED =
  /(^|[/\\])((watch|tag|restock_diff|changedetection|url-watches)\.json|headers\.txt)$/;

const storeSchema = z.object({
  watching: recordSchema.optional(),
  settings: z.unknown().optional(),
});
const restockFileSchema = z.object({ restock_diff: restockSchema });
const OWN_KEYS = ['uuid', 'include_filters', 'css_filter', 'time_between_check', 'fetch_backend'];

/**
 * Parses settings shared by many watches. Skipping them would silently change every watch, so
 * damage fails the import.
 */
function shared<T>(schema: z.ZodType<T>, json: unknown, name: string): T {
  const result = schema.safeParse(json);
  if (!result.success) throw new UnreadableError('damaged', name);
  return result.data;
}

function contentsFrom(
  watches: Iterable<Stored>,
  settingsJson: unknown,
  tagFiles: [string, unknown][] = [],
): Contents {
  const settings = shared(settingsSchema, settingsJson ?? {}, 'settings');
  const tags = new Map(
    [...Object.entries(settings.application.tags ?? {}), ...tagFiles].map(([id, tag]) => [
      id,
      shared(tagSchema, tag, `tag ${id}`),
    ]),
  );
  const entries = eachEntry(watches, (watch, place) => readWatch(watch, place, settings, tags));
  return contentsOf('changedetection.io', entries);
}

const storedIn = (watching: Record<string, unknown>): Stored[] =>
  Object.values(watching).map((json) => ({ json }));

/** A bare `url-watches.json` or `watch.json`. */
export function readBackupJson(json: unknown): Contents | undefined {
  const store = storeSchema.safeParse(json).data;
  if (store?.watching) return contentsFrom(storedIn(store.watching), store.settings);
  const isWatch = json instanceof Object && 'url' in json && OWN_KEYS.some((key) => key in json);
  return isWatch ? contentsFrom([{ json }], {}) : undefined;
}

const partsOf = (path: string): string[] => path.split(/[/\\]/);

export function readBackupZip(zip: Uint8Array): Contents | undefined {
  const paths = namesIn(zip).filter((path) => NEEDED.test(path) && !path.includes('__MACOSX'));
  const named = (name: string): string[] => paths.filter((path) => partsOf(path).at(-1) === name);
  const [[current], [legacy]] = [named('changedetection.json'), named('url-watches.json')];
  const watchPaths = named('watch.json');
  const storePath = current ?? legacy;
  if (!storePath && watchPaths.length === 0) return undefined;

  // The legacy file stays on disk after an upgrade, with watches that have since been deleted.
  const files = unpack(zip, new Set(paths.filter((path) => !current || path !== legacy)));
  const textAt = (path: string): string => fileText(files.get(path) ?? new Uint8Array()).text;
  const store = storePath
    ? shared(storeSchema, parseJson(textAt(storePath), storePath), storePath)
    : {};

  const root = (storePath ?? '').replace(/[^/\\]*$/, '');
  /** The file beside the settings is for all watches, and the one in a watch's folder adds to it. */
  const headersIn = (folder: string): [string, string][] =>
    [root, folder].flatMap((one) => headerLines(textAt(`${one}headers.txt`)));
  const legacyWatches = (): Stored[] =>
    Object.entries(store.watching ?? {}).map(([id, json]) => ({
      json,
      headers: headersIn(`${root}${id}/`),
    }));

  function* watchFiles(): Generator<Stored> {
    for (const path of watchPaths) {
      const folder = path.slice(0, -'watch.json'.length);
      const restock = `${folder}restock_diff.json`;
      yield {
        json: jsonOrNothing(textAt(path)),
        folder: partsOf(path).at(-2),
        restock: files.has(restock)
          ? restockFileSchema.safeParse(jsonOrNothing(textAt(restock))).data?.restock_diff
          : undefined,
        headers: headersIn(folder),
      };
    }
  }

  return contentsFrom(
    watchPaths.length > 0 ? watchFiles() : legacyWatches(),
    store.settings,
    named('tag.json').map((path) => [partsOf(path).at(-2) ?? '', parseJson(textAt(path), path)]),
  );
}
