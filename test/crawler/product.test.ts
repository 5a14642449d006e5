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

const readAt = (html: string, url = 'https://site.test/k', askedUrl?: string) =>
  readingOf(html, null, { url, askedUrl });
const productAt = async (html: string, url?: string, askedUrl?: string) =>
  (await readAt(html, url, askedUrl)).product;

describe('a list of products', () => {
  const NAMES = ['Mug', 'Pan', 'Pot', 'Jug', 'Whisk', 'Sieve', 'Ladle'];
  const each = (card: (name: string, price: number) => string) =>
    NAMES.map((name, at) => card(name, 9 + at)).join('');
  const cards = `<ul>${each((name, price) => `<li><a href="/${name}">${name}</a><p class=price>€${price}</p><p>In stock</p></li>`)}</ul>`;

  it.each([
    ['cards', cards],
    ['cards under a price filter', `<label><span class=price>€5 – €20</span></label>${cards}`],
    ['cards declared as one product', ld(product({ lowPrice: 9, highPrice: 15 }, 'Küche')) + cards],
    ['cards shared as a product', `<meta property="og:type" content="product">${cards}`],
    [
      'a table with no links',
      `<table>${each((name, price) => `<tr><td>${name}<td class=price>${price} €<td>Auf Lager`)}</table>`,
    ],
  ])('is watched as text, and keeps its name for an old price watch: %s', async (_, list) => {
    const reading = await readAt(`<h1>Küche</h1>${list}`);
    expect([reading.product, reading.possibleProduct?.name]).toEqual([undefined, 'Küche']);
  });

  it('of related products leaves a product page one', async () => {
    expect(await productAt(page(`<p class=price>€39</p>${BUY}${cards}`))).toMatchObject({
      price: 39,
    });
  });

  it('of related products gives a sold-out product neither price nor stock', async () => {
    expect(
      await productAt(`<h1>Blue kettle</h1><p class=price>Sold out</p>${cards}`),
    ).toMatchObject({
      price: null,
      inStock: false,
    });
  });

  it('is not a table of variants', async () => {
    const rows = each((_, price) => `<tr><td>${price} l<td class=price>€${price * 3}<td>${BUY}`);
    expect(await productAt(page(`<table>${rows}</table>`))).toMatchObject({ price: 27 });
  });
});

describe('the variant in the address', () => {
  const SHOWN = `<p class=price>€29</p><p>In stock</p>${BUY}`;
  const offers = (blue: object, red: object) =>
    ld(product([offer(29, 'InStock', blue), offer(39, 'OutOfStock', red)]));
  const byUrl = offers({ url: '?variant=7001' }, { url: '/k?variant=7002', name: 'Red' });
  const group = ld({
    '@type': 'ProductGroup',
    name: 'Blue kettle',
    hasVariant: [
      { color: 'Navy', size: 'L', offers: offer(29) },
      { color: 'Dark Red', size: 'S', offers: offer(29) },
      { color: 'Dark Red', size: 'L', offers: offer(39, 'OutOfStock') },
    ],
  });
  const microdata = (sku: string, price: number, stock: string) =>
    `<div itemscope itemtype="https://schema.org/Offer"><meta itemprop=sku content=${sku}><meta itemprop=price content=${price}><link itemprop=availability href="https://schema.org/${stock}"></div>`;

  it.each([
    ['/k?utm_source=mail&variant=7002&ref=a#reviews', byUrl, 'Red'],
    ['/k?sku=k-red', offers({ sku: 'K-BLUE' }, { sku: 'K-RED' }), 'K-RED'],
    ['/k?variant=7002', offers({ '@id': '#offer-7001' }, { '@id': '#offer-7002' }), '7002'],
    ['/k/K-RED', offers({ sku: 'K-BLUE' }, { sku: 'K-RED' }), 'K-RED'],
    ['/k/red/', offers({ url: '/k/blue' }, { url: '/k/red' }), 'red'],
    ['/k?size=l&farbe=dark-red', group, 'Dark Red, L'],
    [
      '/k?sku=B2',
      `<div itemscope itemtype="https://schema.org/Product">${microdata('B1', 29, 'InStock')}${microdata('B2', 39, 'SoldOut')}</div>`,
      'B2',
    ],
    [
      '/k?variant=2',
      '<select><option value=1>Bleu - 29 €<option value=2>Rouge - 39 € - épuisé</select>',
      'Rouge',
    ],
  ])('%s wins over the one that the page shows', async (path, markup, variant) => {
    expect(await productAt(page(SHOWN + markup), `https://site.test${path}`)).toMatchObject({
      price: 39,
      inStock: false,
      variant,
      otherPrices: [29],
    });
  });

  it('is kept when a redirect drops it', async () => {
    expect(
      await productAt(page(SHOWN + byUrl), undefined, 'https://site.test/old?variant=7002'),
    ).toMatchObject({ price: 39, variant: 'Red' });
  });

  it('takes its own sale price, and not that of another variant', async () => {
    const priceWith = async (old: number) => {
      const html = page(`<p class=price><s>€${old}</s> €19</p>${BUY}${byUrl}`);
      return (await productAt(html, 'https://site.test/k?variant=7002'))?.price;
    };
    expect([await priceWith(39), await priceWith(29)]).toEqual([19, 39]);
  });

  it('is absent if the address names none', async () => {
    const found = await productAt(page(SHOWN + byUrl), 'https://site.test/k?variant=70');
    expect([found?.price, found?.variant]).toEqual([29, undefined]);
  });
});

