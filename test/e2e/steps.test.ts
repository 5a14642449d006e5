import { describe, expect, it } from 'vitest';
import { CHROMIUM } from '../support/chromium.js';
import { bookingWizard, membersArea } from '../support/interactive-sites.js';
import { amqpUrl, mongoUrl } from '../support/namespace.js';
import { starter } from '../support/start-world.js';
import type { World } from '../support/world.js';

const start = starter(false);
const HOURLY = { DEFAULT_INTERVAL: '1h', CHROMIUM_PATH: CHROMIUM ?? '' };
const logIn = (password: string) =>
  `/steps\nfill Email = ann@example.org\nfill Password = ${password}\nclick Remember me\nclick Log in`;

async function allStored({ store, logs }: World) {
  const all = [store.watches, store.schedules, store.states, store.inbox].map((one) =>
    one.find({ where: {} }),
  );
  return JSON.stringify([await Promise.all(all), logs]);
}

describe.skipIf(!CHROMIUM)('steps, in real Chromium', () => {
  it('go through a booking wizard, show where they ended, and name a step that fails', async (test) => {
    const { world, site, person } = await start(test, HOURLY);
    const wizard = bookingWizard(site);
    await person.watch(wizard.url);
    await person.ask('/steps', 'one step a line');
    const steps =
      '1. select City = lisbon\n2. выбрать Service = Work visa\n3. fill Earliest day = {today+1:YYYY}\n4. click I have read the terms\n5. click Next';
    const year = new Date(world.clock.now() + 86_400_000).getUTCFullYear();
    await person.ask(steps, `after 5 steps:\n│ Lisbon, Work visa, ${year}, on\n│ No appointments`);
    expect((await person.sees('where the steps ended')).file?.name).toBe('steps.jpg');

    wizard.slots = 'Free on 14 January';
    await person.ask('/check', '+ Free on 14 January');

    const failure = await person.ask(
      '/steps select City = Madrid',
      'Step 1, select City = Madrid, failed. There is no such option.',
    );
    expect(failure.buttons.map(({ text }) => text)).toContain('Steps or login');
    expect((await person.sees('where the steps ended')).file?.content.length).toBeGreaterThan(1000);
  });

  it('log in once, and again only when the session has ended', async (test) => {
    const { world, site, person } = await starter(Boolean(amqpUrl && mongoUrl))(test, HOURLY);
    const area = membersArea(site);
    await person.ask(area.url, 'sends me to its login');
    await person.ask(logIn(area.password), '│ Hello ••••\n│ No results yet');
    expect(world.telegram.calls.filter(({ method }) => method === 'deleteMessage')).not.toEqual([]);

    // The crawler that comes back knows nothing of the session.
    await world.halt();
    await world.resume();
    area.news = 'Passed';
    await person.ask('/check', '+ Passed');
    expect(area.logins).toBe(1);

    area.session = '';
    await person.ask('/check', 'No change');
    expect([area.logins, person.count(/🔔/)], person.transcript).toEqual([2, 1]);
    const exported = (await person.ask('/export', '📤')).file!.content.toString();
    expect((await allStored(world)) + exported + person.transcript).not.toMatch(
      /pa55|ann@|token-\d/,
    );
  });

  it('send a refused password once, and again only when asked to', async (test) => {
    const { site, person } = await start(test, { ...HOURLY, RETRY_DELAYS: '100ms' });
    const area = membersArea(site);
    await person.ask(area.url, 'sends me to its login');
    const refusal = await person.ask(logIn('wrong-one-1'), 'did not accept the login');
    await person.ask('/check', 'did not accept the login');
    await person.ask('/screenshot', 'did not accept the login');
    await person.ask('/selector p', 'did not accept the login');
    expect(area.logins).toBe(1);

    area.password = 'wrong-one-1';
    await person.tap(refusal, 'Try again', '│ No results yet');
    expect(area.logins).toBe(2);
  });

  it('log in past a drawn checkbox and a one-time question, and stop when the password is changed', async (test) => {
    const { site, person } = await start(test, { ...HOURLY, RETRY_DELAYS: '100ms' });
    const club = { logins: 0, session: '', isChanged: false, isNew: false };
    const page = site.page((request, response) => {
      if (request.method === 'POST') {
        club.logins++;
        if (club.isChanged) return response.end('<p>Oops, that did not work out</p>');
        [club.session, club.isNew] = [`s=${club.logins}`, true];
        return response.writeHead(303, { location: request.url, 'set-cookie': club.session }).end();
      }
      if (request.headers.cookie !== club.session)
        return response.end(
          '<form method=post><input placeholder=Password type=password><div>Remember me</div><button>Log in</button></form>',
        );
      const question = club.isNew ? '<button onclick="this.remove()">Not now</button>' : '';
      club.isNew = false;
      return response.end(`<a href=/out>Log out</a><p>Last login failed on Monday</p>${question}`);
    });
    await person.ask(page.url, /login|Watching/);
    await person.ask(
      '/steps fill Password = pa55-word\nclick Remember me\nclick Log in\nclick Not now',
      'Last login failed on Monday',
    );
    for (let again = 0; again < 2; again++) await person.ask('/check', 'No change');
    expect(club.logins).toBe(2);

    [club.session, club.isChanged] = ['', true];
    for (let again = 0; again < 3; again++) await person.ask('/check', 'login');
    expect(club.logins).toBe(4);
  });

  it('log in again after a one-time question was missed, and then at most once a day', async (test) => {
    const { site, person, world } = await start(test, { ...HOURLY, DEFAULT_INTERVAL: '30d' });
    const club = { logins: 0, isNew: false };
    const page = site.page((request, response) => {
      if (request.method === 'POST') {
        club.isNew = ++club.logins > 2;
        return response.writeHead(303, { location: request.url, 'set-cookie': 's=1' }).end();
      }
      if (!request.headers.cookie)
        return response.end(
          '<form method=post><input placeholder=Password type=password><button>Log in</button></form>',
        );
      const question = club.isNew ? '<button onclick="this.remove()">Not now</button>' : '';
      club.isNew = false;
      return response.end(`<a href=/out>Log out</a><p>Two courts are free</p>${question}`);
    });
    await person.ask(page.url, /login|Watching/);
    await person.ask('/steps fill Password = pa55-word\nclick Log in\nclick Not now', /step 3/i);
    for (let again = 0; again < 2; again++) await person.ask('/check', /step 3/i);
    expect(club.logins).toBe(2);

    world.jump(25 * 3_600_000);
    await person.ask('/check', 'Two courts are free');
    expect(club.logins).toBe(3);
  });

  it('leave a box ticked that the site remembers, and follow a new window', async (test) => {
    const { site, person } = await start(test, HOURLY);
    const result = site.page('<script>document.write("<p>Only free: " + localStorage.on)</script>');
    const page =
      site.page(`<label><input id=box type=checkbox onchange="localStorage.on = checked"> Only free</label>
      <button onclick="window.open('${result.url}')">Search</button><script>box.checked = localStorage.on === 'true'</script>`);
    await person.watch(page.url);
    await person.ask('/steps click Only free\nclick Search', '│ Only free: true');
    await person.ask('/check', 'No change');
  });

  it('keep a token that a script has put in storage', async (test) => {
    const { site, person } = await start(test, HOURLY);
    const login = site.page('token');
    const page =
      site.page(`<p id=out>Guests see nothing</p><div id=form><input placeholder=PIN type=password><button>Enter</button></div><script>
      const show = () => { if (localStorage.a && sessionStorage.b) { form.remove(); out.textContent = 'Balance: 12' } };
      form.lastChild.onclick = async () => { localStorage.a = sessionStorage.b = await (await fetch('${login.url}')).text(); show() };
      show()</script>`);
    await person.watch(page.url);
    await person.ask('/steps fill PIN = 1234\nclick Enter\nwait Balance', '│ Balance: 12');
    await person.ask('/check', 'No change');
    expect(login.hits).toHaveLength(1);
  });
});

it('keeps a cookie that the site renews, and never a guest’s in its place', async (test) => {
  const { world, site, person } = await start(test, { DEFAULT_INTERVAL: '1h' });
  const area = membersArea(site);
  area.session = 'given-by-user';
  await person.ask(area.url, 'sends me to its login');
  await person.ask('/header Cookie: sid=given-by-user; theme=dark', '│ No results yet');
  await person.ask('/header X-Extra: 1', '│ No results yet');

  const { session } = area;
  area.session = '';
  await person.ask('/check', 'sends me to its login');
  await world.retriesUsed(person);
  area.session = session;
  world.jump(2 * 3_600_000);
  await person.sees('is back');
  expect(site.requests.at(-1)?.headers.cookie).toMatch(/^theme=dark; sid=token-\d$/);
  expect(await allStored(world)).not.toMatch(/token-\d/);
  await world.person().ask(area.url, 'sends me to its login');
});
