import { createRequire } from 'node:module';
import type { Condition } from '../../common/domain/conditions/condition.js';
import { clip } from '../../common/domain/text.js';
import { DAY } from '../../common/domain/time/duration.js';
import type { Point, Series } from '../../common/models/series.js';
import type { Words } from '../wording/index.js';
import { escapeHtml } from './telegram-html.js';

interface Chart {
  title: string;
  series: Series;
  when: Condition[];
  /** The last value is drawn up to this time. */
  until: number;
}

/** Telegram shows a photo about 350 points wide, so text is at least a thirtieth of the width. */
const [WIDTH, HEIGHT, FONT] = [1080, 760, 34];
const [RIGHT, TOP, BOTTOM] = [WIDTH - 40, 150, HEIGHT - 80];
const [INK, MUTED, LINE, LOW, HIGH, LIMIT, SHADE] = [
  '#1c2430',
  '#667085',
  '#1f6feb',
  '#15803d',
  '#b42318',
  '#b45309',
  '#e4e7ec',
];

const label = (
  x: number,
  y: number,
  text: string,
  fill: string,
  anchor = 'start',
  size = FONT,
): string =>
  `<text x="${x}" y="${y}" fill="${fill}" text-anchor="${anchor}" font-size="${size}" stroke="#fff" stroke-width="8" stroke-linejoin="round" paint-order="stroke">${escapeHtml(text)}</text>`;

/** Round values to draw grid lines at. */
function ticksOf(low: number, high: number): number[] {
  const power = 10 ** Math.floor(Math.log10((high - low) / 4));
  const step = power * ([1, 2, 5].find((size) => (high - low) / (size * power) <= 5) ?? 10);
  const ticks = Array.from({ length: 6 }, (_, n) =>
    Number(((Math.ceil(low / step) + n) * step).toPrecision(12)),
  );
  return ticks.filter((tick) => tick <= high);
}

function timeLabel(words: Words, at: number, spanMs: number): string {
  const parts: Intl.DateTimeFormatOptions =
    spanMs < 2 * DAY
      ? { hour: '2-digit', minute: '2-digit' }
      : { day: 'numeric', month: 'short', year: spanMs > 300 * DAY ? 'numeric' : undefined };
  return words.locale.date(at, parts);
}

export const valuesOf = (points: Point[]): number[] => points.flatMap(([, value]) => value ?? []);

