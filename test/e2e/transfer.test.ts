import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import type { Watch } from '../../common/models/watch.js';
import { detectionBackup, TEXT_SAMPLES, utf16, zipBomb } from '../support/import-samples.js';
import { Person } from '../support/person.js';
import { run } from '../support/program.js';
import { inBothModes, starter } from '../support/start-world.js';
import { scratchFolder, until } from '../support/wait.js';

const SLOW = { DEFAULT_INTERVAL: '1h' };

it('says so when a file turns on quiet hours or a digest', async (test) => {
  const { person } = await starter(false)(test, SLOW);
  const chat = { quiet: { from: 60, to: 300 }, digestAt: 540 };
  const file = JSON.stringify({ pagebell: 1, chat, watches: [] });
  person.sendFile(file);
  expect((await person.sees('Added')).text).toMatch(/01:00–05:00[^]*Daily digest: 09:00/);
  person.sendFile(file);
  expect((await person.sees('Added')).text).not.toMatch(/Quiet|digest/);
});

it('finds a new w1 while the one from before /forget is still being erased', async (test) => {
  const { world, site, person } = await starter(false)(test, SLOW);
  await person.watch(site.page('<p>Old</p>').url);
  const old = await world.watchOf(person);
  await person.tap(await person.ask('/forget', '1 watch'), 'Yes', 'is erased');
  await until(async () => !(await world.store.watches.get(old.id)));
  // This is the state that remains while the planner is down.
  await world.store.watches.save({ ...old, id: '0', status: 'removed', announceAt: null });
  await person.watch(site.page('<p>Anew</p>').url);
  expect((await person.ask('/w1', /./)).text).toContain('│ Anew');
});

it('takes a file of every format, and adds nothing the second time', async (test) => {
  const { world, site } = await starter(false)(test, SLOW);
  for (const sample of [detectionBackup, ...Object.values(TEXT_SAMPLES)]) {
    const [person, content] = [world.person(), sample(site.origin)];
    await person.ask('/snooze 1d', 'wait until');
    person.sendFile(content);
    const [, added] =
      /Added ([1-9]\d*) watch/.exec((await person.sees(/Added|Nothing/)).text) ?? [];
    person.sendFile(
      typeof content === 'string'
        ? utf16(`\uFEFF${content.replaceAll('\n', '\r\n')}`, 'le')
        : content,
    );
    await person.sees('Added 0 watches');
    expect(await world.store.watches.count({ chatId: person.chatId }), sample.name).toBe(
      Number(added),
    );
  }
});

it('names what did not carry over, and refuses a bad file whole', async (test) => {
  const { world, site, person } = await starter(false)(test, {
    ...SLOW,
    MIN_INTERVAL: '1m',
    MAX_WATCHES_PER_CHAT: '3',
  });
  const page = site.page('<p id="a">One</p>');
  const jobs = [
    `name: Good\nurl: ${page.url}\nheaders: {X-Key: secret-value, Host: other}\nfilter: [{css: "#a"}, {shellpipe: "touch ran"}]`,
    `name: Odd\nurl: ${page.url}\nfilter: [{css: "div >"}, {grepi: "(?=x)"}]`,
    'name: Shell\ncommand: touch ran',
    'name: Router\nurl: http://127.0.0.2/',
    `name: Third\nurl: ${page.url}?3`,
    `name: Fourth\nurl: ${page.url}?4`,
  ];
  const { message } = person.sendFile(jobs.join('\n---\n'));
  const { text } = await person.sees('Added 3 watches');
  for (const row of [
    /Shell: It runs a command/,
    /Router: 127.0.0.2 is a private/,
    /Fourth: This chat is at its limit of 3/,
    /Good: shellpipe, \/header Host/,
    /Odd: \/selector div >, \/ignore \(\?-i\)\(\?=x\)/,
  ])
    expect(text).toMatch(row);
  await person.sees('deleted the file');
  expect(
    world.telegram.calls.find(({ method }) => method === 'deleteMessage')?.payload.message_id,
  ).toBe(message.message_id);
  await until(() => site.requests.some(({ headers }) => headers['x-key'] === 'secret-value'));

  for (const [content, answer] of [
    [zipBomb(101 << 20), 'limit is 100 MiB'],
    [Buffer.alloc(21 << 20), 'limit is 20 MiB'],
    ['Dear diary', 'I found no watches'],
  ] as const) {
    person.sendFile(content);
    await person.sees(answer);
  }
  expect(person.transcript).not.toContain('secret-value');
});

it('shows progress for a big file, and no previews', async (test) => {
  const { world, site, person } = await starter(false)(test, {
    ...SLOW,
    MAX_WATCHES_PER_CHAT: '3000',
    HOST_DELAY: '1h',
  });
  person.sendFile(Array.from({ length: 3100 }, (_, n) => `${site.origin}/${n}`).join('\n'));
  await until(() => (world.jump(1000), person.count(/Added 3,000 watches/)));
  const { file } = await person.sees('import.txt');
  expect(file!.content.toString().match(/at its limit/g)).toHaveLength(100);
  expect(
    world.telegram.calls.some(({ payload }) =>
      /Adding watches: [\d,]+ of 3,100/.test(payload.text),
    ),
  ).toBe(true);
  expect(person.messages).toHaveLength(2);
});

