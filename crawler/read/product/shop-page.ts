import { fold } from '../../../common/domain/text.js';
import type { HtmlPage } from '../html/html-page.js';
import { overlapWith } from '../locate/similarity.js';
import { findCards, type Cards } from './cards.js';
import type { DeclaredProduct } from './declared-product.js';
import { structuredDataOf, type StructuredData } from './structured-data.js';
import { findVisibleOffer, type TextRun, type VisibleOffer } from './visible-offer.js';

/** The price, the button and the stock stand within this many characters of the product's name. */
export const NEAR_CHARS = 1500;

/** What a page declares and shows about things for sale, before anything is decided. */
export interface ShopPage {
  url: URL;
  structured: StructuredData;
  visible: VisibleOffer;
  cards: Cards;
  /** The `h1` that is most like the title. */
  heading: TextRun | undefined;
  /** The main product of each kind of structured data. */
  declarations: DeclaredProduct[];
  /** How much a name is like the page's title or heading, from 0 to 1. */
  similarity: (name: string) => number;
  /** The title names it, whatever else the title says. */
  isInTitle: (name: string) => boolean;
  /** In characters, from the product's name, or from its buy button if that comes first. */
  distance: (run: TextRun) => number;
}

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

export function shopPageOf(page: HtmlPage): ShopPage {
  const { title } = page;
  const url = new URL(page.source.page.url);
  const structured = structuredDataOf(page.elements);
  const visible = findVisibleOffer(page.body, page.boilerplate);
  const likeTitle = overlapWith(fold(title));
  const [heading] = visible.headings.toSorted(
    (a, b) => likeTitle(fold(b.text)) - likeTitle(fold(a.text)),
  );
  const likeHeading = overlapWith(fold(heading?.text ?? title));
  const similarity = (name: string): number =>
    Math.max(likeTitle(fold(name.slice(0, 300))), likeHeading(fold(name.slice(0, 300))));

  const button = visible.buyButtons[0]?.at;
  const name = heading?.at ?? button ?? 0;
  function distance({ at }: TextRun): number {
    const fromName = at >= name ? at - name : 3 * (name - at);
    return button !== undefined && button < name
      ? Math.min(fromName, Math.abs(button - at))
      : fromName;
  }
  return {
    url,
    structured,
    visible,
    cards: findCards(visible.prices, heading, url, page.base),
    heading,
    declarations: structured.sources.flatMap((source) => mainProduct(source, similarity) ?? []),
    similarity,
    isInTitle: (name) =>
      similarity(name) >= 0.5 || (name !== '' && fold(title).includes(fold(name))),
    distance,
  };
}
