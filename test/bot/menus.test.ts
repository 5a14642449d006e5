import { describe, expect, it } from 'vitest';
import { DAY, HOUR } from '../../common/domain/time/duration.js';
import { starter } from '../support/start-world.js';
import type { Shown } from '../support/telegram.js';
import { until } from '../support/wait.js';

const start = starter(false);
const SLOW = { DEFAULT_INTERVAL: '1h' };

describe.concurrent('menus', () => {
  it('change every setting by taps, in the one message', async (test) => {
    const { site, person, world } = await start(test, SLOW);
    await person.watch(site.page('<title>Shop</title><p>Open</p>').url);
    const card = await person.ask(
      '/w1',
      /Watching, every hour\nLast check: just now\nLast change: none yet\nNext check: /,
    );
    const before = person.messages.length;
    let menu = card;
    for (const [label, shown] of [
      ['Interval', 'How often'],
      ['6 hr', 'Watching, every 6 hours'],
      ['Alert when', 'When should I'],
      ['A line is added', 'Alerts when a line is added'],
      ['Alerts ›', '/w1'],
      ['Mark as urgent', '🚨 Urgent'],
      ['Snooze', 'For how long'],
      ['1 day', 'Alerts wait until'],
      ['Rename', 'What should I call'],
      ['Cancel', '/w1'],
      ['What to watch', '/w1'],
      ['Back', '/w1'],
      ['All watches', '1 watch'],
      ['Chat settings', 'Time zone: UTC'],
      ['Time zone', 'Where are you'],
      ['Kolkata', /Time zone: Asia\/(Calcutta|Kolkata)/],
      ['Quiet hours', 'When should I be quiet'],
      ['22:00', 'Quiet hours: 22:00–07:00'],
      ['Daily digest', 'At what time'],
      ['19:00', 'Daily digest: 19:00'],
    ] as const)
      menu = await person.tap(menu, label, shown);
    expect([menu.id, person.messages.length]).toEqual([card.id, before]);
    expect(await world.watchOf(person)).toMatchObject({
      intervalMs: 6 * HOUR,
      urgent: true,
      name: null,
    });
  });

  it.for(['en', 'ru', 'es'])('have no button that leads nowhere, in %s', async (language, test) => {
    const { site, person, world } = await start(test, SLOW);
    person.language = language;
    await person.ask(site.page('<title>Shop</title><p>€39</p>').url, '✅');
    const first = await person.ask('/w1', '/w1');
    const pressed = new Set<string>();
    const queue: Shown[] = [first];
    for (const message of queue) {
      for (const { callback_data: data } of message.buttons) {
        // These end the walk, need a browser, or remove a rule that the walk may have replaced.
        if (
          !data ||
          pressed.has(data) ||
          /remove|unwhen|forget::\d|screenshot|visual|browser|language::./.test(data)
        )
          continue;
        pressed.add(data);
        if (pressed.size % 40 === 0) world.jump(60_000);
        const turn = world.telegram.turn;
        expect(await person.toast(message, { data }), data).toBeUndefined();
        await until(async () => (await world.store.inbox.count({ handled: false })) === 0);
        queue.push(...person.messages.filter((one) => one.turn > turn).map((one) => ({ ...one })));
      }
    }
    expect(pressed.size).toBeGreaterThan(60);
    expect(world.logs.filter((line) => line.includes('"level":50'))).toEqual([]);
  });

  it('never edit an alert', async (test) => {
    const { site, person } = await start(test);
    const page = site.page('<p>One</p>');
    await person.watch(page.url);
    page.content = '<p>Two</p>';
    const alert = await person.sees('+ Two');
    expect((await person.tap(alert, 'Settings', 'Watching')).id).not.toBe(alert.id);
  });

  it('list 200 watches with the failing ones first, and search them', async (test) => {
    const { site, person, world } = await start(test, SLOW);
    const rows = Array.from(
      { length: 200 },
      (_, n) =>
        `${site.page(n === 150 ? 404 : '<p>Fine</p>').url},${n % 8 ? 'Shop' : 'Café'} ${n + 1}`,
    );
    person.sendFile(['url,name', ...rows].join('\n'));
    await person.sees('Shop 151 · 127.0.0.1 is failing');
    const first = await person.ask('/list', /^200 watches, 1 failing, page 1 of 20\n\n⚠️ \/w151 /);
    expect((await person.tap(first, '»', 'page 20 of 20')).text).toContain('/w200');
    await person.tap(first, 'Search', 'Send a word');
    const found = await person.ask('cafe', '25 watches, found by cafe, page 1 of 3');
    expect((await person.tap(found, 'Next', 'page 2 of 3')).text).not.toContain('Shop');
    await person.ask('/list failing', '1 watch, found');
    await person.ask(`/list ${'я'.repeat(200)}`, 'No watch matches');
    expect(world.telegram.calls.filter(({ code }) => code === 400)).toEqual([]);
  });

  it('undo a removal for a day, and then erase the watch everywhere', async (test) => {
    const { site, person, world } = await start(test);
    const page = site.page('<p>One</p>');
    await person.watch(page.url);
    const { id } = await world.watchOf(person);
    const removed = await person.ask('/remove', 'Removed');
    await until(async () => (await world.store.schedules.get(id))?.nextAt === null);
    await person.ask('/list', 'no watches');
    page.content = '<p>Two</p>';
    await person.tap(removed, 'Undo', '− One\n+ Two');
    expect(await person.toast(removed, 'Undo')).toContain('no longer works');

    const again = await person.ask('/remove', 'Removed');
    await world.halt();
    world.jump(DAY + 1000);
    await world.resume();
    expect(await person.toast(again, 'Undo')).toContain('can no longer be undone');
    const { watches, states, schedules, receipts, changes } = world.store;
    await until(async () =>
      (
        await Promise.all(
          [watches, states, schedules, receipts, changes].map((one) => one.count({})),
        )
      ).every((n) => n === 0),
    );
  });

  it('keep a question over a restart, and accept only a direct reply once it expires', async (test) => {
    const { site, person, world } = await start(test, SLOW);
    await person.watch(site.page('<p>One</p>').url);
    await person.ask('/name', 'What should I call');
    await world.halt();
    await world.resume();
    await person.ask('“Mine”', 'Renamed to Mine');
    const question = await person.ask('/name', 'What should I call');
    await until(async () => (await world.store.chats.get(`${person.chatId}`))?.question?.messageId);
    world.jump(2 * HOUR);
    await person.ask('hello', 'Send me a link');
    await person.ask('Later', 'Renamed to Later', question);
    expect(await person.toast(question, { data: 'nonsense' })).toContain('no longer works');
  });
});

