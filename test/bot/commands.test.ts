import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { gate } from '../support/buses.js';
import { Person } from '../support/person.js';
import { BOT } from '../support/telegram.js';
import { until } from '../support/wait.js';
import { World } from '../support/world.js';

let world: World;
beforeAll(
  async () =>
    void (world = await World.start({ DEFAULT_INTERVAL: '1h', MAX_WATCHES_PER_CHAT: '12' })),
);
afterAll(() => world.stop());

async function withWatches(...titles: string[]) {
  const person = world.person();
  const pages = titles.map((title) =>
    world.site.page(`<title>${title}</title><h1>${title} head</h1><p>${title} body</p>`),
  );
  const previews = [];
  for (const { url } of pages) previews.push(await person.watch(url));
  return { person, pages, previews };
}

describe('adding and editing', () => {
  it('answers at once, and shows the page in that same message when it comes', async () => {
    let answer = () => undefined;
    const page = world.site.page(
      (_, response) => (answer = () => void response.end('<p>Late</p>')),
    );
    const person = world.person();
    const looking = await person.ask(
      `have a look at ${page.url}#top please`,
      '👀 Looking at 127.0.0.1',
    );
    await until(() => page.hits.length > 0);
    await person.ask('/list', '/w1');
    answer();
    expect((await person.sees('│ Late')).id).toBe(looking.id);
  });

  it('makes a watch with /url if there is none, and changes it after that with no alert', async () => {
    const person = world.person();
    await person.ask(`/url ${world.site.page('<p>One</p>').url}`, '│ One');
    await person.ask(
      `/URL@${BOT.username} ${world.site.page('<p>Two</p><b>Three</b>').url}`,
      '│ Two',
    );
    await person.ask('/selector b', /The part b:\n│ Three\n\n/);
    await person.ask('/selector off', '│ Two');
    await person.ask('/list', '1 watch');
    expect(person.count(/🔔/)).toBe(0);
  });

  it('shows only the answer to the last of several quick edits', async () => {
    const { person } = await withWatches('A');
    for (const selector of ['h1', 'nav', 'title', 'p']) person.send(`/selector ${selector}`);
    await person.sees('The part p:');
    await until(() => person.count(/👀/) === 0, 'no "looking" message to be left');
    expect(person.count(/🔔/)).toBe(0);
  });

  it.each(['Please watch URL, thanks', 'Booking.com has it (URL).', '“URL”'])(
    'finds the link in: %s',
    async (text) => {
      await world.person().ask(text.replace('URL', world.site.page('<p>Found</p>').url), '│ Found');
    },
  );

  it('leaves no progress message behind, however a manual check ends', async () => {
    const { person, pages } = await withWatches('A');
    const held = gate();
    pages[0]!.content = (_, response) => held.opened.then(() => response.end('<p>Late</p>'));
    for (let n = 0; n < 8; n++) person.send('/check');
    await person.ask('/remove', 'Removed');
    held.open();
    expect(person.count(/👀/)).toBe(0);
  });

  it('says so when a selector matches nothing', async () => {
    const { person } = await withWatches('A');
    const answer = await person.ask('/selector .price', '⚠️');
    expect(answer.text).toContain(
      'The selector .price matches nothing on the page. Send another with /selector',
    );
  });

  it('points out a duplicate, but takes another part of the same page', async () => {
    const { person, pages } = await withWatches('A');
    await person.ask(pages[0]!.url, 'You already watch A · 127.0.0.1 as /w1');
    expect((await person.watch(pages[0]!.url, 'h1')).text).toContain('/w2');
  });

  it.each([
    ['/url ftp://example.com/a', 'only http and https'],
    ['/watch javascript:alert(1)', 'only http and https'],
    ['/url not a link', 'is not a valid web address. For example: https://'],
    ['http://127.0.0.2:9/', '127.0.0.2 is a private or reserved address'],
    [`/url https://example.com/${'a'.repeat(2000)}`, 'the limit is 2,000 characters'],
    ['/selector div >', 'div > is not a valid selector. For example: /selector .price'],
    ['/selector <b>&', '<b>& is not a valid selector'],
    [`/selector ${'a'.repeat(1001)}`, 'the limit is 1,000 characters'],
    ['/every 5', 'I do not understand 5 as an interval. Try /every 15m'],
    ['/every 10ms', 'the shortest interval here is 100 milliseconds'],
    ['/every 900 days', 'the longest interval is a year'],
    [`/name ${'a'.repeat(101)}`, '1 to 100 characters'],
    ['/pause w9', 'There is no watch w9'],
    ['/remove the other one', 'Which watch?'],
    ['/constructor', 'I do not know that command'],
    ['hello', 'Send me a link'],
  ])('rejects bad input and changes nothing: %#', async (input, answer) => {
    const { person } = await withWatches('A');
    await person.ask(input, answer);
    const stored = await world.store.watches.find({ where: { chatId: person.chatId } });
    expect(stored.map(({ edit }) => edit)).toEqual([1]);
  });
});

