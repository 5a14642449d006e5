import { describe, expect, it } from 'vitest';
import { NO_FILTERS } from '../../common/domain/noise/ignore-rule.js';
import { DAY, HOUR, MINUTE } from '../../common/domain/time/duration.js';
import { newState } from '../../common/models/state.js';
import { step } from '../support/checks.js';
import { PROSE } from '../support/markup.js';
import { resultOf } from '../support/pages.js';

/** A Wednesday. */
const NOON = Date.UTC(2026, 1, 18, 12);

interface Options {
  elapsedMs?: number;
  heard?: string[];
  selector?: string;
}

/** "alert", or else the kinds of noise that `/why` would name. */
async function verdict(before: string, after: string, options: Options = {}) {
  const { elapsedMs = HOUR, heard, selector = null } = options;
  let state = newState('w');
  for (const [html, now] of [
    [before, NOON],
    [after, NOON + elapsedMs],
  ] as const) {
    const result = await resultOf(`<main><h1>Harbour</h1>${html}</main>`, selector);
    state = step({ ...state, outbox: [] }, result, {}, { now, filters: { ...NO_FILTERS, heard } })!;
  }
  const isAlert = state.outbox.some(({ news }) => news.type === 'change');
  return isAlert ? 'alert' : state.noise.held.map(({ why }) => why).join();
}

const line = (text: string) => `<p>Notice</p><p>${text}</p><p>The end</p>`;
const NAMES = ['Anchors', 'Buoys', 'Cranes', 'Docks', 'Engines'];
const list = (inside: (at: number) => string) =>
  `<ul>${NAMES.map((name, at) => `<li class=card><h3><a href="/t/${1000 + at}">All about ${name}</a></h3>${inside(at)}</li>`).join('')}</ul>`;
const table = (head: string[], cells: (at: number) => unknown[]) =>
  `<table><tr><th>${head.join('<th>')}${NAMES.map((name, at) => `<tr><td><a href="/t/${1000 + at}">All about ${name}</a><td>${cells(at).join('<td>')}`).join('')}</table>`;

