import { decode } from '../../common/domain/reading/encoding.js';
import { tidyLine } from '../../common/domain/text.js';
import type { Page } from '../../crawler/read/page.js';
import { read } from '../../crawler/read/read.js';
import { share, type Corpus } from '../corpus.js';

const whole = async (page: Page) => (await read(page, [{ selector: null }]))[0]!;

export async function encodings(corpus: Corpus, _random, note) {
  const expected = Object.entries<{ sample: string; type: string }>(
    corpus.json('encodings/expected.json'),
  );
  let [right, unaided] = [0, 0];
  for (const [name, { sample, type }] of expected) {
    const page = corpus.page(`encodings/${name}`);
    const result = await whole(page);
    const kind = result.type === 'reading' ? result.reading.kind : result.failure.code;
    if (decode(page).includes(sample) && kind === type) right++;
    else note(`${name}: ${kind}`);

    const bare = Buffer.from(page.body)
      .toString('latin1')
      .replace(/(encoding|charset)=(["']?)[\w-]+/gi, 'x=$2');
    if (decode({ ...page, body: Buffer.from(bare, 'latin1') }).includes(sample)) unaided++;
    else note(`${name}: not detected`);
  }
  return [
    `${share(right, expected.length)} read right`,
    `${share(unaided, expected.length)} with their declarations removed`,
  ];
}

export async function feeds(corpus: Corpus, _random, note) {
  const expected = Object.entries<{ itemTags: number; items? }>(corpus.json('feeds/expected.json'));
  let right = 0;
  for (const [name, { itemTags, items: wanted = [] }] of expected) {
    const page = corpus.page(`feeds/${name}`);
    const result = await whole(page);
    const items = (result.type === 'reading' && result.reading.items) || [];
    const wrong = wanted.findIndex(({ title = '', link, guid, id = guid }, n) => {
      const item = items[n];
      const isLinkRight = !link || item?.link === new URL(link.trim(), page.url).href;
      return item?.title !== tidyLine(title) || !isLinkRight || (id && item.id !== id.trim());
    });
    if (items.length === itemTags && wrong < 0) right++;
    else
      note(
        `${name}: ${items.length} of ${itemTags} items; ${JSON.stringify([items[wrong], wanted[wrong]])}`,
      );
  }
  return [`${share(right, expected.length)} give the expected items`];
}

/** Real pages must never be mistaken for a bot check, a login page or an app shell. */
export async function walls(corpus: Corpus, _random, note) {
  const lines: string[] = [];
  for (const set of ['pages', 'products']) {
    let refused = 0;
    for (const name of corpus.names(set)) {
      const result = await whole({
        ...corpus.page(`${set}/${name}`),
        askedUrl: 'https://site.test/moved',
      });
      if (result.type === 'reading') continue;
      refused++;
      note(`${name}: ${JSON.stringify(result.failure)}`);
    }
    lines.push(
      `${share(refused, corpus.names(set).length)} of ${set} refused, each as if reached by a redirect`,
    );
  }
  return lines;
}
