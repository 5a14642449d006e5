/** The API's request and response schemas. The OpenAPI document is made from them. */

import { z } from 'zod';
import { detailSchema } from '../../common/domain/diff.js';
import { LIMITS } from '../../common/domain/limits.js';
import { itemSummarySchema } from '../../common/domain/reading/list.js';
import { offerSchema } from '../../common/domain/reading/product.js';
import { placesSchema } from '../../common/domain/reading/reading.js';
import { isOff } from '../input/typed.js';

const time = z.iso.datetime();
const line = z.string().trim().min(1);
const asInChat = (command: string) => line.describe(`As ${command} takes it`);

export const problemSchema = z
  .object({ type: z.string(), title: z.string(), status: z.int(), detail: z.string() })
  .meta({ id: 'Problem' });

const namedSchema = z.object({
  id: z.string().describe('The argument of the command that removes it'),
  text: z.string(),
});

export const watchSchema = z
  .object({
    number: z.int(),
    url: z.string().describe('It may hold dates such as {today}'),
    link: z.string().describe('The address to open'),
    name: z.string().nullable().describe('The name that was given to it'),
    title: z.string().describe('Its name, or else the title of its page'),
    selector: z.string().nullable(),
    exclude: z.array(z.string()),
    every: z.string().describe('An interval such as 15m, or cron lines'),
    schedule: z.string().describe('The same in words'),
    paused: z.boolean(),
    health: z.enum(['watching', 'new', 'failing', 'paused', 'stopped']),
    isChecking: z.boolean().describe('A check that was asked for has not ended yet'),
    failure: z.object({ code: z.string(), message: z.string() }).nullable(),
    tags: z.array(z.string()),
    rules: z.array(namedSchema),
    ignored: z.array(namedSchema),
    urgent: z.boolean(),
    browser: z.boolean(),
    visual: z.boolean(),
    via: z.string().nullable().describe('The region or proxy that it is fetched through'),
    routes: z.array(z.string()).describe('The names that `via` can take'),
    pages: z.int(),
    snoozedUntil: time.nullable(),
    checkedAt: time.nullable(),
    changedAt: time.nullable(),
    offer: offerSchema.nullable().describe('The price and the stock of a product'),
  })
  .meta({ id: 'Watch' });
export type WatchView = z.infer<typeof watchSchema>;

export const changedWatchSchema = watchSchema.extend({
  notes: z.array(z.string()).describe('What the chat would have answered'),
});
export type ChangedWatch = z.infer<typeof changedWatchSchema>;

export const watchListSchema = z.object({
  watches: z.array(watchSchema),
  total: z.int(),
  next: z.int().nullable().describe('The next page'),
  numbers: z.array(z.int()).describe('Of the matches on all pages'),
  tags: z.array(z.string()).describe('All tags of the chat'),
});
export type WatchList = z.infer<typeof watchListSchema>;

// The command would take "off" or "none" as a request to clear the whole list.
const entry = line.refine(
  (text) => !isOff(text),
  'An empty list clears it. It cannot hold “off” or “none”',
);

const settings = {
  selector: line.nullable().describe('CSS, XPath or JSONPath. Null for the main content'),
  name: line.nullable(),
  every: asInChat('/every'),
  exclude: z.array(entry).max(LIMITS.excludes),
  when: z.array(asInChat('/when')).max(LIMITS.whenRules).describe('Replaces all rules'),
  ignore: z
    .array(entry.describe('As /ignore takes it'))
    .max(LIMITS.ignoreRules)
    .describe('Replaces all ignore rules'),
  tags: z.array(line).max(LIMITS.tags),
  pages: z.int(),
  browser: z.boolean(),
  visual: z.boolean(),
  via: line.nullable().describe('The name of a region or a proxy. Null fetches directly'),
  urgent: z.boolean(),
  snooze: line.nullable().describe('A duration such as 2d. Null ends it'),
  paused: z.boolean(),
};
export const patchSchema = z.strictObject({ url: line, ...settings }).partial();
export type Patch = z.infer<typeof patchSchema>;
export const newWatchSchema = patchSchema.extend({ url: line });

