import { afterAll, beforeAll, describe, expect, it, vi, type TestContext } from 'vitest';
import { changeMessage } from '../../bot/render/change.js';
import { moveChat } from '../../bot/watches/move-chat.js';
import { Registry } from '../../bot/watches/registry.js';
import { parseSettings } from '../../common/infra/settings/settings.js';
import { Person } from '../support/person.js';
import type { SitePage } from '../support/site.js';
import { TOKEN, tooManyRequests, type Fault } from '../support/telegram.js';
import { until } from '../support/wait.js';
import { World } from '../support/world.js';

vi.mock('../../bot/render/change.js', { spy: true });

let world: World;
beforeAll(async () => void (world = await World.start({ DEFAULT_INTERVAL: '100ms' })));
afterAll(() => world.stop());

/** The watch stops with the test, or the shared world would go on checking it ten times a second. */
async function watching(test: TestContext, person = world.person()) {
  test.onTestFinished(() => void person.send('/stop'));
  const page = world.site.page('<p>version 0</p>');
  await person.watch(page.url);
  return { person, page, id: (await world.watchOf(person)).id };
}

/** Changes the page, and waits until the alert is pending. */
async function publish(page: SitePage, id: string, version: number) {
  page.content = `<p>version ${version}</p>`;
  await until(
    async () => (await world.store.states.get(id))?.baseline?.text === `version ${version}`,
  );
}

const versionsSeen = (person: Person) =>
  [...person.transcript.matchAll(/\+ version (\d+)/g)].map(([, n]) => Number(n));
const outboxEmptied = (id: string) =>
  until(async () => (await world.store.states.get(id))?.outbox.length === 0);
const isHalted = async (id: string) => (await world.store.schedules.get(id))?.nextAt === null;

