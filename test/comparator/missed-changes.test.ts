import { describe, expect, it } from 'vitest';
import { plainText } from '../../bot/render/rich.js';
import { after, afterFetches, step, told } from '../support/checks.js';
import { alertFor, PageWatch } from '../support/page-watch.js';

const INTRO =
  '<title>Office</title><h1>Visa office</h1><p>Bring a passport and two photographs.</p>';
const MENU = '<nav><a href=/>Home</a> <a href=/news>News</a> <a href=/help>Help</a></nav>';
const page = (content: string, outside = '') =>
  `${MENU}${outside}<main>${INTRO}${content}</main><footer>© Office</footer>`;
const change = (before: string, now: string, selector: string | null = null, context = {}) =>
  alertFor(page(before), page(now), selector, context);
/** `a|b` in braces gives the two versions of a page. */
const versions = (both: string) =>
  [1, 2].map((at) => both.replace(/\{([^{}|]*)\|([^{}]*)\}/g, (...sides) => sides[at])) as [
    string,
    string,
  ];

describe('the state of a control or a cell', () => {
  it.each([
    ['<button {disabled|}>Reserve</button>', 'Reserve can now be pressed'],
    ['<input type=submit value=Reserve {|disabled}>', 'Reserve can no longer be pressed'],
    [
      '<a role=button aria-disabled={true|false}>Termin buchen</a>',
      'Termin buchen can now be pressed',
    ],
    ['<a href=/book class="btn {btn--disabled|}">Записаться</a>', 'Записаться can now be pressed'],
    [
      '<fieldset {disabled|}><legend>Apply</legend><input name=a></fieldset>',
      'Apply can now be pressed',
    ],
    ['<select><option {disabled|}>09:30<option disabled>10:00</select>', '09:30 can now be chosen'],
    [
      '<table><caption>January</caption><tr><td class=booked>13<td class={booked|available}>14<td class={booked|available}>15</table>',
      'January: 14 and 15 can now be chosen',
    ],
    [
      '<h2>März</h2><div><div class="tag tag--{belegt|frei}">3</div><div class="tag tag--belegt">4</div></div>',
      'März: 3 can now be chosen',
    ],
    ['<table><tr><td class={free|full}>3<td class={full|free}>4</table>', '4 can now be chosen'],
    ['<table><tr><td>3<td data-available={false|true}>4</table>', '4 can now be chosen'],
    ['<table><tr><td>3<td title="{No disponible|Disponible}">4</table>', '4 can now be chosen'],
    ['<table><tr><td>3<td bgcolor="{#ff6666|#66cc66}">4</table>', '4: red → green'],
    ['<table><tr><td>3<td>{4|<a href=/day/4>4</a>}</table>', '4 is now a link'],
    [
      '<table><tr><th>Time<th>Mon<th>Tue<tr><td>9:00<td><button {disabled|}>Book</button><td><button {|disabled}>Book</button></table>',
      'Mon Book can now be pressed',
    ],
    [
      '<table><tr><th>Court<th>Mon<th>Tue<tr><td>Centre<td class=booked><td class={booked|free}></table>',
      'Tue: booked → available',
    ],
    [
      '<ul><li><span class="dot bg-{green|red}-500"></span> Mail<li><span class="dot bg-green-500"></span> Chat</ul>',
      'Mail: green → red',
    ],
    ['<p>Parking <i class="fa fa-{times|check}"></i></p>', 'Parking: times → check'],
    ['<p>Parking <svg><use href="#icon-{cross|check}"/></svg></p>', 'Parking: cross → check'],
    [
      '<div data-status={sold-out|on-sale}><h3>Friday</h3><p>Main hall</p></div>',
      'Friday: sold out → on-sale',
    ],
    ['<ul><li class={full|free}>09:30<li class=full>10:00</ul>', '09:30 can now be chosen'],
    ['<div class="Day_{full__a8Bc1|free__Zk3pQ}">14</div>', '14 can now be chosen'],
    [
      '<div class="slot" data-state={closed|open}>Friday morning</div>',
      'Friday morning: closed → open',
    ],
    ['<div style="background:{#e53935|#43a047}">14</div>', '14: red → green'],
    ['<p><a href=/b class="btn btn-{danger|success}">09:30</a>', '09:30: danger → success'],
    ['<table><tr class=table-{danger|success}><td>Madrid<td>Spain</table>', 'danger → success'],
    ['<p>Lifts <font color={red|green}>●</font>', 'red → green'],
    ['<p>Lifts <i class="bi bi-{x|check}-circle-fill"></i>', 'Lifts: x → check'],
    ['<p>Lifts <img src=/s.php alt={Closed|Open}>', 'Open'],
    [
      '<p><button aria-label="14 March, {no |}appointments available">14</button>',
      '14 can now be chosen',
    ],
    ['<p><button title="{Keine |}Termine frei">14</button>', '14 can now be chosen'],
    ['<p><button aria-label="{0|3} slots available">14</button>', '14 can now be chosen'],
    ['<p><input type=radio hidden {disabled|}><label>XL</label>', 'XL can now be chosen'],
    [
      '<p>Stalls</p><svg><circle class=seat--unavailable /><circle class=seat--{unavailable|available} /></svg>',
      'available, unavailable',
    ],
    ['<div class=collapse {hidden|}><a href=/b>Book now</a></div>', 'Book now is now shown'],
    ['<p class="alert {d-none|}">Slots are open</p>', 'Slots are open is now shown'],
    ['<table><tr><td>3<td class={booked|waitlist}>14</table>', '14: booked → waitlist'],
    ['<table><tr><td>3<td class={booked|bg-red-500}>14</table>', '14: booked → red'],
    ['<p>Raised <progress value={40|90} max=100></progress></p>', 'Raised: 40 / 100 → 90 / 100'],
    ['<p>Dates: {<s>3 May</s>|3 May}, 4 June</p>', '3 May: crossed out → unmarked'],
    [
      '<p>Row A</p><div><i class="seat {taken|free}"></i><i class="seat {free|taken}"></i></div>',
      'booked → available',
    ],
  ])('%s', async (both, text) => expect((await change(...versions(both))).text).toContain(text));

  it.each([
    [
      '<div class="slot {booked|available}"><span id=b>Friday</span></div>',
      'Friday: booked → available',
    ],
    ['<a href=/{a|b}.pdf><span id=b>List</span></a>', 'List leads to a new file'],
  ])('is taken from around a selected element: %s', async (both, text) =>
    expect((await change(...versions(both), '#b')).text).toContain(text),
  );

  it('is no news when its day or time is over', async () => {
    const now = Date.UTC(2027, 0, 14, 8);
    const day = (number: number, states: string) =>
      versions(`<table><tr><td>1<td class={available|${states}}>${number}</table>`);
    expect(await change(...day(13, 'disabled'), null, { now })).toMatchObject({
      text: '',
      held: ['passed'],
    });
    expect((await change(...day(13, 'booked'), null, { now })).text).toContain(
      '13 can no longer be chosen',
    );
    expect((await change(...day(15, 'disabled'), null, { now })).text).toContain(
      '15 can no longer be chosen',
    );
    expect(
      (await change(...versions('<p>Film {<a href=/1>13:55</a>|<span class=expired>13:55</span>}')))
        .text,
    ).toBe('');
  });

  it.each(['#book', '#book @disabled', '//button/@disabled', 'body'])(
    'with the selector %s',
    async (selector) => {
      const [before, now] = versions('<button id=book {disabled|}>Reserve</button>');
      expect((await change(before, now, selector)).text).toContain('Reserve can now be pressed');
      expect((await change(now, before, selector)).text).toContain(
        'Reserve can no longer be pressed',
      );
    },
  );

  it.each([
    '<p class="css-{1x2y3z|9a8b7c} {mt-2|mt-4}">Text</p>',
    '<div class="{w-full|w-auto} menu-{open|closed}"><button class="btn btn-{success|danger} {|disabled:opacity-50}">Go</button></div>',
    '<div class="Card_root__{3oos9|8bXk2}"><p>Opening hours</p></div>',
    '<table><tr><td {bgcolor=#ffffcc|}>13<td {|bgcolor=#ffffcc}>14</table>',
    '<ul><li class="{active|}">One<li class="{|active}">Two</ul>',
    '<button aria-expanded={false|true} data-state={closed|open}>More</button>',
    '<table><tr class={odd|even}><td bgcolor="{#eee|#fff}" class="{today|}">3<td class="{|today}">4</table>',
  ])('ignores a change of appearance alone: %s', async (both) =>
    expect((await change(...versions(both))).text).toBe(''),
  );
});

