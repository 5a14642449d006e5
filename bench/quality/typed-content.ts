import { fold } from '../../common/domain/text.js';
import { read } from '../../crawler/read/read.js';
import { share, type Corpus } from '../corpus.js';

interface Labels {
  url: string;
  type: string;
  with: string[];
  without: string[];
}

/**
 * How much of each page's content a watch with no selector reads, and how much boilerplate it leaves
 * out. Only snippets that the selector `body` shows are counted.
 */
export async function typedContent(
  corpus: Corpus,
  _random: unknown,
  note: (detail: string) => void,
) {
  const pages = Object.entries<Labels>(corpus.json('typed/expected.json'));
  const counts = new Map<string, { content: number; watched: number }>();
  const boilerplate = { shown: 0, leftOut: 0 };
  for (const [name, labels] of pages) {
    const results = await read(corpus.page(`typed/${name}`, labels.url), [
      { selector: 'body' },
      { selector: null, asText: true },
    ]);
    const [body = '', text = ''] = results.map((result) =>
      result.type === 'reading' ? fold(result.reading.text) : '',
    );
    const isIn = (whole: string) => (snippet: string) => whole.includes(fold(snippet));
    const count = counts.get(labels.type) ?? { content: 0, watched: 0 };
    counts.set(labels.type, count);
    for (const snippet of labels.with.filter(isIn(body))) {
      count.content++;
      if (isIn(text)(snippet)) count.watched++;
      else note(`${name}: not watched: ${snippet.slice(0, 100)}`);
    }
    const shown = labels.without.filter(isIn(body));
    boilerplate.shown += shown.length;
    boilerplate.leftOut += shown.length - shown.filter(isIn(text)).length;
  }
  return [
    ...[...counts].map(
      ([type, { content, watched }]) => `content watched, ${type}: ${share(watched, content)}`,
    ),
    `boilerplate left out: ${share(boilerplate.leftOut, boilerplate.shown)}`,
  ];
}
