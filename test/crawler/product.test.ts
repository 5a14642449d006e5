import { describe, expect, it } from 'vitest';
import { readingOf } from '../support/pages.js';

const BUY = '<button>Add to cart</button>';
const OTHERS = `<p>${'It boils water. '.repeat(30)}</p><div><a href="/mug">Mug <span class=price>€9</span></a></div>`;
const page = (body: string, head = '') =>
  `<title>Blue kettle – Shop</title>${head}<h1>Blue kettle</h1>${body}${OTHERS}`;
const ld = (json: object | string) =>
  `<script type="application/ld+json">${typeof json === 'string' ? json : JSON.stringify(json)}</script>`;
const product = (offers: unknown, name = 'Blue kettle') => ({ '@type': 'Product', name, offers });
const offer = (price: unknown, availability = 'InStock', more = {}) => ({
  price,
  priceCurrency: 'EUR',
  availability: `https://schema.org/${availability}`,
  ...more,
});

async function offerOf(html: string, url?: string) {
  const found = (await readingOf(html, null, url ? { url } : {})).product;
  return found && [found.price, found.currency, found.inStock];
}

describe('the price in structured data', () => {
  it.each([
    ['JSON-LD', ld(product(offer('39.00')))],
    [
      'a graph',
      ld({
        '@graph': [{ '@type': 'WebPage' }, product({ '@id': '#o' }), { '@id': '#o', ...offer(39) }],
      }),
    ],
    [
      'an aggregate',
      ld(product({ '@type': 'AggregateOffer', ...offer(undefined), lowPrice: '39' })),
    ],
    [
      'variants, one sold out',
      ld({
        '@type': 'ProductGroup',
        name: 'Blue kettle',
        hasVariant: [product(offer(29, 'OutOfStock')), product(offer(39))],
      }),
    ],
    [
      'a price specification',
      ld(
        product(
          offer(undefined, 'InStock', {
            priceSpecification: [{ price: 59, priceType: 'ListPrice' }, { price: 39 }],
          }),
        ),
      ),
    ],
    [
      'other products beside it',
      ld([product(offer(9), 'Mug'), product(offer(39)), product(offer(12), 'Pan')]),
    ],
    [
      'sloppy JSON',
      ld(
        '//<![CDATA[\n{"@type":"Product","name":"Blue\nkettle","offers":{"price":"39,00","priceCurrency":"EUR","availability":"InStock",},};//]]>',
      ),
    ],
    [
      'a stray quote',
      ld(
        '{"@type":"Product","name":"7" kettle","offers":{"price":39,"priceCurrency":"EUR","availability":"InStock"}}',
      ),
    ],
    [
      'microdata',
      '<div itemscope itemtype="http://schema.org/Product"><meta itemprop=price content=39><meta itemprop=priceCurrency content=EUR><link itemprop=availability href="http://schema.org/InStock"></div>',
    ],
    [
      'RDFa',
      '<div typeof="schema:Product"><span property="schema:price" content="39"></span><span property="schema:priceCurrency" content="EUR"></span><link property="schema:availability" href="http://schema.org/InStock"></div>',
    ],
    [
      'Open Graph',
      '<meta property="product:price:amount" content="39"><meta property="product:price:currency" content="EUR"><meta property="og:availability" content="instock">',
    ],
  ])('%s', async (_, markup) => expect(await offerOf(page(markup))).toEqual([39, 'EUR', true]));

  it('is that of the variant in the address', async () => {
    const variants = ld(
      product([
        offer(29, 'InStock', { url: '/k?variant=1' }),
        offer(39, 'OutOfStock', { url: '/k?variant=2' }),
      ]),
    );
    expect(await offerOf(page(variants), 'https://site.test/k?variant=2')).toEqual([
      39,
      'EUR',
      false,
    ]);
  });

  it('is overridden by the visible price when it is the old or pre-tax price', async () => {
    expect(
      await offerOf(
        page(`<p class=price><del>€59</del> <ins>€39</ins></p>${BUY}`, ld(product(offer(59)))),
      ),
    ).toEqual([39, 'EUR', true]);
    expect(
      await offerOf(page(`<p class=price>39,00 €</p>${BUY}`, ld(product(offer(32.77))))),
    ).toEqual([39, 'EUR', true]);
  });
});

describe('the price on the page', () => {
  it.each([
    '<del>€59</del> <ins>€39</ins>',
    '<span class=price-old>€59</span><span class=price>€39</span>',
    '<p>RRP: <b>€59</b></p><p>Save €20</p><p>Deal: €39</p>',
    '<p class=price>€22,94 / kg</p><p class=price>€13 per month</p><p class=price>+ €4 shipping</p><p class=price>€39</p>',
    '<p class=price><span>39</span><sup>00</sup> €</p>',
  ])('%s', async (prices) => expect(await offerOf(page(prices + BUY))).toEqual([39, 'EUR', true]));
});

describe('stock', () => {
  it.each(['Sold out', 'Derzeit nicht verfügbar.', 'Rupture de stock', 'Agotado', 'Нет в наличии'])(
    'is out where the page says "%s"',
    async (note) => {
      expect(
        await offerOf(
          page(
            `<p class=price>€39</p><p>${note}</p><button disabled>Add to cart</button>`,
            ld(product(offer(39))),
          ),
        ),
      ).toEqual([39, 'EUR', false]);
    },
  );

  it('ignores one sold-out size, and a conditional sentence', async () => {
    const notes =
      '<select><option>S – sold out<option>M</select><p>If it is out of stock, we will call.</p>';
    expect(await offerOf(page(`<p class=price>€39</p>${notes}${BUY}`))).toEqual([39, 'EUR', true]);
  });

  it('is unknown if the page does not say, and a price of 0 is unknown too', async () => {
    expect(await offerOf(page(ld(product({ price: 39 }))))).toEqual([39, null, null]);
    expect(
      await offerOf(`<h1>Blue kettle</h1>${ld(product(offer('0.00', 'OutOfStock')))}`),
    ).toEqual([null, 'EUR', false]);
  });
});

describe('no product is found in', () => {
  const card = (name: string, price: number) =>
    `<li><h2>${name}</h2><p class=price>€${price}</p>${BUY}</li>`;
  it.each([
    ['an article that mentions a price', page('<p>The new kettle costs €39, says its maker.</p>')],
    [
      'a review with product markup',
      page('<p>We liked it.</p>', ld([{ '@type': 'NewsArticle' }, product(offer(39))])),
    ],
    ['a listing', `<h1>Kitchen</h1><ul>${card('Mug', 9)}${card('Pan', 12)}</ul>`],
    [
      'a listing with markup',
      `<h1>Kitchen</h1>${ld(['Mug', 'Pan', 'Pot'].map((name) => product(offer(9), name)))}`,
    ],
  ])('%s', async (_, html) => expect(await offerOf(html)).toBeUndefined());
});