describe('a changed line', () => {
  it.each([
    ['90 comments', '93 comments', 'counter'],
    ['1,204 views · 3 likes', '1.3k views · 4 likes', 'counter'],
    ['Over 100 applicants', '87 applicants', 'counter'],
    ['12 points by kim | discuss', '20 points by kim | 2 comments', 'counter'],
    ['Kommentare (7)', 'Kommentare (8)', 'counter'],
    ['15 просмотров', '21 просмотр', 'counter'],
    ['评论 12', '评论 15', 'counter'],
    ['💬 12', '💬 14', 'counter'],
    ['Arsenal 45 points · 3 comments', 'Arsenal 48 points · 4 comments', 'alert'],
    ['4 stars · 120 reviews', '3 stars · 121 reviews', 'alert'],
    ['The 2025 review', 'The 2026 review', 'alert'],
    ['We had 1,200 comments on the plan', 'We had 1,900 comments on the plan', 'alert'],
    ['2 seats left', '1 seat left', 'alert'],
    ['90 comments · 2 seats left', '93 comments · 1 seat left', 'alert'],
    ['Harbour FC: 45 points', 'Harbour FC: 48 points', 'alert'],
    ['52 votes', '60 votes', 'alert'],
    ['€300 · 9 views', '€280 · 12 views', 'alert'],
    ['3 comments', '3 comments · closed', 'alert'],
    ['Viewed 120 times', 'Viewed 125 times', 'counter'],
    ['Hits: 1207', 'Hits: 1208', 'counter'],
    ['4.5 (120 reviews)', '4.5 (121 reviews)', 'counter'],
    ['Replies 3 Views 20', 'Replies 4 Views 25', 'counter'],
    ['Views: 20 Replies: 3', 'Views: 25 Replies: 4', 'counter'],
    ['Total views: 20', 'Total views: 25', 'counter'],
    ['Smith: 2 hits, 1 run', 'Smith: 3 hits, 1 run', 'alert'],
    ['Bitcoin hits 90,000', 'Bitcoin hits 100,000', 'alert'],
    ['The meter reads 120', 'The meter reads 180', 'alert'],
    ['Correct answer: 12', 'Correct answer: 14', 'alert'],
    ['Now serving applicant 45', 'Now serving applicant 52', 'alert'],
    ['1,000 subscribers', '500 subscribers', 'alert'],
    ['Up to 10,000 views', 'Up to 5,000 views', 'alert'],
    ['Places left for applicants: 3', 'Places left for applicants: 0', 'alert'],
    ['Deadline for comments: 12 March', 'Deadline for comments: 19 March', 'alert'],
    ['Sea view 120 €', 'Sea view 95 €', 'alert'],
    ['Bewerber: 12 Plätze', 'Bewerber: 3 Plätze', 'alert'],
    ['Seats: 3 Views: 20', 'Seats: 2 Views: 20', 'alert'],
    ['Stock 4 Comments 2', 'Stock 0 Comments 2', 'alert'],
    ['Price: 300 120 views', 'Price: 280 120 views', 'alert'],
    ['Yes: 52 votes · 3 comments', 'Yes: 60 votes · 3 comments', 'alert'],

    ['Today', 'Wednesday 18 February', 'calendar'],
    ['Aujourd’hui', 'Mercredi 18 février', 'calendar'],
    ['Today', 'Friday 27 February', 'alert'],
    ['27 February', 'Today', 'alert'],
    ['Tomorrow', 'Today', 'alert'],
    ['Today', 'Tomorrow', 'alert'],
    ['19 February', 'Today', 'alert'],
    ['Today', '19 February', 'alert'],
    ['Heute, 14:05', 'Gestern, 14:05', 'calendar'],
    ['Lisbon - Today at 10:05', 'Lisbon - 18 February 2026', 'calendar'],
    ['Kick-off today at 14:00', 'Kick-off 19 February at 14:00', 'alert'],
    ['Kick-off today at 14:00', 'Kick-off today at 16:00', 'alert'],
    ['3 hours ago', '14:05', 'calendar'],
    ['Posted 6 days ago', 'Posted 11 February 2026', 'calendar'],
    ['Next slot: today', 'Next slot: 18 February', 'alert'],
    ['Opens at 9:00', 'Opens at 10:00', 'alert'],

    ['Last updated: 3 March 2025', 'Last updated: 18 February 2026', 'stamp'],
    ['Dernière mise à jour le 3 mars', 'Dernière mise à jour le 4 mars', 'stamp'],
    ['Price list (updated 3 March)', 'Price list (updated 9 March)', 'alert'],
    ['Departure updated: 3 March', 'Departure updated: 4 March', 'alert'],
    ['As of 12 Dec: 40 places, 10:00', 'As of 12 Dec: 39 places, 11:00', 'alert'],
    ['Uhrzeit 09:30', 'Uhrzeit 09:15', 'alert'],

    ['2d 4h 10m', '2d 3h 10m', 'countdown'],
    ['Noch 5 Stunden', 'Noch 4 Stunden', 'countdown'],
    ['Осталось 1 день 3 часа', 'Осталось 1 день 2 часа', 'countdown'],
    ['残り3時間', '残り2時間', 'countdown'],
    ['Sale ends in 5 hours', 'Sale ends in 4 hours', 'countdown'],
    ['Sale starts in 30 days', 'Sale starts in 2 hours', 'alert'],
    ['Sale ends in 5 hours', 'Sale ends in 3 days', 'alert'],
    ['Starts in 1 week', 'Starts in 2 hours', 'alert'],
    ['Ends in 1 day', 'Ends in 23 hours', 'countdown'],
    ['Open until 18h', 'Open until 17h', 'alert'],
    ['Starts at 19:00:00', 'Starts at 18:00:00', 'alert'],
    ['2d 04:13:55', '2d 03:13:50', 'countdown'],
    ['Sale starts in 3 hours', 'Sale ends in 2 hours', 'alert'],
    ['Wartezeit: noch 3 Tage', 'Wartezeit: noch 2 Tage', 'alert'],
    ['Wait time 2h 30m', 'Wait time 1h 30m', 'alert'],
    ['Ships in 3 days', 'Ships in 2 days', 'alert'],
    ['Flight time 5h 30m', 'Flight time 2h 10m', 'alert'],

    ['Marta · Seller online', 'Marta', 'presence'],
    ['14 users online', '9 users online', 'presence'],
    ['Server: online', 'Server: offline', 'alert'],
    ['Online', 'Offline', 'alert'],
    ['Backup host offline', 'Backup host online', 'alert'],
    ['Build agent online', 'Build agent offline', 'alert'],
  ])('%s → %s: %s', async (before, after, expected) =>
    expect(await verdict(line(before), line(after))).toBe(expected),
  );

  it.each([
    ['Range: 02/10/2026 - 02/18/2026', 'Range: 02/11/2026 - 02/19/2026', 'calendar'],
    ['Wednesday, 18 February 2026', 'Thursday, 19 February 2026', 'calendar'],
    ['Festival: 10 June – 12 June', 'Festival: 11 June – 13 June', 'alert'],
    ['Tomorrow', 'Today', 'calendar'],
    ['Closed 18 February – 20 February', 'Closed 19 February – 21 February', 'alert'],
    ['Deadline</p><p>18 February 2026', 'Deadline</p><p>19 February 2026', 'alert'],
    ['Postponed to 18 February', 'Postponed to 19 February', 'alert'],
    ['Earliest appointment: 18.02.2026', 'Earliest appointment: 19.02.2026', 'alert'],
  ])('a day later, %s → %s: %s', async (before, after, expected) =>
    expect(await verdict(line(before), line(after), { elapsedMs: DAY })).toBe(expected),
  );

  it('alerts when a slot comes nearer, or a row of "1 of 10 left" changes', async () => {
    const slot = (day: string) => `<p>Next appointment</p><p>${day}</p>`;
    expect(await verdict(slot('Tomorrow'), slot('Today'))).toBe('alert');
    const rows = (...names: string[]) =>
      names.map((name, at) => `<p>${name}: ${at + 1} of 10 left</p>`).join('');
    expect(await verdict(rows('Ash', 'Elm', 'Oak'), rows('Elm', 'Ash', 'Oak'))).toBe('alert');
  });

  it('is quiet for a countdown with a line for each number', async () => {
    const timer = (minutes: number) =>
      ['03', 'Days', '12', 'Hours', minutes, 'Minutes']
        .map((cell) => `<div>${cell}</div>`)
        .join('');
    expect(await verdict(timer(40), timer(25), { elapsedMs: 15 * MINUTE })).toBe('countdown');
  });

  it('alerts for a counter that the user has picked, or has asked to hear', async () => {
    const [before, after] = [line('<b>3 comments</b>'), line('<b>4 comments</b>')];
    expect(await verdict(before, after, { selector: 'b' })).toBe('alert');
    expect(await verdict(before, after, { heard: ['counter'] })).toBe('alert');
    expect(await verdict(before, after, { heard: ['calendar'] })).toBe('counter');
  });
});

