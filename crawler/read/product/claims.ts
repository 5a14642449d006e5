import type { Cheerio } from 'cheerio';
import type { Document, Element } from 'domhandler';
import { textContent } from 'domutils';
import { tidyLine } from '../../../common/text.js';
import { parentOf } from '../locate/text-index.js';
import { jsonLdClaims } from './json-ld.js';
import { offerOf, type Claim } from './markup.js';

type Root = Cheerio<Document>;

const isProductScope = ({ attribs }: Element): boolean =>
  /(^|[/:#\s])(product|individualproduct|productgroup|book|offering)\/?($|\s)/i.test(
    attribs.itemtype ?? attribs.typeof ?? '',
  );

function scopeOf(element: Element): Element | undefined {
  let scope = parentOf(element);
  while (scope && !isProductScope(scope)) scope = parentOf(scope);
  return scope;
}

const PROPERTY =
  /(?:^|[\s:/#])(name|price|lowprice|hascurrencyvalue|pricecurrency|hascurrency|currency|availability)(?:\s|$)/i;

/** Microdata and RDFa, which differ only in the names of their attributes. */
function attributeClaims(root: Root): Claim[] {
  const scopes = new Map<Element | undefined, [string, string][]>();
  for (const element of root.find('[itemprop], body [property]')) {
    const { itemprop, property, content, href, resource, value } = element.attribs;
    const name = PROPERTY.exec(itemprop ?? property ?? '')?.[1]?.toLowerCase();
    if (!name) continue;
    const scope = scopeOf(element);
    const given =
      content || (name === 'availability' && (href ?? resource)) || value || textContent(element);
    const facts = scopes.get(scope) ?? [];
    facts.push([name, tidyLine(given.slice(0, 1000))]);
    scopes.set(scope, facts);
  }
  return [...scopes].flatMap(([scope, facts]) => {
    const all = (names: RegExp): string[] =>
      facts.filter(([name]) => names.test(name)).map(([, text]) => text);
    const [prices, [currency], stock] = [all(/price$|value$/), all(/currency$/), all(/^avail/)];
    const offers = (prices.length > 0 ? prices : stock.map(() => '')).map((price, at) =>
      offerOf(price, currency, stock[at] ?? stock[0]),
    );
    return (scope ?? offers.length > 0)
      ? [{ name: (scope && all(/^name$/)[0]) ?? '', offers }]
      : [];
  });
}

function openGraphClaims(root: Root): Claim[] {
  const tags = new Map(
    root
      .find('meta[content]')
      .get()
      .map(({ attribs }) => [attribs.property ?? attribs.name, attribs.content]),
  );
  const first = (...names: string[]): string | undefined =>
    names
      .flatMap((name) => [`product:${name}`, `og:${name}`])
      .map((name) => tags.get(name))
      .find(Boolean);
  const offer = offerOf(
    first('sale_price:amount', 'price:amount'),
    first('price:currency'),
    first('availability'),
  );
  const isProduct = /product(?!\.group)/i.test(tags.get('og:type') ?? '') || offer.price !== null;
  return isProduct ? [{ name: first('title') ?? '', offers: [offer] }] : [];
}

/** All that the markup claims, by source, the most trusted first. */
export function claimsOf(root: Root): Claim[][] {
  const scripts = root
    .find('script[type*="ld+json" i]')
    .get()
    .map((script) => textContent(script));
  return [jsonLdClaims(scripts), attributeClaims(root), openGraphClaims(root)];
}
