import { fold } from '../../common/domain/text.js';
import { read } from '../../crawler/read/read.js';
import type { Random } from '../../test/support/random.js';
import { share, type Corpus } from '../corpus.js';
import { parse, shown, squeezed } from './dom.js';
import { historiesOf } from './history.js';

const FINDS_PER_SITE = 20;

/**
 * Builds selectors by searching the first snapshot for phrases, then applies them to later
 * snapshots. Whenever a snapshot contains a phrase exactly once, its selector must return it.
 */
export async function finding(corpus: Corpus, random: Random, note) {
  let [right, all] = [0, 0];
  for (const [site, { url, snapshots }] of historiesOf(corpus)) {
    const [first, ...later] = snapshots.map(({ file }) =>
      corpus.page(`history/${site}/${file}`, url),
    );
    const $ = parse(first!);
    const timesIn = (text: string, phrase: string) => fold(text).split(fold(phrase)).length - 1;
    const textOf = (result) => (result.type === 'reading' ? result.reading.text : '');
    const whole = textOf((await read(first!, [{ selector: 'body' }]))[0]);
    const phrases = shown($, 'p, li, td, h1, h2, h3')
      .map((element) => squeezed($(element).text()).split(' '))
      .map((words) =>
        ((from) => words.slice(from, from + 6).join(' '))(
          Math.floor(random() * Math.max(words.length - 6, 0)),
        ),
      )
      .filter((phrase) => phrase.length >= 12)
      .sort(() => random() - 0.5)
      .filter((phrase, n) => n < 200 && timesIn(whole, phrase) === 1)
      .slice(0, FINDS_PER_SITE);
    const found = await read(
      first!,
      phrases.map((text) => ({ selector: null, search: { type: 'text', text } })),
    );
    const selectors = found.map(
      (result) =>
        (result.type === 'reading' && result.reading.choices?.[0]?.selector) || '#not-found',
    );
    const tasks = ['body', ...selectors].map((selector) => ({ selector }));
    const sizes = (await read(first!, tasks)).slice(1).map((result) => textOf(result).length);

    for (const [n, page] of later.entries()) {
      const [body, ...parts] = (await read(page, tasks)).map(textOf);
      phrases.forEach((phrase, at) => {
        if (timesIn(body!, phrase) !== 1) return;
        all++;
        if (timesIn(parts[at]!, phrase) === 1 && parts[at]!.length < 2 * sizes[at]! + 200) right++;
        else note(`${site} ${n + 2}: ${selectors[at]}`);
      });
    }
  }
  return [`the same element in ${share(right, all)} later snapshots`];
}
