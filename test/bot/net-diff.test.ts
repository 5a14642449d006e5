import { describe, expect, it } from 'vitest';
import { netNews } from '../../bot/delivery/merge.js';
import { netDiff, withinSize } from '../../bot/delivery/net-diff.js';
import { plainText } from '../../bot/render/rich.js';
import { summary } from '../../bot/render/summary.js';
import { wordsFor } from '../../bot/wording/index.js';
import type { Hunk } from '../../common/domain/diff.js';
import { newChat } from '../../common/models/chat.js';
import { aWatch } from '../support/watches.js';

const edit = (above: string, before: string, after: string): Hunk => ({
  above,
  removed: [before],
  added: [after],
});
const state = (before: string | null, after: string | null): Hunk => ({
  ...edit('May', `14 ${before}`, `14 ${after}`),
  detail: { type: 'state', label: '14', before, after },
});
const item = (title: string, status: 'added' | 'removed' | 'back'): Hunk => ({
  above: null,
  removed: status === 'removed' ? [title] : [],
  added: status === 'removed' ? [] : [title],
  item: { title, link: `https://jobs.example/${title}`, details: [], status },
});
const oneByOne = (...hunks: Hunk[]) => netDiff(hunks.map((hunk) => [hunk]));

describe('the net change', () => {
  it('joins the steps of a line or a state, and drops what was undone', () => {
    expect(oneByOne(edit('Seats', '1', '2'), edit('Seats', '2', '3'))).toEqual([
      edit('Seats', '1', '3'),
    ]);
    expect(oneByOne(edit('Seats', '1', '2'), edit('Seats', '2', '1'))).toEqual([]);
    expect(oneByOne(state('booked', 'few'), state('few', null))).toEqual([state('booked', null)]);
    expect(oneByOne(state('booked', null), state(null, 'booked'))).toEqual([]);
  });

  it('keeps opposite changes in different places', () => {
    const hunks = [edit('Monday', 'Closed', 'Open'), edit('Tuesday', 'Open', 'Closed')];
    expect(oneByOne(...hunks)).toEqual(hunks);
  });

  it('keeps each new item once, and says whether it is still there', () => {
    const flaps = (['added', 'removed', 'back', 'removed'] as const).map((one) =>
      item('Cook', one),
    );
    expect(oneByOne(...flaps)).toEqual(flaps.slice(0, 2));
    expect(oneByOne(...flaps.slice(0, 3))).toEqual(flaps.slice(0, 1));
  });

  it('of a price shows its lines if any step did', () => {
    const offer = (price: number) => ({ price, currency: 'EUR', inStock: null });
    const step = (price: number, isWholeNews: boolean) => ({
      type: 'change' as const,
      diff: [],
      move: { before: offer(price + 1), after: offer(price), lowestSince: null, isWholeNews },
    });
    const showsLines = (...steps: Parameters<typeof netNews>[0]) =>
      !netNews(steps).move?.isWholeNews;
    const notice = { type: 'change' as const, diff: [edit('Kettle', 'Sold', 'Recalled')] };
    expect(showsLines(notice, step(8, true))).toBe(true);
    expect(showsLines(step(9, false), step(8, true))).toBe(true);
    expect(showsLines(step(9, true), step(8, true))).toBe(false);
  });

  it('is cut to a size, keeping the newest items with their links and the new text', () => {
    const rows = (word: string) => Array.from({ length: 500 }, (_, n) => `${word}${n}`);
    const text = { above: null, removed: rows('old'), added: rows('new') };
    const items = rows('Job').map((title) => item(title, 'added'));
    const { diff, isCut } = withinSize([...items, text], 8000);
    expect([isCut, JSON.stringify(diff).length <= 8000]).toEqual([true, true]);
    expect(diff.slice(-21, -1)).toEqual(items.slice(-20));
    expect(diff.at(-1)?.added[0]).toBe('new0');
  });

  it.each([
    [[edit('Seats', '1', '3')], true, /\+ 3[^]*\/history[^]*part of it is left out/],
    [[], false, /changed back[^]*\/history[^]*one by one\.$/],
  ])('is sent with a note on what was left out (%#)', (diff, isCut, expected) => {
    const alert = { seq: 30, at: 0, checkId: '', url: 'https://a.example/', title: 'Hall' };
    const item = {
      watch: aWatch({}),
      alert: { ...alert, news: { type: 'change', diff } as const },
      merged: { count: 30, isCut },
    };
    expect(plainText(summary(wordsFor(newChat(1)), [item], false, 0).text)).toMatch(expected);
  });
});