describe('links and pictures', () => {
  it.each([
    [
      '<a href=/timetable-{11|12}.pdf>Download the timetable</a>',
      'Download the timetable leads to a new file',
      '/timetable-12.pdf',
    ],
    [
      '<a href="/get.php?id={1|2}&PHPSESSID={a|b}">Расписание</a>',
      'Расписание leads to a new address',
      '/get.php?id=2&PHPSESSID=b',
    ],
    ['<a href="/watch?v={abc|def}">Live</a>', 'Live leads to a new address', '/watch?v=def'],
    [
      ['a', 'b', 'c']
        .map((name) => `<p><a href="/{20261101|20261201}/${name}.pdf">Line ${name}</a>`)
        .join(''),
      'Line c leads to a new file',
      '/20261201/c.pdf',
    ],
    [
      '<a href="/list?session={2026-autumn|2027-spring}">Dates</a>',
      'Dates leads to a new address',
      '/list?session=2027-spring',
    ],
    [
      '<a href="/l.pdf?__blob=file&v={3|4}">Liste</a>',
      'Liste leads to a new file',
      '/l.pdf?__blob=file&v=4',
    ],
    [
      `<a href="javascript:openDoc('/list-{11|12}.pdf')">List</a>`,
      'List leads to a new file',
      '/list-12.pdf',
    ],
    [
      '<h2>Menu</h2><img src="/show.php?image=week{50|51}.jpg">',
      'A new picture',
      '/show.php?image=week51.jpg',
    ],
    ['<h2>Menu</h2><img src=/menus/w{50|51}/menu.jpg>', 'A new picture', '/menus/w51/menu.jpg'],
    [
      '<h2>Menu</h2><picture><source srcset="/m{1|2}.webp 2x"><img></picture>',
      'A new picture',
      '/m2.webp',
    ],
    ['<a href={#|/book}>Book</a>', 'Book leads to a new address', '/book'],
    [
      '<p>Results <a href=/r{1|2}.pdf><i class=pdf></i></a></p>',
      'Results leads to a new file',
      '/r2.pdf',
    ],
    [
      '<p><a href=/t{1|2}.pdf>Timetable</a> ({5|6} downloads)</p>',
      'Timetable leads to a new file',
      '/t2.pdf',
    ],
    ['<p><a href=/t{1|2}.pdf>Timetable · {2|3} days ago</a></p>', 'leads to a new file', '/t2.pdf'],
    [
      '<p>Mon <a href={/full|/book}>Go</a><p>Tue <a href=/full>Go</a>',
      'Mon Go: Go leads to a new address',
      '/book',
    ],
    ['<h2>Menu</h2><embed src=/menu-{1|2}.pdf>', 'Menu leads to a new file', '/menu-2.pdf'],
    [
      '<h2>This week’s menu</h2><img src=/menu-{50|51}.jpg>',
      'A new picture: This week’s menu',
      '/menu-51.jpg',
    ],
    [
      '<h2>Speisekarte</h2><img src="data:image/gif;base64,R0" data-src=/2026/{11|12}/menu.jpg>',
      'A new picture',
      '/2026/12/menu.jpg',
    ],
    [
      '<h2>Poster</h2><div style="background-image:url(/p{1|2}.jpg)"></div>',
      'A new picture',
      '/p2.jpg',
    ],
    ['<h2>Notices</h2>{|<img src=/scan.png alt=Closure>}', 'A new picture: Closure', '/scan.png'],
    [
      '<table><tr><td>Slots<td><img src=/{red|green}.png><td><img src=/{green|red}.png><td>x</table>',
      'A new picture',
      '/green.png',
    ],
  ])('%s', async (both, text, path) => {
    const alert = await change(...versions(both));
    expect(alert.text).toContain(text);
    expect(alert.links).toContain(`https://site.test${path}`);
  });

  it.each([
    '<a href="/t.pdf?v={1|2}">Download</a>',
    '<a href="/t.pdf?{1712345678|1712345999}">Download</a>',
    '<a href="/t;jsessionid={A1|B2}?utm_source={a|b}&page=2&_={1|2}">Next</a>',
    '<a href="https://files.test/t.pdf?X-Amz-Date={1|2}&X-Amz-Signature={a|b}">Download</a>',
    '<img src="https://{cdn1|img.other}.test/menu-{300x200|1024x768}.{jpg|webp}">',
    '<a href="https://out.test/l?u=https%3A%2F%2Fa.test%2F&h={AUB1|AUC2}">Partner</a>',
    ['a', 'b', 'c']
      .map((name) => `<a href="/${name}?s={9f8e7d6c5b|1a2b3c4d5e}">Part ${name}</a>`)
      .join(' '),
    '<a href="/(S({ab12cd|ef34gh}))/apply.aspx?token={9f8e7d6c5b4a|1a2b3c4d5e6f}">Apply</a>',
    '<img src="/_next/image?url=%2Fmenu.jpg&w={640|1080}">',
    '<img class=avatar src=/u{1|2}.png><div class=ad-box><img src=/b{1|2}.gif></div>',
    '<img src=/{a|b}.jpg><img src=/{b|a}.jpg>',
    '<div>{<p>Ant</p><a href=/a>More</a>|<p>Bee</p><a href=/b>More</a>}</div><div>{<p>Bee</p><a href=/b>More</a>|<p>Ant</p><a href=/a>More</a>}</div>',
  ])('stay quiet: %s', async (both) => expect((await change(...versions(both))).text).toBe(''));

  it('learns a token that no list knows, and still tells of a new file', async () => {
    const watch = new PageWatch();
    const messages = [];
    for (const [at, file] of ['a', 'a', 'a', 'a', 'a', 'a', 'b', 'b', 'b'].entries())
      messages.push(
        ...(await watch.fetch(page(`<a href="/${file}.pdf?zq=${at * 7919}">Download</a>`))),
      );
    expect(messages.slice(1).map(plainText)).toEqual([
      expect.stringContaining('leads to a new file'),
    ]);
  });
});

