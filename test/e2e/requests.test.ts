import { text as bodyOf } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { DAY } from '../../common/domain/time/duration.js';
import type { Handler } from '../support/site.js';
import { starter } from '../support/start-world.js';

const start = starter(false);
const HOURLY = { DEFAULT_INTERVAL: '1h' };

const echo: Handler = async (request, response) =>
  response
    .setHeader('content-type', 'text/plain')
    .end(
      `Got ${request.method} ${request.url} ${request.headers['content-type']} ${await bodyOf(request)}`,
    );
const dayAt = (at: number) => new Date(at).toISOString().slice(0, 10);

describe.concurrent('a request', () => {
  it('is a POST with JSON or form data, whose body no other site gets', async (test) => {
    const { world, site, person } = await start(test, HOURLY);
    await person.watch(site.page(echo, '/api').url);
    await person.ask(
      '/post {“city”: “Lisbon”}',
      '│ Got POST /api application/json {"city": "Lisbon"}',
    );
    await person.ask(
      '/post city=San José\npassword=hunter2-two',
      '│ Got POST /api application/x-www-form-urlencoded city=San%20Jos%C3%A9&password=••••',
    );
    await person.ask('/post {city', 'neither valid JSON');

    const redirect = (status: number, location: string) =>
      site.page((_, response) => response.writeHead(status, { location }).end()).url;
    await person.ask(`/url ${redirect(307, '/api')}`, '│ Got POST /api');
    await person.ask(`/url ${redirect(303, '/api')}`, '│ Got GET /api undefined\n');
    await person.ask(
      `/url ${redirect(307, (await world.anotherSite()).page(echo, '/far').url)}`,
      '│ Got GET /far undefined\n',
    );
    await person.ask(`/url ${site.origin}/api`, '│ Got POST');
    await person.ask('/post off', '│ Got GET');
    expect(person.transcript).not.toContain('hunter2');
  });

  it('has its dates filled in, in the chat’s time zone, also after an export', async (test) => {
    const { world, site, person } = await start(test, HOURLY);
    world.jumpTo(20);
    const now = world.clock.now();
    site.page(echo, '/day');
    const preview = await person.ask(
      `${site.origin}/day?from={today}&to={today+7:YYYYMMDD}`,
      `from=${dayAt(now)}&to=${dayAt(now + 7 * DAY).replaceAll('-', '')}`,
    );
    expect(preview.buttons.find(({ url }) => url)?.url).toContain(dayAt(now));
    await person.ask('/post day={today}', ` day=${dayAt(now)}`);
    await person.ask('/timezone Tokyo', 'Tokyo');
    await person.ask('/check', '✅');
    const cardText = async () => (await person.ask('/w1', 'Got POST')).text;
    expect(await cardText()).toMatch(
      new RegExp(`from={today}[^]*from=${dayAt(now + DAY)}.* day=${dayAt(now + DAY)}`),
    );
    await person.ask(`${site.origin}/day?from={today+x}`, 'cannot make a date of {today+x}');

    const other = world.person();
    other.sendFile((await person.ask('/export', '📤')).file!.content);
    await other.sees('Added 1 watch');
    await other.ask('/check w1', ` day=${dayAt(now + DAY)}`);
  });

  it('keeps the literal braces of an address exported before date placeholders existed', async (test) => {
    const { site, person } = await start(test, HOURLY);
    person.sendFile(
      JSON.stringify({
        pagebell: 1,
        watches: [{ url: `${site.page(echo, '/old').url}?q={today}` }],
      }),
    );
    await person.sees('Added 1 watch');
    await person.ask('/check w1', '│ Got GET /old?q={today}');
    await person.ask('/post a=1', '│ Got POST /old?q={today}');
  });

  it('is made of a pasted cURL line, which is deleted', async (test) => {
    const { world, site, person } = await start(test, HOURLY);
    const { url } = site.page(echo, '/api');
    const line = (city: string) =>
      `curl '${url}' \\\n  -H 'x-key: secret-one' -H 'sec-ch-ua: "Chromium"' \\\n  -b 'sid=secret-two' --data-raw $'{"city":"${city}"}' --compressed`;
    await person.ask(line('L\\u00e9on'), '│ Got POST /api application/json {"city":"Léon"}');
    expect(site.requests[0]?.headers).toMatchObject({
      'x-key': 'secret-one',
      cookie: 'sid=secret-two',
    });
    expect(site.requests[0]?.headers).not.toHaveProperty('sec-ch-ua');
    await person.ask(line('Porto'), /Porto[^]*\/w2/);
    await person.ask(line('Porto'), /Porto[^]*\/w2/);
    expect(world.telegram.calls.filter(({ method }) => method === 'deleteMessage')).toHaveLength(3);
  });

  it('for a file past the size limit goes by its address, validators and size', async (test) => {
    const { site, person } = await start(test, HOURLY);
    const installer =
      (size: number, etag: string): Handler =>
      (_, response) =>
        response
          .writeHead(200, {
            'content-type': 'application/octet-stream',
            'content-length': size,
            etag,
          })
          .write('MZ');
    const [first, second] = [
      site.page(installer(21e6, '"a"'), '/app-1.0.exe'),
      site.page(installer(21e6, '"a"'), '/app-1.1.exe'),
    ];
    let [target, signature] = [first.url, 0];
    const latest = site.page((_, response) =>
      response.writeHead(302, { location: `${target}?Signature=${signature++}` }).end(),
    );
    await person.ask(latest.url, '│ Address: /app-1.0.exe\n│ Size: 21000000 bytes\n│ ETag: "a"');
    await person.ask('/check', 'No change');
    target = second.url;
    await person.ask('/check', '+ Address: /app-1.1.exe');
    second.content = installer(21e6, '"b"');
    await person.ask('/check', '+ ETag: "b"');
    second.content = installer(21e6 + 1, '"b"');
    await person.ask('/check', '+ Size: 21000001 bytes');
    await person.ask('/selector p', 'too large');
  });
});
