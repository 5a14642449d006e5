import { text as bodyOf } from 'node:stream/consumers';
import type { Site } from './site.js';

const cookiesOf = ({ headers }) => new URLSearchParams(headers.cookie?.replaceAll('; ', '&'));

/** Pick a city, then a service whose options load later, then Next. The site resumes where one left off. */
export function bookingWizard(site: Site) {
  const wizard = { slots: 'No appointments', url: `${site.origin}/book` };
  site.page(
    (_, response) => setTimeout(() => response.end('["Passport", "Work visa"]'), 400),
    '/services',
  );
  site.page(async (request, response) => {
    if (request.method === 'POST')
      return response
        .writeHead(303, {
          location: '/slots',
          'set-cookie': `chosen=${encodeURIComponent(await bodyOf(request))}`,
        })
        .end();
    if (cookiesOf(request).has('chosen'))
      return response.writeHead(302, { location: '/slots' }).end();
    return response.end(`<title>Book</title><form method=post>
      <label>City: <select name=city onchange="load()"><option>Choose<option>Lisbon<option>Porto</select></label>
      <p>Service</p><select name=service id=s></select>
      <input name=from placeholder="Earliest day"><label><input type=checkbox name=terms> I have read the terms</label>
      <a href="/next-year">Next year’s calendar</a><button>Next ›</button></form>
      <script>async function load() { for (const one of await (await fetch('/services')).json()) s.add(new Option(one)) }</script>`);
  }, '/book');
  site.page((request, response) => {
    const chosen = [...new URLSearchParams(cookiesOf(request).get('chosen')!).values()];
    response.end(`<title>Slots</title><h1>${chosen.join(', ')}</h1><p>${wizard.slots}</p>`);
  }, '/slots');
  return wizard;
}

/** A page behind a login form. Each visit renews the session's cookie, and ends the one before. */
export function membersArea(site: Site) {
  const area = {
    url: `${site.origin}/account`,
    password: 'pa55-word-one',
    news: 'No results yet',
    logins: 0,
    session: '',
  };
  let issued = 0;
  const renew = () => ({ 'set-cookie': `sid=${(area.session = `token-${++issued}`)}; HttpOnly` });
  const form = `<title>Sign in</title><form method=post><label for=e>Email</label><input id=e name=e>
    <label for=p>Password</label><input id=p name=p type=password>
    <label><input type=checkbox> Remember me</label><input type=submit value="Log in"></form>`;
  site.page(async (request, response) => {
    if (request.method !== 'POST') return response.end(form);
    area.logins++;
    const isRight = new URLSearchParams(await bodyOf(request)).get('p') === area.password;
    return isRight
      ? response.writeHead(303, { location: '/account', ...renew() }).end()
      : response.end(form);
  }, '/login');
  site.page((request, response) => {
    if (!area.session || cookiesOf(request).get('sid') !== area.session)
      return response.writeHead(302, { location: '/login', 'set-cookie': 'sid=guest' }).end();
    return response
      .writeHead(200, renew())
      .end(`<title>Account</title><p>Hello ann@example.org</p><p>${area.news}</p>`);
  }, '/account');
  return area;
}

/** Redirects to a cookie question until it has been answered. */
export function consentWall(site: Site) {
  const wall = { url: `${site.origin}/news`, answers: [] as string[] };
  site.page(async (request, response) => {
    if (request.method !== 'POST')
      return response.end(`<h1>Before you continue</h1><form method=post><p>We and our partners use cookies to personalise advertising.</p>
        <button name=answer value=yes>Accept all</button> <button name=answer value=no>Reject all</button></form>`);
    wall.answers.push(await bodyOf(request));
    return response.writeHead(303, { location: '/news', 'set-cookie': 'asked=1' }).end();
  }, '/consent');
  site.page(
    (request, response) =>
      cookiesOf(request).has('asked')
        ? response.end('<p>The bridge is open</p>')
        : response.writeHead(302, { location: '/consent' }).end(),
    '/news',
  );
  return wall;
}