describe('a value that moves to an empty cell of its row', () => {
  it.each([
    '<td>Dr Adams<td>{X|}<td>{|X}<td>',
    '<td>Dr Adams<td>X<td>{X|}<td>{|X}',
    '<td>Dr Adams, {5|6} reviews<td>{|9:00}<td><td>{9:00|}',
    '<td>Dr Adams, {5|6} users online<td>{X|}<td>{|X}<td>',
  ])('alerts: %s', async (row) => {
    const table = `<table><tr><th>Doctor<th>Mon<th>Tue<th>Wed<tr>${row}<tr><td>Dr Brown<td>A<td>B<td>C</table>`;
    expect((await change(...versions(table))).text).toContain('Dr Adams');
  });
});

describe('a line that moves under another heading', () => {
  it.each([
    (title, rows) => `<h2>${title}</h2><ul>${rows.map((row) => `<li>${row}`).join('')}</ul>`,
    (title, rows) => `<p><b>${title}</b></p>${rows.map((row) => `<p>${row}`).join('')}`,
    (title, rows) =>
      `<div class=col><div class=col-title>${title}</div>${rows.map((row) => `<div><h4>${row}</h4><p>Consulate</p></div>`.replaceAll('h4', 'span')).join('')}</div>`,
    (title, rows) =>
      `<section><header><h2>${title} (${rows.length})</h2></header>${rows.map((row) => `<article><h3>${row}</h3></article>`).join('')}</section>`,
    (title, rows) =>
      `<table><tr><th colspan=2>${title}${rows.map((row) => `<tr><td>${row}<td>Spain`).join('')}</table>`,
    (title, rows) => `<ul><li>${title}<ul>${rows.map((row) => `<li>${row}`).join('')}</ul></ul>`,
  ])('is told with both headings, in markup %#', async (section) => {
    const { text } = await change(
      section('Fully booked', ['Lisbon', 'Madrid']) + section('Taking bookings', ['Paris']),
      section('Fully booked', ['Lisbon']) + section('Taking bookings', ['Madrid', 'Paris']),
    );
    expect(text).toMatch(/Madrid.* moved from Fully booked.* to Taking bookings/);
  });

  it('is told in plain text', () =>
    expect(told(after('Full:\nMadrid\nOpen:\nParis', 'Full:\nOpen:\nParis\nMadrid'))).toContain(
      '-Full: › Madrid +Open: › Madrid',
    ));

  it('is not what happens when sections swap, cards are sorted or a heading is renamed', async () => {
    const card = (name: string) => `<div class=card><h3>${name}</h3><p>About ${name}</p></div>`;
    expect(
      await change(`${card('Ant')}${card('Bee')}<p>End`, `${card('Bee')}${card('Ant')}<p>End`),
    ).toMatchObject({ text: '', held: ['moved'] });
    expect((await change(...versions('<h2>{Open|Free}</h2><p>Madrid<p>Paris'))).text).not.toContain(
      'Madrid',
    );
  });
});