export function chartSvg(
  words: Words,
  { title, series: { points, currency }, when, until }: Chart,
): string {
  const { labels } = words.prices;
  const money = (value: number): string => words.locale.money(value, currency);
  const values = valuesOf(points);
  const limits = when.flatMap((rule) =>
    rule.type === 'below' || rule.type === 'above' ? [{ ...rule, name: labels[rule.type] }] : [],
  );
  const [lowest, highest] = [Math.min(...values), Math.max(...values)];
  const all = [lowest, highest, ...limits.map(({ value }) => value)];
  const margin = 0.18 * (Math.max(...all) - Math.min(...all) || Math.abs(highest) || 1);
  const [low, high] = [Math.min(...all) - margin, Math.max(...all) + margin];
  const ticks = ticksOf(low, high).filter((tick) => tick >= 0 || lowest < 0);
  const left = 40 + 0.64 * FONT * Math.max(...ticks.map((tick) => money(tick).length), 1);

  const from = points[0]?.[0] ?? until;
  const last = points.at(-1)?.[0] ?? until;
  // Give the current value some width, even if it was only just recorded.
  const spanMs = Math.max(until - from, (last - from) * 1.04, 1);
  const x = (at: number): number => left + ((RIGHT - left) * (at - from)) / spanMs;
  const y = (value: number): number => BOTTOM - ((BOTTOM - TOP) * (value - low)) / (high - low);
  const steps = points.map(([at, value, inStock], n) => ({
    start: x(at),
    end: x(points[n + 1]?.[0] ?? from + spanMs),
    value,
    inStock,
  }));

  const path = steps.map(({ start, end, value }, n) =>
    value === null
      ? ''
      : `${(steps[n - 1]?.value ?? null) === null ? 'M' : 'L'}${start} ${y(value)}H${end}`,
  );
  const shaded = steps
    .filter(({ inStock }) => inStock === false)
    .map(({ start, end }) => `M${start} ${TOP}H${Math.max(end, start + 2)}V${BOTTOM}H${start}Z`);
  function mark(value: number, name: string, colour: string, offset: number): string {
    const { start = left, end = left } = steps.findLast((step) => step.value === value) ?? {};
    const [at, text] = [(start + end) / 2, `${name} ${money(value)}`];
    const half = 0.3 * FONT * text.length;
    const centre = Math.min(Math.max(at, left + half), RIGHT - half);
    return `<circle cx="${at}" cy="${y(value)}" r="11" fill="${colour}" stroke="#fff" stroke-width="3"/>${label(centre, y(value) + offset, text, colour, 'middle')}`;
  }

  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}"><rect width="100%" height="100%" fill="#fff"/>`,
    label(30, 60, clip(title, 42), INK, 'start', 42),
    `<path d="${shaded.join('')}" fill="${SHADE}"/>`,
    shaded.length > 0
      ? `<rect x="${RIGHT - 260}" y="92" width="34" height="34" fill="${SHADE}"/>${label(RIGHT, 121, labels.out, MUTED, 'end')}`
      : '',
    ...ticks.map(
      (tick) =>
        `<path d="M${left} ${y(tick)}H${RIGHT}" stroke="#d0d5dd" stroke-width="2"/>${label(left - 14, y(tick) + 12, money(tick), MUTED, 'end')}`,
    ),
    ...[0, 0.5, 1].map((share) =>
      label(
        x(from + share * spanMs),
        BOTTOM + 52,
        timeLabel(words, Math.min(from + share * spanMs, until), spanMs),
        MUTED,
        ['start', 'middle', 'end'][2 * share],
      ),
    ),
    ...limits.map(
      ({ value }) =>
        `<path d="M${left} ${y(value)}H${RIGHT}" stroke="${LIMIT}" stroke-width="4" stroke-dasharray="14 10"/>`,
    ),
    limits.length > 0
      ? label(
          30,
          121,
          `╌ ${limits.map(({ name, value }) => `${name} ${money(value)}`).join(', ')}`,
          LIMIT,
        )
      : '',
    `<path d="${path.join('')}" fill="none" stroke="${LINE}" stroke-width="${points.length > 200 ? 3 : 6}" stroke-linejoin="round"/>`,
    highest > lowest ? mark(highest, labels.high, HIGH, -24) : '',
    mark(lowest, labels.low, LOW, 48),
    '</svg>',
  ].join('');
}

/** The font comes with the package, so a chart looks the same on every machine and in the image. */
export async function chartPng(words: Words, chart: Chart): Promise<Buffer> {
  const { renderAsync } = await import('@resvg/resvg-js');
  const fontFiles = [createRequire(import.meta.url).resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf')];
  const font = { fontFiles, loadSystemFonts: false, defaultFontFamily: 'DejaVu Sans' };
  return (await renderAsync(chartSvg(words, chart), { font })).asPng();
}

/** Spreadsheets execute a cell that starts like a formula. A leading apostrophe prevents that. */
const textCell = (text: string): string =>
  `"${text.replace(/^(?=\s*[=+\-@＝＋－＠])/, "'").replaceAll('"', '""')}"`;

/** An unknown value is an empty cell. The byte-order mark tells Excel that it is UTF-8. */
export function seriesCsv(name: string, { points, currency }: Series): Buffer {
  const rows = points.map(([at, value, inStock]) =>
    [new Date(at).toISOString(), value, currency, inStock, textCell(name)].join(),
  );
  return Buffer.from(`\uFEFF${['time,value,currency,in_stock,name', ...rows].join('\r\n')}\r\n`);
}
