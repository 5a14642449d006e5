import { currencyIn } from '../../../common/domain/numbers/currency.js';
import type { Offer, Product } from '../../../common/domain/reading/product.js';
import { fold, tidyTitle } from '../../../common/domain/text.js';
import { namesOf } from '../content/hints.js';
import type { HtmlPage } from '../html/html-page.js';
import { overlapWith } from '../locate/similarity.js';
import { parentOf } from '../locate/text-index.js';
import type { DeclaredProduct } from './declared-product.js';
import { PRICE_NAMES } from './price-words.js';
import { structuredDataOf } from './structured-data.js';
import {
  findVisibleOffer,
  isInsideLink,
  selfAndAncestors,
  type TextRun,
  type VisibleOffer,
  type VisiblePrice,
} from './visible-offer.js';

/** The price, the button and the stock stand within this many characters of the product's name. */
const NEAR_CHARS = 1500;

/** The product whose name best matches the page's title. Undefined for a listing. */
function mainProduct(
  declarations: DeclaredProduct[],
  similarity: (name: string) => number,
): DeclaredProduct | undefined {
  const ranked = declarations
    .filter(({ offers }) => offers.length > 0 || declarations.length === 1)
    .toSorted((a, b) => similarity(b.name) - similarity(a.name));
  const [best, second] = ranked;
  const isListing =
    new Set(ranked.map(({ name }) => name)).size > 2 &&
    similarity(best?.name ?? '') < Math.max(0.6, similarity(second?.name ?? ''));
  // Some shops give each variant as a product of its own.
  const offers = ranked
    .filter(({ name }) => name === best?.name)
    .flatMap((declaration) => declaration.offers);
  return isListing || !best ? undefined : { name: best.name, offers };
}

/** The offers of the variant in the URL's query, or else all offers. */
function offersFor({ offers }: DeclaredProduct, url: string): Offer[] {
  const { search } = new URL(url);
  const named = search ? offers.filter((offer) => offer.url?.endsWith(search)) : [];
  return named.length > 0 ? named : offers;
}

/** The text offsets of the product's name and first buy button. The button may come first. */
interface Anchor {
  name: number;
  button: number | undefined;
}

function distance({ at }: TextRun, { name, button }: Anchor): number {
  const fromName = at >= name ? at - name : 3 * (name - at);
  return button !== undefined && button < name
    ? Math.min(fromName, Math.abs(button - at))
    : fromName;
}

/** Chooses the price by checking the visible prices against those in the structured data. */
function choosePrice(
  visible: VisibleOffer,
  anchor: Anchor,
  declared: number[],
): { price: number | null; seen?: VisiblePrice } {
  const isDeclared = ({ value }: VisiblePrice): boolean =>
    declared.some((price) => Math.abs(price - value) < 0.011);
  const scoreOf = (one: VisiblePrice): number => {
    const isByButton = visible.buyButtons.some(({ at }) => Math.abs(at - one.at) < 300);
    return (
      one.score +
      4 * Number(isDeclared(one)) -
      6 * Number(one.isOther) +
      Number(isByButton) -
      1.2 * Math.log2(1 + distance(one, anchor) / 250)
    );
  };
  const [seen] = visible.prices.toSorted((a, b) => scoreOf(b) - scoreOf(a));
  const [first = null] = declared;
  if (!seen || scoreOf(seen) < (first === null ? -2 : 1.5))
    return { price: first, seen: visible.prices.find(isDeclared) };
  // A visible price far from the declared one is for something else, unless the declared one is in
  // cents or thousands.
  const ratio = first === null ? 1 : seen.value / first;
  const isPlausible =
    isDeclared(seen) ||
    (ratio > 0.3 && ratio < 1.35) ||
    ratio === 0.01 ||
    Math.round(ratio) === 1000;
  return isPlausible ? { price: seen.value, seen } : { price: first };
}

/** The tags and classes of the nearest ancestors. These are the same for all cards of a listing. */
const structureOf = ({ element }: TextRun): string =>
  selfAndAncestors(element, 5)
    .map((one) => `${one.name}.${one.attribs.class?.split(' ')[0] ?? ''}`)
    .join();

