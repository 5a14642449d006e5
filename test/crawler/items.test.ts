import { describe, expect, it } from 'vitest';
import { readChanged } from '../../crawler/read/read.js';
import { readingOf } from '../support/pages.js';

const JOBS = ['Rust backend engineer', 'Data analyst', 'Welder for the night shift', 'Cook'];
const LINKS = JOBS.map((_, n) => `https://site.test/jobs/${n}`);
const PROSE = `<p>${'The office opens on Monday after the holidays. Bring a passport. '.repeat(8)}</p>`;

type Row = (title: string, n: number) => string;
const each = (row: Row) => JOBS.map(row).join('');
const link: Row = (title, n) => `<a href="/jobs/${n}">${title}</a>`;
const card: Row = (title, n) =>
  `<div class="job"><span>New</span><h3>${link(title, n)}</h3><p><span>Lisbon</span> <span>€4${n},000</span></p>
   <a href="/users/${n}">Ann</a> <a href="/jobs/${n}#comments">${n} comments</a> <button>Save</button></div>`;
const CARDS = `<div id="openings">${each(card)}</div>`;

const listOf = async (html: string, selector: string | null = null) =>
  (await readingOf(`<h1>Jobs</h1>${html}<p>Ask us for more.</p>`, selector)).list;
const titlesOf = async (...args: Parameters<typeof listOf>) =>
  (await listOf(...args))?.items.map(({ title }) => title);

