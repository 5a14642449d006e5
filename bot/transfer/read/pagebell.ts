import { z } from 'zod';
import { draftSchema, EXPORT_VERSION, chatSettingsSchema, type Contents } from '../draft.js';
import { contentsOf, eachEntry, UnreadableError, type Entry } from './contents.js';
import { nameOf } from './fields.js';

const exportSchema = z.object({
  pagebell: z.number(),
  chat: z.unknown().optional(),
  watches: z.unknown().optional(),
});

const readWatch = (watch: unknown, place: string): Entry =>
  draftSchema.safeParse(watch).data ?? { name: nameOf(watch, place), why: 'malformed' };

export function readExport(json: unknown): Contents | undefined {
  const file = exportSchema.safeParse(json).data;
  if (!file) return undefined;
  if (file.pagebell > EXPORT_VERSION) throw new UnreadableError('newer', String(file.pagebell));
  if (!Array.isArray(file.watches)) throw new UnreadableError('damaged', 'watches');

  const contents = contentsOf('pagebell', eachEntry(file.watches, readWatch));
  if (file.chat === undefined || file.chat === null) return contents;
  const chatSettings = chatSettingsSchema.safeParse(file.chat).data;
  if (chatSettings) return { ...contents, chatSettings };
  return { ...contents, skipped: [...contents.skipped, { name: 'chat', why: 'malformed' }] };
}
