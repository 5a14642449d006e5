import { expect, it } from 'vitest';
import { inBothModes } from '../support/start-world.js';
import { until } from '../support/wait.js';

const card = (title: string, views = 10) =>
  `<li class=job><h3><a href="/jobs/${title.toLowerCase().replaceAll(' ', '-')}">${title}</a></h3><p>Lisbon · Full time</p><p>${views} views</p></li>`;
const board = (titles: string[], next = '', views?: number) =>
  `<title>Jobs</title><main><h1>Jobs</h1><ul class=results>${titles.map((title) => card(title, views)).join('')}</ul>${next && `<a rel=next href="${next}">Next</a>`}</main>`;
const OLD = ['Welder', 'Night nurse', 'Rust teacher', 'Baker'];

inBothModes('a list', (start) => {
  it('is narrowed with "Only some…", and its items reach the history and a webhook', async (test) => {
    const { site, person } = await start(test, { CONFIRM_DELAY: '100ms' });
    const posts: { items?: object }[] = [];
    const hook = site.page(async (request, response) => {
      posts.push(JSON.parse((await request.toArray()).join('')));
      response.end();
    });
    const page = site.page(board(OLD));
    await person.ask(page.url, 'A list of 4 items');
    await person.ask(`/webhook ${hook.url}`, 'whsec_');

    page.content = board(['Cook', ...OLD]);
    person.press(await person.sees(/🔔 1 new · Jobs[^]*\nCook\nLisbon/), 'Only some…');
    await person.sees('Which new items');
    await person.ask(
      'rust without senior',
      /a new item comes with rust without senior[^]*Of the 5 there now, 1 would have passed/,
    );

    page.content = board(['Senior Rust Engineer', 'Rust Developer', 'Cook', ...OLD]);
    expect((await person.sees('Rust Developer')).text).not.toContain('Senior');
    await person.ask('/history', 'Rust Developer');
    await until(() => posts.some((post) => JSON.stringify(post).includes('Rust Developer')));
    expect(posts.at(-1)?.items).toEqual({
      added: [{ title: 'Rust Developer', link: `${site.origin}/jobs/rust-developer` }],
      changed: [],
      removed: [],
    });
  });

  it('is followed over its pages, and a page that fails takes no items away', async (test) => {
    const { site, person } = await start(test);
    const second = site.page(board(['Cook', 'Gardener', 'Pilot']));
    const first = site.page(board(OLD, second.url));
    person.press(await person.ask(first.url, 'A list of 4 items'), 'More pages…');
    person.press(await person.sees('How many pages'), '2');
    await person.sees(/up to 2 pages:\nA list of 7 items/);
    await person.ask('/pages 11', 'not a number of pages from 1 to 10');

    second.content = 404;
    await person.sees('is failing');
    second.content = board(['Cook', 'Diver', 'Gardener', 'Pilot']);
    await person.sees(/1 new[^]*\nDiver/);
    expect(person.count(/gone/)).toBe(0);
  });

  it('keeps quiet about counters until one button asks for them', async (test) => {
    const { site, person } = await start(test);
    const page = site.page(board(OLD));
    await person.watch(page.url);
    page.content = board(OLD, '', 11);
    await page.checked(2);
    person.press(
      await person.ask('/why', 'only a count of comments, views or the like'),
      '🔔 Counters',
    );
    await person.sees('I will alert on these too');
    page.content = board(OLD, '', 12);
    await person.sees('+ 12 views');
    person.press(await person.ask('/w1', '1. Alerting also on: Counters'), 'Undo 1');
    await person.sees('That is noise again');
  });
});
