import type { VNode } from 'preact';
import type { Values } from '../../bot/api/schemas.js';
import { useApp } from '../app-context.js';
import { moment, money } from '../format.js';

/** A value holds until the next one, so the line goes in steps. The times that it was sold out are shaded. */
export function Chart({ currency, values }: Values): VNode | null {
  const { words } = useApp();
  const numbers = values.flatMap(({ value }) => value ?? []);
  const [first] = values;
  if (!first || numbers.length === 0 || values.length < 2) return null;
  const [low, high] = [Math.min(...numbers), Math.max(...numbers)];
  const start = Date.parse(first.at);
  const last = Date.parse(values.at(-1)?.at ?? first.at);
  const end = Math.max(Date.now(), last + (last - start) / 20 + 1);
  const x = (at?: string): number => (at ? (100 * (Date.parse(at) - start)) / (end - start) : 100);
  const y = (value: number): number =>
    high === low ? 50 : 92 - (84 * (value - low)) / (high - low);
  const steps = values.map((one, at) => ({ ...one, from: x(one.at), to: x(values[at + 1]?.at) }));
  const line = steps.map(({ value, from, to }, at) =>
    value === null ? '' : `${values[at - 1]?.value == null ? 'M' : 'L'}${from} ${y(value)}H${to}`,
  );
  const range = `${words.lowest} ${money(low, currency)}, ${words.highest} ${money(high, currency)}`;
  return (
    <section class="card chart">
      <div class="top">
        <h2>{words.chart}</h2>
        <span class="muted">{range}</span>
      </div>
      <svg viewBox="0 0 100 100" preserveAspectRatio="none" role="img" aria-label={range}>
        {steps.map(
          ({ inStock, from, to }) =>
            inStock === false && <rect x={from} width={to - from} height={100} />,
        )}
        <path d={line.join('')} />
      </svg>
      <div class="top muted">
        <span>{moment(first.at)}</span>
        {values.some(({ inStock }) => inStock === false) && (
          <span class="sold-out">{words.soldOut}</span>
        )}
        <span>{words.now}</span>
      </div>
    </section>
  );
}
