import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { BodyBudget } from '../../crawler/fetch/body-budget.js';
import { ReadQueue, type ReadOwner } from '../../crawler/read/read-queue.js';

beforeEach(
  () => void vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval', 'performance'] }),
);
afterEach(() => void vi.useRealTimers());

function reading(threads = 2) {
  const [queue, ends] = [new ReadQueue(threads), new Map<string, () => void>()];
  const add = (name: string, owner: ReadOwner) =>
    queue.run(owner, () => new Promise<void>((end) => ends.set(name, end)));
  const startedAfter = async (ms: number) => {
    await vi.advanceTimersByTimeAsync(ms);
    return [...ends.keys()].join(' ');
  };
  return { add, startedAfter, end: (name: string) => ends.get(name)?.() };
}

it('gives a lone chat every thread but the spare one, which goes to another chat', async () => {
  const { add, startedAfter } = reading();
  for (const name of ['a1', 'a2', 'a3']) void add(name, { chatId: 1 });
  expect(await startedAfter(0)).toBe('a1');
  expect(await startedAfter(10_000)).toBe('a1 a2');
  void add('b1', { chatId: 2 });
  expect(await startedAfter(1250)).toBe('a1 a2 b1');
});

it.each([
  [2, 1],
  [4, 3],
])('of %i threads, uses %i for a lasting backlog of quick reads', async (threads, used) => {
  const { add, startedAfter, end } = reading(threads);
  for (let at = 0; at < 200; at++) void add(String(at), { chatId: at % 10 });
  let ended = 0;
  let running: string[] = [];
  for (let round = 0; round < 20; round++) {
    running = (await startedAfter(500)).split(' ').slice(ended);
    expect(running.length).toBeLessThanOrEqual(used);
    ended += running.length;
    running.forEach(end);
  }
  expect(running).toHaveLength(used);
});

it('lets chats take turns, and a person who waits go first', async () => {
  const { add, startedAfter, end } = reading();
  for (const name of ['a1', 'a2']) void add(name, { chatId: 1 });
  void add('b1', { chatId: 2 });
  await startedAfter(0);
  end('a1');
  expect(await startedAfter(0)).toBe('a1 b1');
  void add('asked', { chatId: 1, isInteractive: true });
  expect(await startedAfter(0)).toBe('a1 b1 asked');
});

it('drops a read that gets no thread in time', async () => {
  const { add, startedAfter } = reading();
  const onDropped = vi.fn();
  const owner = { chatId: 1, waitUntil: performance.now() + 20_000, onDropped };
  for (const name of ['a1', 'a2', 'a3']) void add(name, owner);
  expect(await startedAfter(21_000)).toBe('a1 a2');
  expect(onDropped).toHaveBeenCalledOnce();
});

it("goes on with a download while another chat's unread bodies fill the budget", () => {
  const budget = new BodyBudget(100, 1);
  const add = (chatId: number, bytes: number) => budget.share(chatId).add(bytes, vi.fn());
  expect([add(1, 90), add(1, 90), add(2, 40), add(3, 40)]).toEqual([true, false, true, false]);
});

it('does not let reads that one chat waits for keep out the scheduled read of another', async () => {
  const { add, startedAfter, end } = reading();
  for (let at = 0; at < 100; at++) void add(`a${at}`, { chatId: 1, isInteractive: true });
  void add('b', { chatId: 2 });
  for (let round = 0; round < 15; round++) (await startedAfter(100)).split(' ').forEach(end);
  expect((await startedAfter(0)).split(' ')).toContain('b');
});