describe('items', () => {
  const cases: [string, (more: number) => string, string][] = [
    [
      'bare numbers beside an age',
      (more) => list((at) => `<p>3 hours ago</p><p>${10 * at + more}</p>`),
      'counter',
    ],
    [
      'votes beside views',
      (more) => list((at) => `<p>${at + more} votes</p><p>${at + 9 * more} views</p>`),
      'counter',
    ],
    [
      'columns of a forum',
      (more) => table(['Topic', 'Replies', 'Views'], (at) => [at + more, 100 * at + more]),
      'counter',
    ],
    [
      'the last reply',
      (more) =>
        list(
          (at) =>
            `<p>${at + more} replies</p><p>by ${more ? 'ben' : 'anna'}, ${5 - more} hours ago</p>`,
        ),
      'counter',
    ],
    [
      'the last post of a forum row',
      (more) =>
        table(['Topic', 'Replies', 'Last post'], (at) =>
          at ? [at, 'kim, 2 May'] : [more, more ? 'ben Today 12:40' : 'anna Yesterday 10:05'],
        ),
      'counter',
    ],
    [
      'a price column beside views',
      (more) => table(['Ad', 'Price', 'Views'], (at) => [at ? 100 : 100 + 50 * more, 30]),
      'alert',
    ],
    [
      'a column of seats beside an age',
      (more) => table(['Course', 'Free seats', 'Updated'], () => [5 * more, '2 hours ago']),
      'alert',
    ],
    [
      'a time beside applicants',
      (more) =>
        table(['Exam', 'When', 'Applicants'], (at) => [at || !more ? '10:00' : '14:00', 30]),
      'alert',
    ],
    [
      'a falling number beside a counter and an age',
      (more) =>
        list((at) => `<p>${3 + more} views</p><p>${at ? 300 : 300 - 50 * more} · 2 hours ago</p>`),
      'alert',
    ],
    [
      'a status sign beside a counter and an age',
      (more) =>
        list((at) => `<p>${3 + more} comments · ${at || !more ? '❌' : '✅'} · 2 hours ago</p>`),
      'alert',
    ],
    [
      'quantities beside an age',
      (more) => list(() => `<p>3 hours ago</p><p>${5 * more} Stück</p>`),
      'alert',
    ],
    [
      'an age under a price that becomes a date',
      (more) => list((at) => `<p>${at + 1}0 €</p><p>${more ? '17.02.2026' : 'Gestern, 10:05'}</p>`),
      'calendar',
    ],
    [
      'the last poster and the time on lines of their own',
      (more) =>
        list(
          (at) =>
            `<p>${at + more} replies</p><p>Last post by ${more ? 'ben' : 'anna'}</p><p>Feb ${17 + more}, 2026 ${9 + more}:05 am</p>`,
        ),
      'counter',
    ],
    [
      'a column of votes beside an age',
      (more) =>
        table(['Candidate', 'Votes', 'Updated'], (at) => [100 + at + 50 * more, '2 hours ago']),
      'alert',
    ],
    [
      'a status under "Last activity"',
      (more) =>
        table(['Case', 'Replies', 'Last activity'], () => [
          3,
          `${more ? 'Approved' : 'Submitted'} 2 hours ago`,
        ]),
      'alert',
    ],
    [
      'a league table',
      (more) => table(['Team', 'Played', 'Points'], (at) => [20 + more, 40 - at + more]),
      'alert',
    ],
    [
      'seats beside an age',
      (more) => list((at) => `<p>3 hours ago</p><p>${at + more} seats</p>`),
      'alert',
    ],
    [
      'prices beside an age',
      (more) => list((at) => `<p>3 hours ago</p><p>€${100 + at + more}</p>`),
      'alert',
    ],
    [
      'scores beside an age',
      (more) => list((at) => `<p>1 hour ago</p><p>${at + more} – 0</p>`),
      'alert',
    ],
    [
      'online badges',
      (more) => list((at) => `<p>€${at}0</p>${at === more ? '<p>Seller online</p>' : ''}`),
      'presence',
    ],
    [
      'a thumbnail',
      (more) => list((at) => `<img src="/photos/${at ? at : ['cat', 'dog'][more]}.jpg" width=200>`),
      'thumbnail',
    ],
    [
      'a status icon',
      (more) => list((at) => `<img src="/i/${at || !more ? 'red' : 'green'}.png" width=200>`),
      'alert',
    ],
  ];
  it.each(cases)('%s', async (_, page, expected) =>
    expect((await verdict(page(0), page(1))).split(',')).toContain(expected),
  );
});