describe('a pre-order', () => {
  const declared = (availability: string) => ld(product(offer(39, availability)));
  const stockOf = async (markup: string) => {
    const found = await productAt(page(`<p class=price>€39</p>${markup}`));
    return [found?.inStock, found?.preOrder];
  };

  it.each([
    declared('PreOrder') + BUY,
    declared('PreSale'),
    `${declared('BackOrder')}<p>Disponible en précommande</p>${BUY}`,
    `${declared('InStock')}<button class=add-to-cart>Pre-order</button>`,
    '<button>Jetzt vorbestellen</button>',
    '<input type=submit value="Предзаказ">',
    `<p>Preventa</p>${BUY}`,
    `${declared('InStock')}<button>予約する</button>`,
  ])('is a state of its own: %s', async (markup) => {
    expect(await stockOf(markup)).toEqual([false, true]);
  });

  it.each<[string, boolean]>([
    [declared('BackOrder'), false],
    [`${declared('PreOrder')}<p>In stock</p>${BUY}`, true],
    [`${declared('PreOrder')}<p>Sold out</p>`, false],
    [`<a href="/faq">Pre-orders</a><span class=hide>Pre-order</span>${BUY}`, true],
  ])('is not seen in %s', async (markup, inStock) => {
    expect(await stockOf(markup)).toEqual([inStock, undefined]);
  });
});

describe('a bare $', () => {
  it.each<[string, string, string | null]>([
    [ld(product({ price: 39, priceCurrency: 'SGD' })), 'site.ca/k', 'SGD'],
    ['<footer>All prices are in NZD.</footer>', 'site.com.au/k', 'NZD'],
    ['<html lang=en-AU>', 'site.test/k', 'AUD'],
    ['<html lang=en-US>', 'site.ca/k', 'CAD'],
    ['<meta property="og:locale" content="es_MX">', 'site.test/k', 'MXN'],
    ['', 'site.test/fr-ca/k', 'CAD'],
    ['<select><option>USD<option>CAD</select>', 'site.test/k', null],
    ['<html lang=en>', 'site.co/k', null],
  ])('with %s at %s is %s', async (markup, address, currency) => {
    const html = markup + page(`<p class=price>$39</p>${BUY}`);
    expect((await productAt(html, `https://${address}`))?.currency).toBe(currency);
  });
});

describe('where markup and page disagree', () => {
  it.each([1999, 2499, 115])('a price of %i cents is the one that is shown', async (cents) => {
    const shown = `<p class=price>€${cents / 100}</p>${BUY}`;
    expect(await offerOf(page(shown, ld(product(offer(cents)))))).toEqual([
      cents / 100,
      'EUR',
      true,
    ]);
  });

  it.each([
    '<del>€200</del> <b>€39</b>',
    '<p>Statt 200,00 €</p><p>39,00 €</p>',
    '<span class=regular-price>€200</span><span class=sale-price>€39</span>',
    '<p class=price><s>€200</s> <span>Save €161</span> <span>€39</span></p>',
  ])('the sale price wins: %s', async (prices) => {
    expect(await productAt(page(prices + BUY, ld(product(offer(200)))))).toMatchObject({
      price: 39,
      otherPrices: [200],
    });
  });

  it('a sale that has ended on the page has ended', async () => {
    const html = page(`<p class=price>€59</p>${BUY}`, ld(product(offer(39))));
    expect(await productAt(html)).toMatchObject({ price: 59, otherPrices: [39] });
  });

  it('a closed tab gives neither price nor stock', async () => {
    const tab = '<div role=tabpanel hidden><p class=price>€5</p><p>Sold out</p></div>';
    expect(await productAt(page(`${tab}<p class=price>€39</p>${BUY}`))).toEqual({
      name: 'Blue kettle',
      price: 39,
      currency: 'EUR',
      inStock: true,
    });
  });
});

describe('a product with no buy button', () => {
  it('is known by its item number', async () => {
    const html = page('<p>Art.-Nr.: 4711</p><p class=price>39,00 €</p>');
    expect(await offerOf(html)).toEqual([39, 'EUR', null]);
  });

  it('is free only if both the markup and the shown price say so', async () => {
    const priceWith = async (shown: string) =>
      (await productAt(`<h1>Blue kettle</h1>${shown}${ld(product(offer(0)))}`))?.price;
    expect(await priceWith('<p class=price>Gratis</p>')).toBe(0);
    expect(await priceWith('<p class=shipping-price>Free</p>')).toBeNull();
  });
});
