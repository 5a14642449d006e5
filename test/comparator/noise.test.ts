import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { narrowestRules } from '../../bot/features/ignore.js';
import { NO_FILTERS, patternId, type IgnoreRule } from '../../common/domain/noise/ignore-rule.js';
import { lineHash, surplus } from '../../common/domain/text.js';
import { withoutIgnored } from '../../comparator/detect/filter.js';
import { after, afterFetches, diffText, newsBetween, step, told } from '../support/checks.js';

/** The alerts for these successive versions. A semicolon separates the lines of a version. */
const page = (text: string) => text.replaceAll('; ', '\n');
const alerts = (...versions: string[]) => told(after(...versions.map(page))).slice(1);
const fetches = (versions: string[], context?: object) => afterFetches(versions.map(page), context);
const isQuiet = (before: string, now: string) =>
  alerts(`News; ${before}`, `News; ${now}`).length === 0;

describe('what is not news', () => {
  it.each([
    ['one two three', 'one two; three'],
    ['5 €', '5€'],
    ['updated 1 day ago', 'updated 2 days ago'],
    ['updated 2 days ago', 'updated last week'],
    ['Updated in the last hour', 'Updated today'],
    ['Updated this week', 'Updated over a week ago'],
    ['Post · just now', 'Post · 5m ago'],
    ['Post · a few seconds ago', 'Post · yesterday at 10:15'],
    ['vor 3 Stunden', 'vor einem Tag'],
    ['5 минут назад', 'час назад'],
    ['il y a une heure', 'il y a 2 jours'],
    ['Sale ends in 1 hour', 'Sale ends in 59 minutes'],
    ['Local time: 9:59 AM', 'Local time: 10:00 AM'],
    ['10:41:07', '10:42:00'],
    ['Generated Mon, 3 Mar 2025 23:59:01 UTC', 'Generated Tue, 4 Mar 2025 00:14:02 UTC'],
    ['Write to [email protected] now', 'Write to help@site.test now'],
    ['help [at] site [dot] test', 'help@site.test'],
  ])('%s → %s', (before, now) => expect(isQuiet(before, now)).toBe(true));

  it.each('en de fr es pt it nl sv pl tr id ru uk ja zh ko hi'.split(' '))(
    'a time that has passed, as %s writes it',
    (locale) => {
      const format = new Intl.RelativeTimeFormat(locale);
      const units = ['second', 'minute', 'hour', 'day', 'week', 'month', 'year'] as const;
      const times = units.flatMap((unit) =>
        [1, 2, 5, 21].map((count) => format.format(-count, unit)),
      );
      expect(
        times.filter((time) => !isQuiet(`A title · ${times[0]}`, `A title · ${time}`)),
      ).toEqual([]);
    },
  );

  it('lines that moved, values and all', () => {
    expect(alerts('Results; foo; bar', 'Results; bar; foo', 'Results; baz; bar')).toEqual([
      '+baz -foo',
    ]);
    expect(
      alerts(
        'Mug; €5; Buy; Pot; €9; Buy; Pan; €5; Buy',
        'Pot; €9; Buy; Pan; €5; Buy; Mug; €5; Buy',
      ),
    ).toEqual([]);
    expect(alerts('€5; Mug; €9; Pot', '€9; Pot; €5; Mug')).toEqual([]);
  });

  it('the numbers of rows when one row goes', () => {
    const rows = (names: string[], label) =>
      names.map((name, n) => label(n + 1, names.length, name)).join('; ');
    const names = ['ant', 'bee', 'cat', 'dog', 'eel', 'fox', 'gnu', 'hen', 'ibis'];
    for (const label of [
      (n, of, name) => `Item ${n} of ${of} ${name}`,
      (n, _, name) => `${n}. ${name}`,
    ]) {
      expect(
        alerts(
          rows(names, label),
          rows(
            names.filter((name) => name !== 'cat'),
            label,
          ),
        ),
      ).toEqual([`-${label(3, 9, 'cat')}`]);
    }
  });

  it('a line that only crosses between content and boilerplate', () => {
    const [inside, outside] = [
      { text: 'Story\nShare', furniture: [] },
      { text: 'Story', furniture: [lineHash('Share')] },
    ];
    expect([newsBetween(inside, outside), newsBetween(outside, inside)]).toEqual([[], []]);
    expect(newsBetween({ ...inside, furniture: outside.furniture }, outside)).toHaveLength(1);
  });
});

