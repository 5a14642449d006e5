import { describe, expect, it } from 'vitest';
import { es } from '../../bot/wording/catalogues/es.js';
import { ru } from '../../bot/wording/catalogues/ru.js';
import { wordsIn } from '../../bot/wording/index.js';
import { phrases } from '../support/phrases.js';

const english = phrases();
/** What a translation must keep: placeholders, commands, settings and emoji. */
const fixedParts = (phrase: string) =>
  (
    phrase.match(/\{\d+\}|(?<!\w)\/[a-z]+|\b[A-Z]+_[A-Z]+\b|\p{Extended_Pictographic}/gu) ?? []
  ).sort();

describe.each([
  ['ru', ru],
  ['es', es],
] as const)('the %s catalogue', (language, catalogue) => {
  it('has every phrase of the source, and no other', () => {
    expect(english.size).toBeGreaterThan(300);
    expect([...english.keys()].filter((key) => !(key in catalogue))).toEqual([]);
    expect(Object.keys(catalogue).filter((key) => !english.has(key))).toEqual([]);
  });

  it('has every plural form that whole numbers take, and keeps placeholders and commands', () => {
    const rules = new Intl.PluralRules(language);
    const needed = [...new Set(Array.from({ length: 200 }, (_, n) => rules.select(n)))].sort();
    for (const [key, { isCounted }] of english) {
      const entry = catalogue[key] ?? {};
      expect(typeof entry === 'string' ? 'one text' : Object.keys(entry).sort(), key).toEqual(
        isCounted ? needed : 'one text',
      );
      for (const text of typeof entry === 'string' ? [entry] : Object.values(entry))
        expect(fixedParts(text), key).toEqual(fixedParts(key));
    }
  });

  it('has buttons that fit a phone, and a menu that Telegram accepts', () => {
    const { buttons, menu } = wordsIn(language);
    expect(
      Object.values(buttons).filter((label) => typeof label === 'string' && label.length > 24),
    ).toEqual([]);
    expect(menu.filter(([, text]) => text.length > 256)).toEqual([]);
  });
});

it('counts, and writes numbers and dates, as each language does', () => {
  const [en, russian, spanish] = (['en', 'ru', 'es'] as const).map(
    (one) => wordsIn(one, 'Asia/Tokyo').locale,
  );
  expect([1, 2, 5, 11, 21].map((days) => russian!.exactly(days * 86_400_000))).toEqual([
    '1 день',
    '2 дня',
    '5 дней',
    '11 дней',
    '21 день',
  ]);
  expect([1, 2].map((hours) => spanish!.exactly(hours * 3_600_000))).toEqual(['1 hora', '2 horas']);
  const all = [en!, russian!, spanish!];
  expect(all.map(({ money }) => money(12_345.5, 'EUR').replace(/\s/g, ' '))).toEqual([
    '€12,345.50',
    '12 345,50 €',
    '12.345,50 €',
  ]);
  const at = Date.parse('2027-03-02T20:00Z');
  expect(all.map(({ day }) => day(at, at))).toEqual(['3 March', '3 марта', '3 de marzo']);
});
