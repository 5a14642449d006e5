import { describe, expect, it } from 'vitest';
import { releaseAt } from '../../bot/delivery/routing.js';
import { addressesIn, parseAddress } from '../../bot/input/address.js';
import { parseHours, parseTimetable } from '../../bot/input/times.js';
import { parseZone } from '../../bot/input/zone.js';
import { siteOf } from '../../bot/render/heading.js';
import { parseDuration } from '../../common/domain/time/duration.js';
import { nextRun } from '../../common/domain/time/timetable.js';
import { knownZone } from '../../common/domain/time/zone.js';
import { newChat } from '../../common/models/chat.js';
import { aWatch } from '../support/watches.js';

const iso = (at: number) => new Date(at).toISOString().slice(0, 16);
const at = (text: string) => Date.parse(`${text}Z`);

it.each([
  ['see example.com.', ['example.com']],
  ['example.com example.org', ['example.com', 'example.org']],
  [
    'Booking.com has it: https://a.example/x, and b.example/y too',
    ['https://a.example/x', 'b.example/y'],
  ],
  ['https://a.example/1,https://a.example/2', ['https://a.example/1', 'https://a.example/2']],
  ['here:https://a.example/1', ['https://a.example/1']],
  [
    'https://archive.example/2020/https://a.example/',
    ['https://archive.example/2020/https://a.example/'],
  ],
  ['(https://a.example/A_(b))', ['https://a.example/A_(b)']],
  ['nothing here', []],
])('finds the links in: %s', (text, links) => expect(addressesIn(text, [])).toEqual(links));

it.each([
  ['пример.рф/цены', 'https://xn--e1afmkfd.xn--p1ai/%D1%86%D0%B5%D0%BD%D1%8B', 'пример.рф'],
  ['xn—e1afmkfd.xn—p1ai', 'https://xn--e1afmkfd.xn--p1ai/', 'пример.рф'],
  ['“München.example/a—b”', 'https://xn--mnchen-3ya.example/a--b', 'münchen.example'],
])('reads the address %s', (typed, url, site) => {
  expect([parseAddress(typed, []).url, siteOf(url)]).toEqual([url, site]);
});

it.each([
  ['europe/berlin', 'Europe/Berlin'],
  ['new york', 'America/New_York'],
  ['São Paulo', 'America/Sao_Paulo'],
  ['Munich', 'Europe/Berlin'],
  ['Mumbai', 'Asia/Kolkata'],
  ['San Francisco', 'America/Los_Angeles'],
  ['Portland, Maine', 'America/New_York'],
  ['Saint Petersburg', 'Europe/Moscow'],
  ['Москва', 'Europe/Moscow'],
  ['Ciudad de México', 'America/Mexico_City'],
  ['Germany', 'Europe/Berlin'],
  ['PST', 'America/Los_Angeles'],
  ['+3', 'UTC+03:00'],
  ['GMT−8', 'UTC-08:00'],
  ['utc +5:45', 'UTC+05:45'],
  ['0', 'UTC'],
])('reads the time zone %s', async (typed, zone) => {
  const found = await parseZone(typed);
  expect(found && knownZone(found)).toBe(knownZone(zone) ?? 'a zone');
});

it.each(['Atlantis', '+25', 'Europe/Nowhere', '__proto__', ''])(
  'rejects the time zone %j',
  async (typed) => {
    expect(await parseZone(typed)).toBeUndefined();
  },
);

it.each([
  ['weekdays 9:00', ['0 9 * * 1,2,3,4,5']],
  ['Mon–Fri at 9', ['0 9 * * 1,2,3,4,5']],
  ['daily 5:30 pm and 8am', ['0 8 * * *', '30 17 * * *']],
  ['fri-mon 12am', ['0 0 * * 0,1,5,6']],
  ['tue, thu 9.15', ['15 9 * * 2,4']],
  ['9:00', ['0 9 * * *']],
  ['по будням в 9:00', ['0 9 * * 1,2,3,4,5']],
  ['lunes a las 8:00', ['0 8 * * 1']],
  ['*/10 9–17 * * MON-FRI', ['*/10 9-17 * * mon-fri']],
  ['5', undefined],
  ['weekdays 25:00', undefined],
  ['somedays 9:00', undefined],
])('reads the timetable %s', (typed, lines) => expect(parseTimetable(typed)).toEqual(lines));

it('reads hours and durations in each language', () => {
  for (const typed of ['23:00—07:00', '11pm to 7am', 'с 23 до 7'])
    expect(parseHours(typed)).toEqual({ from: 1380, to: 420 });
  expect(['7-7', '23:00', '1-2-3'].map(parseHours)).toEqual([undefined, undefined, undefined]);
  expect(['2 часа', 'cada 2 horas'].map(parseDuration)).toEqual([7_200_000, 7_200_000]);
});

describe('across daylight saving', () => {
  const runs = (line: string, zone: string, from: string) => {
    let time = at(from);
    return [1, 2, 3].map(() => iso((time = nextRun({ lines: [line], zone }, time))));
  };

  it('a timetable keeps its local time, skips no run and repeats none', () => {
    expect(runs('0 9 * * 1,2,3,4,5', 'America/New_York', '2027-03-12T00:00')).toEqual([
      '2027-03-12T14:00',
      '2027-03-15T13:00',
      '2027-03-16T13:00',
    ]);
    expect(runs('30 2 * * *', 'Europe/Berlin', '2027-03-27T00:00')).toEqual([
      '2027-03-27T01:30',
      '2027-03-28T01:00',
      '2027-03-29T00:30',
    ]);
    expect(runs('30 2 * * *', 'Europe/Berlin', '2027-10-30T00:00')).toEqual([
      '2027-10-30T00:30',
      '2027-10-31T00:30',
      '2027-11-01T01:30',
    ]);
    expect(runs('0 9 * * *', 'UTC+05:30', '2027-03-27T00:00')[2]).toBe('2027-03-29T03:30');
  });

  it('quiet hours end by the local clock, and a snooze that ends within them waits too', () => {
    const chat = { ...newChat(1), zone: 'Europe/Berlin', quiet: { from: 1380, to: 420 } };
    const release = (now: string, watch = aWatch()) =>
      iso(releaseAt(chat, watch, at(now), at(now)));
    expect(
      ['2027-03-27T21:59', '2027-03-27T22:00', '2027-03-28T05:00'].map((now) => release(now)),
    ).toEqual(['2027-03-27T21:59', '2027-03-28T05:00', '2027-03-28T05:00']);
    expect(release('2027-10-30T12:00', aWatch({ snoozedUntil: at('2027-10-30T23:00') }))).toBe(
      '2027-10-31T06:00',
    );
  });
});