describe('what is news', () => {
  it.each([
    ['Deadline: 3 March', 'Deadline: 4 March'],
    ['2 seats left', '1 seat left'],
    ['Old title · 1 day ago', 'New title · 2 days ago'],
    ['Opens at 9:00', 'Opens at 10:00'],
    ['09:30', '10:30'],
    ['Next slot: today', 'Next slot: this week'],
    ['Ships in 2 days', 'Ships in 20 days'],
    [
      'Mon: 1 of 9 free; Tue: 2 of 9 free; Wed: 4 of 9 free',
      'Mon: 1 of 8 free; Tue: 2 of 8 free; Wed: 4 of 8 free',
    ],
    ['1. Mai; 2. Mai; 3. Mai', '1. Mai; 2. Mai; 4. Mai'],
    ['A 1:02:03; B 1:02:09; C 1:04:11', 'A 1:02:04; B 1:02:09; C 1:04:11'],
    ['old@site.test', 'new@site.test'],
    ['Mail; Up; Chat; Down', 'Mail; Down; Chat; Up'],
    ['Mug; €5; Pot; €9', 'Mug; €9; Pot; €5'],
    ['Rooms 1 2', 'Rooms 12'],
  ])('%s → %s', (before, now) => expect(isQuiet(before, now)).toBe(false));

  it('a clock, when the clock is all that is watched', () =>
    expect(alerts('10:41:07', '10:42:09')).toHaveLength(1));

  it('any line that comes or goes, wherever the others move', async () => {
    const lines = fc.array(fc.constantFrom('Mug', 'Pot', 'Pan', 'Open', '€5', '€9', 'Read more'), {
      minLength: 1,
      maxLength: 12,
    });
    const property = fc.property(lines, lines, (before, now) => {
      const diff = diffText(before.join('\n'), now.join('\n'));
      expect(
        surplus(
          surplus(now, before),
          diff.flatMap(({ added }) => added),
        ),
      ).toEqual([]);
      expect(
        surplus(
          surplus(before, now),
          diff.flatMap(({ removed }) => removed),
        ),
      ).toEqual([]);
    });
    await fc.assert(property, { seed: 7, numRuns: 3000 });
  });
});

describe('confirmation', () => {
  const visits = (from: number, to: number, rest = 'Closed') =>
    Array.from({ length: to - from + 1 }, (_, n) => `Visa office; ${rest}; Visitors: ${from + n}`);

  it('is asked for at adding time and at a change, and the alert waits for it', () => {
    expect(
      [['a'], ['a', 'a'], ['a', 'a', 'b']].map((seen) => fetches(seen).wantsSecondLook),
    ).toEqual([true, false, true]);
    expect(told(fetches(['a', 'a', 'b']))).toEqual(['answer first']);
    expect(told(fetches(['a', 'a', 'b', 'b']))).toEqual(['answer first', '-a +b']);
  });

  it('drops a change that is gone again, and records that', () => {
    const state = fetches(['a', 'a', 'b', 'a']);
    expect([told(state), state.noise.held]).toMatchObject([
      ['answer first'],
      [{ why: 'fleeting', before: 'a', after: 'b' }],
    ]);
  });

  it('does not take two real changes in a row for noise', () => {
    expect(told(fetches(['Shop; €10', 'Shop; €11', 'Shop; €12', 'Shop; €12']))).toEqual([
      'answer first',
      '-€10 +€12',
    ]);
  });

  it('learns what differs at every fetch before it can alert, and no more than that', () => {
    const state = fetches([
      ...visits(1, 9),
      ...visits(10, 11, 'Open'),
      'Visa office; Open; Visitors: none',
      'Visa office; Open; Visitors: none',
    ]);
    expect(told(state)).toEqual(['answer first', '-Closed +Open', '-Visitors: 1 +Visitors: none']);
    expect(fetches(visits(1, 4)).noise.learned).toEqual([
      { shape: { type: 'shape', parts: ['Visitors: ', ''], gaps: ['number'] }, still: 0 },
    ]);
  });

  it('alerts on the real part of a change while it learns the volatile part', () => {
    expect(told(fetches([...visits(1, 1), ...visits(2, 4, 'Open')]))).toEqual([
      'answer first',
      '-Closed +Open',
    ]);
  });

  it('still sees a price change in the same line as a counter', () => {
    const line = (price: number) => (views: number) => `Shop; Mug €${price}, ${views} views`;
    expect(told(fetches([...[1, 2, 3, 4, 5].map(line(9)), ...[6, 7, 8].map(line(5))]))).toEqual([
      'answer first',
      '-Mug €9, 1 views +Mug €5, 8 views',
    ]);
  });

  it('applies the pattern for a bare number or a random line only where it was learned', () => {
    const version =
      (price: number, row = '') =>
      (n: number) =>
        `Mug; ${price}; Online; ${n}; Quote; ${row}${['Be kind', 'Go far now', 'Eat well', 'Sleep more', 'Read on'][n % 5]}; End`;
    const learned = [1, 2, 3, 4, 5].map(version(90));
    expect(told(fetches([...learned, ...[6, 7].map(version(80))]))).toEqual([
      'answer first',
      '-90 +80',
    ]);
    expect(told(fetches([...learned, ...[6, 7, 8].map(version(90, 'New job; '))]))).toEqual([
      'answer first',
      '+New job',
    ]);
  });

  it('forgets a learned pattern once its line stops changing', () => {
    const still = [...visits(1, 4), ...Array(3).fill(visits(4, 4)[0])];
    expect(fetches(still).noise.learned).toEqual([]);
    expect(told(fetches([...still, ...visits(5, 5), ...visits(5, 5)]))).toContain(
      '-Visitors: 4 +Visitors: 5',
    );
  });

  it('does not learn again what the user has undone', () => {
    const unlearned = fetches(visits(1, 4)).noise.learned.map(({ shape }) => patternId(shape));
    expect(told(fetches(visits(1, 5), { filters: { ...NO_FILTERS, unlearned } }))).toHaveLength(3);
  });

  it('says once that all of the picked part keeps changing, and keeps alerting', () => {
    expect(told(fetches([1, 2, 3, 4, 5, 6].map((n) => `Rate: ${n}`)))).toEqual([
      'answer first',
      '-Rate: 1 +Rate: 4',
      'restless',
      '-Rate: 4 +Rate: 5',
      '-Rate: 5 +Rate: 6',
    ]);
  });
});

