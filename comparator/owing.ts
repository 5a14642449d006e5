import type { Reading } from '../common/check/reading.js';
import { sightOf } from '../common/check/sight.js';
import type { Answer, News } from '../common/models/alert.js';
import type { State } from '../common/models/state.js';
import type { Filters } from '../common/noise/rule.js';
import type { Condition } from '../common/rules/condition.js';

/** What is told ahead of a change: the answer to a look, the end of a failure, or a repair. */
export function leadOf(
  state: State,
  reading: Reading,
  isChanged: boolean,
  look: number | null,
  context: { now: number; filters: Filters; when: Condition[] },
): News[] {
  const { baseline, trouble, revision } = state;
  const selector = reading.repairedSelector;
  const isRepaired = selector !== undefined && selector !== baseline?.repairedSelector;
  const sight = () => sightOf(reading, context);
  const repair: News[] = isRepaired
    ? [{ type: 'repaired', selector, revision, sight: sight() }]
    : [];

  if (look !== null) {
    const answer: Answer = isChanged
      ? { type: 'changed' }
      : { type: baseline ? 'unchanged' : 'first', sight: sight() };
    return [{ type: 'answer', look, answer }, ...repair];
  }
  if (!trouble?.told || isRepaired) return repair;
  return [
    baseline
      ? { type: 'back', downMs: context.now - trouble.since }
      : { type: 'appeared', sight: sight() },
  ];
}

/** The state with this news in its outbox. */
export function owing(
  state: State,
  news: News[],
  check: { checkId: string; url: string; look: number },
  now: number,
): State {
  const { checkId, url, look } = check;
  const { title = '', kind } = state.baseline ?? {};
  const isAsked = news.some(({ type }) => type === 'answer');
  const alerts = news.map((item, index) => {
    const seq = state.lastSeq + index + 1;
    return { seq, at: now, checkId, url, title, kind, isAsked: isAsked || undefined, news: item };
  });
  return {
    ...state,
    lookAnswered: isAsked ? look : state.lookAnswered,
    changedAt: news.some(({ type }) => type === 'change') ? now : state.changedAt,
    lastSeq: state.lastSeq + alerts.length,
    outbox: [...state.outbox, ...alerts],
  };
}
