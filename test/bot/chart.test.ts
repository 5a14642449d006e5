import { expect, it } from 'vitest';
import { chartPng, chartSvg, seriesCsv } from '../../bot/render/chart.js';
import { wordsIn } from '../../bot/wording/index.js';
import type { Point } from '../../common/models/series.js';

const words = wordsIn('en');
const chart = (points: Point[], title = '<Kettle> & lid') => ({
  title,
  series: { subject: '', currency: 'EUR', points },
  when: [{ type: 'below' as const, value: 300 }],
  until: 9e6,
});

it('marks the lowest, the highest, the limit and the time out of stock', () => {
  const svg = chartSvg(
    words,
    chart([
      [0, 349, true],
      [3e6, null, false],
      [6e6, 299, true],
    ]),
  );
  for (const text of [
    '&lt;Kettle&gt; &amp; lid',
    'lowest €299',
    'highest €349',
    'below €300',
    'out of stock',
  ])
    expect(svg).toContain(text);
});

it.each([1, 2, 2000])(
  'draws %i points as a PNG, with its text in the bundled font',
  async (count) => {
    const points = Array.from({ length: count }, (_, n): Point => [n * 1000, 300 + (n % 7), true]);
    expect(chartSvg(words, chart(points))).not.toMatch(/NaN|Infinity/);
    const [png, untitled] = [
      await chartPng(words, chart(points)),
      await chartPng(words, chart(points, '')),
    ];
    expect([png.toString('latin1', 1, 4), png.readUInt32BE(16), png.equals(untitled)]).toEqual([
      'PNG',
      1080,
      false,
    ]);
  },
);

it('writes CSV in which page text stays text, and unknown stays empty', () => {
  expect(
    seriesCsv(
      '=SUM(A1), "x"',
      chart([
        [0, 9.5, true],
        [1000, null, null],
      ]).series,
    )
      .toString()
      .split('\r\n')
      .slice(1, 3),
  ).toEqual([
    '1970-01-01T00:00:00.000Z,9.5,EUR,true,"\'=SUM(A1), ""x"""',
    '1970-01-01T00:00:01.000Z,,EUR,,"\'=SUM(A1), ""x"""',
  ]);
});