describe('which watch a command means', () => {
  it('is the one named, the one replied to, or the one added or opened last', async () => {
    const { person, previews } = await withWatches('A', 'B', 'C');
    await person.ask('/every 2 hours', 'check C · 127.0.0.1 every 2 hours');
    await person.ask('/every w2 1,5h', 'check B · 127.0.0.1 every 1 hour 30 minutes');
    await person.ask('/name <i>Mine</i> & co', 'Renamed to <i>Mine</i> & co', previews[0]);
    await person.ask('/w2', 'Watching, every 1 hour 30 minutes');
    await person.ask('/pause', 'Paused B');
    const list = await person.ask('/list', '3 watches');
    expect(list.text).toContain(
      '🟢 /w1 <i>Mine</i> & co · 127.0.0.1\n⏸ /w2 B · 127.0.0.1 (paused)\n🟢 /w3 C',
    );
  });

  it('is never one of another chat', async () => {
    const { person } = await withWatches('A');
    const stranger = world.person();
    await stranger.ask('/start', 'Send me a link');
    expect(await stranger.toast(await person.ask('/w1', 'A head'), 'Remove')).toContain(
      'There is no watch w1',
    );
    expect((await world.watchOf(person)).status).toBe('active');
  });

  it('is not a new watch, when the button is from a removed one', async () => {
    const { person } = await withWatches('A');
    const card = await person.ask('/w1', 'A head');
    await person.ask('/remove', 'Removed A');
    await person.watch(world.site.page('<p>New</p>').url);
    expect(await person.toast(card, 'Remove')).toContain('There is no watch w1');
  });
});

describe('buttons and questions', () => {
  it('asks for a missing argument, and lets a wrong answer be corrected', async () => {
    const { person } = await withWatches('A', 'B');
    person.press(await person.ask('/w1', 'A head'), 'Interval');
    await person.sees('How often should I check A');
    await person.ask('sometimes', 'I do not understand');
    await person.ask('daily', 'check A · 127.0.0.1 every day');
    await person.ask('/name', 'What should I call');
    await person.ask('/cancel', 'Cancelled');
    await person.ask('Nothing', 'Send me a link');
  });

  it('pauses and resumes on the card itself', async () => {
    const { person } = await withWatches('A');
    const card = await person.ask('/w1', 'Watching');
    person.press(card, 'Pause');
    person.press(await person.sees('Paused'), 'Resume');
    expect((await person.sees('Watching')).id).toBe(card.id);
  });

  it('pages the list, and stops at the limit of watches', async () => {
    const { person } = await withWatches(...'ABCDEFGHIJKL');
    await person.ask(world.site.page('more').url, 'limit of 12 watches');
    person.press(await person.ask('/list', 'page 1 of 2'), 'Next');
    expect((await person.sees('page 2 of 2')).text.match(/\/w\d+/g)).toEqual(['/w11', '/w12']);
  });

  it('has a handler for every command in the help text and the menu', async () => {
    const person = world.person();
    const help = await person.ask('/help', 'Tap a topic');
    const topics = help.buttons.filter(({ callback_data: data }) => data?.includes('help'));
    let text = help.text;
    for (const { text: topic } of topics)
      text += (await person.tap(await person.ask('/help', 'Tap a topic'), topic, /\/\w+/)).text;
    expect(world.telegram.commands.length).toBeGreaterThan(10);
    for (const { command } of world.telegram.commands) {
      expect(`/help ${text}`).toContain(`/${command}`);
      expect((await person.ask(`/${command}`, /./)).text).not.toMatch(/do not know|went wrong/);
    }
  });
});

