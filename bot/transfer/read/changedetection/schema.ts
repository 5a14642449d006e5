import { z } from 'zod';
import { DAY, HOUR, MINUTE, SECOND } from '../../../../common/domain/time/duration.js';
import {
  flagSchema,
  isSet,
  numberSchema,
  pairsSchema,
  recordSchema,
  textSchema,
  textsSchema,
} from '../fields.js';

const count = numberSchema.transform((value) => value ?? 0);
const onByDefault = z.unknown().default(true).transform(isSet);

const intervalSchema = z
  .object({ weeks: count, days: count, hours: count, minutes: count, seconds: count })
  .transform(
    ({ weeks, days, hours, minutes, seconds }) =>
      (weeks * 7 + days) * DAY + hours * HOUR + minutes * MINUTE + seconds * SECOND,
  );

const timingSchema = z.object({
  time_between_check: intervalSchema.nullish(),
  minutes_between_check: count,
  time_schedule_limit: z.object({ enabled: flagSchema }).nullish(),
});
export type Timing = z.infer<typeof timingSchema>;

export const restockSchema = z.object({
  in_stock_processing: textSchema,
  follow_price_changes: onByDefault,
  price_change_min: numberSchema,
  price_change_max: numberSchema,
  price_change_threshold_percent: numberSchema,
});
export type Restock = z.infer<typeof restockSchema>;

/** What a tag adds to each of its watches. */
const sharedSchema = z.object({
  title: textSchema,
  include_filters: textsSchema,
  subtractive_selectors: textsSchema,
  ignore_text: textsSchema,
  trigger_text: textsSchema,
  text_should_not_be_present: textsSchema,
  extract_text: textsSchema,
  extract_lines_containing: textsSchema,
  notification_urls: textsSchema,
  notification_muted: flagSchema,
  restock_settings: restockSchema.nullish(),
  processor_config_restock_diff: restockSchema.nullish(),
});

export const tagSchema = sharedSchema.extend({
  overrides_watch: flagSchema,
  url_match_pattern: textSchema,
});
export type Tag = z.infer<typeof tagSchema>;

export const watchSchema = z.looseObject({
  ...sharedSchema.shape,
  ...timingSchema.shape,
  url: textSchema,
  page_title: textSchema,
  css_filter: textsSchema,
  tags: textsSchema,
  tag: textSchema,
  headers: pairsSchema,
  method: textSchema,
  body: textSchema,
  paused: flagSchema,
  fetch_backend: textSchema,
  processor: textSchema,
  track_ldjson_price_data: textSchema,
  notification_screenshot: flagSchema,
  time_between_check_use_default: z.boolean().nullish(),
  filter_text_added: onByDefault,
  filter_text_removed: onByDefault,
  filter_text_replaced: onByDefault,
  in_stock_only: onByDefault,
  follow_price_changes: onByDefault,
  price_change_threshold_percent: numberSchema,
  conditions: z
    .array(z.object({ field: textSchema, operator: textSchema, value: textSchema }))
    .nullish(),
  conditions_match_logic: textSchema,
});
export type Watch = z.infer<typeof watchSchema>;

export const settingsSchema = z.object({
  headers: pairsSchema,
  requests: timingSchema.extend({ proxy: textSchema }).prefault({}),
  application: z
    .object({
      global_ignore_text: textsSchema,
      global_subtractive_selectors: textsSchema,
      fetch_backend: textSchema,
      all_paused: flagSchema,
      all_muted: flagSchema,
      render_anchor_tag_content: flagSchema,
      tags: recordSchema.nullish(),
    })
    .prefault({}),
});
export type Settings = z.infer<typeof settingsSchema>;
