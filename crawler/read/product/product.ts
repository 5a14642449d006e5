import { currencyIn } from '../../../common/domain/numbers/currency.js';
import type { Offer, Product } from '../../../common/domain/reading/product.js';
import { PRICE_NAMES } from './price-words.js';
import { fold, tidyTitle } from '../../../common/domain/text.js';
import { namesOf } from '../content/hints.js';
import type { HtmlPage } from '../html/html-page.js';
import { overlapWith } from '../locate/likeness.js';
import { parentOf } from '../locate/text-index.js';
import { claimsOf } from './claims.js';
import type { Claim } from './markup.js';
import {
  leadsElsewhere,
  lineage,
  surveyShown,
  type Shown,
  type ShownPrice,
  type Spot,
} from './shown.js';

/** The price, the button and the stock stand within this many characters of the product's name. */
const NEAR_CHARS = 1500;

/** Of several products in one source, the one that the page is named after. None, on a listing. */
function mainClaim(claims: Claim[], likeness: (name: string) => number): Claim | undefined {
  const ranked = claims
    .filter(({ offers }) => offers.length > 0 || claims.length === 1)
    .toSorted((a, b) => likeness(b.name) - likeness(a.name));
  const [best, second] = ranked;
  const isListing =
    new Set(ranked.map(({ name }) => name)).size > 2 &&
    likeness(best?.name ?? '') < Math.max(0.6, likeness(second?.name ?? ''));
  // Some shops give each variant as a product of its own.
  const offers = ranked.filter(({ name }) => name === best?.name).flatMap((claim) => claim.offers);
  return isListing || !best ? undefined : { name: best.name, offers };
}

/** The variant that the address names, or else all of them. */
function offersFor({ offers }: Claim, url: string): Offer[] {
  const { search } = new URL(url);
  const named = search ? offers.filter((offer) => offer.url?.endsWith(search)) : [];
  return named.length > 0 ? named : offers;
}

/** Where the product's name stands, and its first buy button: a buy box may come before the name. */
interface Anchor {
  name: number;
  button: number | undefined;
}

function distance({ at }: Spot, { name, button }: Anchor): number {
  const fromName = at >= name ? at - name : 3 * (name - at);
  return button !== undefined && button < name
    ? Math.min(fromName, Math.abs(button - at))
    : fromName;
}

/** The markup and the page are each checked against the other. */
function choosePrice(
  shown: Shown,
  anchor: Anchor,
  claimed: number[],
): { price: number | null; seen?: ShownPrice } {
  const isClaimed = ({ value }: ShownPrice): boolean =>
    claimed.some((price) => Math.abs(price - value) < 0.011);
  const scoreOf = (one: ShownPrice): number => {
    const isByButton = shown.buyButtons.some(({ at }) => Math.abs(at - one.at) < 300);
    return (
      one.merit +
      4 * Number(isClaimed(one)) -
      6 * Number(one.isOther) +
      Number(isByButton) -
      1.2 * Math.log2(1 + distance(one, anchor) / 250)
    );
  };
  const [seen] = shown.prices.toSorted((a, b) => scoreOf(b) - scoreOf(a));
  const [first = null] = claimed;
  if (!seen || scoreOf(seen) < (first === null ? -2 : 1.5))
    return { price: first, seen: shown.prices.find(isClaimed) };
  // A price far from the claimed one is for something else, unless the claim is in cents or thousands.
  const ratio = first === null ? 1 : seen.value / first;
  const isPlausible =
    isClaimed(seen) ||
    (ratio > 0.3 && ratio < 1.35) ||
    ratio === 0.01 ||
    Math.round(ratio) === 1000;
  return isPlausible ? { price: seen.value, seen } : { price: first };
}

/** The cards of a listing are built alike, and a product's own buy box is like no other. */
const settingOf = ({ element }: Spot): string =>
  lineage(element, 5)
    .map((one) => `${one.name}.${one.attribs.class?.split(' ')[0] ?? ''}`)
    .join();

