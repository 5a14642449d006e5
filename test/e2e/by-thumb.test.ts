import { describe, expect, it } from 'vitest';
import { lastManualCheck } from '../../common/models/watch.js';
import { HOUR, MINUTE } from '../../common/domain/time/duration.js';
import { Person } from '../support/person.js';
import { starter } from '../support/start-world.js';
import { BOT } from '../support/telegram.js';
import { until } from '../support/wait.js';

const start = starter(false);
const SLOW = { DEFAULT_INTERVAL: '1h' };
const product = (price: number) =>
  `<title>Kettle</title><script type="application/ld+json">{"@type":"Product","name":"Kettle","offers":{"price":${price},"priceCurrency":"EUR"}}</script><h1>Kettle</h1><p>€${price}</p><button>Add to cart</button>`;
const jobs = (...titles: string[]) =>
  `<main><h1>Jobs</h1><ul>${[...titles, 'Welder', 'Data analyst', 'Office manager', 'Night porter'].map((title) => `<li class=job><h3><a href="/jobs/${title.replaceAll(' ', '-')}">${title}</a></h3><p>Lisbon, full time</p></li>`).join('')}</ul></main>`;

describe.concurrent('a wish', () => {
  it('beside a link waits for tickets to go on sale, in whatever words', async (test) => {
    const { site, person } = await start(test);
    const tour = (news: string, tickets: string) =>
      `<p>${news}</p><h2>Tickets</h2><p>${tickets}</p>`;
    const page = site.page(tour('Line-up to follow', 'Coming soon'));
    await person.ask(`tell me when tickets go on sale ${page.url}`, 'availability of tickets');
    await person.sees('✅ Watching');
    page.content = tour('The Larks will play', 'Coming soon');
    await page.checked(2);
    page.content = tour('The Larks will play', 'Get yours from Friday');
    await person.sees('+ Get yours from Friday');
    expect(person.count(/🔔/)).toBe(1);
  });

  it('is said back, and can be undone', async (test) => {
    const { world, site, person } = await start(test, SLOW);
    await person.ask('tell me when the kettle is under 300', 'Which page');
    await person.ask(site.page(product(349)).url, 'below 300');
    await person.sees('write when it is below 300');
    const reply = await person.ask(
      'only if it is under 250, check every 5 minutes',
      /below €250[^]*every 5 minutes/,
    );
    expect(await world.watchOf(person)).toMatchObject({
      when: [{ value: 250 }],
      intervalMs: 5 * MINUTE,
    });
    await person.tap(reply, 'Undo', 'Undone');
    expect(await world.watchOf(person)).toMatchObject({ when: [{ value: 300 }], intervalMs: HOUR });
    expect(await person.toast(reply, 'Undo')).toContain('no longer be undone');

    await person.tap(await person.ask('не беспокой ночью', '23:00–07:00'), 'Undo', 'Undone');
    await person.ask('/settings', 'Quiet hours: off');
  });

  it('filters the items of a list', async (test) => {
    const { site, person } = await start(test);
    const page = site.page(jobs());
    await person.ask(
      `/watch ${page.url} Rust jobs but not senior ones`,
      'with Rust without senior',
    );
    await person.sees('A list of 4 items');
    page.content = jobs('Senior Rust engineer', 'Rust developer', 'Java developer');
    expect((await person.sees('1 new')).text).toContain('Rust developer');
  });

  it('asks when unsure, and alerts on everything when it does not understand', async (test) => {
    const { world, site, person } = await start(test, SLOW);
    await person.watch(site.page('<p>Exams</p>').url);
    const question = await person.ask('tell me when the results appear', 'not sure');
    expect((await world.watchOf(person)).when).toEqual([]);
    await person.tap(question, 'results appears', 'I will alert you when results appears');
    await person.ask('ok thanks, let me know', 'link');
    const reply = await person.ask(
      'tell me when the dean resigns',
      /every change[^]*rules are off/,
    );
    expect((await world.watchOf(person)).when).toEqual([]);
    await person.tap(reply, 'Undo', 'Undone');
    expect((await world.watchOf(person)).when).toHaveLength(1);
  });

  it('is not taken from a forwarded post, or from talk in a group', async (test) => {
    const { world, site, person } = await start(test, SLOW);
    const forward_origin = { type: 'hidden_user', sender_user_name: 'Deals', date: 1 };
    person.post({ text: `Only under 300! ${site.page(product(349)).url}`, forward_origin });
    await person.sees('write when it changes');
    const admin = Person.inGroup(world.telegram);
    admin.send('pause', await admin.watch(site.page('<p>One</p>').url));
    await admin.ask('/w1', 'Watching, every hour');
    await admin.ask(`@${BOT.username} pause`, 'Paused');
  });
});

