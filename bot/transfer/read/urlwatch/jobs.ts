import { Composer, isMap, isScalar, isSeq, LineCounter, Parser, type Document } from 'yaml';
import type { Contents } from '../../draft.js';
import { contentsOf, UnreadableError, type Entry } from '../contents.js';
import { readJob } from './job.js';

const JOB_LINE = /^[ \t-]*["']?(url|navigate|command)["']? *:[ \t]+\S|^url:\n +http/im;
const ADDRESS_KEY = /^(url|navigate|command)$/i;

const OPTIONS = {
  // Every value stays as it was typed: a cookie of 0123 is no number, and a name of "No" no boolean.
  schema: 'failsafe',
  customTags: ['null' as const],
  merge: true,
  // The check takes quadratic time, and urlwatch does not make it.
  uniqueKeys: false,
  logLevel: 'error' as const,
};

const addressCount = (node: unknown): number =>
  isMap(node)
    ? node.items.filter(({ key }) => isScalar(key) && ADDRESS_KEY.test(String(key.value))).length
    : 0;

function* entriesIn(document: Document.Parsed, lineAt: (at: number) => string): Generator<Entry> {
  const { contents, errors } = document;
  if (errors.some(({ code }) => code === 'RESOURCE_EXHAUSTION')) {
    throw new UnreadableError('too-heavy');
  }
  if (errors[0]) yield { name: lineAt(errors[0].pos[0]), why: 'malformed' };
  if (errors[0] || !contents || isScalar(contents)) return;

  const nodes = isSeq(contents) ? contents.items : [contents];
  const jobs = [valueOf(document)].flat();
  for (const [at, node] of nodes.entries()) {
    const place = lineAt(node.range[0]);
    // With the `---` between two jobs forgotten, one would take the other's place unnoticed.
    yield addressCount(node) > 1 ? { name: place, why: 'malformed' } : readJob(jobs[at], place);
  }
}

function valueOf(document: Document): unknown {
  try {
    return document.toJS();
  } catch (error) {
    const isBomb = error instanceof RangeError || String(error).includes('alias count');
    if (isBomb) throw new UnreadableError('too-heavy');
    return undefined;
  }
}

/** The jobs file of urlwatch or webchanges: a YAML document for each job. */
export function readJobs(text: string): Contents | undefined {
  if (!JOB_LINE.test(text)) return undefined;
  const lines = new LineCounter();
  const lineAt = (at: number): string => `line ${lines.linePos(at).line}`;
  function* entries(): Generator<Entry> {
    const tokens = new Parser(lines.addNewLine).parse(text);
    for (const document of new Composer(OPTIONS).compose(tokens))
      yield* entriesIn(document, lineAt);
  }

  const jobs = contentsOf('urlwatch', entries());
  const { drafts, skipped } = jobs;
  if (drafts.length > 0) return jobs;
  if (skipped.every(({ why }) => why === 'no-address')) throw new UnreadableError('unknown');
  if (skipped.every(({ why }) => why === 'malformed')) {
    throw new UnreadableError('damaged', skipped[0]?.name);
  }
  return jobs;
}