describe('text outside the open page', () => {
  it.each([
    '<section role=tabpanel hidden>Deadline: {3|9} March</section>',
    '<button aria-controls=a>Fristen</button><div id=a style="display:none">Deadline: {3|9} March</div>',
    '<div class=accordion><div hidden>Deadline: {3|9} March</div></div>',
    '<details><summary>Dates</summary>Deadline: {3|9} March</details>',
    '<div id=downloads class=accordion-panel hidden>Deadline: {3|9} March</div>',
    '<div id=lunch-menu class=tab-pane hidden>Deadline: {3|9} March</div>',
    '<a data-toggle=collapse href=#d>Dates</a><div id=d style=display:none>Deadline: {3|9} March</div>',
    '<button class=accordion>Dates</button><div class=panel style=display:none>Deadline: {3|9} March</div>',
    '<div class=job-advertisement>Deadline: {3|9} March</div>',
    '<div role=timer>Deadline: {3|9} March</div>',
    '<div class="plan recommended"><p>Deadline: {3|9} March</p><a href=/p>Choose this plan</a></div>',
    '<noscript>Deadline: {3|9} March</noscript>',
  ])('is read: %s', async (both) =>
    expect((await change(...versions(both))).text).toContain('+ Deadline: 9 March'),
  );

  it('is told when a hidden message is shown, and not when another tab is open', async () => {
    expect(
      (await change(...versions('<div id=slots {hidden|}>Slots are open</div>'))).text,
    ).toContain('+ Slots are open');
    expect(
      (await change(...versions('<p role=tabpanel {hidden|}>One<p role=tabpanel {|hidden}>Two')))
        .text,
    ).toBe('');
  });

  it.each([
    '{|<div class=banner>Appointments are open</div>}',
    '<aside><h2>Tickets</h2>{Coming soon|Appointments are open}</aside>',
  ])('is content outside the main region: %s', async (both) => {
    const [before, now] = versions(both);
    expect((await alertFor(page('', before), page('', now))).text).toContain(
      '+ Appointments are open',
    );
  });

  it('does not make "Loading…" the baseline', async () => {
    const banner =
      '<div class=banner>Our office has moved to the harbour.</div><script src=/app.js></script>';
    const watch = new PageWatch();
    await watch.check(page('', banner));
    expect([
      await watch.check(`${MENU}${banner}<main>Loading…</main>`),
      watch.state.trouble?.failure.code,
    ]).toEqual([[], 'placeholder']);
  });

  it('is recorded when it is boilerplate', async () =>
    expect(await alertFor(page(''), page('').replace('News', 'Blog'))).toMatchObject({
      text: '',
      held: ['boilerplate'],
    }));
});