describe('a page that flips', () => {
  const flipping = Array.from({ length: 30 }, (_, n) => (n % 2 ? 'Blue offer' : 'Red offer'));
  const run = (versions: string[], flips?: string) =>
    fetches(versions, { confirms: false, filters: { ...NO_FILTERS, flips } });
  const questions = ({ outbox }) => outbox.filter(({ news }) => news.asksAboutFlips).length;

  it('gets one question after a few alerts, and then only what is new', () => {
    const state = run([...flipping, 'Green offer']);
    expect([told(state).length, questions(state), told(state).at(-1)]).toEqual([
      6,
      1,
      '-Red offer +Green offer',
    ]);
    expect(state.noise.held[0]?.why).toBe('flipping');
  });

  it('does as the user says', () => {
    expect([told(run(flipping, 'all')).length, told(run(flipping, 'new')).length]).toEqual([30, 2]);
  });

  it('is not one whose slots open now and then', () => {
    const state = run(flipping.slice(0, 9).flatMap((version) => Array(12).fill(version)));
    expect([told(state).length, questions(state)]).toEqual([9, 0]);
  });
});

describe('ignoring', () => {
  const ignoring = (rule: IgnoreRule, before: string, now: string) =>
    told(
      step(after(page(before)), page(now), {}, { filters: { ...NO_FILTERS, ignored: [[rule]] } })!,
    ).slice(1);

  it.each<IgnoreRule>([
    { type: 'text', text: 'WATCHED' },
    { type: 'pattern', text: '^\\d+ people' },
  ])('leaves lines out of the diff by $type', (rule) => {
    expect(ignoring(rule, 'Mug; 5 people watched', 'Mug; 6 people watched')).toEqual([]);
    expect(ignoring(rule, 'Mug; 5 people watched', 'Mug; 6 people watched; Pot')).toEqual(['+Pot']);
  });

  it('is not stalled by a pattern that would backtrack', () => {
    expect(
      ignoring({ type: 'pattern', text: '^(a+)+$' }, 'Top', `Top; ${'a'.repeat(5000)}!`),
    ).toHaveLength(1);
  });

  it('makes rules that would have silenced the change that they came from', async () => {
    const lines = fc.array(
      fc.constantFrom(
        'Mug',
        '€5',
        '€9',
        'Seats: 3',
        'Seats: 41',
        'id a1f9',
        'id 77bc',
        'A (long) [line] *',
        'Another line here',
      ),
      { minLength: 1, maxLength: 6 },
    );
    const property = fc.property(lines, lines, (before, now) => {
      const diff = diffText(before.join('\n'), now.join('\n'));
      const rules = narrowestRules(
        diff,
        surplus(
          now,
          diff.flatMap(({ added }) => added),
        ),
      );
      expect(
        withoutIgnored(
          diff.map((hunk) => ({ ...hunk, kind: 'text' })),
          rules,
        ).differences,
      ).toEqual([]);
    });
    await fc.assert(property, { seed: 8, numRuns: 3000 });
  });
});