describe('finding items', () => {
  it.each(
    Object.entries({
      cards: CARDS,
      'a grid with two cards in a row': `<div class="row">${each((title, n) => (n === 2 ? '</div><div class="row">' : '') + card(title, n))}</div>`,
      'cards that are one link': each(
        (title, n) =>
          `<a class="card" href="/jobs/${n}"><div>3 May 2027</div><h3>${title}</h3><p>Lisbon</p></a>`,
      ),
      'cards with a kicker above the title': each(
        (title, n) =>
          `<div class="card"><a href="/jobs/${n}"><h6>Region ${n}</h6><h5>${title}</h5></a></div>`,
      ),
      'cards with a "Read more" link': each(
        (title, n) => `<article><h2>${title}</h2><p>Lisbon</p>${link('Read more', n)}</article>`,
      ),
      'a table of documents': `<table><tr><th>No.<th>Date<th>Title<th>File${each((title, n) => `<tr class="${n % 2 ? 'odd' : 'even'}"><td>${n}<td>2027-05-0${n + 1}<td>${title}<td>${link('PDF', n)}`)}</table>`,
      'a forum': `<table>${each((title, n) => `<tr><td><a href="/forum/7">Work and careers</a><td>${link(title, n)}<td><a href="/members/${n}">Annabel Lee ${n}</a><td>${n}`)}</table>`,
      'a title row and a meta row': `<table>${each((title, n) => `<tr class="story"><td>${n}.<td>${link(title, n)}<tr><td><td><a href="/item?id=${n}">5 comments</a>`)}</table>`,
      'dates and their entries': `<dl>${each((title, n) => `<dt>${n + 1} May 2027<dd>${link(title, n)}`)}</dl>`,
      'headings and paragraphs': each(
        (title, n) => `<h3>${link(title, n)}</h3><p>Lisbon</p><p>Full time</p>`,
      ),
      'bare links': `<ul>${each((title, n) => `<li>${link(title, n)}`)}</ul>`,
      'lines of a paragraph': `<p>${each((title, n) => `${n + 1} May 2027: ${link(title, n)}<br>`)}</p>`,
    }),
  )('finds %s, and gives them every line of the list', async (_name, html) => {
    const { list, text } = await readingOf(`<h1>Jobs</h1>${html}<p>Ask us for more.</p>`);
    expect(list?.items.map(({ title }) => title)).toEqual(JOBS);
    expect(list?.items.map(({ link }) => link)).toEqual(LINKS);
    const lines = text.split('\n');
    const inside = list?.items.flatMap((item) => lines.slice(...item.lines));
    expect(inside).toEqual(lines.slice(html.includes('<th>') ? 2 : 1, -1));
  });

  it('reads the price and the details, without counters and buttons', async () => {
    expect((await listOf(CARDS))?.items[1]).toMatchObject({
      id: 'site.test/jobs/1',
      price: 41_000,
      currency: 'EUR',
      details: ['New · Lisbon · €41,000 · Ann'],
      section: 'div#openings',
    });
  });

  it('takes the reduced price', async () => {
    const list = await listOf(
      each(
        (title, n) =>
          `<div class="tile">${link(title, n)}<p><del>£30</del> <span>£19<sup>99</sup></span></p></div>`,
      ),
    );
    expect(list?.items[0]?.price).toBe(19.99);
  });

  it.each(['.job', '#openings', 'body'])('finds them with the selector %s', async (selector) => {
    expect(
      await titlesOf(
        `<nav>${each((_, n) => `<p>${link('All about our company and its history', n + 9)}`)}</nav>${CARDS}`,
        selector,
      ),
    ).toEqual(JOBS);
  });

  it('finds the rows of a table with no links', async () => {
    const list = await listOf(
      `<table><tr><th>Job<th>State${each((title) => `<tr><td>${title}<td>Filled`)}</table>`,
    );
    expect(list?.items.map(({ id, link }) => [id, link])).toEqual(JOBS.map((job) => [job, null]));
  });

  it('finds the sections of a front page and its lead story', async () => {
    const story = (n: number) =>
      `<a href="/news/story-${n}">The harbour gets its bridge number ${n}</a>`;
    const section = (id: string, n: number) =>
      `<section id="${id}"><h2>${id}</h2>${[n, n + 1, n + 2].map((one) => `<article><h3>${story(one)}</h3></article>`).join('')}</section>`;
    const list = await listOf(
      `<div class="lead"><h2>${story(0)}</h2><p>At last.</p></div>${section('world', 1)}${section('sport', 4)}`,
    );
    expect(list?.items).toHaveLength(7);
    expect(list?.items[0]?.lines).toEqual([1, 3]);
    expect(new Set(list?.items.map(({ section }) => section)).size).toBe(3);
  });

  it.each([1, 2])('finds %i where the markup says that they are results', async (count) => {
    const html = `<div class="results">${JOBS.slice(0, count).map(card).join('')}</div>`;
    expect(await titlesOf(html)).toEqual(JOBS.slice(0, count));
    expect(await titlesOf(html, '.job')).toEqual(JOBS.slice(0, count));
  });

  it('gives items that share a line their own text, if the line holds nothing else', async () => {
    const inline = each(
      (title, n) => `<span class="card">${link(title, n)} <b>€${n + 1}</b></span> `,
    );
    expect((await listOf(`<div>${inline}</div>`))?.items[3]).toMatchObject({
      lines: [1, 2],
      ownText: 'Cook\n€4',
    });
    expect(await listOf(`<div>Closed today. ${inline}</div>`)).toBeUndefined();
  });

  it('leaves a notice between two items outside both', async () => {
    const list = await listOf(
      each(
        (title, n) =>
          `${n === 2 ? '<p>Closed today</p>' : ''}<div class="job">${link(title, n)}</div>`,
      ),
    );
    expect(list?.items.map(({ lines }) => lines[0] + lines[1])).toEqual([3, 5, 9, 11]);
  });

  it.each(
    Object.entries({
      'no results':
        '<div class="results"><p>No results. <a href="/jobs">See all jobs</a></p></div>',
      'the sections of an article': each((title) => `<h2>${title}</h2>${PROSE}`),
      'bullet points': `<ul>${each((title) => `<li>We need a <b>${title}</b> soon`)}</ul>`,
      'a table of contents': `<ul>${each((title, n) => `<li><a href="#s${n}">${title}</a>`)}</ul>${PROSE}`,
      'links in an article': `${PROSE}<ul>${each((title, n) => `<li>${link(title, n)}`)}</ul>${PROSE}`,
      'a calendar': `<table>${each((_, week) => `<tr>${[1, 2, 3, 4, 5, 6, 7].map((day) => `<td><a href="/d/${7 * week + day}">${7 * week + day}</a>`).join('')}`)}</table>`,
      options: `<select>${each((title) => `<option>${title}`)}</select>`,
    }),
  )('finds none in %s', async (_name, html) => {
    expect(await listOf(html)).toBeUndefined();
  });

  it('keeps the tokens in a link, and does not count them as a change', async () => {
    const pageOf = (token: string) => ({
      url: 'https://site.test/',
      contentType: 'text/html',
      body: Buffer.from(
        each((title, n) => `<h3><a href="/jobs/${n}?PHPSESSID=${token}">${title}</a></h3>`) +
          `<a rel=next href="?page=2&PHPSESSID=${token}">2</a>`,
      ),
    });
    const selection = { selector: 'body' };
    const [first] = await readChanged(pageOf('a'), [{ selection }]);
    expect(first?.result).toHaveProperty('reading.list.items.0.link', `${LINKS[0]}?PHPSESSID=a`);
    const [second] = await readChanged(pageOf('b'), [{ selection, previous: first?.fingerprint }]);
    expect(second?.result).toBe('unchanged');
  });

  it('tells the entries of a changelog apart by their fragments', async () => {
    const list = await listOf(each((title, n) => `<h3><a href="/log#v${n}">${title}</a></h3>`));
    expect(new Set(list?.items.map(({ id }) => id)).size).toBe(4);
  });
});

describe('the next page', () => {
  it.each([
    '<link rel="next" href="?page=3">',
    '<a rel="next" href="?page=3">More</a>',
    '<a href="?page=1">Zurück</a> <a href="?page=3">Nächste Seite ›</a>',
    '<a href="?page=3">次へ</a>',
    '<a href="?page=3">›</a> <a href="?page=9">»</a>',
    '<a href="?page=1">1</a> <b>2</b> <a href="?page=3">3</a> <a href="?page=4">4</a>',
    '<ul><li><a href="?page=1">1</a><li class="active"><a href="?page=2">2</a><li><a href="?page=3">3</a></ul>',
  ])('is found in %s', async (pager) => {
    for (const selector of [null, '.job'])
      expect((await listOf(`${CARDS}<nav>${pager}</nav>`, selector))?.next).toBe(
        'https://site.test/a/page?page=3',
      );
  });

  it.each([
    '<a href="https://other.test/?page=2">Next</a>',
    '<a href="#">Next</a>',
    '<a href="?page=1">1</a> <b>2</b>',
  ])('is not %s', async (pager) => {
    expect(await listOf(`${CARDS}<nav>${pager}</nav>`)).not.toHaveProperty('next');
  });
});
