import { expect, it } from 'vitest';
import { readingOf, textOf } from '../support/pages.js';

async function choices(html: string, type: string, selector: string | null = null) {
  return (await readingOf(html, selector, { search: { type } })).choices;
}

const PAGE = `<main><h1>Guide</h1>
  <div class=head><h2>Jobs (12)</h2><span>[edit]</span></div>Loose text<p>Welder</p><h3>Pay</h3><p>Good</p>
  <div class=head><h2>Say "hello"</h2><span>[edit]</span></div><p>Hi</p>
  <h2>Notes</h2><p>First</p><h2>Notes</h2><p>Second</p></main>`;

it('offers each section, and its selector matches what the XPath engine matches', async () => {
  const sections = (await choices(PAGE, 'parts')).filter(({ heading }) => heading).slice(1);
  const texts = await Promise.all(sections.map(({ selector }) => textOf(PAGE, selector)));
  expect(texts).toEqual([
    'Jobs (12)\n[edit]\nLoose text\nWelder\nPay\nGood',
    'Pay\nGood',
    'Say "hello"\n[edit]\nHi',
    'Notes\nFirst',
    'Notes\nSecond',
  ]);
  // In brackets it is no longer recognised as a section's.
  expect(await Promise.all(sections.map(({ selector }) => textOf(PAGE, `(${selector})`)))).toEqual(
    texts,
  );
});

it('keeps a section when its count changes and it grows', async () => {
  const [, { selector }] = await choices(PAGE, 'parts');
  const grown = PAGE.replace('(12)', '(13)').replace('<p>Good</p>', '<p>Good</p><ul><li>Cook</ul>');
  expect(await textOf(grown, selector)).toMatch(/^Jobs \(13\)[^]*Cook$/);
});

it('goes wider from a line through each section around it', async () => {
  const headings = [];
  for (let selector = 'h3 + p'; headings.length < 2;) {
    const [wider] = await choices(PAGE, 'wider', selector);
    headings.push(wider.heading);
    ({ selector } = wider);
  }
  expect(headings).toEqual(['Pay', 'Jobs (12)']);
});

it.each([
  [
    '<section><header><h2>Vacancies</h2><p>Come and work with us in Lisbon.</p></header><p>Welder</p></section>',
    'Vacancies\nCome and work with us in Lisbon.\nWelder',
  ],
  [
    '<h2>Fees</h2>The fee is <b>20</b> euros for <a href=/x>adults</a>.',
    'Fees\nThe fee is 20 euros for adults.',
  ],
])('reads all of the section %s', async (section, text) => {
  const html = `<main><h1>Guide</h1><p>Welcome</p>${section}<h2>Notes</h2><p>First</p></main>`;
  const { selector } = (await choices(html, 'parts')).find(
    ({ heading }) => heading && text.startsWith(heading),
  );
  expect(await textOf(html, selector)).toBe(text);
});