it.each([
  ['display:none; display:block', true],
  ['display:none; display:  block; visibility:visible', true],
  ['display:none!important; display:block', false],
])('reads a box with the style "%s" as a browser shows it', async (style, isShown) => {
  const { text } = await change(...versions(`<h2 style="${style}">Slots: {0|3}</h2>`));
  expect(text.includes('Slots: 3')).toBe(isShown);
});

it.each(['video', 'svg', 'dialog'])('does not read a %s for having two styles', async (tag) => {
  const html = `<${tag} style="display:none; display:flex">Slots: {0|3}</${tag}>`;
  expect((await change(...versions(html))).text).not.toContain('Slots');
});

describe('a time', () => {
  const alerts = (before: string, now: string, minutes: number) =>
    told(step(after(`Office\n${before}`), `Office\n${now}`, {}, { now: minutes * 60_000 })!)
      .length - 1;

  it.each([
    [
      'Earliest appointment (local time): 28 March, 09:30',
      'Earliest appointment (local time): 4 January, 14:00',
      270,
    ],
    ['Earliest appointment (local time): 09:30', 'Earliest appointment (local time): 09:45', 15],
    ['updated departure 14:35', 'updated departure 19:50', 15],
    ['updated departure 14:35', 'updated departure 14:50', 15],
    ['Departure updated: 14:35', 'Departure updated: 19:50', 15],
    ['Local time: 09:30', 'Local time: 14:00', 15],
    ['Local time: 28 March, 09:30', 'Local time: 4 January, 09:45', 15],
    ['Uhrzeit: 09:30', 'Uhrzeit: 16:00', 60],
    ['Best 1:02:03', 'Best 0:31:09', 15],
  ])('is news if it does not follow the fetch: %s → %s', (before, now, minutes) =>
    expect(alerts(before, now, minutes)).toBe(1),
  );

  it.each([
    ['Local time: 09:30', 'Local time: 14:00', 270],
    ['Local time in Tokyo: 11:50 PM', 'Local time in Tokyo: 12:50 AM', 60],
    ['Server time: 3 March, 23:30', 'Server time: 4 March, 00:30', 60],
    ['Last updated: 3 March 09:30', 'Last updated: 3 March 14:00', 15],
    ['Rates as of 09:30', 'Rates as of 14:00', 15],
  ])('is a clock or a stamp: %s → %s', (before, now, minutes) =>
    expect(alerts(before, now, minutes)).toBe(0),
  );
});

