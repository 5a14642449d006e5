import { expect, it } from 'vitest';
import { fingerprintFor, validatorsFor } from '../../planner/fingerprints.js';
import { afterEdit, claimed, dueNow, released } from '../../planner/schedule.js';
import { aWatch } from '../support/watches.js';

const fingerprint = (body: string) => ({
  body,
  reading: 'r',
  validators: { url: 'u', etag: body },
});
const verdict = (fields: object) => ({ scheduleId: 'w', failures: 0, lookAnswered: 0, ...fields });
const withFingerprint = (body: string) =>
  released(
    claimed(afterEdit(undefined, aWatch(), 1), 'a', 1),
    verdict({ trace: fingerprint(body) }),
    2,
    [],
  );

it('drops the fingerprint whenever it may not match the baseline', () => {
  const out = claimed(withFingerprint('x'), 'b', 3);
  expect(fingerprintFor(out, 3)).toEqual(fingerprint('x'));
  const doubted = {
    'the claim ran out': claimed(out, 'c', 4),
    'it was given back': released(out, undefined, 4, []),
    'the process restarted': dueNow(out, 4),
    'it failed, or waits for a confirmation': released(out, verdict({ failures: 1 }), 4, []),
    'it was edited': afterEdit(withFingerprint('x'), aWatch({ edit: 2 }), 4),
    'it was dropped meanwhile': released(
      { ...out, known: undefined },
      verdict({ isUnchanged: true, trace: fingerprint('x') }),
      4,
      [],
    ),
    'a person is waiting': { ...withFingerprint('x'), look: 1 },
  };
  for (const [why, schedule] of Object.entries(doubted))
    expect(fingerprintFor(schedule, 5), why).toBeUndefined();
});

it('asks conditionally only if all the baselines came from one body', () => {
  expect(validatorsFor([withFingerprint('x'), withFingerprint('x')], 3)?.etag).toBe('x');
  expect(validatorsFor([withFingerprint('x'), withFingerprint('y')], 3)).toBeUndefined();
  expect(
    validatorsFor([withFingerprint('x'), afterEdit(undefined, aWatch(), 1)], 3),
  ).toBeUndefined();
});
