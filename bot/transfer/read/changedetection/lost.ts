import { z } from 'zod';
import { isSet, keysSet } from '../fields.js';
import { watchSchema, type Settings, type Watch } from './schema.js';

/** Records of past checks, and settings that change nothing here. */
const IDLE = [
  ...['uuid', 'date_created', 'check_count', 'fetch_time', 'history', 'history_n', 'viewed'],
  ...['content-type', 'content_type', 'remote_server_reply', 'consecutive_filter_failures'],
  ...['has_ldjson_price_data', 'restock', 'newest_history_key', 'notification_alert_count'],
  ...['extract_title_as_title', 'use_page_title_in_list', 'trim_text_whitespace'],
  ...['strip_ignored_lines', 'filter_failure_notification_send', 'notification_format'],
  ...['llm_backend_profile', 'llm_change_summary_mode', 'llm_evaluation_cache', 'llm_prefilter'],
  'browser_steps_last_error_step',
];
const RECORD = /^(_|last_|previous_|llm_(last_)?tokens_)/;
const KNOWN = new Set([...Object.keys(watchSchema.shape), ...IDLE, 'browser_steps']);

/** The form saves its empty rows, and a first step that only opens the page. */
const stepsSchema = z.array(z.object({ operation: z.string().nullish() })).catch([]);
const isRealStep = ({ operation }: { operation?: string | null }): boolean =>
  isSet(operation) && !/^(choose one|goto site)$/i.test(operation ?? '');

/** The settings that have no counterpart here, those of later versions among them. */
export function unmatchedKeys(watch: Watch, { requests, application }: Settings): string[] {
  const { tags, extract_text, extract_lines_containing, notification_urls } = watch;
  return [
    ...keysSet({ tags, extract_text, extract_lines_containing, notification_urls }),
    ...keysSet({
      notification_muted: watch.notification_muted,
      browser_steps: stepsSchema.parse(watch.browser_steps).some(isRealStep),
      processor: !['', 'text_json_diff', 'restock_diff'].includes(watch.processor),
      proxy: requests.proxy,
      all_muted: application.all_muted,
      render_anchor_tag_content: application.render_anchor_tag_content,
    }),
    ...keysSet(watch, KNOWN).filter((key) => !RECORD.test(key)),
  ];
}
