import { createHash } from 'node:crypto';
import type { Site } from '../../support/site.js';

/** The pages that the fixtures' baselines came from. Not a byte of them may change. */

const framed = (title: string, main: string) => `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<title>${title}</title>
<link rel="stylesheet" href="/assets/site.css?v=41">
<script>window.dataLayer = [];</script>
</head>
<body>
<header>
  <a href="/"><img src="/assets/crest.svg" alt="Harbour Town"></a>
  <nav aria-label="Main"><ul>
    <li><a href="/">Home</a></li>
    <li><a href="/services">Services</a></li>
    <li><a href="/contact">Contact</a></li>
  </ul></nav>
</header>
<div class="banner" role="alert">The office is closed on public holidays. <a href="/holidays">See the dates</a></div>
<main>
<h1>${title}</h1>
${main}
</main>
<aside class="related"><h2>Related links</h2><a href="/travel">Travel advice</a> <a href="/fees">All fees</a></aside>
<footer><p>© Harbour Town</p><a href="/privacy">Privacy</a> <a href="/terms">Terms</a></footer>
<div id="cookie-banner">We use cookies. <button>Accept</button></div>
</body>
</html>
`;

const BOOKING = `<p>Apply in person at the <a href="/offices/quay-street">Quay Street office</a>. Bring your passport,
two photographs and the <a href="/forms/application-v3.pdf?utm_source=site">application form</a>, filled in and signed.</p>
<figure><img src="/pictures/entrance.svg" alt="The entrance" width="640" height="360"><figcaption>Use the side door.</figcaption></figure>
<section id="booking">
  <h2>Booking</h2>
  <p>No appointments are available.</p>
  <form action="/book">
    <label>Office <select name="office"><option selected>Quay Street</option><option disabled>Mill Lane</option></select></label>
    <label><input type="checkbox" name="remind" checked> Remind me</label>
    <button type="submit" disabled>Book now</button>
  </form>
  <a href="/waiting-list" aria-disabled="true"><img src="/pictures/list.svg" alt=""> Join the waiting list</a>
</section>
<table><tr><th>Visa</th><th>Takes</th></tr><tr><td>Visitor</td><td>Three weeks</td></tr><tr><td>Student</td><td>Six weeks</td></tr></table>
<details><summary>Can somebody apply for me?</summary><p>Only a parent or a guardian can.</p></details>`;

const slug = (words: string) => words.toLowerCase().replaceAll(' ', '-');

export const job = (title: string) =>
  `<li class="job"><img src="/pictures/${slug(title)}.svg" alt=""><h2><a href="/jobs/${slug(title)}">${title}</a></h2><p>The town is looking for a ${title.toLowerCase()}, full time.</p></li>`;

export const item = (title: string) =>
  `<item><title>${title}</title><link>http://127.0.0.1:9/news/${slug(title)}</link><guid isPermaLink="false">${slug(title)}</guid><description>More on this inside.</description></item>`;

const feed = (title: string, items: string[]) =>
  `<?xml version="1.0"?><rss version="2.0"><channel><title>${title}</title>${items.map(item).join('')}</channel></rss>`;

const product = (name: string, price: number) =>
  framed(
    name,
    `<script type="application/ld+json">{"@context":"https://schema.org","@type":"Product","name":"${name}","offers":{"@type":"Offer","price":"${price}.00","priceCurrency":"EUR","availability":"https://schema.org/InStock"}}</script>
<img src="/pictures/${slug(name)}.svg" alt="${name}"><p class="price">€${price}.00</p><button>Add to cart</button>`,
  );

const notice = (title: string, status: string) =>
  framed(title, `<p>${status}</p>\n<p>Ask at the <a href="/contact">front desk</a> for more.</p>`);

const JOBS = ['Harbour pilot', 'Librarian', 'Gardener', 'Night porter', 'Surveyor', 'Lifeguard'];

/** By path, as each stood when the fixtures were written. */
export const PAGES = {
  text: framed('Visa appointments', BOOKING),
  part: framed('Passport appointments', BOOKING),
  whole: framed('Permit appointments', BOOKING),
  list: framed('Vacancies', `<ul class="jobs">${JOBS.map(job).join('\n')}</ul>`),
  feed: feed('Town news', ['Market moves indoors', 'New ferry times', 'Bridge repainted']),
  price: product('Espresso machine', 349),
  bargain: product('Blue kettle', 25),
  noise: notice('Swimming pool', 'The pool is shut.</p><p>Visitors: {hits}'),
  header: notice('Your application', 'It is being reviewed.'),
  held: notice('Library', 'The library is open.'),
  outbox: notice('Museum', 'The museum is open.'),
  pending: notice('Theatre', 'The theatre is open.'),
  webhook: notice('Ferry', 'The ferry is open.'),
};

/** The pages of the queued messages are alike, and each is named after its queue. */
export const queuePage = (queue: string) =>
  queue === 'notify'
    ? feed('Gate notify', ['The gate is open.'])
    : notice(`Gate ${queue}`, 'The gate is open.');

export const COOKIE = 'id=fixture-2';

/** Serves a page whose `body` can be changed. One that `isPrivate` wants the cookie. */
export function serve(site: Site, path: string, body: string, isPrivate = false) {
  const page = site.page(({ headers }, response) => {
    if (isPrivate && headers.cookie !== COOKIE) return response.writeHead(401).end('Log in');
    const text = served.body.replace('{hits}', `${served.firstHit + page.hits.length}`);
    const etag = `"${createHash('sha256').update(text).digest('hex').slice(0, 16)}"`;
    response.setHeader('etag', etag);
    if (text.startsWith('<?xml')) response.setHeader('content-type', 'application/rss+xml');
    return headers['if-none-match'] === etag ? response.writeHead(304).end() : response.end(text);
  }, `/${path}`);
  const served = Object.assign(page, {
    body,
    firstHit: 5000,
    change(from: string, to: string) {
      if (!served.body.includes(from)) throw new Error(`No "${from}" in /${path}`);
      served.body = served.body.replaceAll(from, to);
    },
  });
  return served;
}
