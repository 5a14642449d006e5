import type { Element } from 'domhandler';
import { textContent } from 'domutils';
import { tidyLine } from '../../../common/domain/text.js';
import { writtenText } from '../html/elements.js';
import { parentOf } from '../locate/text-index.js';
import { jsonLdClaims } from './json-ld.js';
import { offerOf, type Claim } from './markup.js';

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
function attributeClaims(elements: Element[]): Claim[] {
  const scopes = new Map<Element | undefined, [string, string][]>();
  for (const element of elements) {
    const { itemprop, property, content, href, resource, value } = element.attribs;
    const written = itemprop ?? (parentOf(element)?.name === 'head' ? undefined : property);
    const name = written && PROPERTY.exec(written)?.[1]?.toLowerCase();
    if (!name) continue;
    const scope = scopeOf(element);
    const given =
      content || (name === 'availability' && (href ?? resource)) || value || writtenText(element);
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

function openGraphClaims(tags: Map<string | undefined, string | undefined>): Claim[] {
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

const ARTICLE = /"@type"\s*:\s*"((News|Review|Tech)?Article|BlogPosting)"/i;

interface Claimed {
  /** By source, the most trusted first. */
  sources: Claim[][];
  isArticle: boolean;
  /** A weaker sign: many a shop's template says this of every page. */
  isSharedAsArticle: boolean;
}

/** All that a page's markup claims. */
export function claimsOf(elements: Element[]): Claimed {
  const scripts = elements
    .filter(({ name, attribs }) => name === 'script' && /ld\+json/i.test(attribs.type ?? ''))
    .map((script) => textContent(script));
  const tags = new Map(
    elements
      .filter(({ name, attribs }) => name === 'meta' && attribs.content !== undefined)
      .map(({ attribs }) => [attribs.property ?? attribs.name, attribs.content]),
  );
  return {
    sources: [jsonLdClaims(scripts), attributeClaims(elements), openGraphClaims(tags)],
    isArticle: scripts.some((script) => ARTICLE.test(script)),
    isSharedAsArticle: /^article/i.test(tags.get('og:type') ?? ''),
  };
}