describe.concurrent('delivery', () => {
  it('gets 100 changes through a 429, in order and merged, while other chats go on', async (test) => {
    const [held, free] = [await watching(test), await watching(test)];
    const restoreSends = held.person.failSends(() => tooManyRequests(1));
    const versions = Array.from({ length: 100 }, (_, n) => n + 1);
    for (const version of versions) await publish(held.page, held.id, version);
    await publish(free.page, free.id, 1);
    await free.person.sees('+ version 1');

    restoreSends();
    await outboxEmptied(held.id);
    expect(versionsSeen(held.person)).toEqual(versions);
    expect(held.person.messages.length).toBeLessThan(10);
    const calls = world.telegram.calls.filter(
      ({ payload }) => payload.chat_id === held.person.chatId,
    );
    const early = calls.filter(
      (call, n) => calls[n - 1]?.code === 429 && call.at - calls[n - 1]!.at < 990,
    );
    expect(early).toEqual([]);
  });

  it('keeps the order across the watches of a chat', async (test) => {
    const { person, page, id } = await watching(test);
    const second = world.site.page('<p>version 0</p>');
    await person.watch(second.url);
    const other = (await world.watchOf(person, 2)).id;
    const restoreSends = person.failSends(() => tooManyRequests(1));
    for (const n of [1, 2, 3, 4]) await (n % 2 ? publish(second, other, n) : publish(page, id, n));
    restoreSends();
    const merged = await person.sees('+ version 4');
    expect(versionsSeen(person)).toEqual([1, 2, 3, 4]);
    await person.ask('/pause', 'Which watch?', merged);
  });

  it.for<[string, Fault]>([
    ['a 500', { code: 500, description: 'Internal Server Error' }],
    ['no answer', 'silence'],
    ['an answer that is not JSON', 'not-json'],
    [
      'a lack of rights',
      {
        code: 400,
        description: 'Bad Request: not enough rights to send text messages to the chat',
      },
    ],
  ])('keeps an alert through %s, and sends it once', async ([, fault], test) => {
    const { person, page, id } = await watching(test);
    let calls = 0;
    person.failSends(() => ++calls === 1 && fault);
    await publish(page, id, 1);
    await outboxEmptied(id);
    expect([calls, versionsSeen(person)]).toEqual([2, [1]]);
    expect(world.logs.join()).not.toContain(TOKEN.split(':')[1]);
  });

  it('falls back to plain text, with the link, when the markup is refused', async (test) => {
    const { person, page, id } = await watching(test);
    person.failSends(
      (_, { parse_mode }) =>
        parse_mode && { code: 400, description: "Bad Request: can't parse entities" },
    );
    await publish(page, id, 1);
    expect(await person.sees('+ version 1')).toMatchObject({
      entities: [],
      text: expect.stringContaining(page.url),
    });
  });

  const UNKNOWN = { code: 400, description: 'Bad Request: SOMETHING_NEW' };

  it('sends a short form of an alert that is refused in full', async (test) => {
    const { person, page, id } = await watching(test);
    person.failSends((_, { text }) => text?.includes(page.url) && UNKNOWN);
    await publish(page, id, 1);
    await person.sees(/\+ version 1[^]*in its usual form/);
    await outboxEmptied(id);
    expect(versionsSeen(person)).toEqual([1]);
  });

  it.for(['sent at once', 'held'])(
    'sets aside an alert %s that is refused in every form, and sends the rest',
    async (how, test) => {
      const { person, page, id } = await watching(test);
      if (how === 'held') await person.ask('/snooze 1d', 'wait until');
      const restoreSends = person.failSends(() => tooManyRequests(1));
      person.failSends((_, { text }) => /\+ version (<b>)?2/.test(text) && UNKNOWN);
      for (const version of [1, 2, 3]) await publish(page, id, version);
      restoreSends();
      if (how === 'held') await world.holding(person, 3).then(() => person.send('/snooze off'));
      await person.sees('+ version 3');
      await Promise.all([outboxEmptied(id), world.holding(person, 0)]);
      expect([versionsSeen(person), person.count(/alert of \/w1 .* set it aside/)]).toEqual([
        [1, 3],
        1,
      ]);
    },
  );

  it('sets aside an alert at its destination if its owner cannot be told', async (test) => {
    const { person, page, id } = await watching(test);
    const team = Person.inGroup(world.telegram, {}, person.userId);
    await person.ask(`/sendto ${team.chatId}`, 'now go to Team');
    person.failSends(() => ({ code: 400, description: 'Bad Request: TOPIC_CLOSED' }));
    team.failSends((_, { text }) => /\+ version (<b>)?1/.test(text) && UNKNOWN);
    for (const version of [1, 2]) await publish(page, id, version);
    await team.sees('+ version 2');
    expect(team.count(/set it aside/)).toBe(1);
  });

  it('sets nothing aside while the chat takes no message at all', async (test) => {
    const { person, page, id } = await watching(test);
    // Every form is refused, up to the notice. The retry after that is accepted.
    let wasNoticeTried = false;
    person.failSends((_, { text }) => {
      const isNotice = text.includes('set it aside');
      wasNoticeTried ||= isNotice;
      return (isNotice || !wasNoticeTried) && UNKNOWN;
    });
    await publish(page, id, 1);
    await outboxEmptied(id);
    expect(versionsSeen(person)).toEqual([1]);
  });

  it('sends the lines of a change that cannot be rendered, held or not, and posts them', async (test) => {
    const actual = await vi.importActual<typeof import('../../bot/render/change.js')>(
      '../../bot/render/change.js',
    );
    vi.mocked(changeMessage).mockImplementation((...args) => {
      if (args[1].name === 'Broken') throw new Error('a bug');
      return actual.changeMessage(...args);
    });
    const { person, page, id } = await watching(test);
    const hook = world.site.page('');
    await person.ask('/name Broken', 'Broken');
    await person.ask(`/webhook ${hook.url}`, 'I will post');
    await publish(page, id, 1);
    await person.sees(/\+ version 1[^]*in its usual form/);
    await person.ask('/snooze 1d', 'wait until');
    await publish(page, id, 2);
    await world.holding(person, 1);
    await person.ask('/snooze off', /\+ version 2[^]*in its usual form/);
    await until(() => hook.hits.length === 3);
  });

  it('merges what a long snooze holds into the net change, also if a merge is cut short', async (test) => {
    const { person, page, id } = await watching(test);
    await person.ask('/snooze 365d', 'wait until');
    const { deliveries } = world.store;
    const removeWhere = deliveries.removeWhere.bind(deliveries);
    let isBroken = true;
    const spy = vi.spyOn(deliveries, 'removeWhere').mockImplementation(async (where) => {
      if (!isBroken || !JSON.stringify(where).includes(id)) return removeWhere(where);
      isBroken = false;
      throw new Error('the store is out of reach');
    });
    for (let version = 1; version <= 45; version++) await publish(page, id, version);
    await outboxEmptied(id);
    await until(async () => (await deliveries.count({ watchId: id })) <= 20);
    spy.mockRestore();
    await person.ask('/why', '45 alerts are waiting');
    const { text } = await person.ask('/snooze off', '45 alerts were waiting');
    await world.holding(person, 0);

    const steps = [...text.matchAll(/− version (\d+)\n\+ version (\d+)/g)];
    const [before, after] = [steps.map(([, n]) => n), steps.map(([, , n]) => n)];
    expect([...before, '45']).toEqual(['0', ...after]);
    expect([isBroken, steps.length <= 20]).toEqual([false, true]);
    expect(text).toContain('left out the steps in between. /history');
  });

  it('sends a preview as a new message if its progress message cannot be edited', async () => {
    const person = world.person();
    person.failSends(
      (method) =>
        method === 'editMessageText' && {
          code: 400,
          description: 'Bad Request: message to edit not found',
        },
    );
    expect(await person.watch(world.site.page('<p>Here</p>').url)).toMatchObject({ edits: 0 });
  });

  it('sends a long diff as one message and a file, and repeats only the part that failed', async (test) => {
    const { person, page, id } = await watching(test);
    let uploads = 0;
    person.failSends(
      (method) => method === 'sendDocument' && ++uploads === 1 && tooManyRequests(1),
    );
    page.content = Array.from({ length: 300 }, (_, n) => `<p>Row ${n} &lt;&amp; 😀</p>`).join('');
    const { file } = await person.sees('change-w1.html');
    await outboxEmptied(id);
    expect(file?.content.toString()).toContain('Row 299 &lt;&amp; 😀');
    expect([uploads, person.count(/🔔/)]).toEqual([2, 1]);
    await person.watch(world.site.page('<p>Another</p>').url);
    await person.ask('/w2', 'Another');
    await person.ask(
      '/pause',
      `Paused ${page.url.split('/').at(-1)}`,
      person.messages.find((one) => one.file),
    );
  });

  it.for([
    [403, 'Forbidden: bot was blocked by the user'],
    [403, 'Forbidden: user is deactivated'],
    [400, 'Bad Request: chat not found'],
  ])(
    'stops checking after %i %s, and delivers pending alerts when the chat returns',
    async ([code, description], test) => {
      const { person, page, id } = await watching(test);
      const restoreSends = person.failSends(() => ({ code, description }));
      await publish(page, id, 1);
      await until(() => isHalted(id));
      page.content = '<p>version 2</p>';
      restoreSends();
      await person.ask('/list', '+ version 2');
      expect(versionsSeen(person)).toEqual([1, 2]);
    },
  );

  it('resumes when added again after a kick, unless the chat sent /stop', async (test) => {
    const { person, id } = await watching(test, Person.inGroup(world.telegram));
    person.setBotStatus('kicked');
    await until(() => isHalted(id));
    person.setBotStatus('member');
    await until(async () => !(await isHalted(id)));
    await person.ask('/stop', 'Stopped');
    person.setBotStatus('kicked');
    person.setBotStatus('member');
    await person.ask('/w1', 'Stopped; /start');
  });

  it.for(['a message', 'an error'])(
    'keeps the watches of a group that became a supergroup, reported by %s',
    async (how, test) => {
      const { person, page, id } = await watching(test, Person.inGroup(world.telegram));
      const migrate_to_chat_id = -1_000_000_000_000 + person.chatId;
      const description = 'Bad Request: group chat was upgraded to a supergroup chat';
      person.failSends(() => ({ code: 400, description, parameters: { migrate_to_chat_id } }));
      if (how === 'a message') person.post({ migrate_to_chat_id });
      world.telegram.groups.set(migrate_to_chat_id, person.group);
      person.chatId = migrate_to_chat_id;
      if (how === 'a message') await until(() => world.watchOf(person));
      await publish(page, id, 1);
      await person.sees('+ version 1');
      expect((await person.watch(world.site.page('<p>More</p>').url)).text).toContain('/w2');
    },
  );

  it('keeps the numbers of the watches when both notices of an upgrade are handled at once', async (test) => {
    const { person, id } = await watching(test, Person.inGroup(world.telegram));
    const { store, clock } = world;
    const registry = new Registry({ store, clock, settings: parseSettings(world.env) }, () => {});
    const toId = person.chatId - 1e12;
    const move = () => moveChat({ store, clock, registry }, person.chatId, toId);
    const find = store.watches.find.bind(store.watches);
    const spy = vi.spyOn(store.watches, 'find').mockImplementation(async (query) => {
      if (query.where.chatId !== toId) return find(query);
      spy.mockRestore();
      await move();
      return find(query);
    });
    await move();
    expect(await store.watches.get(id)).toMatchObject({ chatId: toId, number: 1 });
  });

  it('carries out a replayed update once', async (test) => {
    const { person } = await watching(test);
    const add = person.send(world.site.page('<p>Second</p>').url);
    await person.sees('│ Second');
    const remove = person.send('/remove');
    await person.sees('Removed');
    for (const update of [add, remove]) world.telegram.replay(update);
    await person.ask('/list', '1 watch');
    expect([person.count(/│ Second|👀/), person.count(/Removed/)]).toEqual([1, 1]);
  });
});