describe('checking, pausing and stopping', () => {
  it('checks on request, even while paused', async () => {
    const { person, pages } = await withWatches('A');
    await person.ask('/check', 'No change in A');
    await person.ask('/pause', 'Paused');
    pages[0]!.content = '<title>A</title><h1>A head</h1><p>A new body</p>';
    await person.ask('/check', '+ A new body');
    const { id } = await world.watchOf(person);
    await until(async () => (await world.store.schedules.get(id))?.nextAt === null);
    const [change] = await until(async () =>
      ((found) => found.length > 0 && found)(
        await world.store.changes.find({ where: { watchId: id } }),
      ),
    );
    expect(change?.diff).toMatchObject([{ removed: ['A body'], added: ['A new body'] }]);
  });

  it.each([
    ['/pause', '/resume'],
    ['/stop', '/start'],
  ])('schedules nothing after %s, and reports what changed after %s', async (off, on) => {
    const { person, pages } = await withWatches('A');
    const { id } = await world.watchOf(person);
    await person.ask(off, /Paused|Stopped/);
    await until(async () => (await world.store.schedules.get(id))?.nextAt === null);
    pages[0]!.content = '<p>Meanwhile</p>';
    await person.ask(on, '+ Meanwhile');
  });
});

describe('updates', () => {
  it('are handled in order within a chat', async () => {
    const { person } = await withWatches('A');
    const names = Array.from({ length: 20 }, (_, n) => `N${n}`);
    for (const name of names) person.send(`/name ${name}`);
    await person.sees('N19');
    expect(person.transcript.match(/N\d+/g)).toEqual(names);
  });

  it('do not wait for a chat whose handler hangs', async () => {
    const [stuck, other] = [world.person(), world.person()];
    let isStuck = false;
    const restoreSends = stuck.failSends(() => ((isStuck = true), 'silence'));
    stuck.send('/help');
    await until(() => isStuck);
    restoreSends();
    await other.ask('/start', 'Send me a link');
    expect(stuck.messages).toEqual([]);
    await stuck.sees('Tap a topic');
  });

  it('get an answer when a handler fails', async () => {
    const { person } = await withWatches('A');
    const database = new DatabaseSync(join(world.env.DATA_DIR!, 'pagebell.db'), { timeout: 5000 });
    database
      .prepare("UPDATE chats SET doc = json_remove(doc, '$.status') WHERE id = ?")
      .run(`${person.chatId}`);
    database.close();
    await person.ask('/list', 'Something went wrong on my side');
    await world.person().ask('/list', 'no watches');
  });

  it('get a hint when they hold no text', async () => {
    const person = world.person();
    person.post({ sticker: {} });
    await person.sees('Send me a link');
  });

  it('are ignored in a group unless they are meant for the bot', async () => {
    const group = Person.inGroup(world.telegram);
    group.send(`chatting about ${world.site.origin}`);
    group.send('/list@another_bot');
    await group.ask(`/list@${BOT.username}`, 'no watches');
    expect(group.messages).toHaveLength(1);
  });

  it('get one error reply when over the limit of sixty a minute', async () => {
    const person = world.person();
    for (let n = 0; n < 70; n++) person.send('/list');
    await until(() => person.messages.length === 61);
    world.jump(60_000);
    await person.ask('/start', 'I watch web pages');
    expect([person.count(/no watches/), person.count(/60 commands a minute/)]).toEqual([60, 1]);
  });
});

it('serves only ALLOWED_USERS, and tells the others their id', async () => {
  const closed = await World.start({ ALLOWED_USERS: '77, 78' });
  const [friend, stranger] = [new Person(closed.telegram, 78), closed.person()];
  const page = closed.site.page('<p>Hello</p>');
  await stranger.ask(page.url, `give its owner your id: ${stranger.userId}`);
  expect(await closed.store.watches.count({})).toBe(0);
  await friend.watch(page.url);
  await closed.stop();
});
