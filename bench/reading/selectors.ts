import { decode } from '../../common/domain/reading/encoding.js';
import { selectorReference } from '../../test/support/chromium-selectors.js';
import type { Random } from '../../test/support/random.js';
import { share, type Corpus } from '../corpus.js';

const PER_PAGE = 32;

/** A selector is correct if it matches exactly the elements that Chromium matches. */
export async function selectors(corpus: Corpus, random: Random, note) {
  const reference = await selectorReference();
  const tally = { CSS: { right: 0, all: 0 }, XPath: { right: 0, all: 0 } };
  for (const name of corpus.names('pages')) {
    const html = decode(corpus.page(`pages/${name}`));
    for (const { selector, expected, actual } of await reference.compare(
      html,
      Array.from({ length: PER_PAGE }, random),
    )) {
      const count = tally[/^[/(]/.test(selector) ? 'XPath' : 'CSS'];
      count.all++;
      if (expected.join() === actual.join()) count.right++;
      else
        note(
          `${name}: ${selector} gives ${actual.slice(0, 4).join()}, not ${expected.slice(0, 4).join()}`,
        );
    }
  }
  await reference.close();
  return Object.entries(tally).map(
    ([language, { right, all }]) => `${language}: ${share(right, all)}`,
  );
}
