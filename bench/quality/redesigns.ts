import { load, type CheerioAPI } from 'cheerio';
import type { Element } from 'domhandler';
import { fold } from '../../common/domain/text.js';
import type { Random } from '../../test/support/random.js';
import { share, type Corpus } from '../corpus.js';
import { parse, readHtml, shown, squeezed, wordsIn } from './dom.js';

const TARGETS_PER_PAGE = 8;

/** Renames every class and id, wraps one element in eight, and swaps some neighbouring blocks. */
function redesign($: CheerioAPI, random: Random) {
  const names = new Map<string, string>();
  const renamed = (name: string) =>
    names.get(name) ?? names.set(name, `n${Math.floor(random() * 1e9).toString(36)}`).get(name)!;
  for (const element of $<Element, string>('body *').get()) {
    const { attribs, name } = element;
    for (const key of ['class', 'id'])
      if (attribs[key]) attribs[key] = attribs[key].split(/\s+/).map(renamed).join(' ');
    const isMovable =
      /^(div|section|article|aside|header|footer|nav|ul|table|p|h[1-6])$/.test(name) &&
      $(element).parent().is('div, section, article, main, body');
    if (isMovable && random() < 0.125) $(element).wrap('<div></div>');
    else if (isMovable && random() < 0.1)
      $(element).next('div, section, aside, ul, p').after(element);
  }
}

function editText($: CheerioAPI, target: Element, random: Random) {
  const node = random.pick(wordsIn($, target));
  const { 0: found, index } = random.pick([...node.data.matchAll(/\d+|\p{L}{1,12}/gu)]);
  node.data =
    node.data.slice(0, index) +
    (/\d/.test(found) ? Number(found) + 7 : 'quokka') +
    node.data.slice(index + found.length);
}

/** `kept`: the text stays. `edited`: one word or number of it changes. `removed`: the element is gone. */
export async function redesigns(corpus: Corpus, random: Random, note) {
  const tally = Object.fromEntries(
    ['kept', 'edited', 'removed'].map((how) => [how, { right: 0, wrong: 0, all: 0 }]),
  );
  for (const name of corpus.names('pages')) {
    const $ = parse(corpus.page(`pages/${name}`));
    const pool = shown($, 'body [class], body [id]').filter((element) => {
      const { length } = squeezed($(element).text());
      return length >= 4 && length <= 3000 && wordsIn($, element).length > 0;
    });
    const targets = [
      ...new Set(Array.from({ length: pool.length && TARGETS_PER_PAGE }, () => random.pick(pool))),
    ].filter((one, _, others) => !others.some((other) => $.contains(other, one)));
    targets.forEach((target, n) => (target.attribs['data-target'] = `${n}`));
    const html = $.html();
    const marks = targets.map((_, n) => `[data-target="${n}"]`);
    const before = await readHtml(html, ...marks.map((selector) => ({ selector })));

    for (const [how, count] of Object.entries(tally)) {
      const after = load(html, { scriptingEnabled: false });
      if (how === 'edited')
        for (const mark of marks)
          after<Element, string>(mark).each((_, target) => editText(after, target, random));
      if (how === 'removed') after('[data-target]').remove();
      redesign(after, random);
      const marked = after.html();
      const tasks = before.map((result) => ({
        selector: '#gone',
        landmark: result.type === 'reading' ? result.reading.landmark : undefined,
      }));
      // The product never builds selectors from `data-target`, so the marks cannot help it.
      const results = await readHtml(marked, ...tasks, ...marks.map((selector) => ({ selector })));

      tasks.forEach(({ landmark: signature }, n) => {
        if (!signature) return;
        const [found, truth] = [results[n]!, results[tasks.length + n]!].map((result) =>
          result.type === 'reading' ? result.reading : undefined,
        );
        const textWithContext = (reading) =>
          reading &&
          fold(JSON.stringify([reading.text, reading.landmark?.before, reading.landmark?.after]));
        count.all++;
        if (found && textWithContext(found) === textWithContext(truth)) count.right++;
        else if (found) count.wrong++;
        const isMiss =
          how === 'removed' ? found : !found || textWithContext(found) !== textWithContext(truth);
        if (isMiss)
          note(
            `${how} ${found ? 'WRONG' : 'unsure'} ${name}: ${signature.tag} ${signature.head.slice(0, 30)} (${signature.length}, ${signature.twins} alike) → ${(found ?? truth)?.text.slice(0, 40).replaceAll('\n', '⏎')}`,
          );
      });
    }
  }
  return Object.entries(tally).map(
    ([how, { right, wrong, all }]) =>
      `text ${how}: repaired ${share(right, all)}, onto a wrong element ${share(wrong, all)}`,
  );
}
