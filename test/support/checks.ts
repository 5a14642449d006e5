import { NO_FILTERS } from '../../common/domain/noise/ignore-rule.js';
import { failed } from '../../common/domain/reading/failure.js';
import type { Result } from '../../common/domain/reading/reading.js';
import { newState, type State } from '../../common/models/state.js';
import { decide } from '../../comparator/decide.js';
import { diffReadings } from '../../comparator/detect/diff.js';
import { hunkOf } from '../../comparator/detect/difference.js';
import { filterNoise } from '../../comparator/detect/filter.js';

/** Text for a reading, a status for a failure, or the result itself. */
export type Seen = string | number | Result;

function resultFor(seen: Seen): Result {
  if (typeof seen === 'number') return failed('http-status', { status: seen });
  return typeof seen === 'string'
    ? { type: 'reading', reading: { kind: 'html', title: 'T', text: seen } }
    : seen;
}

/** The arguments of `decide` for the check that follows `state`. */
export function nextCheck(
  state: State,
  seen: Seen,
  check: object = {},
  context: object = {},
): Parameters<typeof decide> {
  const order = state.order + 1;
  return [
    state,
    {
      checkId: 'c',
      url: 'https://site.test/',
      revision: 1,
      order,
      look: 1,
      result: resultFor(seen),
      ...check,
    },
    {
      now: order * 1000,
      lastingAfter: 4,
      outageSince: null,
      filters: NO_FILTERS,
      confirms: false,
      when: [],
      subject: '',
      ...context,
    },
  ];
}

export const step = (...args: Parameters<typeof nextCheck>) => decide(...nextCheck(...args));

/** The state after these successive checks, of which the first answers the adding of the watch. */
export const after = (...checks: Seen[]) =>
  checks.reduce<State>((state, seen) => step(state, seen)!, newState('w'));

/** What the outbox holds, in short. */
export const told = ({ outbox }: State) =>
  outbox.map(({ news }) => {
    if (news.type === 'answer') return `answer ${news.answer.type}`;
    if (news.type !== 'change') return news.type;
    return news
      .diff!.flatMap((hunk) => [
        ...hunk.removed.map((line) => `-${line}`),
        ...hunk.added.map((line) => `+${line}`),
      ])
      .join(' ');
  });

/** The same with confirmations on. Each item is one fetch. */
export const afterFetches = (fetches: Seen[], context: object = {}) =>
  fetches.reduce<State>(
    (state, seen) => step(state, seen, {}, { confirms: true, ...context })!,
    newState('w'),
  );

/** The news between two readings, as an alert would hold it. */
export const newsBetween = (before: object, after: { text?: string }) =>
  filterNoise(
    diffReadings(
      { kind: 'html', title: '', text: '', ...before },
      { kind: 'html', title: '', text: '', ...after },
    ),
    { isPriceWatch: false, text: after.text ?? '' },
  ).differences;

export const diffText = (before: string, after: string) =>
  newsBetween({ text: before }, { text: after }).map(hunkOf);