describe.concurrent('input as people type it', () => {
  it('takes links from captions, forwards and text links, and several at once', async (test) => {
    const { site, person, world } = await start(test, SLOW);
    const url = (name: string) => site.page(`<p>${name}</p>`).url;
    const forward_origin = { type: 'hidden_user', sender_user_name: 'A channel', date: 1 };
    person.post({ photo: [], caption: `Look: «${url('Caption')}»!` });
    await person.sees('│ Caption');
    person.post({
      text: '/stop and read this',
      forward_origin,
      entities: [{ type: 'text_link', offset: 10, length: 9, url: url('Hidden') }],
    });
    await person.sees('│ Hidden');
    await person.ask(
      `/Watch ${url('Third')}, http://127.0.0.2/ and ${url('Fourth')}`,
      'private or reserved',
    );
    await until(() => person.count(/│ (Third|Fourth)/) === 2);
    await person.ask(`${site.origin}/page1?utm_source=x`, 'You already watch');
    await person.ask(Array.from({ length: 7 }, () => url('Many')).join('\n'), 'Added 7 watches');
    expect(await world.store.watches.count({})).toBe(11);
    expect(person.count(/│ Many/)).toBe(0);
  });

  it('hints at what was meant', async (test) => {
    const { person } = await start(test);
    for (const [typed, meant] of [
      ['/lst', '/list'],
      ['/delete', '/remove'],
      ['List', '/list'],
      ['15 min', '/every 15 min'],
      ['below 300', '/when below 300'],
    ])
      await person.ask(typed!, `Did you mean ${meant}?`);
    expect(person.messages).toHaveLength(5);
  });

  it('speaks the user’s language, or the chosen one, in alerts too', async (test) => {
    const { site, person, world } = await start(test);
    person.language = 'ru-RU';
    const page = site.page('<p>One</p>');
    expect((await person.ask(page.url, '│ One')).text).toMatch(/[а-я]{5}/);
    page.content = '<p>Two</p>';
    expect((await person.sees('+ Two')).buttons.map(({ text }) => text)).toContain('Открыть');
    await person.ask('/language Spanish', 'español');
    page.content = '<p>Three</p>';
    expect((await person.sees('+ Three')).buttons.map(({ text }) => text)).toContain('Abrir');
    await person.ask('/language auto', /русск/);
    person.language = 'fi';
    await person.ask('/list', '1 watch');
    expect(Object.keys(world.telegram.translatedCommands)).toEqual(['ru', 'es']);
  });
});
