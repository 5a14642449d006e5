import type { Element } from 'domhandler';
import { textContent } from 'domutils';
import { withoutTokens } from '../../../common/domain/reading/address-tokens.js';
import { tidyLine } from '../../../common/domain/text.js';
import { parentOf, rawText } from '../html/elements.js';
import { offerOf, type DeclaredOffer, type DeclaredProduct } from './declared-product.js';
import { jsonLdProducts } from './json-ld.js';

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

const isOfferScope = ({ attribs }: Element): boolean =>
  /(^|[/:#\s])offer\/?$/i.test(attribs.itemtype ?? attribs.typeof ?? '');

/** The offer that a property belongs to, or else its product. */
function ownerOf(element: Element): Element | undefined {
  let owner = parentOf(element);
  while (owner && !isOfferScope(owner) && !isProductScope(owner)) owner = parentOf(owner);
  return owner;
}

type Identity = Pick<DeclaredOffer, 'name' | 'urls' | 'ids' | 'options'>;

/** The name, address, SKU, colour and size that each offer or product gives itself. */
function identitiesOf(elements: Element[]): Map<Element | undefined, Identity> {
  const identities = new Map<Element | undefined, Identity>();
  for (const element of elements) {
    const { itemprop = '', content, href } = element.attribs;
    const owner = /^(name|url|sku|mpn|gtin\d*|color|size)$/.test(itemprop) && ownerOf(element);
    if (!owner) continue;
    const value = tidyLine((content ?? rawText(element)).slice(0, 300));
    const identity = identities.getOrInsert(owner, {});
    if (itemprop === 'name') identity.name ??= value;
    else if (itemprop === 'url') (identity.urls ??= []).push(withoutTokens(href ?? value));
    else if (/color|size/.test(itemprop)) (identity.options ??= []).push(value);
    else (identity.ids ??= []).push(value);
  }
  return identities;
}

/** Microdata and RDFa, which differ only in the names of their attributes. */
function microdataProducts(elements: Element[]): DeclaredProduct[] {
  const scopes = new Map<Element | undefined, [string, string, Element][]>();
  const identities = identitiesOf(elements);
  for (const element of elements) {
    const { itemprop, property, content, href, resource, value } = element.attribs;
    const written = itemprop ?? (parentOf(element)?.name === 'head' ? undefined : property);
    const name = written && PROPERTY.exec(written)?.[1]?.toLowerCase();
    if (!name) continue;
    const scope = scopeOf(element);
    const given =
      content || (name === 'availability' && (href ?? resource)) || value || rawText(element);
    scopes.getOrInsert(scope, []).push([name, tidyLine(given.slice(0, 1000)), element]);
  }
  return [...scopes].flatMap(([scope, facts]) => {
    const all = (names: RegExp): string[] =>
      facts.filter(([name]) => names.test(name)).map(([, text]) => text);
    const [prices, [currency], stock] = [all(/price$|value$/), all(/currency$/), all(/^avail/)];
    const priced = facts.filter(([name]) => /price$|value$/.test(name));
    const offers = (prices.length > 0 ? prices : stock.map(() => '')).map((price, at) => {
      const [name, , element] = priced[at] ?? [];
      return {
        ...offerOf(price, currency, stock[at] ?? stock[0]),
        ...(prices.length === 1 && identities.get(scope)),
        ...(element && identities.get(ownerOf(element))),
        isLowest: name === 'lowprice',
      };
    });
    return (scope ?? offers.length > 0)
      ? [{ name: (scope && all(/^name$/)[0]) ?? '', offers }]
      : [];
  });
}

function openGraphProducts(tags: Map<string | undefined, string | undefined>): DeclaredProduct[] {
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

const COLLECTION = /"@type"\s*:\s*"(CollectionPage|SearchResultsPage|OfferCatalog)"/i;

export interface StructuredData {
  /** The products from JSON-LD, microdata and Open Graph, in that order of trust. */
  sources: DeclaredProduct[][];
  isArticle: boolean;
  /** `og:type` is "article". This is weak evidence, since many shops set it on every page. */
  isSharedAsArticle: boolean;
  isCollection: boolean;
  /** The currencies of all its offers, including those of other products. */
  currencies: string[];
  /** `og:locale`, such as "en_CA". */
  locale: string | undefined;
}

/** The products and article types that a page's structured data declares. */
export function structuredDataOf(elements: Element[]): StructuredData {
  const scripts = elements
    .filter(({ name, attribs }) => name === 'script' && /ld\+json/i.test(attribs.type ?? ''))
    .map((script) => textContent(script));
  const tags = new Map(
    elements
      .filter(({ name, attribs }) => name === 'meta' && attribs.content !== undefined)
      .map(({ attribs }) => [attribs.property ?? attribs.name, attribs.content]),
  );
  const sources = [jsonLdProducts(scripts), microdataProducts(elements), openGraphProducts(tags)];
  return {
    sources,
    isCollection:
      scripts.some((script) => COLLECTION.test(script)) ||
      /product\.group/i.test(tags.get('og:type') ?? ''),
    currencies: [
      ...sources.flat().flatMap(({ offers }) => offers.map(({ currency }) => currency)),
      ...scripts.flatMap((script) => script.match(/(?<="priceCurrency"\s?:\s?")[A-Z]{3}/g)),
      tags.get('og:price:currency') ?? tags.get('product:price:currency'),
    ].flatMap((code) => code ?? []),
    locale: tags.get('og:locale'),
    isArticle: scripts.some((script) => ARTICLE.test(script)),
    isSharedAsArticle: /^article/i.test(tags.get('og:type') ?? ''),
  };
}
