import { describe, expect, it, onTestFinished } from 'vitest';
import { render } from '../../bot/render/alert.js';
import { plainText } from '../../bot/render/rich.js';
import { wordsIn } from '../../bot/wording/index.js';
import { unpackDiff } from '../../common/domain/large-diff.js';
import { DecidePool } from '../../comparator/decide-pool.js';
import { after, nextCheck, step } from '../support/checks.js';
import { aWatch } from '../support/watches.js';

const rows = (row: (n: number) => string) =>
  Array.from({ length: 4000 }, (_, n) => row(n)).join('\n');
const stock = (more: number) => rows((n) => `Crate number ${n}\n${100_000 * more + n} kg`);

function poolWith(budgetMs?: number) {
  const pool = new DecidePool(budgetMs);
  onTestFinished(() => pool.stop());
  return pool;
}

const decideIn = (pool: DecidePool, before: string, now: string) =>
  pool.decide(...nextCheck(after(before), now));

describe('a large page', () => {
  it('gives the same state in the thread as outside it', async () =>
    expect(await decideIn(poolWith(), stock(1), stock(2))).toEqual(
      step(after(stock(1)), stock(2)),
    ));

  it('fails its check when over budget and keeps the baseline, while a small page has no budget', async () => {
    const pool = poolWith(1);
    const state = await decideIn(pool, stock(1), stock(2));
    expect(state?.trouble?.failure.code).toBe('too-slow-to-compare');
    expect(state?.baseline?.text).toBe(stock(1));
    expect((await decideIn(pool, 'Closed', 'Open'))?.baseline?.text).toBe('Open');
  });

  it.each([
    ['many hunks', (more: number) => `${stock(more)}\n${stock(more).replaceAll('Crate', 'Sack')}`],
    ['one hunk', (more: number) => rows((n) => `${more}0${n}\n${more}1${n}`)],
  ])('has most of its diff packed, and loses no line, with %s', async (_, textAt) => {
    const alert = (await decideIn(poolWith(), textAt(1), textAt(2)))!.outbox.at(-1)!;
    const plain = step(after(textAt(1)), textAt(2))!.outbox.at(-1)!;
    const diffOf = ({ news }: typeof alert) => (news.type === 'change' && news.diff) || [];
    expect(diffOf(alert).flatMap(({ added }) => added)).toHaveLength(1000);
    expect(unpackDiff(diffOf(alert))).toEqual(diffOf(plain));

    const { text, attachment } = render(wordsIn('en'), aWatch(), alert);
    expect(plainText(text)).toContain('8,000 lines added, 8,000 lines removed');
    const file = attachment!.content.toString().replace(/<\/?[bs]>/g, '');
    const shown = new Set(file.split(/<[^>]*>|\n/).map((line) => line.replace(/^[−+] /, '')));
    const changed = diffOf(plain).flatMap(({ removed, added }) => [...removed, ...added]);
    expect(changed.filter((line) => !shown.has(line))).toEqual([]);
  });

  it('is turned away while two of its chat wait, and another chat’s is not', async () => {
    const pool = poolWith();
    let finish = () => {};
    const held = new Promise<void>((resolve) => (finish = resolve));
    const waiting = [1, 1].map((chatId) => pool.ifRoomFor(chatId, () => held));
    const ran = (chatId: number) => pool.ifRoomFor(chatId, () => Promise.resolve());
    expect([await ran(1), await ran(2)]).toEqual([false, true]);
    finish();
    await Promise.all(waiting);
    expect(await ran(1)).toBe(true);
  });

  it.each([
    ['many hunks', stock(1), stock(2), 'Crate number 3999\n− 103999 kg\n+ 203999 kg'],
    ['one hunk', rows((n) => `${n + 10_000}`), rows((n) => `${n + 20_000}`), '23998\n23999'],
  ])('has its last line in the file, with %s', (_, before, now, end) => {
    const { attachment } = render(wordsIn('en'), aWatch(), after(before, now).outbox.at(-1)!);
    expect(attachment?.content.toString()).toContain(end);
  });
});
