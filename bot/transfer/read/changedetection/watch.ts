import { MINUTE } from '../../../../common/domain/time/duration.js';
import type { Draft } from '../../draft.js';
import type { Entry } from '../contents.js';
import { isSet, keysSet, mergedHeaders, nameOf } from '../fields.js';
import { isPortable, textOrPattern } from '../ignore-rules.js';
import { asXPath, jqAsJsonPath, unionOf } from '../selectors.js';
import { priceRules, textRules } from './conditions.js';
import { JINJA, stepLinesOf, withDatePlaceholders } from './requests.js';
import {
  watchSchema,
  type Restock,
  type Settings,
  type Tag,
  type Timing,
  type Watch,
} from './schema.js';

/**
 * Matches `*` and `?` as a shell does. It backtracks only to the last star, so it never takes
 * exponential time.
 */
function fitsWildcards(text: string, pattern: string): boolean {
  let [at, next, star, resume] = [0, 0, -1, 0];
  while (at < text.length) {
    if (pattern[next] === '*') [star, resume] = [next++, at];
    else if (pattern[next] === '?' || pattern[next] === text[at]) [at, next] = [at + 1, next + 1];
    else if (star >= 0) [at, next] = [++resume, star + 1];
    else return false;
  }
  return /^\**$/.test(pattern.slice(next));
}

function matchesUrl({ url_match_pattern }: Tag, url: string): boolean {
  const pattern = url_match_pattern.toLowerCase();
  if (/[*?]/.test(pattern)) return fitsWildcards(url.toLowerCase(), pattern);
  return pattern !== '' && url.toLowerCase().includes(pattern);
}

/** The tags that a watch lists, plus those whose URL pattern matches it. */
const tagsOf = (watch: Watch, tags: Map<string, Tag>): Tag[] =>
  [...tags]
    .filter(([id, tag]) => watch.tags.includes(id) || matchesUrl(tag, watch.url))
    .map(([, tag]) => tag);

const LISTS = [
  'include_filters',
  'subtractive_selectors',
  'ignore_text',
  'trigger_text',
  'text_should_not_be_present',
  'extract_text',
  'extract_lines_containing',
  'notification_urls',
] as const;

function withTagRules(watch: Watch, tags: Tag[]): Watch {
  const all = [watch, ...tags];
  const merged = { ...watch, notification_muted: all.some((one) => one.notification_muted) };
  for (const key of LISTS) merged[key] = [...new Set(all.flatMap((one) => one[key]))];
  return merged;
}

/** Check history and settings that have no effect in Pagebell. They are not reported as lost. */
const IRRELEVANT = [
  ...['uuid', 'date_created', 'check_count', 'fetch_time', 'history', 'history_n', 'viewed'],
  ...['content-type', 'content_type', 'remote_server_reply', 'consecutive_filter_failures'],
  ...['has_ldjson_price_data', 'restock', 'newest_history_key', 'notification_alert_count'],
  ...['extract_title_as_title', 'use_page_title_in_list', 'trim_text_whitespace'],
  ...['strip_ignored_lines', 'filter_failure_notification_send', 'notification_format'],
  ...['llm_backend_profile', 'llm_change_summary_mode', 'llm_evaluation_cache', 'llm_prefilter'],
  ...['browser_steps_last_error_step', 'history_snapshot_max_length'],
];
const HISTORY_KEY = /^(_|last_|previous_|llm_(last_)?tokens_)/;
/** Saving the edit form stores all of its fields in the watch, even those that are no settings. */
const FORM_CONTROL = /_button$|^csrf_token$/;
const KNOWN = new Set([...Object.keys(watchSchema.shape), ...IRRELEVANT, 'browser_steps', 'proxy']);

/** The settings that Pagebell has no equivalent for, including unknown keys from newer versions. */
function unsupportedKeys(watch: Watch, { requests, application }: Settings): string[] {
  const { extract_text, extract_lines_containing, notification_urls } = watch;
  const proxy = isSet(watch.proxy) ? watch.proxy : requests.proxy;
  return [
    ...keysSet({ extract_text, extract_lines_containing, notification_urls }),
    ...keysSet({
      notification_muted: watch.notification_muted,
      processor: !['', 'text_json_diff', 'restock_diff'].includes(watch.processor),
      proxy: proxy !== 'no-proxy' && proxy,
      all_muted: application.all_muted,
      render_anchor_tag_content: application.render_anchor_tag_content,
    }),
    ...keysSet(watch, KNOWN).filter((key) => !HISTORY_KEY.test(key) && !FORM_CONTROL.test(key)),
  ];
}

/** A watch's JSON, with the data from the other files in its folder. */
export interface Stored {
  json: unknown;
  folder?: string;
  restock?: Restock;
  headers?: [string, string][];
}

