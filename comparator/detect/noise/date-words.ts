/** The names of months and weekdays, in the languages that the noise rules know. */

const LANGUAGES = 'en de fr es pt it nl sv da nb pl cs tr id ru uk ro hu fi el'.split(' ');

let names: Set<string> | undefined;

/** Made at first use, since loading that many locales takes a moment. */
function dateWords(): Set<string> {
  const days = Array.from({ length: 12 }, (_, month) => Date.UTC(2024, month, 1 + month));
  const week = Array.from({ length: 7 }, (_, day) => Date.UTC(2024, 0, 1 + day));
  const written = LANGUAGES.flatMap((language) =>
    (['long', 'short'] as const).flatMap((style) => {
      const month = new Intl.DateTimeFormat(language, {
        day: 'numeric',
        month: style,
        timeZone: 'UTC',
      });
      const weekday = new Intl.DateTimeFormat(language, { weekday: style, timeZone: 'UTC' });
      return [...days.map((at) => month.format(at)), ...week.map((at) => weekday.format(at))];
    }),
  );
  return new Set([
    'sep',
    ...(written
      .join(' ')
      .toLowerCase()
      .match(/\p{L}{2,}/gu) ?? []),
  ]);
}

/** `text` is in lower case. */
export function withoutDateWords(text: string): string {
  const known = (names ??= dateWords());
  return text.replace(/\p{L}+/gu, (word) => (known.has(word) ? '' : word));
}

let months: Map<string, number> | undefined;

/** From 1 to 12. `word` is in lower case. */
export function monthOf(word: string): number | undefined {
  const namesOf = (language: string, month: 'long' | 'short'): [string, number][] => {
    const format = new Intl.DateTimeFormat(language, { day: 'numeric', month, timeZone: 'UTC' });
    return Array.from({ length: 12 }, (_, at) => {
      const name = format.formatToParts(Date.UTC(2024, at, 1)).find(({ type }) => type === 'month');
      return [name?.value.toLowerCase().replace('.', '') ?? '', at + 1];
    });
  };
  // Where two languages give a name to different months, the first language wins.
  months ??= new Map([
    ['sep', 9],
    ...LANGUAGES.toReversed().flatMap((one) => [...namesOf(one, 'short'), ...namesOf(one, 'long')]),
  ]);
  return months.get(word);
}

let dayOffsets: Map<string, number> | undefined;

/** -1, 0 or 1 for a line that says only "yesterday", "today" or "tomorrow". `line` is in lower case. */
export function dayOffsetOf(line: string): number | undefined {
  dayOffsets ??= new Map(
    [...LANGUAGES, 'ja', 'zh', 'ko'].flatMap((language) => {
      const format = new Intl.RelativeTimeFormat(language, { numeric: 'auto' });
      return [-1, 0, 1].map((days): [string, number] => [format.format(days, 'day'), days]);
    }),
  );
  return dayOffsets.get(line.replace("'", '’'));
}
