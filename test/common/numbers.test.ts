import { describe, expect, it } from 'vitest';
import { conditionsIn } from '../../bot/input/condition.js';
import { numberIn, priceIn, typedAmount } from '../../common/domain/numbers/amount.js';
import { currencyIn } from '../../common/domain/numbers/currency.js';

describe('numbers on pages', () => {
  it.each<[string, number | null]>([
    ['1,299', 1299],
    ['1.299,00 €', 1299],
    ['1 099,00 €', 1099],
    ["CHF 1'299.–", 1299],
    ['₹1,29,999', 129_999],
    ['$1,299.50', 1299.5],
    ['0,125 €', 0.125],
    ['12€99', 12.99],
    ['€59 €39', 59],
    ['€ 59 € 39', 59],
    ['Rs.450', 450],
    ['١٢٣ ر.س', 123],
    ['3 for only 14,85 EUR', 14.85],
    ['Was $120 now $60', 60],
    ['-40% 9,99', 9.99],
    ['40% off', null],
    ['15.08.2017', null],
    ['Ask us', null],
    ['Free', 0],
  ])('%s', (text, value) => expect(priceIn(text)).toBe(value));

  it('keeps the sign of a number that is no price', () => {
    expect(['Now −3.5 °C', 'Row A-7', '87%'].map((text) => numberIn(text))).toEqual([-3.5, 7, 87]);
  });

  it('knows a currency by its sign, its code and the country', () => {
    const named = [
      ['5 €'],
      ['R$ 5'],
      ['$5'],
      ['$5', 'nz'],
      ['5 kr', 'se'],
      ['5 kr'],
      ['chf'],
      ['5 zł'],
      ['5 leicht'],
    ];
    expect(named.map(([text, country]) => currencyIn(text!, country))).toEqual([
      'EUR',
      'BRL',
      null,
      'NZD',
      'SEK',
      null,
      'CHF',
      'PLN',
      null,
    ]);
  });
});

describe('what users type', () => {
  it.each<[string, number[]]>([
    ['1.299,50', [1299.5]],
    ['€300', [300]],
    ['2k', [2000]],
    ['1,5k', [1500]],
    ['1 299', [1299]],
    ['-5', [-5]],
    ['0.125', [0.125]],
    ['1.299', [1299, 1.299]],
    ['1,299 €', [1299, 1.299]],
    ['cheap', []],
    ['3 or 4', []],
    ['', []],
  ])('%s', (text, values) => expect(typedAmount(text)).toEqual(values));

  it.each<[string, object[]]>([
    ['Below €300', [{ type: 'below', value: 300 }]],
    ['> 5', [{ type: 'above', value: 5 }]],
    ['price drops below 2k', [{ type: 'below', value: 2000 }]],
    ['drops 10%', [{ type: 'drops', value: 10 }]],
    ['back in stock', [{ type: 'in-stock' }]],
    ['disappears “Sold out”', [{ type: 'disappears', text: 'Sold out' }]],
    ['drops 150%', []],
    ['below', []],
    ['appears', []],
  ])('/when %s', (text, rules) => expect(conditionsIn(text)).toEqual(rules));
});

describe('dates, times and phone numbers', () => {
  it.each([
    '14 March 2027',
    'March 14th, 2027',
    '14–16 Mar 2027',
    'March 2027',
    '14. März 2027, 9.30 Uhr',
    '1er août 2027 à 14h30',
    '14 de marzo de 2027',
    '14 марта 2027 г.',
    '14 października 2027',
    '2027年3月14日 9時30分',
    '2027년 3월 14일',
    '09:30',
    '9:30–11:00',
    '7 pm',
    '2027-03-14',
    '2027-03-14T09:30:00+01:00',
    '3/14/2027',
    '14.03.27',
    '+44 20 7946 0958',
    '+7 (495) 123-45-67',
    '(555) 010-0199',
    '1-800-555-0199',
    '020 7946 0958',
    '01 23 45 67 89',
    'Tel. 912 345 678',
  ])('%s is no value', (text) => {
    expect([numberIn(text), priceIn(text)]).toEqual([null, null]);
  });

  it.each<[string, number]>([
    ['14 March 2027 ; from £35', 35],
    ['14 March 2027 £35', 35],
    ['March £35', 35],
    ['14 mars 2000 €', 2000],
    ['£14 March offer', 14],
    ['35 € 14 mars', 35],
    ['14 March: 12 seats', 12],
    ['09:30 350 tickets', 350],
    ['Call 020 7946 0958, 4 places left', 4],
    ['3 out of 5', 3],
    ['3 am Lager', 3],
    ['3/20 seats', 3],
    ['+1 250', 1250],
    ['1.234.567', 1_234_567],
    ['0.00001234', 0.000_012_34],
    ['0.000012345678', 0.000_012_345_678],
    ['2027', 2027],
  ])('%s is %d', (text, value) => expect(numberIn(text)).toBe(value));
});
