import { z } from 'zod';
import { conditionSchema } from '../../common/domain/conditions/condition.js';
import { LIMITS } from '../../common/domain/limits.js';
import { ignoreRuleSchema } from '../../common/domain/noise/ignore-rule.js';
import { certificateSchema } from '../../common/domain/reading/request.js';
import { timetableSchema } from '../../common/domain/time/timetable.js';

/** A watch as read from a file, before validation. `/export` writes the same format. */
export const draftSchema = z.object({
  url: z.string(),
  name: z.string().optional(),
  tags: z.array(z.string()).optional(),
  selector: z.string().optional(),
  /** The text that the part was found by. */
  sought: z.string().optional(),
  exclude: z.array(z.string()).optional(),
  asText: z.literal(true).optional(),
  asPrice: z.literal(true).optional(),
  pages: z.int().min(2).max(LIMITS.pages).optional(),
  heard: z.array(z.string()).max(50).optional(),
  ignored: z.array(z.array(ignoreRuleSchema)).optional(),
  unlearned: z.array(z.string()).optional(),
  flips: z.enum(['all', 'new']).optional(),
  when: z.array(conditionSchema).optional(),
  intervalMs: z.number().optional(),
  timetable: timetableSchema.optional(),
  headers: z.array(z.tuple([z.string(), z.string()])).optional(),
  /** Encrypted headers from an export. Only a bot with the same key can decrypt them. */
  sealedHeaders: z.string().optional(),
  /** The body of a POST, and the steps, one a line. An export has them only if they hold no secret. */
  post: z.string().optional(),
  steps: z.array(z.string()).optional(),
  /** What the encrypted part holds besides headers, to report if it does not open. */
  sealedCommands: z.array(z.enum(['/post', '/steps'])).optional(),
  /** `{today}` in the address is a date. */
  hasDatedUrl: z.literal(true).optional(),
  trusted: certificateSchema.optional(),
  via: z.string().optional(),
  noBrowser: z.literal(true).optional(),
  browser: z.literal(true).optional(),
  visual: z.literal(true).optional(),
  encoding: z.string().optional(),
  paused: z.literal(true).optional(),
  withPictures: z.literal(true).optional(),
  urgent: z.literal(true).optional(),
  noModel: z.literal(true).optional(),
  /** Settings that could not be imported, under the names that the file uses. */
  lost: z.array(z.string()).optional(),
});
export type Draft = z.infer<typeof draftSchema>;

/**
 * An entry that cannot become a watch. `name` identifies it to the user and never contains a
 * secret.
 */
export interface Skipped {
  name: string;
  why: 'runs-a-command' | 'no-address' | 'template' | 'not-get' | 'malformed';
}

const minuteOfDay = z.int().min(0).max(1439);

/** The settings of a whole chat, in an export. */
export const chatSettingsSchema = z.object({
  zone: z.string().nullish(),
  quiet: z.object({ from: minuteOfDay, to: minuteOfDay }).nullish(),
  digestAt: minuteOfDay.nullish(),
});
export type ChatSettings = z.infer<typeof chatSettingsSchema>;

export const EXPORT_VERSION = 1;

export interface Contents {
  format:
    | 'pagebell'
    | 'changedetection.io'
    | 'urlwatch'
    | 'Distill'
    | 'OPML'
    | 'bookmarks'
    | 'CSV'
    | 'list';
  drafts: Draft[];
  skipped: Skipped[];
  chatSettings?: ChatSettings;
  /** The detected encoding, if the file uses a legacy code page without declaring it. */
  guessedEncoding?: string;
}

/** Why a whole file cannot be imported. `detail` names the line, the entry or the version. */
export interface Unreadable {
  problem:
    'too-large' | 'unpacks-too-large' | 'too-many' | 'too-heavy' | 'damaged' | 'newer' | 'unknown';
  detail?: string;
}
