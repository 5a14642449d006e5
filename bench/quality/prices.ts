import { priceIn } from '../../common/domain/numbers/amount.js';
import { read } from '../../crawler/read/read.js';
import { share, type Corpus } from '../corpus.js';

async function productAt(corpus: Corpus, path: string, url?: string) {
  const [result] = await read(corpus.page(path, url), [{ selector: null }]);
  return result?.type === 'reading' ? result.reading.product : undefined;
}

/** A wrong price counts against both precision and recall. Unknown stock counts as in stock. */
export async function products(corpus: Corpus, _random, note) {
  const labels = Object.entries<{ url: string; price: string[]; availability: string[] }>(
    corpus.json('products/expected.json'),
  );
  const count = { right: 0, given: 0, labelled: 0, stock: 0, out: 0, outFound: 0 };
  for (const [name, { url, price, availability }] of labels) {
    const product = await productAt(corpus, `products/${name}`, url);
    const found = product?.price ?? null;
    const isRight = price.some((one) => Number(one) === found);
    const isOut = !availability.includes('InStock');
    const isStockRight = availability.includes(
      product?.inStock === false ? 'OutOfStock' : 'InStock',
    );
    count.right += Number(isRight);
    count.given += Number(found !== null);
    count.labelled += Number(price.length > 0);
    count.stock += Number(isStockRight);
    count.out += Number(isOut);
    count.outFound += Number(isOut && isStockRight);
    if (!isStockRight || (!isRight && (found !== null || price.length > 0)))
      note(`${name}: ${JSON.stringify(product)}, not ${price} ${availability}`);
  }
  let mistaken = 0;
  for (const name of corpus.names('pages')) {
    const product = await productAt(corpus, `pages/${name}`);
    if (product) note(`${name}: taken for ${JSON.stringify(product)}`);
    mistaken += Number(product !== undefined);
  }
  return [
    `price F1 ${((2 * count.right) / (count.given + count.labelled)).toFixed(3)} (${count.right} right, ${count.given} given, ${count.labelled} labelled)`,
    `availability ${share(count.stock, labels.length)}, out of stock found ${share(count.outFound, count.out)}`,
    `other pages taken for a product: ${share(mistaken, corpus.names('pages').length)}`,
  ];
}

export async function amounts(corpus: Corpus, _random, note) {
  const cases = corpus.json('prices.json');
  const wrong = cases.filter(
    ({ raw, amount, decimalSeparator }) =>
      priceIn(raw ?? '', decimalSeparator ?? undefined) !== amount,
  );
  for (const { raw, amount } of wrong)
    note(`${JSON.stringify(raw)}: ${priceIn(raw ?? '')}, not ${amount}`);
  return [`${share(cases.length - wrong.length, cases.length)} read right`];
}
