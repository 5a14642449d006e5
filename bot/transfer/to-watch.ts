import { LIMITS } from '../../common/domain/limits.js';
import type { IgnoreRule } from '../../common/domain/noise/ignore-rule.js';
import { compileRegex } from '../../common/domain/noise/matching.js';
import { encodingNamed } from '../../common/domain/reading/encoding.js';
import type { PageRequest } from '../../common/domain/reading/request.js';
import { selectorProblem } from '../../common/domain/reading/selector-problem.js';
import { clip, fold, tidyLine } from '../../common/domain/text.js';
import { DAY } from '../../common/domain/time/duration.js';
import { shortestGapMs, type Timetable } from '../../common/domain/time/timetable.js';
import { routeNames, type Settings } from '../../common/infra/settings/settings.js';
import { parseAddress } from '../input/address.js';
import { withAddress } from '../input/dates.js';
import { checkedBody } from '../input/post-body.js';
import { parseSteps } from '../input/steps.js';
import { tagsFrom } from '../input/targets.js';
import { UserError } from '../input/user-error.js';
import { checkedHeader, withCredentials, withHeaders, withSecrets } from '../secrets/headers.js';
import type { Actor } from '../secrets/owner.js';
import type { NewWatch } from '../watches/new-watch.js';
import type { Words } from '../wording/index.js';
import type { Draft } from './draft.js';
import type { HeaderOpener } from './saved-headers.js';

export const LONGEST_INTERVAL_MS = 366 * DAY;

interface ValidationContext {
  settings: Settings;
  key: Buffer;
  actor: Actor;
  openSealed: HeaderOpener;
  words: Words;
  now: number;
}

const MAX_LIST_ITEMS = 500;

/** Validation blocks the event loop for every chat, so items past the limit are dropped unread. */
function truncated<T>(all: T[] | undefined, command: string, lost: string[]): T[] {
  if (all && all.length > MAX_LIST_ITEMS) lost.push(`${command} …`);
  return all?.slice(0, MAX_LIST_ITEMS) ?? [];
}

function isUsable(rule: IgnoreRule): boolean {
  if (JSON.stringify(rule).length > 20 * LIMITS.selectorChars) return false;
  if (rule.type === 'shape') return rule.parts.length === rule.gaps.length + 1;
  if (rule.type !== 'pattern') return fold(rule.text) !== '';
  try {
    return rule.text.length <= LIMITS.selectorChars && Boolean(compileRegex(rule.text));
  } catch {
    return false;
  }
}

function requestOf(
  draft: Draft,
  { settings, key, actor, openSealed }: ValidationContext,
  lost: string[],
): PageRequest {
  const { url, login, search } = parseAddress(draft.url.trim(), settings.ALLOW_HOSTS);
  if (search) lost.push('#:~:text');
  const encoding = encodingNamed(draft.encoding);
  if (draft.encoding && !encoding) lost.push('/encoding');
  const via = routeNames(settings).find((name) => name === draft.via?.toLowerCase());
  if (draft.via && !via) lost.push(`/via ${clip(draft.via, 60)}`);

  const { browser, visual, noBrowser, trusted, steps, post } = draft;
  const options = { encoding, browser, visual, noBrowser, trusted, via };
  let request: PageRequest = draft.hasDatedUrl
    ? withAddress(options, url, actor.zone)
    : { url, ...options };
  const saved = draft.sealedHeaders ? openSealed(draft.sealedHeaders) : undefined;
  // Restore headers only for their original origin. Otherwise editing the URL in the file would
  // leak them.
  if (saved?.origin === new URL(url).origin) request = withCredentials(key, actor, request, saved);
  else if (draft.sealedHeaders) lost.push('/header', ...(draft.sealedCommands ?? []));

  if (post !== undefined && request.post === undefined)
    request = withSecrets(key, actor, request, { post: checkedBody(post) });
  try {
    if (steps?.length && !request.steps)
      request = withSecrets(key, actor, request, {
        steps: parseSteps(steps.join('\n'), url, settings.ALLOW_HOSTS),
      });
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    lost.push('/steps');
  }

  const headers = truncated(draft.headers, '/header', lost);
  for (const [name, value] of [...headers, ...(login ? [login] : [])]) {
    try {
      request = withHeaders(key, actor, request, checkedHeader([name, value]));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      lost.push(`/header ${clip(name, 60)}`);
    }
  }
  return request;
}