inBothModes('moving', (start) => {
  it('out and in again gives back the same watches', async (test) => {
    const { world, site, person } = await start(test, SLOW);
    const page = site.page('<title>Shop</title><h1>Hat</h1><p>€39</p><i>9 views</i>');
    await person.watch(page.url, 'h1');
    await person.watch(page.url, 'p');
    for (const command of [
      '/selector w1 p',
      '/exclude i',
      '/header Cookie: id=s3cr3t-v4lue',
      '/encoding utf-8',
    ])
      await person.ask(command, '✅');
    for (const command of [
      '/timezone Tokyo',
      '/quiet 1-5',
      '/every mon 9:00',
      '/when below 30',
      '/ignore /\\d+ views/',
      '/name =Mine',
      '/urgent',
      '/pause w1',
    ])
      await person.ask(command, /./);
    const { file } = await person.ask('/export', '2 watches');
    expect(file!.content.toString()).not.toContain('s3cr3t');

    // Another chat of the same user, since headers open only for whoever set them.
    const other = Person.inGroup(world.telegram, {}, person.userId);
    other.sendFile(file!.content, { caption: '/import' });
    await other.sees(/Added 2 watches.\n[^\n]*\n\n🌙 Quiet hours are 01:00–05:00[^\n]*$/);
    const settingsOf = ({
      name,
      request,
      selection,
      filters,
      when,
      intervalMs,
      timetable,
      status,
      urgent,
    }: Watch) =>
      JSON.parse(
        JSON.stringify({
          name,
          request: { ...request, secret: request.secret?.names },
          selection,
          filters,
          when,
          intervalMs,
          timetable,
          status,
          urgent,
        }),
      );
    for (const number of [1, 2])
      expect(settingsOf(await world.watchOf(other, number))).toEqual(
        settingsOf(await world.watchOf(person, number)),
      );
    await other.ask('/settings', /Asia\/Tokyo.*\nQuiet hours: 01:00–05:00/);

    const thief = world.person();
    thief.sendFile(
      file!.content.toString().replaceAll(site.origin, (await world.anotherSite()).origin),
    );
    await thief.sees('=Mine: /header');
    person.sendFile(
      file!.content.toString().replaceAll(site.origin, (await world.anotherSite()).origin),
    );
    await person.sees('=Mine: /header');
  });

  it('in from the command line works before the bot starts and while it runs', async (test) => {
    const { world, site, person } = await start(test);
    const [early, late, path] = [
      site.page('<p>Early</p>'),
      site.page('<p>Late</p>'),
      join(scratchFolder(), 'links'),
    ];
    const importing = (links: string) => (
      writeFileSync(path, links),
      run(['import', path, '--chat', `${person.chatId}`], world.env)
    );
    await world.halt();
    expect(await importing(early.url)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Added 1 watch.'),
    });
    await world.resume();
    expect((await importing(`${early.url}\n${late.url}`)).stdout).toContain('1 was here already');
    await Promise.all([early.checked(), late.checked()]);
    expect(person.messages).toEqual([]);
    late.content = '<p>Later</p>';
    await person.sees('+ Later');
    expect((await importing('http://127.0.0.2/')).status).toBe(1);
    expect((await run(['import', path, '--chat', 'me'])).status).toBe(2);
  });

  it('out for good with /forget leaves nothing of the chat in any service', async (test) => {
    const { world, site, person } = await start(test);
    const [page, neighbour] = [site.page('<p>Marzipan</p>', '/marzipan'), world.person()];
    const card = await person.watch(page.url);
    await person.watch(page.url, 'p');
    for (const command of ['/remove', `/webhook ${site.page(500).url}`, '/snooze 1d'])
      await person.ask(command, /Removed|I will post|wait until/);
    page.content = '<p>More marzipan</p>';
    await world.holding(person, 1);
    await neighbour.watch(site.page('<p>Stays</p>').url);
    const { id } = await world.watchOf(person);
    await world.store.pictures.save({ id, jpeg: '' });

    await person.ask('/forget yes', 'cannot be undone');
    const stale = await person.ask('/forget', 'cannot be undone');
    world.jump(11 * 60_000);
    expect(await person.toast(stale, 'Yes')).toContain('no longer works');
    await person.tap(await person.ask('/forget', '1 watch'), 'Yes', 'is erased');
    const collections = Object.values(world.store).filter((one) => typeof one === 'object');
    const chatData = new RegExp(`marzipan|${id}|"(id|to|chatId)":"?${person.chatId}\\b`, 'i');
    await until(
      async () =>
        !chatData.test(
          JSON.stringify(await Promise.all(collections.map((one) => one.find({ where: {} })))),
        ),
    );
    await neighbour.ask('/list', '1 watch');

    await person.watch(site.page('<p>Anew</p>').url);
    expect(await person.toast(card, 'Settings')).toContain('no longer works');
    await world.halt();
    const folder = world.env.DATA_DIR!;
    for (const name of readdirSync(folder))
      expect(readFileSync(join(folder, name), 'latin1'), name).not.toMatch(/marzipan/i);
  });
});
