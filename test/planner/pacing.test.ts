import { describe, expect, it } from 'vitest';
import { afterEnd, afterStart, freeAt, newHost } from '../../planner/host-pacing.js';
import { MANUAL_CHECK_AT, nextCheck } from '../../planner/next-check.js';
import { afterEdit, afterJobRequest, CLAIM_MS, claimed, released } from '../../planner/schedule.js';
import { aWatch } from '../support/watches.js';

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
const NOW = 1_800_000_000_000;
const RETRIES = [5000, 30_000, 300_000];
const scheduleOf = (n: number, intervalMs = HOUR) =>
  afterEdit(undefined, aWatch({ intervalMs, request: { url: `https://site.test/${n}` } }), NOW);
const next = (schedule, at: number, failures = 0) =>
  nextCheck(schedule, { startedAt: at, now: at, failures }, RETRIES);

describe('the next check', () => {
  it.each([1000, MINUTE, DAY])(
    'spreads pages over an interval of %i ms, then keeps it exactly',
    (interval) => {
      const tenths = Array(10).fill(0);
      for (let n = 0; n < 1000; n++) {
        const schedule = scheduleOf(n, interval);
        const first = next(schedule, NOW);
        tenths[Math.min(Math.floor(((first - NOW) / interval - 0.1) * 10), 9)]++;
        expect(next(schedule, first + interval / 50) - first).toBe(interval);
      }
      expect(tenths.filter((count) => count > 60 && count < 140)).toHaveLength(10);
    },
  );

  it('brings watches of one page together, whenever they were added', () => {
    const daily = next(scheduleOf(1, DAY), NOW);
    expect(next(scheduleOf(1, HOUR), daily - HOUR / 2)).toBe(daily);
  });

  it('retries by RETRY_DELAYS, then slows down, and never stops', () => {
    const schedule = scheduleOf(1, 15 * MINUTE);
    expect([1, 2, 3].map((failures) => next(schedule, NOW, failures) - NOW)).toEqual(RETRIES);
    const slot = next(schedule, NOW, 10_000);
    expect(next(schedule, slot, 10_001) - slot).toBe(HOUR);
  });
});

describe('a claim', () => {
  const inFlight = claimed(scheduleOf(1), 'c', NOW);
  const manualCheck = {
    looks: [{ number: 1, reason: 'asked' as const, messageId: null }],
    edit: 2,
  };
  const verdict = { scheduleId: 'w', failures: 0, lookAnswered: 0 };

  it('expires by itself, and the next has a higher order even if the clock went back', () => {
    expect(inFlight.nextAt).toBe(NOW + CLAIM_MS);
    expect(claimed(inFlight, 'd', NOW - DAY).order).toBeGreaterThan(inFlight.order);
  });

  it('lasts a minute longer for a check with pictures', () => {
    const request = { ...inFlight.request, visual: true as const };
    expect(claimed({ ...scheduleOf(1), request }, 'c', NOW).nextAt).toBe(NOW + CLAIM_MS + 60_000);
  });

  it('outlasts an edit, whose check starts as soon as it ends', () => {
    const edited = afterEdit(inFlight, aWatch({ ...manualCheck, request: inFlight.request }), NOW);
    expect(edited).toMatchObject({ claim: inFlight.claim, nextAt: inFlight.nextAt });
    expect(released(edited, verdict, NOW, RETRIES)).toMatchObject({
      claim: null,
      nextAt: MANUAL_CHECK_AT,
    });
  });

  it('does not hold up another address', () => {
    expect(afterEdit(inFlight, aWatch(manualCheck), NOW)).toMatchObject({
      claim: null,
      nextAt: MANUAL_CHECK_AT,
    });
  });

  it('keeps a watch that is costly to read from sharing a check, until it is cheap again', () => {
    const apart = released(inFlight, { ...verdict, isCostly: true }, NOW, RETRIES);
    expect(apart.page).not.toBe(inFlight.page);
    expect(released(claimed(apart, 'd', NOW), verdict, NOW, RETRIES).page).toBe(inFlight.page);
  });

  it('waits for a confirmation, and starts it anyway if its message is lost', () => {
    expect(released(inFlight, { ...verdict, secondLookMs: 10_000 }, NOW, RETRIES).nextAt).toBe(
      NOW + 15_000,
    );
  });

  it('is due again at once when its check was given back', () => {
    expect(released(inFlight, undefined, NOW + 5, RETRIES).nextAt).toBe(NOW + 5);
  });
});

describe('a host', () => {
  const pace = { HOST_DELAY: 1000, HOST_CONCURRENCY: 2 };
  const one = afterStart(newHost('h'), 'a', pace, NOW);
  const two = afterStart(one, 'b', pace, NOW + 1000);

  it('gets its requests spaced, and only so many at once', () => {
    expect(freeAt(one, pace, NOW)).toBe(NOW + 1000);
    expect(freeAt(two, pace, NOW + 2000)).toBe(NOW + CLAIM_MS);
    const ended = afterEnd(two, { checkId: 'a', contact: 'answered' }, pace, NOW + 3000)!;
    expect(freeAt(ended, pace, NOW + 3000)).toBe(NOW + 4000);
    expect(
      afterEnd(ended, { checkId: 'a', contact: 'answered' }, pace, NOW + 3000),
    ).toBeUndefined();
  });

  it('gets the pause that it asks for, unless that is long and so left to the page', () => {
    const rest = (retryAfterMs: number) =>
      freeAt(
        afterEnd(one, { checkId: 'a', contact: 'slow-down', retryAfterMs }, pace, NOW)!,
        pace,
        NOW,
      ) - NOW;
    expect([rest(5 * MINUTE), rest(HOUR), rest(0)]).toEqual([5 * MINUTE, 1500, 1500]);
  });
});

it('keeps the order of a one-off job that is asked for again, so that its result still counts', () => {
  const first = claimed(afterJobRequest(undefined, aWatch({ pictures: 1 }), 'picture', 5), 'c', 5);
  expect(afterJobRequest(first, aWatch({ pictures: 2 }), 'picture', 6)).toMatchObject({
    order: first.order,
    claim: first.claim,
  });
});
