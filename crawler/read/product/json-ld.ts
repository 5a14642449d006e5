import { z } from 'zod';
import { offerOf, type DeclaredOffer, type DeclaredProduct } from './declared-product.js';

const nodeSchema = z.record(z.string(), z.unknown());
type Node = z.infer<typeof nodeSchema>;

const PRODUCT = /(^|[/:])(product(group|model)?|individualproduct|book|vehicle|car)$/i;
const MAX_DEPTH = 4;

/** Tolerates common faults: line breaks in strings, surrounding comments and trailing commas. */
function parseSloppy(text: string): unknown {
  const repaired = text
    .replace(/^[^[{]*(<!\[CDATA\[[^[{]*)?/, '')
    .replace(/\p{Cc}/gu, ' ')
    .replace(/,(?= *[}\]])|\\(?=[^"\\/bfnrtu])/g, '');
  const end =
    Math.max(repaired.lastIndexOf('}'), repaired.replace(/\]\]>/, '').lastIndexOf(']')) + 1;
  for (const candidate of [
    text,
    repaired.slice(0, end),
    repaired.slice(0, repaired.lastIndexOf('}') + 1),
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

const ID_FIELDS = ['sku', 'productid', 'mpn', 'gtin', 'gtin8', 'gtin12', 'gtin13', 'gtin14'];
const OPTION_FIELDS = ['color', 'size', 'material', 'pattern'];

/** Adds what a node says about the offer's variant. What the offer itself says comes first. */
function describedBy(node: Node, offer: DeclaredOffer): DeclaredOffer {
  const texts = (fields: string[]): string[] =>
    fields.flatMap((field) => textOf(node[field]) ?? textOf(nodesOf(node[field])[0]?.name) ?? []);
  const properties = nodesOf(node.additionalproperty).flatMap(({ value }) => textOf(value) ?? []);
  return {
    ...offer,
    name: offer.name ?? textOf(node.name),
    urls: [...(offer.urls ?? []), ...texts(['url', '@id'])],
    ids: [...(offer.ids ?? []), ...texts(ID_FIELDS)],
    options: [...(offer.options ?? []), ...texts(OPTION_FIELDS), ...properties],
  };
}

/** The products that a page's JSON-LD is about. Those in lists and reviews are not. */
export function jsonLdProducts(scripts: string[]): DeclaredProduct[] {
  const nodes = scripts.flatMap((script) => topNodes(parseSloppy(script)));
  const byId = new Map(nodes.map((node) => [node['@id'], node]));

  const resolved = (node: Node): Node => ({
    ...(node['@id'] === undefined ? {} : byId.get(node['@id'])),
    ...node,
  });

  function offersOf(value: unknown, depth: number, currency?: string): DeclaredOffer[] {
    return nodesOf(depth > MAX_DEPTH ? [] : value).flatMap((given) => {
      const offer = resolved(given);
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
      if (inner.length > 0) return inner;
      const isLowest = offer.lowprice !== undefined && offer.lowprice !== offer.highprice;
      const described = describedBy(offer, { ...own, isLowest });
      return [nodesOf(offer.itemoffered).reduce((one, item) => describedBy(item, one), described)];
    });
  }

  function offersOfProduct(node: Node): DeclaredOffer[] {
    const offers = offersOf(node.offers, 0);
    // Beside several offers, the product's own SKU and colour are those of just one of them.
    const isShared = offers.length > 1 && offers.some(({ ids = [] }) => ids.length > 0);
    const hasOwnUrls = new Set(offers.map(({ urls = [] }) => urls.join())).size > 1;
    return isShared || hasOwnUrls ? offers : offers.map((offer) => describedBy(node, offer));
  }

  return nodes
    .filter((node) => [node['@type']].flat().some((type) => PRODUCT.test(textOf(type) ?? '')))
    .map((node) => {
      const variants = nodesOf(node.hasvariant).map(resolved);
      return {
        name: textOf(node.name) ?? '',
        offers: [node, ...variants].flatMap(offersOfProduct),
      };
    });
}
