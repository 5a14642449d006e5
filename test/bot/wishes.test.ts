import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { looksLikeSelector } from '../../bot/input/selector.js';
import { splitTargets } from '../../bot/input/targets.js';
import { understand } from '../../bot/input/wishes/understand.js';
import { shorthand } from '../../common/domain/time/duration.js';

const labelled = readFileSync(new URL('../fixtures/wishes.txt', import.meta.url), 'utf8')
  .split('\n')
  .filter((line) => line && !line.startsWith('#'))
  .map((line) => line.split(' => '));

const clock = (minute: number) => `${Math.floor(minute / 60)}:${`${minute % 60}`.padStart(2, '0')}`;
const groups = (all: string[][]) => all.map((one) => one.join(' ')).join(', ');

function labelOf({ type, rule, schedule, hours, ms }) {
  if (hours) return `quiet ${clock(hours.from)}-${clock(hours.to)}`;
  if (!rule) return [type, schedule, ms && shorthand(ms)].filter(Boolean).join(' ');
  if (rule.type !== 'new')
    return `${rule.type} ${rule.value ?? rule.text ?? rule.about ?? ''}`.trim();
  const without = rule.without.length > 0 && `- ${groups(rule.without)}`;
  return ['new', groups(rule.with), without, rule.below && `< ${rule.below}`]
    .filter(Boolean)
    .join(' ');
}

function takenFor(sentence: string) {
  const { sure, unsure, isUnknown, targets } = understand(sentence);
  const done = [sure.map(labelOf).join(' + '), targets].filter(Boolean).join(' ');
  return done || (unsure.length > 0 ? 'asks' : isUnknown ? 'unknown' : '-');
}

it('has at least 150 sentences, of which about a third are no wish', () => {
  expect(labelled.length).toBeGreaterThanOrEqual(150);
  expect(labelled.filter(([, label]) => label === '-').length / labelled.length).toBeGreaterThan(
    0.3,
  );
});

it.each(labelled)('takes "%s" for %s', (sentence, label) => expect(takenFor(sentence)).toBe(label));

it.each([
  'tell me when it goes on sale',
  'tell me when the results appear',
  'tell me when the album drops',
  'tell me when size M is back in stock',
  'tell me when the rating is above 4',
  'tell me when it is below 1.299',
  'tell me when it is not below 300',
  'new laptops',
  'cheap flats near the beach under 900',
  'новые квартиры без комиссии',
  'send a digest once a day',
  'pause until Monday',
  'pause for the weekend',
  'when a new episode airs',
  "don't disturb me from 9 to 5",
  'когда не будет билетов',
])('asks what is meant by "%s"', (sentence) => expect(takenFor(sentence)).toBe('asks'));

it.each([
  ['div .stock', true],
  ['body .in-stock', true],
  ['main > article', true],
  ['main article', true],
  ['below 300', false],
  ['> 300', false],
  ['new C++ jobs', false],
])('takes "%s" after a link for a selector: %s', (text, expected) =>
  expect(looksLikeSelector(text)).toBe(expected),
);

it.each([
  ['w2 todos los lunes 8:00', ['w2'], 'todos los lunes 8:00'],
  ['todos los días 9:00', [], 'todos los días 9:00'],
  ['w1 all news', ['w1'], 'all news'],
  ['@abcdefghij w2 news', ['@abcdefghij'], 'w2 news'],
  ['w1 -2026', ['w1'], '-2026'],
  ['w1 - w3 w5-7 #shops 1h', ['w1 - w3', 'w5-7', '#shops'], '1h'],
])('splits the targets off "%s"', (argument, typed, rest) => {
  const [targets, left] = splitTargets(argument);
  expect([targets.map((one) => one.typed), left]).toEqual([typed, rest]);
});