function chooseStock(visible: VisibleOffer, anchor: Anchor, offers: Offer[]): boolean | null {
  const isNear = (run: TextRun): boolean => distance(run, anchor) < NEAR_CHARS;
  const [note] = visible.stockNotes
    .filter((one) => isNear(one) && !isInsideLink(one.element))
    .toSorted((a, b) => distance(a, anchor) - distance(b, anchor));
  const isEnabled = ({ element }: TextRun): boolean =>
    [element, parentOf(element)].every((one) => one?.attribs.disabled === undefined);
  const canBuy = visible.buyButtons
    .filter(isNear)
    .some((button) => isEnabled(button) && button.text !== note?.text);
  const declarations = offers.flatMap(({ inStock }) => inStock ?? []);
  const declared = declarations.length > 0 ? declarations.includes(true) : null;

  // Templates may contain a "sold out" that CSS hides, and structured data may always say "in
  // stock". The buy button decides between them.
  const isPlainlyOut =
    note?.inStock === false && !canBuy && (!declared || distance(note, anchor) < NEAR_CHARS / 3);
  if (isPlainlyOut) return false;
  if (declared === false) return note?.inStock === true && canBuy;
  return declared ?? (note?.inStock === true || (canBuy && !note) ? true : null);
}

/** What the page sells, if it is the page of one product. */
function productOf(page: HtmlPage): Product | undefined {
  const { source, title } = page;
  const structured = structuredDataOf(page.elements);
  const visible = findVisibleOffer(page.body, page.boilerplate);
  const likeTitle = overlapWith(fold(title));
  const [heading] = visible.headings.toSorted(
    (a, b) => likeTitle(fold(b.text)) - likeTitle(fold(a.text)),
  );
  const likeHeading = overlapWith(fold(heading?.text ?? title));
  const similarity = (name: string): number =>
    Math.max(likeTitle(fold(name.slice(0, 300))), likeHeading(fold(name.slice(0, 300))));

  const declarations = structured.sources.flatMap(
    (ofSource) => mainProduct(ofSource, similarity) ?? [],
  );
  const offers = declarations.flatMap((declaration) => offersFor(declaration, source.page.url));
  const declared = offers
    .toSorted((a, b) => Number(a.inStock === false) - Number(b.inStock === false))
    .flatMap(({ price }) => price ?? []);
  const button = visible.buyButtons[0]?.at;
  const anchor = { name: heading?.at ?? button ?? 0, button };
  const { price, seen } = choosePrice(visible, anchor, declared);
  const inStock = chooseStock(visible, anchor, offers);

  const buttons = visible.buyButtons.filter((button) => distance(button, anchor) < 2 * NEAR_CHARS);
  const isArticle = structured.isArticle || (declared.length === 0 && structured.isSharedAsArticle);
  const isDeclaredProduct =
    declarations.length > 0 &&
    (price !== null || inStock !== null) &&
    (!isArticle || buttons.length > 0);
  // Without structured data, a product needs a price near its name, and must not be a listing.
  const buttonCount = buttons.length;
  const isListing = (all: TextRun[]): boolean => {
    const like = [
      ...new Set(
        all.filter((one) => all[0] && structureOf(one) === structureOf(all[0])).map(({ at }) => at),
      ),
    ];
    // Each of a listing's buttons has a price of its own just before it.
    const own = like.map(
      (at) =>
        visible.prices.findLast((one) => !one.isOther && one.at <= at && at - one.at < 150)?.value,
    );
    return new Set(own.filter((value) => value !== undefined)).size > 1;
  };
  const isPriced = seen !== undefined && distance(seen, anchor) < NEAR_CHARS;
  const isForSale =
    isPriced &&
    (buttonCount > 0
      ? !isListing(buttons)
      : inStock !== null && seen.score >= 3 && heading !== undefined);
  // A sold-out page may have no price or button, only a notice in the price's element.
  const isSoldOut =
    inStock === false &&
    visible.stockNotes.some(({ element }) => PRICE_NAMES.test(namesOf(element)));
  if (!isDeclaredProduct && (isArticle || !(isForSale || (isSoldOut && heading)))) return undefined;

  const country = new URL(source.page.url).hostname.split('.').at(-1);
  const written = seen && currencyIn(seen.text, country);
  const stated = offers.find(({ currency }) => currency)?.currency;
  // "$", "¥" and "kr" are ambiguous, so the declared currency wins. Otherwise the visible one does.
  const currency =
    (seen && /[$¥]|kr/i.test(seen.text) ? (stated ?? written) : (written ?? stated)) ?? null;
  return {
    name: tidyTitle(heading?.text ?? '') || tidyTitle(declarations[0]?.name ?? '') || title,
    price,
    currency,
    inStock,
  };
}

/** What the page sells. `isDoubtful` means that the page is a list, or may be one. */
export function findProduct(page: HtmlPage): { product: Product; isDoubtful: boolean } | undefined {
  const product = productOf(page);
  return product && { product, isDoubtful: false };
}
