import { isDeepStrictEqual } from 'node:util';
import { read, readChanged, withoutVisitDetails } from '../../crawler/read/read.js';
import { SELECTIONS } from '../../test/support/markup.js';
import { share, type Corpus } from '../corpus.js';

const json = (value: unknown) => JSON.parse(JSON.stringify(value));

/** Checks that the fast paths give the same readings as the slow path, and never miss a change. */
export async function shortcuts(corpus: Corpus, _: unknown, note: (detail: string) => void) {
  const series = [
    ...['pages', 'products', 'encodings', 'feeds'].map((set) =>
      corpus.names(set).map((name) => `${set}/${name}`),
    ),
    ...corpus
      .names('history')
      .map((site) => corpus.names(`history/${site}`).map((name) => `history/${site}/${name}`)),
  ];
  const selections = SELECTIONS.slice(0, 6);
  const count = { same: 0, all: 0, pages: 0, skipped: 0, wrongly: 0 };
  for (const paths of series) {
    const last = selections.map(() => ({ fingerprint: undefined, seen: undefined }));
    for (const path of paths) {
      const page = corpus.page(path);
      const plain = json(await read(page, selections, true));
      count.pages++;
      for (const [at, selection] of selections.entries()) {
        const isSame = isDeepStrictEqual(json((await read(page, [selection]))[0]), plain[at]);
        const [{ result, fingerprint }] = await readChanged(page, [
          { selection, previous: last[at].fingerprint },
        ]);
        const seen = withoutVisitDetails({ ...plain[at].reading });
        const isWrong = result === 'unchanged' && !isDeepStrictEqual(seen, last[at].seen);
        if (!isSame || isWrong) note(`${path} ${JSON.stringify(selection)}`);
        count.all++;
        count.same += Number(isSame);
        count.skipped += Number(result === 'unchanged');
        count.wrongly += Number(isWrong);
        last[at] = { fingerprint, seen };
      }
    }
  }
  if (count.same < count.all || count.wrongly > 0) process.exitCode = 1;
  return [
    `the same reading as the plain path in ${share(count.same, count.all)}, over ${count.pages} files`,
    `called unchanged wrongly: ${share(count.wrongly, count.skipped)}`,
  ];
}
