import { Readability } from '@mozilla/readability';
import type { CheerioAPI } from 'cheerio';
import type { Element } from 'domhandler';
import { parseHTML } from 'linkedom';
import { Replay } from '../../cli/replay.js';
import type { Random } from '../../test/support/random.js';
import { share, type Corpus } from '../corpus.js';
import { parse, readHtml, shown, squeezed, wordsIn } from './dom.js';

const EDITS_PER_PAGE = 7;
const BLOCKS = 'p, li, tr, h1, h2, h3, dd, pre, blockquote';

/** An article's content, as Mozilla's Readability extracts it. */
function articleBlocks($: CheerioAPI) {
  shown($, BLOCKS).forEach((element, n) => (element.attribs['data-mark'] = `${n}`));
  const content = new Readability(parseHTML($.html()).document).parse()?.content ?? '';
  const marks = new Set([...content.matchAll(/data-mark="(\d+)"/g)].map(([, n]) => n));
  return $<Element, string>('[data-mark]')
    .get()
    .filter(({ attribs }) => marks.has(attribs['data-mark']));
}

/**
 * A shop page's content: its heading, its description, and the first occurrence of its labelled
 * price after the heading.
 */
function productBlocks($: CheerioAPI, prices: string[]) {
  const all = shown($, 'body *');
  const heading = all.findLast(
    (element, at) => element.name === 'h1' && at < all.length * 0.8 && squeezed($(element).text()),
  );
  const digits = (text: string) => text.replace(/[.,]0+\D*$/, '').replace(/\D/g, '');
  const isPrice = (element) =>
    ((text) => text.length < 25 && prices.some((price) => digits(price) === digits(text)))(
      squeezed($(element).text()),
    );
  const price = all.slice(heading ? all.indexOf(heading) : 0).find(isPrice);
  const description = shown(
    $,
    '[itemprop=description], #description, .product-description, [itemprop=description] :is(p, li, tr)',
  );
  return [heading, price, heading, price, ...description.slice(0, 3)].filter(
    (element) => element !== undefined,
  );
}

/** Changes one word or digit, or adds one row. Returns a function that undoes the edit. */
function edit($: CheerioAPI, block: Element, random: Random) {
  if (/^(li|tr)$/.test(block.name) && random() < 0.5) {
    const row = $(block).clone();
    wordsIn($, row[0]!)[0]!.data += ' quokka';
    $(block).after(row);
    return () => row.remove();
  }
  const node = random.pick(wordsIn($, block));
  const was = node.data;
  const { 0: found, index } = random.pick([...was.matchAll(/\d|\p{L}+/gu)]);
  node.data =
    was.slice(0, index) +
    (/\d/.test(found) ? (Number(found) + 1) % 10 : 'quokka') +
    was.slice(index + found.length);
  return () => (node.data = was);
}

export async function edits(corpus: Corpus, random: Random, note) {
  const labels = corpus.json('products/expected.json');
  const lines: string[] = [];
  for (const set of ['pages', 'products']) {
    let [caught, made] = [0, 0];
    for (const name of corpus.names(set)) {
      const $ = parse(corpus.page(`${set}/${name}`));
      const blocks = (
        set === 'pages' ? articleBlocks($) : productBlocks($, labels[name].price)
      ).filter((block) => wordsIn($, block).length > 0);
      const [original] = await readHtml($.html(), { selector: null, asText: true });
      for (let n = 0; n < EDITS_PER_PAGE && blocks.length > 0; n++) {
        const block = random.pick(blocks);
        const undo = edit($, block, random);
        const [edited] = await readHtml($.html(), { selector: null, asText: true });
        const replay = new Replay({ selector: null });
        await replay.next(async () => original!);
        const { alert, reason } = await replay.next(async () => edited!);
        made++;
        caught += Number(alert);
        const around = $(block)
          .parents()
          .addBack()
          .get()
          .slice(-9)
          .map(({ name: tag, attribs }) =>
            `${tag}.${attribs.id ?? attribs.class ?? ''}`.slice(0, 28),
          );
        if (!alert)
          note(
            `${name}: ${reason.slice(0, 60)} ${squeezed($(block).text()).slice(0, 50)} @ ${around.join(' ')}`,
          );
        undo();
      }
    }
    lines.push(`caught in ${set}: ${share(caught, made)}`);
  }
  return lines;
}
