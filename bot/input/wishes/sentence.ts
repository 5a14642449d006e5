/** A message from which known phrases are removed one by one, leaving the unrecognised words. */

import { tidyLine } from '../../../common/domain/text.js';

/** Matches whole words of a `Sentence`. Write it in lower case, with no accents, and with `…` for any ending. */
export const phrase = (...sources: string[]): RegExp =>
  new RegExp(
    `(?<![\\p{L}\\p{N}#])(?:${sources.join('|').replaceAll('…', '\\p{L}*')})(?![\\p{L}\\p{N}])`,
    'u',
  );

const QUOTED = /["“«„]([^"“”«»]+)["”»“]|(?<![\p{L}\p{N}])['‘](.+?)['’](?![\p{L}\p{N}])/gu;
const WORD = /[#\p{L}\p{N}](?:[\p{L}\p{N}+#_]|['.-](?=[\p{L}\p{N}]))*|[,/]/gu;

/** Lowers the case and drops accents. The length stays the same, so offsets hold in both texts. */
const simplified = (text: string): string =>
  text.replace(/[^ -@[-~]/g, (letter) => {
    if (/[’‘`]/.test(letter)) return "'";
    const lower = letter.toLowerCase().charAt(0);
    return lower === 'й' ? lower : lower.normalize('NFD').charAt(0);
  });

export interface Word {
  /** As it was typed, and as a `phrase` matches it. */
  typed: string;
  plain: string;
  at: number;
  isQuoted?: boolean;
}

export interface Found {
  from: number;
  to: number;
  groups: Partial<Record<string, string>>;
}

export class Sentence {
  private readonly typed: string;
  private rest: string;
  readonly quotes: Word[] = [];

  constructor(text: string) {
    this.typed = tidyLine(text);
    this.rest = simplified(this.typed);
    for (const { 0: whole, 1: double, 2: single, index: at } of this.typed.matchAll(QUOTED)) {
      const typed = (double ?? single ?? '').trim();
      if (typed) this.quotes.push({ typed, plain: simplified(typed), at, isQuoted: true });
      this.remove(at, at + whole.length);
    }
  }

  find(pattern: RegExp): Found | undefined {
    const match = pattern.exec(this.rest);
    return match
      ? { from: match.index, to: match.index + match[0].length, groups: match.groups ?? {} }
      : undefined;
  }

  /** Like `find`, and removes the phrase. */
  take(pattern: RegExp): Found | undefined {
    const found = this.find(pattern);
    if (found) this.remove(found.from, found.to);
    return found;
  }

  /** Removes every match. True if there was one. */
  takeAll(pattern: RegExp): boolean {
    const isFound = this.take(pattern) !== undefined;
    return isFound && (this.takeAll(pattern) || true);
  }

  remove(from: number, to = this.rest.length): void {
    this.rest = this.rest.slice(0, from) + ' '.repeat(to - from) + this.rest.slice(to);
  }

  /** The words, commas and quotations that are left between two places. */
  words(from = 0, to = Infinity): Word[] {
    const unquoted = [...this.rest.matchAll(WORD)].map(({ 0: plain, index: at }) => ({
      typed: this.typed.slice(at, at + plain.length),
      plain,
      at,
    }));
    return [...unquoted, ...this.quotes]
      .filter(({ at }) => at >= from && at < to)
      .sort((a, b) => a.at - b.at);
  }

  /** The text from the first of these words to the last, as it was typed. */
  textOf(words: Word[]): string {
    const [first, last] = [words[0], words.at(-1)];
    return first && last ? this.typed.slice(first.at, last.at + last.typed.length) : '';
  }
}

const anchored = new Map<string, RegExp>();

/** True if the pattern matches all of the word. */
export function is({ source }: RegExp, { plain, isQuoted }: Word): boolean {
  const whole = anchored.getOrInsertComputed(source, () => new RegExp(`^(?:${source})$`, 'u'));
  return !isQuoted && whole.test(plain);
}
