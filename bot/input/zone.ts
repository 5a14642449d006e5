import { fold } from '../../common/domain/text.js';
import { knownZone, UTC } from '../../common/domain/time/zone.js';

const OFFSET = /^(?:utc|gmt)? ?([-+−–—])? ?(\d{1,2})(?:[:.]?([0-5]\d))?$/i;
/**
 * Node treats these as fixed offsets or rejects them, but people mean the region, with its daylight
 * saving.
 */
const ABBREVIATIONS: [RegExp, string][] = [
  [/^e[sd]?t$/i, 'America/New_York'],
  [/^c[sd]?t$/i, 'America/Chicago'],
  [/^m[sd]?t$/i, 'America/Denver'],
  [/^p[sd]?t$/i, 'America/Los_Angeles'],
  [/^ces?t$/i, 'Europe/Berlin'],
  [/^(bst|uk)$/i, 'Europe/London'],
  [/^(msk|мск)$/i, 'Europe/Moscow'],
];

const plain = (name: string): string =>
  fold(name).replace(/^saint|[^\p{L}]/gu, (cut) => (cut === 'saint' ? 'st' : ''));

function byOffset(typed: string): string | undefined {
  const [, sign = '+', hours, minutes = '00'] = OFFSET.exec(typed) ?? [];
  if (hours === undefined) return undefined;
  if (Number(hours) + Number(minutes) === 0) return UTC;
  return knownZone(`UTC${sign === '+' ? '+' : '-'}${hours.padStart(2, '0')}:${minutes}`);
}

/** If cities share a name, picks the largest. "Portland, Maine" narrows it by region or country. */
async function byCity(typed: string): Promise<string | undefined> {
  const [city, region] = typed.split(',').map(plain);
  const zones = Intl.supportedValuesOf('timeZone');
  const named = zones.find((zone) => !region && plain(zone.slice(zone.lastIndexOf('/'))) === city);
  if (named) return named;
  const { cityMapping } = (await import('city-timezones')).default;
  const isIn = (...names: unknown[]): boolean =>
    !region || names.some((name) => plain(String(name)) === region);
  const [largest] = cityMapping
    .filter((one) => [one.city, one.city_ascii].some((name) => plain(name) === city))
    .filter((one) => isIn(one.province, one.state_ansi, one.country, one.iso2, one.iso3))
    .sort((a, b) => b.pop - a.pop);
  return largest && knownZone(largest.timezone);
}

/** Matches Node's localised zone names, such as "Москва" or "hora de Moscú". */
function byLocalName(typed: string): string | undefined {
  for (const language of /\p{sc=Cyrillic}/u.test(typed) ? ['ru'] : ['es', 'en']) {
    const found = Intl.supportedValuesOf('timeZone').find((timeZone) => {
      const parts = new Intl.DateTimeFormat(language, {
        timeZone,
        timeZoneName: 'shortGeneric',
      }).formatToParts();
      return plain(parts.at(-1)?.value.replace(/^hora de | Time$/, '') ?? '') === plain(typed);
    });
    if (found) return found;
  }
  return undefined;
}

/** Reads a zone's name, an offset or a city. */
export async function parseZone(typed: string): Promise<string | undefined> {
  const abbreviated = ABBREVIATIONS.find(([form]) => form.test(typed))?.[1];
  const isName = typed.includes('/') || /^(utc|gmt)$/i.test(typed);
  const exact = abbreviated ?? (isName ? knownZone(typed.replaceAll(' ', '_')) : byOffset(typed));
  return (
    exact ?? (plain(typed).length < 3 ? undefined : ((await byCity(typed)) ?? byLocalName(typed)))
  );
}