const isAllowedTimetable = (timetable: Timetable, { settings, now }: ValidationContext): boolean =>
  timetable.lines.length <= 24 &&
  timetable.lines.join().length <= LIMITS.selectorChars &&
  (shortestGapMs(timetable, now) ?? 0) >= settings.MIN_INTERVAL;

/**
 * Validates a draft by the same rules as typed commands. Invalid settings are dropped and listed in
 * `lost`. Throws a `UserError` if the address cannot be watched.
 */
export function toWatch(
  draft: Draft,
  context: ValidationContext,
): { watch: NewWatch; lost: string[] } {
  const lost = [...(draft.lost ?? [])];
  function kept<T>(
    all: T[],
    max: number,
    isGood: (one: T) => boolean,
    name: (one: T) => string,
  ): T[] {
    const good: T[] = [];
    for (const one of all) {
      if (good.length < max && isGood(one)) good.push(one);
      else lost.push(name(one));
    }
    return good;
  }
  const isSelector = (one: string): boolean => selectorProblem(one) === undefined;
  const request = requestOf(draft, context, lost);
  const [selector = null] = kept(
    draft.selector ? [draft.selector] : [],
    1,
    isSelector,
    (one) => `/selector ${one}`,
  );
  const exclude = kept(
    truncated(draft.exclude, '/exclude', lost),
    LIMITS.excludes,
    isSelector,
    (one) => `/exclude ${one}`,
  );
  let rules = 0;
  const ignored = kept(
    truncated(draft.ignored, '/ignore', lost),
    LIMITS.ignoreRules,
    (entry) => {
      const fits = rules + entry.length <= LIMITS.ignoreRules && entry.every(isUsable);
      if (fits) rules += entry.length;
      return fits;
    },
    ([rule]) => `/ignore ${rule && 'text' in rule ? rule.text : ''}`,
  );
  const when = kept(
    truncated(draft.when, '/when', lost),
    LIMITS.whenRules,
    (one) =>
      JSON.stringify(one).length <= 20 * LIMITS.selectorChars &&
      (!('text' in one) || isUsable({ type: 'text', text: one.text })),
    ({ type }) => `/when ${type}`,
  );
  const tags = kept(
    tagsFrom(truncated(draft.tags, '/tag', lost)),
    LIMITS.tags,
    () => true,
    (one) => `/tag ${one}`,
  );
  const [timetable = null] = kept(
    draft.timetable ? [draft.timetable] : [],
    1,
    (one) => isAllowedTimetable(one, context),
    ({ lines }) => `/every ${lines.join('; ')}`,
  );

  const { MIN_INTERVAL, DEFAULT_INTERVAL } = context.settings;
  const wanted = Math.round(draft.intervalMs ?? DEFAULT_INTERVAL);
  const intervalMs = Math.min(Math.max(wanted, MIN_INTERVAL), LONGEST_INTERVAL_MS);
  if (intervalMs !== wanted) lost.push(context.words.transfer.intervalAdjusted(intervalMs));

  const watch: NewWatch = {
    request,
    selection: {
      selector,
      exclude: exclude.length > 0 ? exclude : undefined,
      asText: draft.asText,
      asPrice: draft.asPrice,
      pages: draft.pages,
    },
    name: clip(tidyLine(draft.name ?? ''), LIMITS.nameChars) || null,
    sought: draft.sought ? clip(draft.sought, LIMITS.selectorChars) : null,
    filters: {
      ignored,
      unlearned: draft.unlearned?.slice(0, 100).map((id) => id.slice(0, 10)) ?? [],
      flips: draft.flips,
      heard: draft.heard,
    },
    ...{ when, intervalMs, timetable, tags },
    status: draft.paused ? 'paused' : 'active',
    withPictures: draft.withPictures ?? false,
    urgent: draft.urgent ?? false,
    noModel: draft.noModel ?? false,
  };
  return { watch, lost };
}
