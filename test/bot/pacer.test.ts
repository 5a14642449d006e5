import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Pacer, TELEGRAM_RATES, type Priority } from '../../bot/telegram/pacer.js';

const never = new AbortController().signal;
const clock = {
  now: () => Date.now(),
  sleep: (ms: number) => new Promise<void>((wake) => setTimeout(wake, ms)),
};

let pacer: Pacer;
let sent: { chatId: number; priority: Priority; at: number }[];
beforeEach(() => {
  vi.useFakeTimers({ now: 1 });
  [pacer, sent] = [new Pacer(TELEGRAM_RATES, clock), []];
});
afterEach(() => vi.useRealTimers());

async function send(chatId: number, priority: Priority, count = 1) {
  for (let n = 0; n < count; n++) {
    await pacer.take(chatId, priority, never);
    sent.push({ chatId, priority, at: Date.now() });
  }
}

const run = (...work: Promise<void>[]) => Promise.all([...work, vi.runAllTimersAsync()]);
const busiest = (windowMs: number) =>
  Math.max(
    ...sent.map((from) => sent.filter(({ at }) => at >= from.at && at < from.at + windowMs).length),
  );

it('sends a chat one alert a second at most', async () => {
  await run(send(1, 'alert', 30));
  expect(busiest(1000)).toBe(1);
});

it('lets replies come in a short burst, and no faster than one a second in the long run', async () => {
  await run(send(1, 'reply', 30), send(1, 'alert', 10));
  expect([busiest(1000), busiest(9000)]).toEqual([3, 9]);
});

it('sends a group twenty a minute at most', async () => {
  await run(send(-1, 'reply', 30), send(-1, 'alert', 30));
  expect(busiest(60_000)).toBe(20);
});

it('sends thirty a second overall, and a reply at once however many alerts wait', async () => {
  const alerts = Array.from({ length: 300 }, (_, chat) => send(chat + 1, 'alert'));
  const replies = Array.from({ length: 40 }, (_, chat) =>
    clock.sleep(500).then(() => send(chat + 1000, 'reply')),
  );
  await run(...alerts, ...replies);
  expect(busiest(1000)).toBe(30);
  expect(sent.find(({ priority }) => priority === 'reply')?.at).toBe(501);
  expect(sent.findLastIndex(({ priority }) => priority === 'reply')).toBeLessThan(120);
});

it('holds one chat for its retry_after, and no other; then the reply goes first', async () => {
  pacer.hold(1, 40_000);
  await run(send(1, 'alert'), send(1, 'reply'), send(2, 'alert'));
  expect(sent).toMatchObject([
    { chatId: 2, at: 1 },
    { priority: 'reply', at: 40_001 },
    { priority: 'alert' },
  ]);
});
