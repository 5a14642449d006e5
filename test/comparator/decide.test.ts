import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { NO_FILTERS } from '../../common/domain/noise/ignore-rule.js';
import { failed } from '../../common/domain/reading/failure.js';
import { newState } from '../../common/models/state.js';
import { after, diffText, step, told } from '../support/checks.js';

const times = <T>(count: number, value: T): T[] => Array(count).fill(value);

describe('deciding what is news', () => {
  it('alerts on each change, and on nothing else', () => {
    expect(told(after('a', 'a', 'b', 'b', 'b\nc'))).toEqual(['answer first', '-a +b', '+c']);
  });

  it('tells once of a lasting failure and once of its end', () => {
    expect(told(after('a', ...times(50, 502), 'a'))).toEqual(['answer first', 'failing', 'back']);
  });

  it('does not tell again when the cause changes', () => {
    const state = after('a', ...times(5, 502), ...times(5, 403));
    expect(told(state)).toEqual(['answer first', 'failing']);
    expect(state).toMatchObject({ baseline: { text: 'a' }, trouble: { failure: { status: 403 } } });
  });

  it('says nothing of a brief failure, or of an element that is missing once', () => {
    expect(told(after('X', 502, 502, 502, 'X', failed('no-match'), 'X'))).toEqual(['answer first']);
  });

  it('still alerts on a change that was made during an outage', () => {
    expect(told(after('a', ...times(4, 503), 'b'))).toEqual([
      'answer first',
      'failing',
      'back',
      '-a +b',
    ]);
  });

  it('alerts once when a page that was missing from the start appears', () => {
    expect(told(after(...times(6, 404), 'a', 'a'))).toEqual(['answer failure', 'appeared']);
  });

  it('keeps a person waiting through a short 429, but not for ever', () => {
    expect(told(after(429, 429, 'a'))).toEqual(['answer first']);
    expect(told(after(...times(6, 429)))).toEqual(['answer failure']);
    expect(told(after(failed('http-status', { status: 429, retryAfterMs: 3_600_000 })))).toEqual([
      'answer failure',
    ]);
  });

  it('gives a new baseline after an edit, never an alert, and drops what was read before it', () => {
    const edited = step(after('a'), 'b', { revision: 2 })!;
    expect([edited.baseline?.text, told(edited)]).toEqual(['b', ['answer first']]);
    expect(step(edited, 'c', { revision: 1 })).toBeUndefined();
  });

  it('answers /check, and sends the change that it found as an alert of its own', () => {
    expect(told(step(after('a'), 'a', { look: 2 })!)).toEqual(['answer first', 'answer unchanged']);
    expect(told(step(after('a'), 'b', { look: 2 })!)).toEqual([
      'answer first',
      'answer changed',
      '-a +b',
    ]);
  });

  it('blames a site only once our own network is seen to work', () => {
    const silence = failed('timeout');
    let state = after('a');
    for (let n = 0; n < 9; n++) state = step(state, silence, {}, { outageSince: 5 })!;
    expect(told(state)).toEqual(['answer first', 'outage']);
    expect(told(step(state, 'a')!)).toEqual(['answer first', 'outage', 'outage']);
    expect(told(step(state, silence)!)).toEqual(['answer first', 'outage', 'outage', 'failing']);
    expect(step(state, 'a', { look: 2 })?.outbox.at(-1)?.news).toEqual({
      type: 'outage',
      since: 5,
      over: true,
    });
  });
});

describe('in any order, with any duplicates', () => {
  const history = fc.array(
    fc.record({
      seen: fc.constantFrom<string | number>('a', 'b', 'c', 502),
      isEdited: fc.nat(5).map((n) => n === 0),
    }),
    { minLength: 1, maxLength: 20 },
  );
  const arrivals = history.chain((checks) => {
    let revision = 1;
    const all = checks.map(({ seen, isEdited }, index) => ({
      seen,
      order: index + 1,
      revision: (revision += Number(isEdited)),
      look: 0,
    }));
    return fc.array(fc.constantFrom(...all), { minLength: 1, maxLength: 60, size: 'max' });
  });

  it('enqueues exactly the changes between the readings that were newest when they came', async () => {
    const property = fc.property(arrivals, (checks) => {
      const state = checks.reduce(
        (now, { seen, ...check }) =>
          step(now, seen, check, { filters: { ...NO_FILTERS, flips: 'all' } }) ?? now,
        newState('w'),
      );

      const fresh = checks.filter((check, at) =>
        checks.slice(0, at).every(({ order }) => order < check.order),
      );
      const readings = fresh.filter(({ seen }) => typeof seen === 'string');
      const expected = readings.flatMap(({ seen, revision }, at) => {
        const before = readings[at - 1];
        return before?.revision === revision && before.seen !== seen
          ? [`-${before.seen} +${seen}`]
          : [];
      });
      expect(told(state).filter((line) => line.startsWith('-'))).toEqual(expected);
      expect(state.outbox.map(({ seq }) => seq)).toEqual(state.outbox.map((_, at) => at + 1));
      const last = readings.at(-1);
      expect(state.baseline?.text).toBe(last?.revision === state.revision ? last.seen : undefined);
      for (const { seen, ...check } of checks) expect(step(state, seen, check)).toBeUndefined();
    });
    await fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

describe('the diff', () => {
  it('groups what changed in one place, with the line above it', () => {
    expect(diffText('Price\n10\nsame\nold', 'Price\n12\nsame')).toEqual([
      { above: 'Price', removed: ['10'], added: ['12'] },
      { above: 'same', removed: ['old'], added: [] },
    ]);
  });

  it('is right however much has changed', () => {
    const rows = Array.from({ length: 20_000 }, (_, n) => `row ${n}`);
    const edited = rows.map((row, n) => (n % 10 === 0 ? `${row}!` : row));
    expect(diffText(rows.join('\n'), edited.join('\n')).flatMap(({ added }) => added)).toEqual(
      edited.filter((row) => row.endsWith('!')),
    );
  });
});
