import type { Target } from '../common/bus/messages.js';
import { excerptOf } from '../common/check/excerpt.js';
import { failed } from '../common/check/failure.js';
import type { Reading, Result } from '../common/check/reading.js';
import type { Answer, News } from '../common/models/alert.js';
import type { Hunk } from '../common/models/change.js';
import type { State } from '../common/models/state.js';
import { diffText } from './diff.js';
import { compareFeeds } from './new-items.js';
import { afterFailure, afterRecovery, type Circumstances } from './trouble.js';

export interface Check extends Omit<Target, 'watchId'> {
  checkId: string;
  url: string;
  result: Result;
}

export const newState = (id: string): State => ({
  id,
  revision: 0,
  order: 0,
  lookAnswered: 0,
  pictureAnswered: 0,
  baseline: null,
  pastItems: [],
  trouble: null,
  checkedAt: null,
  changedAt: null,
  lastSeq: 0,
  outbox: [],
  sweepAt: null,
});

/** An edit voids the baseline. Alerts that are already owed stay owed. */
export function atRevision(state: State, revision: number): State {
  if (revision <= state.revision) return state;
  return { ...state, revision, baseline: null, pastItems: [], trouble: null };
}

function compare(
  { baseline, pastItems }: State,
  reading: Reading,
): { diff: Hunk[]; pastItems: string[] } {
  if (baseline?.items && reading.items) return compareFeeds(baseline.items, pastItems, reading);
  const isSame = !baseline || baseline.text === reading.text;
  return { diff: isSame ? [] : diffText(baseline.text, reading.text), pastItems };
}

/** A web page where a feed or a file used to be is an error page, whatever its status. */
function doubted({ baseline }: State, result: Result): Result {
  const wasFile = baseline !== null && !['html', 'text'].includes(baseline.kind);
  const isPage = result.type === 'reading' && ['html', 'text'].includes(result.reading.kind);
  return wasFile && isPage ? failed('other-kind', { detail: baseline.kind }) : result;
}

function newsOf(
  state: State,
  reading: Reading,
  diff: Hunk[],
  look: number | null,
  now: number,
): News[] {
  const { baseline, trouble } = state;
  const change: News[] = diff.length > 0 ? [{ type: 'change', diff }] : [];

  if (look !== null) {
    const sight = {
      excerpt: excerptOf(reading.text),
      hasFeed: reading.feedUrl !== undefined,
      guessedEncoding: reading.guessedEncoding,
    };
    const answer: Answer =
      diff.length > 0 ? { type: 'changed' } : { type: baseline ? 'unchanged' : 'first', ...sight };
    return [{ type: 'answer', look, answer }, ...change];
  }
  if (!baseline && trouble?.told) return [{ type: 'appeared', excerpt: excerptOf(reading.text) }];
  return [...afterRecovery(trouble, now), ...change];
}

export function owing(
  state: State,
  news: News[],
  check: Pick<Check, 'checkId' | 'url' | 'look'>,
  now: number,
): State {
  const { checkId, url, look } = check;
  const { title = '', kind } = state.baseline ?? {};
  const alerts = news.map((item, index) => {
    return { seq: state.lastSeq + index + 1, at: now, checkId, url, title, kind, news: item };
  });
  return {
    ...state,
    lookAnswered: news.some(({ type }) => type === 'answer') ? look : state.lookAnswered,
    changedAt: news.some(({ type }) => type === 'change') ? now : state.changedAt,
    lastSeq: state.lastSeq + alerts.length,
    outbox: [...state.outbox, ...alerts],
  };
}

/**
 * The state after a check, with whatever it owes in the outbox.
 * Undefined for old news: a duplicate, a late arrival, or a reading from before an edit.
 */
export function decide(previous: State, check: Check, context: Circumstances): State | undefined {
  if (check.revision < previous.revision || check.order <= previous.order) return undefined;
  const { now } = context;

  const state = { ...atRevision(previous, check.revision), order: check.order, checkedAt: now };
  const look = check.look > state.lookAnswered ? check.look : null;
  const result = doubted(state, check.result);

  if (result.type === 'failure') {
    const { trouble, news } = afterFailure(state.trouble, result.failure, look, context);
    return owing({ ...state, trouble }, news, check, now);
  }
  const { diff, pastItems } = compare(state, result.reading);
  const news = newsOf(state, result.reading, diff, look, now);
  return owing({ ...state, baseline: result.reading, pastItems, trouble: null }, news, check, now);
}
