import { diffArrays } from 'diff';
import { bold, lengthOf, own, struck, type Rich, type Span } from './rich.js';

/** A number with its separators, one character of a script without spaces, a word, or a sign. */
const TOKEN =
  /\p{N}+(?:[.,:]\p{N}+)*|[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|[\p{L}\p{M}\p{N}]+|\s+|[^](?:\p{M}|\p{EMod}|\u200D[^])*/gu;

const MAX_EDITS = 300;
/** Two lines that share less than this are shown as unrelated, not as one edited line. */
const MIN_SHARED = 0.25;
const CONTEXT_CHARS = 60;
/** Half an address would be a link to the wrong page, so one up to this long is not cut. */
const ADDRESS_CHARS = 300;

interface MarkedPair {
  removed: Rich;
  added: Rich;
  /** Both in one line. */
  inline: Rich;
}

/** Marked words with only a space between them read better as one mark. */
function joinAdjacentMarks(spans: Rich): Rich {
  const result: Rich = [];
  spans.forEach((span, index) => {
    const last = result.at(-1);
    const bridges = span.text === ' ' && spans[index + 1]?.style !== undefined;
    if (last && (last.style === span.style || (last.style && bridges))) last.text += span.text;
    else result.push({ ...span });
  });
  return result.flatMap(withoutMarkedSpaces);
}

function withoutMarkedSpaces(span: Span): Rich {
  const words = span.text.trim();
  if (!span.style || !words) return [span];
  const [before = '', after = ''] = span.text.split(words);
  return [{ text: before }, { ...span, text: words }, { text: after }].filter(({ text }) => text);
}

/** Each run of changed words is shown once as it was, and once as it is. */
function inlineOf(runs: { value: string[]; added: boolean; removed: boolean }[]): Rich {
  const line: Rich = [];
  let [gone, fresh] = ['', ''];
  function flush(): void {
    if (gone) line.push(...withoutMarkedSpaces({ text: gone, style: 's', sign: '−' }));
    if (/\S$/.test(gone) && /^\S/.test(fresh)) line.push({ text: ' ' });
    if (fresh) line.push(...withoutMarkedSpaces({ text: fresh, style: 'b', sign: '+' }));
    [gone, fresh] = ['', ''];
  }
  runs.forEach(({ value, added, removed }, at) => {
    const text = value.join('');
    const isBridge = text === ' ' && at > 0 && at < runs.length - 1;
    if (!added && !removed && !isBridge) {
      flush();
      line.push({ text });
    } else [gone, fresh] = [added ? gone : gone + text, removed ? fresh : fresh + text];
  });
  flush();
  return line;
}

/** Both lines with the words that differ marked, or undefined if they are not alike. */
export function markWords(before: string, after: string): MarkedPair | undefined {
  const runs = diffArrays(before.match(TOKEN) ?? [], after.match(TOKEN) ?? [], {
    maxEditLength: MAX_EDITS,
  });
  const pair: Omit<MarkedPair, 'inline'> = { removed: [], added: [] };
  let shared = 0;
  for (const run of runs ?? []) {
    const text = run.value.join('');
    if (!run.added) pair.removed.push(...(run.removed ? struck(text) : [{ text }]));
    if (!run.removed) pair.added.push(...(run.added ? bold(text) : [{ text }]));
    if (!run.added && !run.removed) shared += text.replaceAll(' ', '').length;
  }
  if (shared === 0 || shared < Math.min(before.length, after.length) * MIN_SHARED) return undefined;
  return {
    removed: joinAdjacentMarks(pair.removed),
    added: joinAdjacentMarks(pair.added),
    inline: inlineOf(runs ?? []),
  };
}

/** The bounds of the address that a cut at this index would split, if there is one. */
function addressAround(text: string, cut: number): [from: number, to: number] | undefined {
  const before =
    text
      .slice(Math.max(0, cut - ADDRESS_CHARS), cut)
      .split(/\s/)
      .at(-1) ?? '';
  const [after = ''] = text.slice(cut, cut + ADDRESS_CHARS).split(/\s/);
  const word = before + after;
  return before && after && word.includes('/') && word.length < ADDRESS_CHARS
    ? [cut - before.length, cut + after.length]
    : undefined;
}

function head(text: string): string {
  const address = addressAround(text, CONTEXT_CHARS);
  if (address) return text.slice(0, address[1]);
  return text.slice(0, CONTEXT_CHARS).replace(/\s\S{0,20}$|[\uD800-\uDBFF]$/, '');
}

function tail(text: string): string {
  const address = addressAround(text, text.length - CONTEXT_CHARS);
  if (address) return text.slice(address[0]);
  return text.slice(-CONTEXT_CHARS).replace(/^\S{0,20}\s|^[\uDC00-\uDFFF]/, '');
}

/** Shortens the unchanged stretches of a long line, so that the changed words are in view. */
export function aroundMarks(line: Rich): Rich {
  if (line.every(({ style }) => !style)) return line;
  return line.flatMap((span, index): Rich => {
    if (span.style || span.text.length <= 3 * CONTEXT_CHARS) return [span];
    const shortened = [
      ...(index > 0 ? [{ text: `${head(span.text)} ` }] : []),
      ...own('…'),
      ...(index < line.length - 1 ? [{ text: ` ${tail(span.text)}` }] : []),
    ];
    return lengthOf(shortened) < span.text.length ? shortened : [span];
  });
}