it.each(['Latest news', 'Most read', 'Related'])(
  'a "%s" box in plain divs turns over quietly',
  async (title) => {
    const page = (from: number) =>
      `<div><div><h1>The harbour</h1>${PROSE}${PROSE}</div><div><div>${title}</div>${[0, 1, 2, 3]
        .map(
          (at) =>
            `<div><a href="/n/${from + at}">What happened to the ${NAMES[(from + at) % 5]} on day ${from + at}</a></div>`,
        )
        .join('')}</div></div>`;
    const state = step(
      step(newState('w'), await resultOf(page(0), null))!,
      await resultOf(page(2), null),
    )!;
    expect(state.outbox.map(({ news }) => news.type)).toEqual(['answer']);
    expect(state.noise.held.map(({ why }) => why)).toContain('boilerplate');
  },
);

it.each([
  ['Friday tickets', true],
  ['Older posts', false],
])('a link "%s" that is enabled in a side box alerts: %s', async (label, isAlert) => {
  const page = (state: string) =>
    `<main>${PROSE}</main><aside><ul><li><a href="/a" class="${state}">${label}</a><li><a href="/b">Map</a><li><a href="/c">Press</a></ul></aside>`;
  const before = step(newState('w'), await resultOf(page('disabled'), null))!;
  const { outbox } = step(before, await resultOf(page(''), null))!;
  expect(outbox.some(({ news }) => news.type === 'change')).toBe(isAlert);
});
