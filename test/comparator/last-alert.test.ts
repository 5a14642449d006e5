import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { newState } from '../../common/models/state.js';
import { step } from '../support/checks.js';

/**
 * Once a page has held still for three checks, the user has been told of every difference from
 * what they last knew. The user here knows only the preview and the lines of the alerts.
 */

const FIELDS = ['Booking is', 'Available appointments:', 'Visitors:', 'Next release:'];
const WORDS = ['open', 'closed', 'paused'];

const event = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.record({
      type: fc.constant('flip'),
      to: fc.constantFrom(...WORDS),
      fetches: fc.integer({ min: 1, max: 3 }),
    }),
  },
  {
    weight: 3,
    arbitrary: fc.record({
      type: fc.constant('count'),
      field: fc.integer({ min: 1, max: 3 }),
      fetches: fc.integer({ min: 1, max: 6 }),
    }),
  },
  {
    weight: 1,
    arbitrary: fc.record({ type: fc.constant('fail'), fetches: fc.integer({ min: 1, max: 5 }) }),
  },
  {
    weight: 1,
    arbitrary: fc.record({
      type: fc.constantFrom('notice', 'button', 'edit', 'upgrade', 'settle'),
    }),
  },
);
const history = fc.record({
  events: fc.array(event, { minLength: 1, maxLength: 25, size: 'max' }),
  confirms: fc.boolean(),
  isUrgent: fc.nat(4).map((n) => n === 0),
  startsUpgraded: fc.boolean(),
});

it('the last alert agrees with the page, after any history', async () => {
  const property = fc.property(history, ({ events, startsUpgraded, ...context }) => {
    const values: (string | number)[] = ['closed', 0, 100, 5];
    const notices: string[] = [];
    let [state, revision, isUpgraded, isDisabled, counter] = [
      newState('w'),
      1,
      startsUpgraded,
      true,
      1000,
    ];
    let known = new Set<string>();

    const lines = () => [
      'Visa office, open on weekdays',
      ...FIELDS.map((field, at) => `${field} ${values[at]}`),
      'Reserve',
      ...notices,
    ];
    const button = () => (isUpgraded && isDisabled ? ['Reserve [state: disabled]'] : []);
    function fetch(failure?: number) {
      const features = button().map(() => ({
        line: 5,
        type: 'state' as const,
        label: 'Reserve',
        value: 'disabled',
      }));
      const layout = isUpgraded ? { sections: [], revealed: [], features } : undefined;
      const reading = { kind: 'html', title: '', text: lines().join('\n'), layout } as const;
      const before = state;
      state = step(
        { ...state, outbox: [] },
        failure ?? { type: 'reading', reading },
        { revision },
        context,
      )!;
      // The preview of a new or edited watch shows the page, and an upgrade takes the button as it finds it.
      if (!failure && (!before.baseline || before.revision < revision))
        known = new Set([...lines(), ...button()]);
      else if (!before.baseline?.layout && state.baseline?.layout)
        for (const line of button()) known.add(line);
      for (const { news } of state.outbox) {
        for (const { removed, added } of (news.type === 'change' && news.diff) || []) {
          // An alert starts from what the user knows, so none is false or repeated.
          for (const line of removed)
            expect(known.delete(line), `told that ${line} is gone`).toBe(true);
          for (const line of added) known.add(line);
        }
      }
    }
    function settle() {
      for (let checks = 0; checks < 3; checks++) {
        do fetch();
        while (state.wantsSecondLook);
      }
      expect([...known].sort()).toEqual([...lines(), ...button()].sort());
    }

    fetch();
    for (const one of events) {
      if (one.type === 'flip') values[0] = one.to;
      else if (one.type === 'notice') notices.push(`Notice ${'x'.repeat(notices.length + 1)}`);
      else if (one.type === 'button') isDisabled = !isDisabled;
      else if (one.type === 'edit') revision++;
      else if (one.type === 'upgrade') isUpgraded = true;
      else if (one.type === 'settle') settle();
      for (let n = 0; n < ('fetches' in one ? one.fetches : 0); n++) {
        if (one.type === 'count') values[one.field] = ++counter;
        fetch(one.type === 'fail' ? 502 : undefined);
      }
    }
    settle();
  });
  await fc.assert(property, { seed: 10, numRuns: 1500 * Number(process.env.FUZZ_RUNS ?? 1) });
}, 900_000);