function chooseStock(shown: Shown, anchor: Anchor, offers: Offer[]): boolean | null {
  const isNear = (spot: Spot): boolean => distance(spot, anchor) < NEAR_CHARS;
  const [note] = shown.stockNotes
    .filter((one) => isNear(one) && !leadsElsewhere(one.element))
    .toSorted((a, b) => distance(a, anchor) - distance(b, anchor));
  const isEnabled = ({ element }: Spot): boolean =>
    [element, parentOf(element)].every((one) => one?.attribs.disabled === undefined);
  const canBuy = shown.buyButtons
    .filter(isNear)
    .some((button) => isEnabled(button) && button.text !== note?.text);
  const claims = offers.flatMap(({ inStock }) => inStock ?? []);
  const claimed = claims.length > 0 ? claims.includes(true) : null;

  // Templates say "sold out" to hide it, and markup says "in stock" of all. The button is the judge.
  const isPlainlyOut =
    note?.inStock === false && !canBuy && (!claimed || distance(note, anchor) < NEAR_CHARS / 3);
  if (isPlainlyOut) return false;
  if (claimed === false) return note?.inStock === true && canBuy;
  return claimed ?? (note?.inStock === true || (canBuy && !note) ? true : null);
}

/** What the page sells, if it is the page of one product. */
export function productOf(page: HtmlPage): Product | undefined {
  const { source, title } = page;
  const marked = claimsOf(page.elements);
  const shown = surveyShown(page.body, page.furniture);
  const likeTitle = overlapWith(fold(title));
  const [heading] = shown.headings.toSorted(
    (a, b) => likeTitle(fold(b.text)) - likeTitle(fold(a.text)),
  );
  const likeHeading = overlapWith(fold(heading?.text ?? title));
  const likeness = (name: string): number =>
    Math.max(likeTitle(fold(name.slice(0, 300))), likeHeading(fold(name.slice(0, 300))));

  const claims = marked.sources.flatMap((ofSource) => mainClaim(ofSource, likeness) ?? []);
  const offers = claims.flatMap((claim) => offersFor(claim, source.page.url));
  const claimed = offers
    .toSorted((a, b) => Number(a.inStock === false) - Number(b.inStock === false))
    .flatMap(({ price }) => price ?? []);
  const button = shown.buyButtons[0]?.at;
  const anchor = { name: heading?.at ?? button ?? 0, button };
  const { price, seen } = choosePrice(shown, anchor, claimed);
  const inStock = chooseStock(shown, anchor, offers);

  const buttons = shown.buyButtons.filter((button) => distance(button, anchor) < 2 * NEAR_CHARS);
  const isArticle = marked.isArticle || (claimed.length === 0 && marked.isSharedAsArticle);
  const isMarked =
    claims.length > 0 && (price !== null || inStock !== null) && (!isArticle || buttons.length > 0);
  // With no markup it takes a price by the name, and one place to buy it rather than a row of them.
  const places = buttons.length;
  const isRow = (all: Spot[]): boolean => {
    const like = [
      ...new Set(
        all.filter((one) => all[0] && settingOf(one) === settingOf(all[0])).map(({ at }) => at),
      ),
    ];
    // Each of a listing's buttons has a price of its own just before it.
    const own = like.map(
      (at) =>
        shown.prices.findLast((one) => !one.isOther && one.at <= at && at - one.at < 150)?.value,
    );
    return new Set(own.filter((value) => value !== undefined)).size > 1;
  };
  const isPriced = seen !== undefined && distance(seen, anchor) < NEAR_CHARS;
  const isForSale =
    isPriced &&
    (places > 0 ? !isRow(buttons) : inStock !== null && seen.merit >= 3 && heading !== undefined);
  // A shop takes the price and the button off a page that is sold out, and says so in the price's place.
  const isSoldOut =
    inStock === false && shown.stockNotes.some(({ element }) => PRICE_NAMES.test(namesOf(element)));
  if (!isMarked && (isArticle || !(isForSale || (isSoldOut && heading)))) return undefined;

  const country = new URL(source.page.url).hostname.split('.').at(-1);
  const written = seen && currencyIn(seen.text, country);
  const stated = offers.find(({ currency }) => currency)?.currency;
  // "$" says less than the markup does, and "€" more.
  const currency =
    (seen && /[$¥]|kr/i.test(seen.text) ? (stated ?? written) : (written ?? stated)) ?? null;
  return {
    name: tidyTitle(heading?.text ?? '') || tidyTitle(claims[0]?.name ?? '') || title,
    price,
    currency,
    inStock,
  };
}
