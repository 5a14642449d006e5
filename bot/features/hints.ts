import { closest, distance } from 'fastest-levenshtein';
import { parseDuration } from '../../common/domain/time/duration.js';
import { conditionsIn } from '../input/condition.js';
import { parseHours, parseTimetable } from '../input/times.js';
import type { Rich } from '../render/rich.js';
import type { Words } from '../wording/index.js';

/** Other bots' names for our commands. */
const SYNONYMS = new Map(
  Object.entries({
    add: 'watch',
    delete: 'remove',
    unwatch: 'remove',
    rename: 'name',
    interval: 'every',
    tz: 'timezone',
    lang: 'language',
  }),
);

/** The command that a word names, allowing for synonyms and typos. */
export function commandLike(words: Words, word: string): string | undefined {
  const nearest =
    SYNONYMS.get(word) ??
    closest(
      word,
      words.commands.map(([command]) => command),
    );
  return SYNONYMS.has(word) || distance(word, nearest) <= Math.min(Math.floor(word.length / 2), 2)
    ? nearest
    : undefined;
}

function commandFor(words: Words, text: string): string | undefined {
  const first = text.toLowerCase().split(' ', 1).join();
  if (words.commands.some(([command]) => command === first))
    return `/${first}${text.slice(first.length)}`;
  if (parseDuration(text) !== undefined || parseTimetable(text)) return `/every ${text}`;
  if (parseHours(text)) return `/quiet ${text}`;
  return conditionsIn(text).length > 0 ? `/when ${text}` : undefined;
}

/** For text that is neither a command nor a link. */
export function hintFor(words: Words, text: string): Rich | undefined {
  const meant = text.length <= 60 ? commandFor(words, text) : undefined;
  return meant ? words.errors.didYouMean(meant) : undefined;
}