function selectorOf(filter: string): string | undefined {
  const [, kind, rest = ''] = /^(xpath1?|json|jq|jqraw):(.*)$/s.exec(filter) ?? [];
  const query = rest.trim();
  if (!kind) return filter;
  if (kind === 'json')
    return query.startsWith('$') ? query : query.replace(/^(?=\w)/, '.').replace(/^/, '$$');
  return kind.startsWith('jq') ? jqAsJsonPath(query) : asXPath(query);
}

function textPart(watch: Watch, { application }: Settings): Partial<Draft> {
  const selector = unionOf([...watch.css_filter, ...watch.include_filters].map(selectorOf));
  const removed = [...watch.subtractive_selectors, ...application.global_subtractive_selectors];
  const excludes = [...new Set(removed.map(selectorOf))];
  const ignored = [...new Set([...watch.ignore_text, ...application.global_ignore_text])];
  const { when, lost } = textRules(watch, selector !== undefined);
  const losses = {
    css_filter: !selector && watch.css_filter,
    include_filters: !selector && watch.include_filters,
    subtractive_selectors: excludes.includes(undefined),
    ignore_text: !watch.ignore_text.every(isPortable),
    global_ignore_text: !application.global_ignore_text.every(isPortable),
  };
  return {
    selector,
    exclude: excludes.filter((one) => one !== undefined),
    asText: selector || watch.track_ldjson_price_data === 'accepted' ? undefined : true,
    ignored: ignored.filter(isPortable).map((text) => [textOrPattern(text)]),
    when,
    lost: [...keysSet(losses), ...lost],
  };
}

/** Different versions of changedetection.io store the restock settings in different places. */
function restockOf(watch: Watch, tags: Tag[], file: Restock | undefined): Restock {
  const tag = tags.find(({ overrides_watch }) => overrides_watch);
  const owner = tag ?? watch;
  return (
    (tag ? undefined : file) ??
    owner.processor_config_restock_diff ??
    owner.restock_settings ?? {
      in_stock_processing: watch.in_stock_only ? 'in_stock_only' : 'all_changes',
      follow_price_changes: watch.follow_price_changes,
      price_change_min: undefined,
      price_change_max: undefined,
      price_change_threshold_percent: watch.price_change_threshold_percent,
    }
  );
}

const intervalOf = (timing: Timing): number | undefined =>
  timing.time_between_check || timing.minutes_between_check * MINUTE || undefined;

export function readWatch(
  stored: Stored,
  place: string,
  settings: Settings,
  allTags: Map<string, Tag>,
): Entry {
  const own = watchSchema.safeParse(stored.json).data;
  const label = (): string => nameOf(stored.json, stored.folder ?? place);
  if (!own) return { name: label(), why: 'malformed' };
  if (!own.url) return { name: label(), why: 'no-address' };
  const url = withDatePlaceholders(own.url);
  if (url === undefined) return { name: label(), why: 'template' };
  const post = /^post$/i.test(own.method) ? withDatePlaceholders(own.body) : undefined;
  if (post === undefined && !/^(get)?$/i.test(own.method)) return { name: label(), why: 'not-get' };

  const { application, requests } = settings;
  const tags = tagsOf(own, allTags);
  const watch = withTagRules(own, tags);
  const isRestock = watch.processor === 'restock_diff';
  const part = isRestock
    ? priceRules(restockOf(watch, tags, stored.restock))
    : textPart(watch, settings);
  const timing = (watch.time_between_check_use_default ?? !intervalOf(watch)) ? requests : watch;
  const backend = watch.fetch_backend.replace(/^system$/, '') || application.fetch_backend;
  const browser = !['', 'html_requests'].includes(backend);
  const headers = mergedHeaders([...settings.headers, ...watch.headers, ...(stored.headers ?? [])]);
  const fixedHeaders = headers.filter(([, value]) => !JINJA.test(value));
  const steps = stepLinesOf(watch.browser_steps);
  const losses = {
    // Steps stay in a watch that was switched back to a plain fetch, where they did nothing.
    browser_steps: !steps || (!browser && steps),
    conditions: isRestock && watch.conditions,
    trigger_text: isRestock && own.trigger_text,
    text_should_not_be_present: isRestock && own.text_should_not_be_present,
    include_filters: isRestock && own.include_filters,
    tags: watch.tags.some((id) => !allTags.has(id)),
    'source:': watch.url.startsWith('source:'),
    headers: fixedHeaders.length < headers.length,
    time_schedule_limit: timing.time_schedule_limit?.enabled,
  };
  return {
    url: url.replace(/^source:/, ''),
    name: watch.title || watch.page_title,
    // Older versions have the names in the watch itself.
    tags: [...tags.map(({ title }) => title), ...watch.tag.split(',')].filter(Boolean),
    ...part,
    intervalMs: intervalOf(timing) ?? intervalOf(requests),
    headers: fixedHeaders,
    post,
    steps: browser ? steps : undefined,
    browser: browser || undefined,
    withPictures: (browser && watch.notification_screenshot) || undefined,
    paused: watch.paused || application.all_paused || undefined,
    lost: [...(part.lost ?? []), ...keysSet(losses), ...unsupportedKeys(watch, settings)],
  };
}
