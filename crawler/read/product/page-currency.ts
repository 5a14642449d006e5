import { currenciesSharing, currencyIn } from '../../../common/domain/numbers/currency.js';
import type { HtmlPage } from '../html/html-page.js';
import type { ShopPage } from './shop-page.js';

/** "en-CA" and "sv" name a country. English and Spanish alone are spoken in too many. */
function countryOfLocale(locale = ''): string | undefined {
  const [, language, region] =
    /^([a-z]{2})(?:[-_][a-z]{4})?(?:[-_]([a-z]{2}))?$/i.exec(locale) ?? [];
  if (!language || (!region && /^(en|es)$/i.test(language))) return undefined;
  return (region ?? new Intl.Locale(language).maximize().region)?.toLowerCase();
}

/** The address comes first, because templates say "en-US" wherever the shop is. */
function countriesOf(page: HtmlPage, { url, structured }: ShopPage): (string | undefined)[] {
  const inPath = url.pathname
    .toLowerCase()
    .split('/')
    .slice(1, 3)
    .map((segment) => /^(?:[a-z]{2}[-_])?([a-z]{2})$/.exec(segment)?.[1]);
  // `.co` is sold worldwide, and `/ar/` is more often Arabic than Argentina.
  const domain = /(?<!\.com)\.co$/.test(url.hostname) ? undefined : url.hostname.split('.').at(-1);
  return [
    ...(url.pathname.startsWith('/ar/') ? [] : inPath),
    domain,
    /^([a-z]{2})\.[^.]+\./.exec(url.hostname)?.[1],
    ...[structured.locale, page.elements[0]?.attribs.lang]
      .map(countryOfLocale)
      .toSorted((a, b) => Number(a === 'us') - Number(b === 'us')),
  ];
}

/** A statement such as "All prices are in CAD". */
const STATEMENT = /(?:prices?|prix|precios?|preise|currency|devise|moneda)[^.\n]{0,40}/gi;
/** A code that is a line of its own, as in a currency switch, or that stands by a sign or number. */
const LABEL = /^[A-Z]{3}$|\b[A-Z]{3} ?\(?[$¥]|[$¥\d] ?[A-Z]{3}\b/gm;

/**
 * The currency of a shown price. A sign that several countries use is settled by the rest of the
 * page. With no evidence a `$` stays unknown, since "US dollars" may be false.
 */
export function currencyOf(shown: string, page: HtmlPage, shop: ShopPage): string | null {
  const byCountry = currenciesSharing(shown);
  if (!byCountry) return currencyIn(shown);
  const codes = [...new Set(byCountry.values())];
  // Several codes, as in a menu of currencies, say nothing about which one is in use.
  const onlyCodeIn = (texts: string[] | null): string | undefined => {
    const words = new Set(texts?.join(' ').match(/(?<![A-Z])[A-Z]{3}(?![A-Z])/g));
    const found = codes.filter((code) => words.has(code));
    return found.length === 1 ? found[0] : undefined;
  };
  const declared = shop.declarations.flatMap(({ offers }) => offers.map((one) => one.currency));
  return (
    onlyCodeIn([shown]) ??
    declared.find((code) => code && codes.includes(code)) ??
    onlyCodeIn(shop.structured.currencies) ??
    onlyCodeIn(page.text.match(STATEMENT)) ??
    onlyCodeIn(page.text.match(LABEL)) ??
    countriesOf(page, shop)
      .map((country) => country && byCountry.get(country))
      .find(Boolean) ??
    currencyIn(shown)
  );
}
