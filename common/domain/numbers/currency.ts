const ISO = new Set(Intl.supportedValuesOf('currency'));

/** Signs that stand for one currency only. Longer ones come first. */
const SIGNS: [string, string][] = Object.entries({
  USD: 'US$|US $|U$S',
  CAD: 'CA$|CAN$|CDN$|C$',
  AUD: 'AU$|AU $|A$',
  NZD: 'NZ$',
  BRL: 'R$',
  HKD: 'HK$',
  TWD: 'NT$',
  SGD: 'S$',
  MXN: 'MX$',
  EUR: '€|euros|euro',
  GBP: '£|￡',
  INR: '₹|Rs.|Rs',
  RUB: '₽|руб.|руб|р.',
  UAH: '₴|грн',
  PLN: 'zł|zl',
  CZK: 'Kč',
  HUF: 'Ft',
  RON: 'lei',
  BGN: 'лв',
  HRK: 'kn',
  TRY: '₺|TL',
  KRW: '₩|원',
  JPY: '円|yen',
  CNY: '元',
  THB: '฿|บาท',
  VND: '₫|đ',
  ILS: '₪',
  PHP: '₱',
  IDR: 'Rp',
  MYR: 'RM',
  NGN: '₦',
  KZT: '₸|тг',
  CHF: 'SFr.|Fr.',
})
  .flatMap(([code, signs]) => signs.split('|').map((sign): [string, string] => [sign, code]))
  .sort(([a], [b]) => b.length - a.length);

/** Signs that several countries use, by the country's code. A bare `$` has no default. */
const SHARED: Record<string, Record<string, string>> = {
  $: {
    us: 'USD',
    ec: 'USD',
    pr: 'USD',
    ca: 'CAD',
    au: 'AUD',
    nz: 'NZD',
    mx: 'MXN',
    ar: 'ARS',
    cl: 'CLP',
    co: 'COP',
    sg: 'SGD',
    hk: 'HKD',
    tw: 'TWD',
    uy: 'UYU',
    br: 'BRL',
    do: 'DOP',
    jm: 'JMD',
    tt: 'TTD',
    fj: 'FJD',
  },
  元: { '': 'CNY', cn: 'CNY', tw: 'TWD', hk: 'HKD' },
  kr: { se: 'SEK', no: 'NOK', dk: 'DKK', is: 'ISK' },
  '¥': { '': 'JPY', jp: 'JPY', cn: 'CNY' },
};

const quoted = (sign: string): string => sign.replace(/[$.]/g, '\\$&');
const CODES =
  'USD|EUR|GBP|CHF|CAD|AUD|NZD|JPY|CNY|INR|BRL|RUB|UAH|PLN|CZK|HUF|RON|SEK|NOK|DKK|TRY|MXN|ARS|CLP|ZAR|AED|SAR|SGD|HKD|KRW|HRK|BGN';

/** Matches any currency's sign or common code. For a pattern with the flags `iu`. */
export const CURRENCY = String.raw`(?:(?<!\p{L})(?:${[...SIGNS.map(([sign]) => quoted(sign)), CODES, 'kr\\.?'].join('|')})(?!\p{L})|[$€£¥￥₹₽円元원])`;
const ANY_CURRENCY = new RegExp(CURRENCY, 'iu');

const signIn = (text: string): string | undefined =>
  ANY_CURRENCY.exec(text)?.[0].toLowerCase().replace('￥', '¥');

/** If the text's sign is one that several countries use, their currencies by country code. */
export function currenciesSharing(text: string): Map<string, string> | undefined {
  const shared = SHARED[signIn(text)?.replace(/\.$/, '') ?? ''];
  return shared && new Map(Object.entries(shared));
}

/** The ISO code of the currency that a text names. `country` settles a sign such as "$". */
export function currencyIn(text: string, country = ''): string | null {
  if (ISO.has(text.trim().toUpperCase())) return text.trim().toUpperCase();
  const sign = signIn(text);
  if (sign === undefined) return null;
  const shared = currenciesSharing(text);
  if (shared) {
    const named = [...shared.values()].find((code) => new RegExp(`\\b${code}\\b`).test(text));
    return named ?? shared.get(country) ?? shared.get('') ?? null;
  }
  return SIGNS.find(([candidate]) => candidate.toLowerCase() === sign)?.[1] ?? sign.toUpperCase();
}
