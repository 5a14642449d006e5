import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { gunzipSync } from 'node:zlib';
import type { Page } from '../crawler/read/page.js';
import { seeded, type Random } from '../test/support/random.js';

/** The `--corpus` folder: labelled real pages, which are not part of this repository. */
export class Corpus {
  constructor(readonly folder: string) {}

  names = (set: string) =>
    readdirSync(join(this.folder, set))
      .filter((name) => name !== 'expected.json')
      .sort();

  json = (path: string) => JSON.parse(readFileSync(join(this.folder, path), 'utf8'));

  page(path: string, url = 'https://site.test/'): Page {
    const bytes = readFileSync(join(this.folder, path));
    const contentType = /\.html(\.gz)?$/.test(path) ? 'text/html' : undefined;
    return { url, contentType, body: path.endsWith('.gz') ? gunzipSync(bytes) : bytes };
  }
}

export const share = (part: number, whole: number) =>
  `${part} of ${whole} (${((100 * part) / whole).toFixed(1)}%)`;

type Part = (corpus: Corpus, random: Random, note: (detail: string) => void) => Promise<string[]>;

/** Runs the parts that are named on the command line, or all. `--verbose` lists each miss. */
export async function runParts(parts: Record<string, Part>, needsCorpus = true) {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      corpus: { type: 'string' },
      seed: { type: 'string', default: '1' },
      verbose: { type: 'boolean' },
    },
  });
  if ((needsCorpus && !values.corpus) || positionals.some((name) => !parts[name])) {
    console.error(
      `Usage: -- --corpus DIR [--seed N] [--verbose] [${Object.keys(parts).join('|')}]...`,
    );
    process.exit(2);
  }
  const note = (detail: string) => values.verbose && console.log(`  ${detail}`);
  for (const name of positionals.length > 0 ? positionals : Object.keys(parts)) {
    const lines = await parts[name]!(
      new Corpus(values.corpus ?? ''),
      seeded(Number(values.seed)),
      note,
    );
    for (const line of lines) console.log(`${name}: ${line}`);
  }
}

export const quantile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.min(Math.floor(share * values.length), values.length - 1)]!;
