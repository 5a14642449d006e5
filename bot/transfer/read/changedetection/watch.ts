import { MINUTE } from '../../../../common/domain/time/duration.js';
import type { Draft } from '../../draft.js';
import type { Entry } from '../contents.js';
import { keysSet, mergedHeaders, nameOf } from '../fields.js';
import { textOrPattern } from '../ignore-rules.js';
import { asXPath, jqAsJsonPath, unionOf } from '../selectors.js';
import { priceRules, textRules } from './conditions.js';
import { unmatchedKeys } from './lost.js';
import {
  watchSchema,
  type Restock,
  type Settings,
  type Tag,
  type Timing,
  type Watch,
} from './schema.js';
import { tagsOf, withTagRules } from './tags.js';

/** A watch, with what lies beside it in its folder. */
export interface Stored {
  json: unknown;
  folder?: string;
  restock?: Restock;
  headers?: [string, string][];
}

const JINJA = /\{[{%]/;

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
  };
  return {
    selector,
    exclude: excludes.filter((one) => one !== undefined),
    asText: selector || watch.track_ldjson_price_data === 'accepted' ? undefined : true,
    ignored: ignored.map((text) => [textOrPattern(text)]),
    when,
    lost: [...keysSet(losses), ...lost],
  };
}

/** Each version of the program has kept these in another place. */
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
  if (JINJA.test(own.url)) return { name: label(), why: 'template' };
  if (!/^(get)?$/i.test(own.method)) return { name: label(), why: 'not-get' };

  const { application, requests } = settings;
  const tags = tagsOf(own, allTags);
  const watch = withTagRules(own, tags);
  const part =
    watch.processor === 'restock_diff'
      ? priceRules(restockOf(watch, tags, stored.restock))
      : textPart(watch, settings);
  const timing = (watch.time_between_check_use_default ?? !intervalOf(watch)) ? requests : watch;
  const backend = watch.fetch_backend.replace(/^system$/, '') || application.fetch_backend;
  const browser = !['', 'html_requests'].includes(backend);
  const headers = mergedHeaders([...settings.headers, ...watch.headers, ...(stored.headers ?? [])]);
  const fixedHeaders = headers.filter(([, value]) => !JINJA.test(value));
  const losses = {
    'source:': watch.url.startsWith('source:'),
    headers: fixedHeaders.length < headers.length,
    time_schedule_limit: timing.time_schedule_limit?.enabled,
  };
  return {
    url: watch.url.replace(/^source:/, ''),
    name: watch.title || watch.page_title,
    ...part,
    intervalMs: intervalOf(timing) ?? intervalOf(requests),
    headers: fixedHeaders,
    browser: browser || undefined,
    withPictures: (browser && watch.notification_screenshot) || undefined,
    paused: watch.paused || application.all_paused || undefined,
    lost: [...(part.lost ?? []), ...keysSet(losses), ...unmatchedKeys(watch, settings)],
  };
}
