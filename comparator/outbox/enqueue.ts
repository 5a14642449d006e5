import type { Condition } from '../../common/domain/conditions/condition.js';
import type { Hunk } from '../../common/domain/diff.js';
import type { Filters } from '../../common/domain/noise/ignore-rule.js';
import type { Fetcher } from '../../common/domain/reading/fetcher.js';
import { previewOf } from '../../common/domain/reading/preview.js';
import type { Reading } from '../../common/domain/reading/reading.js';
import type { Alert, Answer, News } from '../../common/models/alert.js';
import type { Held } from '../../common/models/noise.js';
import type { State } from '../../common/models/state.js';
import { routeBackNews } from '../detect/failures.js';

/**
 * The alerts that go before a change: the answer to a manual check, a recovery, or a repaired
 * selector.
 */
export function statusNews(
  state: State,
  next: State,
  reading: Reading,
  isChanged: boolean,
  manualCheck: number | null,
  context: { now: number; filters: Filters; when: Condition[] },
): News[] {
  const { baseline, trouble: streak, revision } = state;
  const selector = reading.repairedSelector;
  const isRepaired = selector !== undefined && selector !== baseline?.repairedSelector;
  const preview = () => previewOf(reading, context);
  const repair: News[] = isRepaired
    ? [{ type: 'repaired', selector, revision, sight: preview() }]
    : [];
  const routeBack = routeBackNews(streak, context.now);

  if (manualCheck !== null) {
    const answer: Answer = isChanged
      ? { type: 'changed' }
      : {
          type: baseline ? 'unchanged' : 'first',
          sight: preview(),
          held: heldSinceLastMessage(next),
        };
    return [{ type: 'answer', look: manualCheck, answer }, ...routeBack, ...repair];
  }
  if (!streak?.told || isRepaired || (baseline && routeBack.length > 0))
    return [...routeBack, ...repair];
  return [
    ...routeBack,
    baseline
      ? { type: 'back', downMs: context.now - streak.since }
      : { type: 'appeared', sight: preview() },
  ];
}

/** Says once that a watch uses another fetcher, and shows any difference that the switch may have made. */
export function withSwitchNotice(
  status: News[],
  { fetcher, isTold, diff }: { fetcher: Fetcher; isTold: boolean; diff?: Hunk[] },
): News[] {
  const switchedTo = fetcher === 'default' || isTold ? undefined : fetcher;
  if (!switchedTo && !diff) return status;
  const [first, ...rest] = status;
  return first?.type === 'answer' && 'sight' in first.answer && !diff
    ? [{ ...first, answer: { ...first.answer, switchedTo } }, ...rest]
    : [...status, { type: 'switched', fetcher: switchedTo, diff }];
}

/** What was held back since the user last heard from this watch, and a flip that is still being held. */
function heldSinceLastMessage({ noise, told, changedAt, answeredAt }: State): Held[] | undefined {
  const since = Math.max(changedAt ?? 0, answeredAt);
  const stillHeld = told && noise.held.find(({ why }) => why === 'flipping' || why === 'learned');
  const held = noise.held.filter((one) => one.at > since || one === stillHeld);
  return held.length > 0 ? held : undefined;
}

/** Says once that a watch cannot see all of its page. A preview says so itself. */
export function noticesFor(
  { noticed }: State,
  reading: Reading,
  status: News[],
): { notices: News[]; noticed: State['noticed'] } {
  const { unread, product, possibleProduct } = reading;
  const limits = [
    ...(unread ? [unread] : []),
    ...(product && possibleProduct ? [{ type: 'list' } as const] : []),
  ];
  const fresh = limits.filter(({ type }) => !noticed.includes(type));
  const hasPreview = status.some((news) => news.type === 'answer' && 'sight' in news.answer);
  return {
    notices: fresh
      .filter(({ type }) => type === 'list' || !hasPreview)
      .map((limit) => ({ type: 'partial', limit })),
    noticed: [...noticed, ...fresh.map(({ type }) => type)],
  };
}

/** Appends one alert to the outbox for each piece of news. */
export function enqueue(
  state: State,
  news: News[],
  check: {
    checkId: string;
    url: string;
    look: number;
    hasPicture?: boolean;
    isPrivate?: boolean;
    versions?: Alert['versions'];
    picture?: string;
  },
  now: number,
): State {
  const { checkId, url } = check;
  const { title = '', kind } = state.baseline ?? {};
  const isAsked = news.some(({ type }) => type === 'answer');
  const alerts = news.map((item, index) => {
    const seq = state.lastSeq + index + 1;
    const hasPicture = (check.hasPicture && ['answer', 'failing'].includes(item.type)) || undefined;
    const about = { seq, at: now, checkId, url, title, kind };
    return {
      ...about,
      isAsked: isAsked || undefined,
      hasPicture,
      ...(item.type === 'change' && {
        isPrivate: check.isPrivate || undefined,
        versions: check.versions,
        ...(check.picture && ({ picture: check.picture, hasPicture: true } as const)),
      }),
      news: item,
    };
  });
  return {
    ...state,
    lookAnswered: isAsked ? check.look : state.lookAnswered,
    answeredAt: isAsked ? now : state.answeredAt,
    changedAt: news.some(({ type }) => type === 'change') ? now : state.changedAt,
    lastSeq: state.lastSeq + alerts.length,
    outbox: [...state.outbox, ...alerts],
  };
}
