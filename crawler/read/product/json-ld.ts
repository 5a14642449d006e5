import { z } from 'zod';
import { offerOf, type DeclaredProduct } from './declared-product.js';

const nodeSchema = z.record(z.string(), z.unknown());
type Node = z.infer<typeof nodeSchema>;

const PRODUCT = /(^|[/:])(product(group|model)?|individualproduct|book|vehicle|car)$/i;
const MAX_DEPTH = 4;

/** Tolerates common faults: line breaks in strings, surrounding comments and trailing commas. */
function parseSloppy(text: string): unknown {
  const mended = text
    .replace(/^[^[{]*(<!\[CDATA\[[^[{]*)?/, '')
    .replace(/\p{Cc}/gu, ' ')
    .replace(/,(?= *[}\]])|\\(?=[^"\\/bfnrtu])/g, '');
  const end = Math.max(mended.lastIndexOf('}'), mended.replace(/\]\]>/, '').lastIndexOf(']')) + 1;
  for (const candidate of [
    text,
    mended.slice(0, end),
    mended.slice(0, mended.lastIndexOf('}') + 1),
  ]) {
    try {
      return JSON.parse(candidate);
    } catch {
      // Try the next repair.
    }
  }
  // An unescaped quote makes the JSON invalid, but the fields we need can still be extracted.
  const field = (name: string): string | undefined =>
    new RegExp(`"${name}"\\s*:\\s*"?([^",}]{1,200})`).exec(text)?.[1];
  const offers = {
    price: field('price'),
    priceCurrency: field('priceCurrency'),
    availability: field('availability'),
  };
  return /"@type"\s*:\s*"Product"/.test(text)
    ? { '@type': 'Product', name: field('name'), offers }
    : undefined;
}

const nodesOf = (value: unknown): Node[] =>
  [value].flat(2).flatMap((one) => {
    const node = nodeSchema.safeParse(one).data;
    return node
      ? [Object.fromEntries(Object.entries(node).map(([key, inner]) => [key.toLowerCase(), inner]))]
      : [];
  });

function textOf(value: unknown): string | undefined {
  const [first]: unknown[] = [value].flat();
  return typeof first === 'string' || typeof first === 'number' ? String(first) : undefined;
}

function topNodes(value: unknown, depth = 0): Node[] {
  if (depth > MAX_DEPTH) return [];
  return nodesOf(value).flatMap((node) => [
    node,
    ...topNodes([node['@graph'], node.mainentity], depth + 1),
  ]);
}

/** The products that a page's JSON-LD is about. Those in lists and reviews are not. */
export function jsonLdProducts(scripts: string[]): DeclaredProduct[] {
  const nodes = scripts.flatMap((script) => topNodes(parseSloppy(script)));
  const byId = new Map(nodes.map((node) => [node['@id'], node]));

  function offersOf(value: unknown, depth: number, currency?: string): DeclaredProduct['offers'] {
    return nodesOf(depth > MAX_DEPTH ? [] : value).flatMap((given) => {
      const offer = { ...(given['@id'] === undefined ? {} : byId.get(given['@id'])), ...given };
      const detail = nodesOf(offer.pricespecification).find(
        (one) => !/list|strike|msrp/i.test(textOf(one.pricetype) ?? ''),
      );
      const money = textOf(offer.pricecurrency ?? detail?.pricecurrency) ?? currency;
      const inner = offersOf(offer.offers, depth + 1, money);
      const own = offerOf(
        textOf(offer.price ?? detail?.price ?? offer.lowprice),
        money,
        textOf(offer.availability),
      );
      return inner.length > 0 ? inner : [{ ...own, url: textOf(offer.url) }];
    });
  }

  return nodes
    .filter((node) => [node['@type']].flat().some((type) => PRODUCT.test(textOf(type) ?? '')))
    .map((node) => {
      const variants = nodesOf(node.hasvariant).map(({ offers }) => offers);
      return { name: textOf(node.name) ?? '', offers: offersOf([node.offers, ...variants], 0) };
    });
}
