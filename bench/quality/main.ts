import { runParts } from '../corpus.js';
import { edits } from './edits.js';
import { finding } from './finding.js';
import { history } from './history.js';
import { listGrowth } from './list-growth.js';
import { live } from './live.js';
import { amounts, products } from './prices.js';
import { redesigns } from './redesigns.js';
import { shortcuts } from './shortcuts.js';
import { typedContent } from './typed-content.js';
import { typedItems } from './typed-items.js';
import { typedProducts } from './typed-products.js';

await runParts({
  history,
  live,
  typedContent,
  typedProducts,
  typedItems,
  listGrowth,
  edits,
  finding,
  redesigns,
  products,
  amounts,
  shortcuts,
});
