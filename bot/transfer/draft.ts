import { z } from 'zod';
import { conditionSchema } from '../../common/domain/conditions/condition.js';
import { ignoreRuleSchema } from '../../common/domain/noise/ignore-rule.js';
import { timetableSchema } from '../../common/domain/time/timetable.js';

/** A watch as a file describes it. This is also how `/export` writes one. */
export const draftSchema = z.object({
  url: z.string(),
  name: z.string().optional(),
  selector: z.string().optional(),
  /** The text that the part was found by. */
  sought: z.string().optional(),
  exclude: z.array(z.string()).optional(),
  asText: z.literal(true).optional(),
  ignored: z.array(z.array(ignoreRuleSchema)).optional(),
  unlearned: z.array(z.string()).optional(),
  flips: z.enum(['all', 'new']).optional(),
  when: z.array(conditionSchema).optional(),
  intervalMs: z.number().optional(),
  timetable: timetableSchema.optional(),
  headers: z.array(z.tuple([z.string(), z.string()])).optional(),
  /** Headers in an export, which only the bot that wrote it can open. */
  sealedHeaders: z.string().optional(),
  browser: z.literal(true).optional(),
  encoding: z.string().optional(),
  paused: z.literal(true).optional(),
  withPictures: z.literal(true).optional(),
  urgent: z.literal(true).optional(),
  /** Settings that did not carry over, under the names that the file has for them. */
  lost: z.array(z.string()).optional(),
});
export type Draft = z.infer<typeof draftSchema>;

/** What a file holds that is no watch. `name` is how the user knows it, and holds no secret. */
export interface Skipped {
  name: string;
  why: 'runs-a-command' | 'no-address' | 'template' | 'not-get' | 'malformed';
}

const minuteOfDay = z.int().min(0).max(1439);

/** The settings of a whole chat, in an export. */
export const habitsSchema = z.object({
  zone: z.string().nullish(),
  quiet: z.object({ from: minuteOfDay, to: minuteOfDay }).nullish(),
  digestAt: minuteOfDay.nullish(),
});
export type Habits = z.infer<typeof habitsSchema>;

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
  habits?: Habits;
  /** The file is in a legacy code page that it does not name, and this one was detected. */
  guessedEncoding?: string;
}

/** Why a whole file cannot be taken. `detail` names the line, the entry or the version. */
export interface Unreadable {
  problem:
    'too-large' | 'unpacks-too-large' | 'too-many' | 'too-heavy' | 'damaged' | 'newer' | 'unknown';
  detail?: string;
}