describe.concurrent('with little typing', () => {
  it('the preview offers to wait for a "no" to go away, and the card removes the rule', async (test) => {
    const { world, site, person } = await start(test);
    const page = site.page('<h1>Visas</h1><p>No appointments are available.</p>');
    await person.tap(
      await person.watch(page.url),
      'Tell me when this goes away',
      'available. disappears',
    );
    await person.tap(await person.ask('/when', 'When should I'), 'Text appears', 'Which text');
    await person.ask('January', 'or January appears');
    await person.ask('/when появится Февраль', 'or Февраль appears');
    await person.ask('/when desaparece Visas', 'or Visas disappears');
    await person.tap(
      await person.ask('/w1', 'Alerts when January appears'),
      '✖ When January',
      '/w1',
    );
    expect((await world.watchOf(person)).when).toHaveLength(3);
    page.content = '<h1>Visas</h1><p>Book for March.</p>';
    await person.sees('+ Book for March.');
  });

  it('many watches are named by ranges, tags and searches', async (test) => {
    const { world, site, person } = await start(test, SLOW);
    const rows = Array.from(
      { length: 12 },
      (_, n) =>
        `${site.page(n < 3 ? product(n + 10) : '<p>News</p>').url},${n % 2 ? 'Odd' : 'Even'} ${n + 1},${n > 9 ? 'Late news' : ''}`,
    );
    person.sendFile(['url,name,folder', ...rows].join('\n'));
    await person.sees('Added 12');
    await until(async () => (await world.store.states.count({})) === 12);
    const numbersOf = async (fits) =>
      (await world.store.watches.find({ where: {}, orderBy: 'number' }))
        .filter(fits)
        .map(({ number }) => number);
    const paused = () => numbersOf(({ status }) => status === 'paused');

    await person.ask('pause all shops for a holiday', 'Paused 3 watches');
    const reply = await person.ask('/pause w3-w5 w8, #late_news', 'Paused 6 watches');
    expect(await paused()).toEqual([1, 2, 3, 4, 5, 8, 11, 12]);
    await person.tap(reply, 'Undo', 'Undone');
    expect(await paused()).toEqual([1, 2, 3]);
    await person.ask('/pause w4 w99', 'No watch matches w99');
    await person.ask('/resume all', 'Resumed 12 watches');

    await person.tap(await person.ask('/list even', '6 watches'), 'Tag (6)', 'Which tag');
    await person.ask('Mine', 'Changed the tags of 6 watches');
    await person.ask('/tag w2 #mine', '#mine');
    const question = await person.tap(
      await person.ask('/list #mine', '7 watches'),
      'Interval',
      'How often',
    );
    await person.tap(question, '6 hr', 'check 7 watches every 6 hours');
    expect(await numbersOf(({ intervalMs }) => intervalMs > HOUR)).toEqual([1, 2, 3, 5, 7, 9, 11]);
    await person.ask('/snooze #mine 2d', 'alerts of 7 watches wait');
    await person.tap(await person.ask('/list odd', '6 watches'), 'Remove', 'Removed 6 watches');
    await person.ask('/undo', 'Undone');
    await person.ask('/list', '12 watches');
    const pause = await person.ask('/pause w4 w6', 'Paused 2');
    for (const tag of ['todo', '#a, b', 'c'])
      await person.ask(`/tag w4 w8 ${tag}`, 'Changed the tags of 2 watches');
    await person.tap(pause, 'Undo', 'only 1 of 2');
    await person.ask('/resume w4', 'Resumed');
    await person.ask('/name all', 'Renamed to all');

    await person.ask('/check all', 'Checking 12 watches');
    for (const watch of await world.store.watches.find({ where: { chatId: person.chatId } }))
      await until(
        async () =>
          (await world.store.states.get(watch.id))?.lookAnswered === lastManualCheck(watch),
      );
    await world.delivered(person);
    expect(person.count(/No change/)).toBe(0);
  });

  it('a table or a section of a long page is picked, and history shows the page as it was', async (test) => {
    const { site, person } = await start(test);
    const table = (name: string, fee: number) =>
      `<table><tr><th>${name}<th>Fee<tr><td>Adult<td>${fee}</table>`;
    const guide = (fee: number, text = 'Text') =>
      `<main>${Array.from({ length: 30 }, (_, n) => `<h2>Topic ${n + 1}</h2><p>${n === 11 ? 'Text' : text} of part ${n + 1}.</p>${n === 4 ? table('Visas', 80) : n === 11 ? table('Permits', fee) : ''}`).join('')}</main>`;
    const page = site.page(guide(20));
    const parts = await person.tap(
      await person.watch(page.url),
      'Pick a part',
      '2. Table of 2 rows · Topic 12: Permits',
    );
    await person.tap(parts, '2. 📊 Topic 12', '│ Permits | Fee\n│ Adult | 20\n\n');
    await person.tap(
      await person.tap(await person.ask('/parts', 'Which part'), 'Next', '14. Topic 12'),
      '14.',
      'The section Topic 12',
    );
    const found = await person.ask('/find Topic 5', '│ Topic 5\n\n');
    await person.tap(
      found,
      'Wider',
      'The section Topic 5:\n│ Topic 5\n│ Text of part 5.\n│ Visas | Fee\n│ Adult | 80\n\n',
    );
    await person.tap(
      await person.tap(await person.ask('/parts', 'Which part'), 'Next', '14.'),
      '14.',
      'The section Topic 12',
    );

    page.content = guide(25, 'Other text');
    expect((await person.sees('+ Adult | 25')).text).not.toContain('Other');
    const change = await person.tap(await person.ask('/history', '1 change'), '1', '+ Adult | 25');
    await person.tap(
      change,
      'The page before',
      'Topic 12\nText of part 12.\nPermits | Fee\nAdult | 20',
    );
  });

  it('help fits one screen and leads to every command', async (test) => {
    const { world, person } = await start(test, SLOW);
    const help = await person.ask('/help', 'Send me a link');
    expect(help.text.split('\n').length).toBeLessThanOrEqual(12);
    await person.tap(help, 'Hard-to-reach', '/encoding');
    await until(() => world.telegram.commands.length > 0);
    expect(world.telegram.commands.length).toBeLessThanOrEqual(12);
  });
});
