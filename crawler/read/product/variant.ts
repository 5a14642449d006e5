import type { Element } from 'domhandler';
import { amountsIn } from '../../../common/domain/numbers/amount.js';
import { withoutTokens } from '../../../common/domain/reading/address-tokens.js';
import { PRE_ORDER, SOLD_OUT } from '../../../common/domain/shop-words.js';
import { fold, tidyLine, tidyTitle } from '../../../common/domain/text.js';
import { rawText } from '../html/elements.js';
import type { HtmlPage } from '../html/html-page.js';
import type { DeclaredOffer } from './declared-product.js';
import type { ShopPage } from './shop-page.js';
import type { Stock } from './stock.js';

/** The variant that the page's address names. */
export interface Variant {
  name: string | undefined;
  offers: DeclaredOffer[];
  /** The offers of the product's other variants. */
  others: DeclaredOffer[];
  /** Whether the page's form has this variant chosen. Undefined if the form does not tell. */
  isChosen: boolean | undefined;
}

const ID_PARAMETER = /varia|sku|^(v|vid|id|pid|item|article|product)(_?id)?$|^(gtin|ean|mpn)$/i;
const OPTION_PARAMETER =
  /option|attribute|colou?r|size|style|material|capacity|farbe|gr(ö|oe)(ß|ss)e|couleur|taille|talla|taglia|^cor$|kleur|maat/i;

/** "Navy Blue", "navy-blue" and "navy_blue" are the same value. */
const keyOf = (value: string): string => fold(value).replace(/[^\p{L}\p{N}]/gu, '');
const holds = (values: string[] | undefined, value: string): boolean =>
  keyOf(value) !== '' && (values ?? []).some((one) => keyOf(one) === keyOf(value));

const segmentsOf = ({ pathname }: URL): string[] =>
  pathname
    .replace(/\.\w{3,4}$/, '')
    .split('/')
    .filter(Boolean);

/** One part of the address, and the test of whether it names an offer. */
interface Clue {
  value: string;
  /** The parameter's name says that it chooses a variant. */
  isExplicit: boolean;
  names: (offer: DeclaredOffer, urls: URL[]) => boolean;
}

/** The surest clues come first: an id, then options, then the path and the fragment. */
function cluesIn(url: URL): Clue[] {
  const parameters = [...new URL(withoutTokens(url.href)).searchParams]
    .filter(([, value]) => value !== '')
    .toSorted(([a], [b]) => Number(ID_PARAMETER.test(b)) - Number(ID_PARAMETER.test(a)))
    .map(([name, value]): Clue => {
      const isExplicit = ID_PARAMETER.test(name) || OPTION_PARAMETER.test(name);
      const names: Clue['names'] = (offer, urls) => {
        const written = urls.flatMap(({ searchParams }) => searchParams.getAll(name));
        if (written.length > 0) return holds(written, value);
        if (!isExplicit) return value.length >= 4 && holds(offer.ids, value);
        // An `@id` often ends in the variant's number: "#variant-7002", "/variants/7002".
        const endings = urls.flatMap(({ href }) => /\d{3,}$/.exec(href) ?? []);
        const parts = offer.name?.split(/ [-–—] |[/,|()]/) ?? [];
        return [offer.ids, offer.options, parts, endings].some((some) => holds(some, value));
      };
      return { value, isExplicit, names };
    });
  const segments = segmentsOf(url);
  const clue = (value: string, names: Clue['names']): Clue => ({ value, isExplicit: false, names });
  return [
    ...parameters,
    ...segments.map((one) =>
      clue(one, ({ ids, options }) => holds(ids, one) || holds(options, one)),
    ),
    clue(segments.at(-1) ?? '', (_, urls) =>
      urls.some((one) => segmentsOf(one).join() === segments.join()),
    ),
    clue(url.hash.slice(1), ({ ids }, urls) =>
      url.hash ? holds(ids, url.hash) || urls.some(({ hash }) => hash === url.hash) : false,
    ),
  ];
}

