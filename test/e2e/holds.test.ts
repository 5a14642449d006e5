import { expect, it } from 'vitest';
import { DAY, HOUR } from '../../common/domain/time/duration.js';
import { inBothModes } from '../support/start-world.js';
import { until } from '../support/wait.js';

inBothModes('alerts that wait', (start) => {
  it('are kept through quiet hours and a restart, and come as one summary; urgent ones pass', async (test) => {
    const { world, site, person } = await start(test);
    world.jumpTo(22);
    const [page, urgent] = [site.page('<p>One</p>'), site.page('<p>Calm</p>')];
    await person.watch(page.url);
    await person.watch(urgent.url);
    await person.ask('/urgent', 'is urgent');
    await person.ask('/timezone +2', 'UTC+02:00');
    await person.ask('/quiet 23:00–07:00', 'Quiet hours are 23:00–07:00');
    for (const [count, word] of ['Two', 'Three'].entries()) {
      page.content = `<p>${word}</p>`;
      await world.holding(person, count + 1);
    }
    urgent.content = '<p>Fire</p>';
    await person.sees('+ Fire');
    await person.ask('/check w1', 'No change');
    await person.ask('/why w1', /Alerts wait until .*07:00\n2 alerts are waiting/);
    expect(person.count(/🔔/)).toBe(1);

    await world.halt();
    world.jumpTo(5);
    await world.resume();
    expect((await person.sees('2 alerts were waiting')).text).toMatch(/\+ Two[^]*\+ Three/);
    page.content = '<p>Four</p>';
    await person.sees('+ Four');
    expect(person.count(/\+ T/)).toBe(2);
  });

  it('are not overtaken when a snooze has ended and the bot failed before it released them', async (test) => {
    const { world, site, person } = await start(test);
    const page = site.page('<p>One</p>');
    await person.watch(page.url);
    await person.ask('/snooze 1d', 'All alerts');
    page.content = '<p>Two</p>';
    await world.holding(person, 1);
    await world.store.chats.modify(String(person.chatId), (chat) => ({
      ...chat!,
      snoozedUntil: 0,
    }));
    await world.halt();
    page.content = '<p>Three</p>';
    await world.resume();
    await person.sees('+ Three');
    expect(person.transcript).toMatch(/\+ Two[^]*\+ Three/);
  });

  it('are not overtaken by a later one that was released without them', async (test) => {
    const { world, site, person } = await start(test);
    const page = site.page('<p>One</p>');
    await person.watch(page.url);
    await person.ask('/snooze 1d', 'All alerts');
    for (const [count, word] of ['Two', 'Three'].entries()) {
      page.content = `<p>${word}</p>`;
      await world.holding(person, count + 1);
    }
    await world.delivered(person);
    const { chats, deliveries } = world.store;
    await chats.modify(String(person.chatId), (chat) => ({ ...chat!, snoozedUntil: 0 }));
    const [, later] = await deliveries.find({ where: { via: 'telegram' }, orderBy: 'order' });
    await deliveries.modify(later!.id, (stored) => stored && { ...stored, dueAt: 0 });
    expect((await person.sees('+ Three')).text).toMatch(/\+ Two[^]*\+ Three/);
  });

  it('come once a day in a digest, whole in a file if they are many', async (test) => {
    const { world, site, person } = await start(test, { HISTORY_COUNT: '1' });
    world.jumpTo(10);
    const rows = (word: string) =>
      Array.from({ length: 30 }, (_, n) => `<p>${word} &lt;i&gt;${'x'.repeat(n + 1)}</p>`).join('');
    const page = site.page(rows('Alpha'));
    await person.watch(page.url);
    await person.ask('/digest 9am', /next is due on .*09:00/);
    for (const [count, word] of ['Beta', 'Gamma', 'Delta'].entries()) {
      page.content = rows(word);
      await world.holding(person, count + 1);
    }
    world.jumpTo(9);
    await person.sees(/Your digest[^]*3 alerts\n\+ Delta/);
    const { file } = await person.sees('summary.html');
    for (const word of ['Beta', 'Gamma', 'Delta'])
      expect(file!.content.toString()).toContain(`<b>${word}</b> &lt;i&gt;${'x'.repeat(30)}`);
    page.content = '<p>Tomorrow</p>';
    await until(async () =>
      (await world.store.deliveries.find({ where: { via: 'telegram' } })).some(
        ({ dueAt }) => dueAt! > world.clock.now() + 23 * HOUR,
      ),
    );
    await person.ask('/digest off', '+ Tomorrow');
  });

  /** A summary of two watches has announced its file, which Telegram does not take until `accept`. */
  async function withFilePending(test, fault = { code: 500, description: 'Down' }) {
    const { world, site, person } = await start(test);
    const [long, short] = [site.page('<p>One</p>'), site.page('<p>Calm</p>')];
    for (const { url } of [long, short]) await person.watch(url);
    await person.ask('/snooze 1d', 'All alerts');
    short.content = '<p>A storm is coming</p>';
    await world.holding(person, 1);
    long.content = Array.from({ length: 60 }, (_, n) => `<p>Row ${'x'.repeat(n)}</p>`).join('');
    await world.holding(person, 2);
    let tries = 0;
    const accept = person.failSends((method) => method === 'sendDocument' && ++tries > 0 && fault);
    await world.delivered(person);
    world.jump(DAY + HOUR);
    await person.sees(/2 alerts were waiting[^]*The file below/);
    await until(() => tries > 0);
    return { person, accept };
  }

  it('get the file that their summary announced, although a new snooze has begun', async (test) => {
    const { person, accept } = await withFilePending(test);
    await person.ask('/snooze 1d', 'All alerts');
    accept();
    const { file } = await until(() => person.messages.find((one) => one.file));
    expect(String(file!.content)).toMatch(/storm[^]*Row/);
    expect(person.count(/The file below/)).toBe(1);
  });

  it('come as a message if they no longer need the file that their summary announced', async (test) => {
    const { person } = await withFilePending(test);
    await person.ask('/remove w1', /removed/i);
    await until(() => person.count(/1 alert was waiting[^]*\+ A storm is coming/) === 1);
  });

  it('come as messages if the chat takes no files', async (test) => {
    const description = 'Bad Request: not enough rights to send documents to the chat';
    const { person } = await withFilePending(test, { code: 400, description });
    await person.sees('/history has the changes in full');
    const told = [/🔔 page2.*\n− Calm\n\+ A storm/, /🔔 page1/, /2 alerts were waiting/];
    expect(told.map((one) => person.count(one))).toEqual([1, 1, 1]);
  });

  it('come once if one is alone and the chat takes no files', async (test) => {
    const { world, site, person } = await start(test);
    const page = site.page('<p>One</p>');
    await person.watch(page.url);
    await person.ask('/snooze 1d', 'All alerts');
    const description = 'Bad Request: not enough rights to send documents to the chat';
    person.failSends((method) => method === 'sendDocument' && { code: 400, description });
    page.content = Array.from({ length: 60 }, (_, n) => `<p>Row ${'x'.repeat(n)}</p>`).join('');
    await world.holding(person, 1);
    await person.ask('/snooze off', '/history has the changes in full');
    expect(person.count(/🔔 page1/)).toBe(1);
  });

  it('do not include the file of an alert whose text was out before the snooze', async (test) => {
    const { site, person } = await start(test);
    const page = site.page('<p>One</p>');
    await person.watch(page.url);
    const accept = person.failSends(
      (method) => method === 'sendDocument' && { code: 500, description: 'Down' },
    );
    page.content = Array.from({ length: 60 }, (_, n) => `<p>Row ${'x'.repeat(n)}</p>`).join('');
    await person.sees('🔔');
    await person.ask('/snooze 1d', 'All alerts');
    accept();
    await person.sees('change-w1.html');
    expect(person.count(/🔔/)).toBe(1);
  });

  it('are snoozed for one watch or for all, but not for a person who asks', async (test) => {
    const { world, site, person } = await start(test);
    const [first, second] = [site.page('<p>A1</p>'), site.page('<p>B1</p>')];
    await person.watch(first.url);
    await person.watch(second.url);
    await person.ask('/snooze w1 2d', 'wait until');
    [first.content, second.content] = ['<p>Apple</p>', '<p>Berry</p>'];
    await person.sees('+ Berry');
    await world.holding(person, 1);
    await person.ask('/snooze 3d', 'All alerts');
    await person.ask('/pause w2', 'Paused');
    const { id } = await world.watchOf(person, 2);
    await until(async () => (await world.store.schedules.get(id))?.nextAt === null);
    second.content = '<p>Asked</p>';
    await person.ask('/check w2', '+ Asked');
    world.jump(2.5 * DAY);
    await first.checked(3);
    expect(person.count(/Apple/)).toBe(0);
    world.jump(DAY);
    await person.sees(/1 alert was waiting[^]*\+ Apple/);
  });

  it('follow the time zone that was set while their watch was removed', async (test) => {
    const { world, site, person } = await start(test);
    await person.watch(site.page('<p>One</p>').url);
    await person.ask('/every daily 9:00', 'every day at 09:00');
    const removed = await person.ask('/remove', 'Removed');
    await person.ask('/timezone Tokyo', 'Asia/Tokyo');
    await person.tap(removed, 'Undo', '/w1');
    expect((await world.watchOf(person)).timetable?.zone).toBe('Asia/Tokyo');
  });

  it('follow a timetable, which moves with the time zone', async (test) => {
    const { world, site, person } = await start(test, {
      DEFAULT_INTERVAL: '1h',
      MIN_INTERVAL: '5m',
    });
    world.jumpTo(12);
    const page = site.page('<p>One</p>');
    await person.watch(page.url);
    const { id } = await world.watchOf(person);
    await until(async () => (await world.store.schedules.get(id))?.lookServed === 1);
    await person.ask('/every * * * * *', 'shortest interval here is 5 minutes');
    await person.ask('/every 0 9 31 2 *', 'not a cron line that repeats');
    await person.ask(
      '/every “daily 9:00”',
      /every day at 09:00\.\nThe next check is on .*09:00 \(UTC\)/,
    );
    await person.ask('/timezone Tokyo', 'Asia/Tokyo');
    const nextAt = async () => (await world.store.schedules.get(id))!.nextAt!;
    await until(async () => (await nextAt()) % DAY === 0);
    const first = await nextAt();
    page.content = '<p>Two</p>';
    world.jumpTo(0);
    await person.sees('+ Two');
    await until(async () => (await nextAt()) === first + DAY);
    expect(page.hits).toHaveLength(2);
  });
});
