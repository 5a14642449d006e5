import type { Target } from '../common/bus/messages.js';
import { excerptOf } from '../common/check/excerpt.js';
import type { Reading, Result } from '../common/check/reading.js';
import type { Answer, News } from '../common/models/alert.js';
import type { State } from '../common/models/state.js';
import { diffText } from './diff.js';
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
  baseline: null,
  trouble: null,
  checkedAt: null,
  changedAt: null,
  lastSeq: 0,
  outbox: [],
  sweepAt: null,
});

/** An edit voids the baseline. Alerts that are already owed stay owed. */
export function atRevision(state: State, revision: number): State {
  return revision > state.revision ? { ...state, revision, baseline: null, trouble: null } : state;
}

function newsOf(state: State, reading: Reading, look: number | null, now: number): News[] {
  const { baseline, trouble } = state;
  const diff = baseline && baseline.text !== reading.text && diffText(baseline.text, reading.text);
  const change: News[] = diff ? [{ type: 'change', diff }] : [];

  if (look !== null) {
    const answer: Answer = diff
      ? { type: 'changed' }
      : { type: baseline ? 'unchanged' : 'first', excerpt: excerptOf(reading.text) };
    return [{ type: 'answer', look, answer }, ...change];
  }
  if (!baseline && trouble?.told) return [{ type: 'appeared', excerpt: excerptOf(reading.text) }];
  return [...afterRecovery(trouble, now), ...change];
}

function owing(state: State, news: News[], { checkId, url, look }: Check, now: number): State {
  const title = state.baseline?.title ?? '';
  const alerts = news.map((item, index) => {
    return { seq: state.lastSeq + index + 1, at: now, checkId, url, title, news: item };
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
  const { result } = check;
  const state = { ...atRevision(previous, check.revision), order: check.order, checkedAt: now };
  const look = check.look > state.lookAnswered ? check.look : null;

  if (result.type === 'failure') {
    const { trouble, news } = afterFailure(state.trouble, result.failure, look, context);
    return owing({ ...state, trouble }, news, check, now);
  }
  const news = newsOf(state, result.reading, look, now);
  return owing({ ...state, baseline: result.reading, trouble: null }, news, check, now);
}