/** Narrows the offers by each clue that fits some. Undefined if no clue told them apart. */
function narrow(
  offers: DeclaredOffer[],
  clues: Clue[],
  base: string,
): { named: DeclaredOffer[]; values: string[] } | undefined {
  // An `@id` such as "#offer-1" must not inherit the parameters that are being matched.
  const bare = base.replace(/[?#].*/, '');
  const urls = new Map(
    offers.map((offer) => [offer, (offer.urls ?? []).flatMap((url) => URL.parse(url, bare) ?? [])]),
  );
  let named = offers;
  const values: string[] = [];
  for (const { value, isExplicit, names } of clues) {
    const fitting = named.filter((offer) => names(offer, urls.get(offer) ?? []));
    // An offer that says nothing of itself is not another variant, but a second price or seller.
    const kept = new Set(fitting);
    const tellsApart = isExplicit
      ? fitting.length < named.length || offers.length === 1
      : named.some(
          (one) => !kept.has(one) && (one.urls?.length || one.ids?.length || one.options?.length),
        );
    if (fitting.length === 0 || !tellsApart) continue;
    named = fitting;
    values.push(value);
  }
  return values.length > 0 ? { named, values } : undefined;
}

/** Variants in a menu, such as `<option value="7002">Red – €39 – sold out</option>`. */
function menuOffers(elements: Element[]): DeclaredOffer[] {
  return elements.flatMap((element): DeclaredOffer[] => {
    const { value, disabled } = element.attribs;
    if (element.name !== 'option' || !value) return [];
    const text = tidyLine(rawText(element)).slice(0, 200);
    // "+ €5" is a surcharge, and not the variant's price.
    const amount = amountsIn(text).find((one) => one.isMoney && !one.before.includes('+'));
    const isOut = SOLD_OUT.test(text);
    if (!amount && !isOut) return [];
    const stock: Stock = PRE_ORDER.test(text)
      ? { inStock: false, preOrder: true }
      : { inStock: !isOut && disabled === undefined };
    const [name] = text.split(/ [-–—] | \(/);
    return [{ price: amount?.value ?? null, currency: null, ...stock, name, ids: [value] }];
  });
}

/** The values that the form would send to choose a variant. */
const chosenValues = (elements: Element[]): string[] =>
  elements.flatMap(({ name, attribs }) => {
    const isField =
      name === 'input' && attribs.type === 'hidden' && ID_PARAMETER.test(attribs.name ?? '');
    const isChosen = attribs.checked !== undefined;
    return (isField || isChosen) && attribs.value ? [attribs.value] : [];
  });

function nameOf(
  named: DeclaredOffer[],
  others: DeclaredOffer[],
  shop: ShopPage,
): string | undefined {
  const [first] = named;
  const isDistinctive = (name: string | undefined): boolean =>
    name !== shop.heading?.text && others.every((one) => one.name !== name);
  const labelOf = ({ name, options, ids }: DeclaredOffer): string | undefined =>
    (isDistinctive(name) && name) || options?.join(', ') || ids?.[0];
  const label = first && labelOf(first);
  return named.every((one) => labelOf(one) === label) ? label : undefined;
}

export function findVariant(page: HtmlPage, shop: ShopPage): Variant | undefined {
  const { structured, declarations, similarity } = shop;
  // A redirect may have dropped the parameter that the user's address had.
  const addresses = new Set([shop.url.href, page.source.page.askedUrl ?? shop.url.href]);
  const [served = [], asked = []] = [...addresses].map((address) => cluesIn(new URL(address)));
  const clues = [...asked, ...served].toSorted(
    (a, b) => Number(b.isExplicit) - Number(a.isExplicit),
  );
  const explicit = clues.filter(({ isExplicit }) => isExplicit);

  const searches = declarations.map(({ offers }, rank) => ({
    offers,
    clues: rank === 0 ? clues : explicit,
  }));
  if (explicit.length > 0) {
    // Some shops declare each variant as a product with a name of its own, and some only list them.
    const alike = structured.sources.map((products) =>
      products.filter(({ name }) => similarity(name) >= 0.5).flatMap(({ offers }) => offers),
    );
    for (const offers of [...alike, menuOffers(page.elements)])
      searches.push({ offers, clues: explicit });
  }
  const matches = searches.flatMap(({ offers, clues }) => {
    const found = narrow(offers, clues, page.base);
    return found ? [{ ...found, others: offers.filter((one) => !found.named.includes(one)) }] : [];
  });
  const match = matches.find(({ others }) => others.length > 0) ?? matches[0];
  if (!match) return undefined;

  const { named, others, values } = match;
  const chosen = chosenValues(page.elements);
  const isInForm = (offer: DeclaredOffer): boolean => {
    const numbers = (offer.urls ?? []).flatMap((url) => /(?<==)\d{3,}(?=&|$)/.exec(url) ?? []);
    return chosen.some((value) => holds([...(offer.ids ?? []), ...numbers], value));
  };
  const [isOwn, isOther] = [named.some(isInForm), others.some(isInForm)];
  return {
    name: tidyTitle(nameOf(named, others, shop) ?? values.join(', ')) || undefined,
    offers: named,
    others,
    isChosen: isOwn === isOther ? undefined : isOwn,
  };
}