/** The chat's commands for one watch that have no field in `patchSchema`, or that add to a list. */
export const commandSchema = z.strictObject({
  command: z.enum([
    ...([
      'when',
      'unwhen',
      'ignore',
      'unignore',
      'unlearn',
      'mute',
      'hear',
      'unhear',
      'flips',
      'exclude',
      'text',
      'feed',
    ] as const),
    ...([
      'find',
      'wider',
      'narrower',
      'header',
      'post',
      'steps',
      'trust',
      'encoding',
      'screenshot',
      'sendto',
      'model',
    ] as const),
  ]),
  argument: z.string().default(''),
});
export const commandResultSchema = z.object({ reply: z.string(), watch: watchSchema });

export const actionSchema = z.strictObject({
  action: z.enum(['check', 'pause', 'resume', 'remove', 'every', 'snooze', 'tag', 'via']),
  numbers: z.array(z.int()).min(1),
  argument: z.string().default(''),
});
export const actionResultSchema = z.object({ reply: z.string(), undo: z.string().nullable() });
export type ActionResult = z.infer<typeof actionResultSchema>;

const titledSchema = z.object({ title: z.string(), link: z.string().nullable() });

/** What a webhook gets. */
const postedSchema = z.object({
  id: z.string(),
  type: z.string(),
  timestamp: time,
  watch: z.object({ number: z.int(), name: z.string(), url: z.string() }),
  text: z.string(),
  diff: z
    .array(
      z.object({
        removed: z.array(z.string()),
        added: z.array(z.string()),
        links: z.array(z.string().nullable()).optional(),
        detail: detailSchema.optional(),
      }),
    )
    .optional(),
  items: z
    .object({
      added: z.array(titledSchema),
      changed: z.array(titledSchema),
      removed: z.array(titledSchema),
    })
    .optional(),
  before: offerSchema.optional(),
  after: offerSchema.optional(),
  error: z.string().optional(),
});
export type Posted = z.infer<typeof postedSchema>;

const spanSchema = z.object({
  text: z.string(),
  style: z.enum(['b', 'i', 's', 'code']).optional(),
  href: z.string().optional(),
});

export const changeSchema = postedSchema
  .extend({
    seq: z.int(),
    lines: z
      .array(
        z.object({
          kind: z.enum(['heading', 'context', 'detail', 'removed', 'added', 'edited']),
          text: z.array(spanSchema),
        }),
      )
      .describe('The start of the diff as the chat shows it'),
    isCut: z
      .boolean()
      .describe('There are more lines. A diff of over 10,000 has only its start here too'),
    hasVersions: z.boolean(),
    hasPicture: z.boolean(),
  })
  .meta({ id: 'Change' });
export type ChangeView = z.infer<typeof changeSchema>;
export const changeListSchema = z.object({
  changes: z.array(changeSchema),
  next: z.int().nullable().describe('The `before` of the next page'),
});

export type ChangeList = z.infer<typeof changeListSchema>;

export const versionListSchema = z.object({
  changes: z.array(z.object({ seq: z.int(), at: time })),
});
export type VersionList = z.infer<typeof versionListSchema>;
export const versionsSchema = z.object({ before: z.string(), after: z.string() });
export type Versions = z.infer<typeof versionsSchema>;

export const readingSchema = z.object({
  text: z.string().describe('What the watch saw at its last check'),
  items: z.array(itemSummarySchema),
  held: z
    .array(z.object({ at: time, reason: z.string(), text: z.string() }))
    .describe('Recent differences that raised no alert'),
});
export type ReadingView = z.infer<typeof readingSchema>;

export const valuesSchema = z.object({
  currency: z.string().nullable(),
  values: z.array(
    z.object({ at: time, value: z.number().nullable(), inStock: z.boolean().nullable() }),
  ),
});
export type Values = z.infer<typeof valuesSchema>;

export const outlineSchema = z.object({
  status: z.enum(['none', 'reading', 'ready', 'failed']),
  message: z.string().optional(),
  parts: z.array(
    z.object({ selector: z.string(), parent: z.int(), lines: z.int(), text: z.string() }),
  ),
  isPictureComing: z.boolean(),
  picture: placesSchema.extend({ jpeg: z.string().describe('In base64') }).nullable(),
});
export type Outline = z.infer<typeof outlineSchema>;