describe('rules', () => {
  const appears = (text: string) => ({ when: [{ type: 'appears', text }] });

  it.each([
    [appears('Book now'), '<p>Full', '<p>Book now'],
    [{ isUrgent: true }, '<p>Full', '<p>Open'],
    [{ when: [{ type: 'in-stock' }] }, '<p>Sold out', '<p>In stock'],
    [
      { when: [{ type: 'in-stock' }] },
      '<button disabled>Add to cart</button>',
      '<button>Add to cart</button>',
    ],
    [
      { when: [{ type: 'in-stock' }] },
      '<button>Pre-order</button>',
      '<button>Add to cart</button>',
    ],
  ])(
    'alert on the first fetch, whatever the next fetch brings: %j',
    async (context, before, now) => {
      const watch = new PageWatch(null, context);
      await watch.check(page(before));
      expect([
        (await watch.fetch(page(now))).length,
        await watch.fetch(502),
        await watch.fetch(page(now)),
      ]).toEqual([1, [], []]);
    },
  );

  it.each([
    ['<p>Rust developer', '<p>Rust developer<p>Rust tester', '+ Rust tester'],
    ['<p>Rust developer', '<p>Rust tester', '+ Rust tester'],
    ['<button disabled>Apply: Rust</button>', '<button>Apply: Rust</button>', 'can now be pressed'],
    ['<p>14 March: Rust meetup', '<p>21 March: Rust meetup', '+ 21 March'],
    [
      '<h3>Madrid</h3><p>Rust<h3>Paris</h3><p>None',
      '<h3>Madrid</h3><p>None<h3>Paris</h3><p>Rust',
      'Rust moved from Madrid to Paris',
    ],
    [
      '<div class=collapse hidden>Rust</div>',
      '<div class=collapse>Rust</div>',
      'Rust is now shown',
    ],
    ['<p>Ru', '<p>Ru<p>st', '+ st'],
  ])('appears: %s → %s', async (before, now, text) =>
    expect((await change(before, now, null, appears('rust'))).text).toContain(text),
  );

  it('appears shows its line once', async () =>
    expect((await change('<p>Go', '<p>Go<p>Rust', null, appears('rust'))).text).toMatch(
      /^(Go\n)?\+ Rust\n\nYou asked/,
    ));

  it('appears does not fire again for the same line', async () =>
    expect(
      await change(
        '<p>Rust developer, 3 posts to fill',
        '<p>Rust developer, 4 posts to fill',
        null,
        appears('rust'),
      ),
    ).toMatchObject({ text: '', held: ['no-rule'] }));

  it('see boilerplate and noise', async () => {
    expect(
      (await alertFor(page(''), page('').replace('News', 'Tickets'), null, appears('tickets')))
        .text,
    ).toContain('Tickets');
    expect(
      (await change('<p>Posted 2 days ago', '<p>Posted just now', null, appears('just now'))).text,
    ).toContain('+ Posted just now');
  });

  it('disappears fires although a menu still has the text', async () => {
    const when = [{ type: 'disappears', text: 'news' }];
    expect((await change('<p>No news yet', '<p>Results', null, { when })).text).toContain(
      '− No news yet',
    );
    expect((await change('<p>No news yet', '<p>No news today', null, { when })).text).toBe('');
  });

  it('keep reading the number in the main region when a banner has another', async () => {
    const when = [{ type: 'below', value: 100 }];
    const banner = '<div class=notice>Shipping costs €5</div>';
    expect(
      await alertFor(page('<p>€300', banner), page('<p>€200', banner), null, { when }),
    ).toMatchObject({ text: '' });
    expect(
      (await alertFor(page('<p>€300', banner), page('<p>€90', banner), null, { when })).text,
    ).toContain('€90');
  });

  it('are named by /check, and each change that they held back is kept', async () => {
    const watch = new PageWatch('p', { when: [{ type: 'below', value: 300 }] });
    for (const price of [349, 320, 310]) await watch.check(`<p>${price}`);
    const answer = async (look: number) => plainText((await watch.fetch('<p>310', { look }))[0]!);
    expect(await answer(2)).toMatch(
      /^🔕 Changed, but your rule holds it back[^]*320 → 310\n.*349 → 320/,
    );
    expect(await answer(3)).toMatch(/^✅ No change in/);
  });
});

