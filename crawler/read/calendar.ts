/** Reads an iCalendar file by its events, without the timestamps that change at every download. */

import { z } from 'zod';
import { LIMITS } from '../../common/domain/limits.js';
import { FailureError } from '../../common/domain/reading/failure.js';
import { digestOf } from '../../common/domain/reading/fingerprint.js';
import { EVENT_SECTION, type ListItem } from '../../common/domain/reading/list.js';
import { clip, tidyLine, tidyLines, tidyTitle } from '../../common/domain/text.js';
import { DAY, HOUR, MINUTE, SECOND } from '../../common/domain/time/duration.js';
import { withoutSelectors, type Reader } from './source.js';

/** jCal (RFC 7265): a name, parameters, a type and the values. */
const propertySchema = z.tuple([z.string(), z.unknown(), z.string()], z.unknown());
const componentSchema = z.tuple([z.string(), z.array(propertySchema), z.array(z.unknown())]);
type Component = z.infer<typeof componentSchema>;

const textOf = (value: unknown): string =>
  typeof value === 'object' && value !== null
    ? Object.entries(value)
        .map(([key, part]) => `${Array.isArray(value) ? '' : `${key} `}${textOf(part)}`)
        .join(', ')
    : String(value);

const valuesOf = ([, properties]: Component, wanted: string): string[] =>
  properties.flatMap(([name, , , ...values]) => (name === wanted ? values.map(textOf) : []));

const readable = (time: string): string =>
  time.replace(/T(\d\d:\d\d)(:00)?/, ' $1').replace(/Z$/, ' UTC');

const zoneOf = ([, properties]: Component): string =>
  z.object({ tzid: z.string() }).safeParse(properties.find(([name]) => name === 'dtstart')?.[1])
    .data?.tzid ?? '';

const DURATION = /^\+?P(?:(\d+)W)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?)?$/;
const DURATION_UNITS = [7 * DAY, DAY, HOUR, MINUTE, SECOND];

/** Undefined if it cannot be worked out. */
function endOf(start: string, duration: string): string | undefined {
  if (!duration) return start;
  const counts = DURATION.exec(duration);
  const ms = DURATION_UNITS.reduce(
    (sum, unit, at) => sum + unit * Number(counts?.[at + 1] ?? 0),
    0,
  );
  const end = new Date(Date.parse(start) + ms);
  return counts && !Number.isNaN(end.getTime()) ? end.toISOString() : undefined;
}

interface CalendarEvent extends Omit<ListItem, 'lines'> {
  text: string[];
}

function eventOf(component: Component): CalendarEvent {
  const one = (name: string): string => valuesOf(component, name)[0] ?? '';
  const labelled = (label: string, name: string): string => {
    const values = valuesOf(component, name).map(readable).sort();
    return values.length > 0 ? `${label}: ${values.join(', ')}` : '';
  };
  const [start, end] = [one('dtstart'), one('dtend') || one('due')];
  const times = [start, end || one('duration')].filter(Boolean).map(readable).join(' – ');
  const when = `${times} ${zoneOf(component)}`.trim();
  const title = tidyTitle(one('summary')) || when;
  const isRecurring = one('rrule') !== '' || one('rdate') !== '';
  const text = [
    `${title} · ${when}`,
    one('location'),
    labelled('Status', 'status'),
    one('transp') === 'TRANSPARENT' ? 'Shown as free' : '',
    labelled('Repeats', 'rrule'),
    labelled('Also on', 'rdate'),
    labelled('Except on', 'exdate'),
    labelled('Categories', 'categories'),
    ...valuesOf(component, 'description'),
    one('url'),
    ...valuesOf(component, 'attach').map(
      (file) => `Attached: ${/^https?:/.test(file) ? file : digestOf(file).slice(0, 8)}`,
    ),
  ].flatMap(tidyLines);
  // Some servers make up new UIDs at every download, so an event is known by what it says.
  const id = `${title} ${one('recurrence-id')}`.trim();
  return {
    id,
    title,
    link:
      /^https?:\/\/\S+$/.test(one('url')) && one('url').length <= LIMITS.addressChars
        ? one('url')
        : null,
    details: [when, clip(tidyLine(one('location')), 120)].filter(Boolean),
    date: isRecurring ? undefined : end || endOf(start, one('duration')),
    section: `${EVENT_SECTION}${id} ${start}`,
    text,
  };
}

const periodSchema = z.tuple([z.string(), z.string()]);

/** Each period of a free/busy list, as an event that is named by its type, such as "BUSY". */
const periodsOf = ([, properties]: Component): Component[] =>
  properties.flatMap(([name, parameters, , ...values]) => {
    if (name !== 'freebusy') return [];
    const type = z.object({ fbtype: z.string() }).safeParse(parameters).data?.fbtype ?? 'BUSY';
    return values.map((value): Component => {
      const [start, end] = periodSchema.safeParse(value).data ?? [textOf(value), ''];
      const fields = {
        summary: type,
        dtstart: start,
        [end.includes('P') ? 'duration' : 'dtend']: end,
      };
      return ['vevent', Object.entries(fields).map(([key, text]) => [key, {}, 'text', text]), []];
    });
  });

async function componentsIn(text: string): Promise<Component[] | undefined> {
  const { default: ical } = await import('ical.js');
  try {
    const parsed: unknown = ical.parse(text);
    return z
      .union([componentSchema.transform((one) => [one]), z.array(componentSchema)])
      .parse(parsed);
  } catch {
    return undefined;
  }
}

/** A file that does not parse is left to be read by its lines. */
export const readCalendar: Reader = async (source) => {
  if (!/^\s*BEGIN:VCALENDAR/i.test(source.start)) return undefined;
  if (!/END:VCALENDAR/i.test(source.text.slice(-4096))) throw new FailureError('cut-off');
  const calendars = await componentsIn(source.text);
  if (!calendars) return undefined;

  const events = calendars
    .flatMap(([, , inner]) => inner.map((one) => componentSchema.safeParse(one).data))
    .flatMap((one) => (one?.[0] === 'vfreebusy' ? periodsOf(one) : one ? [one] : []))
    .filter(([name]) => /^v(event|todo|journal)$/.test(name))
    .map(eventOf)
    .sort((a, b) => ([a.details, a.text].join() < [b.details, b.text].join() ? -1 : 1));
  const lines: string[] = [];
  const items = events.map(({ text, ...item }): ListItem => {
    const start = lines.length;
    for (const line of text) lines.push(line);
    return { ...item, lines: [start, lines.length] };
  });
  const [title = ''] = calendars.flatMap((one) => valuesOf(one, 'x-wr-calname'));
  const formerText = tidyLines(source.text).join('\n');
  return withoutSelectors({
    kind: 'calendar',
    title: tidyTitle(title),
    text: lines.join('\n'),
    list: { items },
    former: formerText.length <= LIMITS.textBytes ? { kind: 'text', text: formerText } : undefined,
  });
};
