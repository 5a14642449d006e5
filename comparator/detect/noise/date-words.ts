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