describe('what is held back', () => {
  const fetches = (template: string, values: unknown[], context = {}) =>
    told(
      afterFetches(
        values.map((value) => `Visa office, open on weekdays\n${template}${String(value)}`),
        context,
      ),
    ).slice(1);

  it('a steady line alerts when it starts to move, and when it settles', () =>
    expect(fetches('Available appointments: ', [0, 0, 0, 12, 9, 7, 7, 7, 7, 7, 7])).toEqual([
      '-Available appointments: 0 +Available appointments: 9',
      '-Available appointments: 9 +Available appointments: 7',
    ]));

  it('a steady line that goes on moving alerts once', () =>
    expect(
      fetches('Visitors: ', [1, 1, ...Array.from({ length: 40 }, (_, n) => n + 2)]),
    ).toHaveLength(1));

  it('a volatile line that settles is told while another goes on moving', () => {
    const pages = Array.from(
      { length: 12 },
      (_, n) => `Office, open on weekdays\nSeats: ${Math.min(n + 1, 5)}\nHall\nSeats: ${100 + n}`,
    );
    expect(told(afterFetches(pages))).toEqual(['answer first', '-Seats: 1 +Seats: 5']);
  });

  it.each([true, false])('a flip that lasts is told, with confirmations %s', (confirms) => {
    const flips = ['closed', 'open', 'closed', 'open', 'closed', 'open', 'open', 'open'];
    const all = fetches(
      'Booking is ',
      confirms ? flips.flatMap((one, at) => (at < 6 ? [one, one] : [one])) : flips,
      { confirms },
    );
    expect(all.slice(-2)).toEqual([
      '-Booking is open +Booking is closed',
      '-Booking is closed +Booking is open',
    ]);
  });

  it('notices that each come and go are no flips', () => {
    const pages = ['A', 'B', 'C', 'D', 'E'].flatMap((road) => [
      'Roads',
      `Roads\nRoad ${road} is shut`,
    ]);
    expect(told(after(...pages, 'Roads'))).toHaveLength(11);
  });

  it('a number that leaves zero is told, even while it is volatile', () =>
    expect(fetches('Free places: ', [0, 0, 12, 9, 7, 5, 0, 0, 3, 3])).toContain(
      '-Free places: 0 +Free places: 3',
    ));

  it('an urgent watch learns only what was moving when it was added', () => {
    expect(fetches('Free places: ', [1, 1, 12, 9, 7, 5, 3, 4], { isUrgent: true })).toHaveLength(6);
    expect(fetches('Visitors: ', [1, 2, 3, 4, 5, 6, 7], { isUrgent: true })).toEqual([]);
  });

  it('an urgent watch is told of every flip', () =>
    expect(
      fetches('Booking is ', ['closed', 'closed', ...Array(5).fill(['open', 'closed']).flat()], {
        isUrgent: true,
      }),
    ).toHaveLength(10));
});
