import { describe, expect, it } from 'vitest';
import { HOUR, MINUTE } from '../../common/domain/time/duration.js';
import { Person } from '../support/person.js';
import { starter } from '../support/start-world.js';
import { BOT } from '../support/telegram.js';
import { until } from '../support/wait.js';

const start = starter(false);

describe.concurrent('groups', () => {
  it('let members view watches, and only admins change things, anonymous ones included', async (test) => {
    const { world, site } = await start(test);
    const admin = Person.inGroup(world.telegram);
    const member = admin.neighbour();
    const { url } = site.page('<p>One</p>');
    await member.ask(`/watch@${BOT.username} ${url}`, 'only this group’s admins');
    await admin.ask(`/watch@${BOT.username} ${url}`, '│ One');
    const card = await member.ask('/w1', 'Watching');
    for (const label of ['Pause', 'Remove', 'Interval'])
      expect(await member.toast(card, label)).toContain('only this group’s admins');
    await member.ask('/export', 'only this group’s admins');
    member.post({ text: '/pause', sender_chat: { id: -5, type: 'channel' } });
    await member.sees('only this group’s admins');
    expect((await world.watchOf(admin)).edit).toBe(1);

    const question = await admin.ask('/name', 'Answer with a reply');
    const said = admin.messages.length;
    member.send('Hijacked', question);
    member.send(site.page('<p>Theirs</p>').url, card);
    member.send('/otherbotscommand');
    admin.send('Nice, it works', card);
    await admin.ask('Ours', 'Renamed to Ours', question);
    expect(admin.messages).toHaveLength(said + 1);

    member.post({
      text: '/pause',
      from: { id: 1087968824, is_bot: true },
      sender_chat: { id: admin.chatId },
    });
    await member.sees('Paused');
    admin.group.admins = [];
    await admin.ask('/resume', 'only this group’s admins');
  });

  it('do not keep a secret that answers a question, whoever sends it', async (test) => {
    const { world, site } = await start(test);
    const admin = Person.inGroup(world.telegram);
    await admin.watch(site.page('<p>One</p>').url);
    const question = await admin.ask('/header', 'Answer with a reply');
    const deletions = () => world.telegram.calls.filter(({ method }) => method === 'deleteMessage');
    admin.neighbour().send('Cookie: session=theirs', question);
    admin.post({
      text: 'Cookie: session=ours',
      from: { id: 1087968824, is_bot: true },
      sender_chat: { id: admin.chatId },
      reply_to_message: { message_id: question.id, from: BOT },
    });
    await until(async () => (await world.watchOf(admin)).request.secret);
    expect(deletions()).toHaveLength(2);
  });

  it('do not take a remark on an alert for the answer to an open question', async (test) => {
    const { world, site } = await start(test);
    const admin = Person.inGroup(world.telegram);
    const page = site.page('<p>One</p>');
    await admin.watch(page.url);
    await admin.ask('/name', 'Answer with a reply');
    page.content = '<p>Two</p>';
    admin.send('Look at this', await admin.sees('+ Two'));
    await admin.ask('/list', '1 watch');
    expect((await world.watchOf(admin)).name).toBeNull();
  });

  it('get what was held before what came later, after a time without the right to post', async (test) => {
    const { world, site } = await start(test);
    const admin = Person.inGroup(world.telegram);
    const page = site.page('<p>One</p>');
    await admin.watch(page.url);
    await admin.ask('/snooze 1h', 'All alerts');
    page.content = '<p>Two</p>';
    await world.holding(admin, 1);
    const description = 'Bad Request: not enough rights to send text messages to the chat';
    const restoreSends = admin.failSends(() => ({ code: 400, description }));
    world.jump(2 * HOUR);
    await until(() => world.telegram.calls.some(({ code }) => code === 400));
    restoreSends();
    page.content = '<p>Three</p>';
    await admin.sees('+ Three');
    expect(admin.transcript).toMatch(/\+ Two[^]*\+ Three/);
  });

  it('get each alert in the topic of its watch, or in the general one if that is gone', async (test) => {
    const { world, site } = await start(test);
    const admin = Person.inGroup(world.telegram, { topics: [7, 8] });
    const pages = [site.page('<p>A</p>'), site.page('<p>B</p>')];
    for (const [at, { url }] of pages.entries()) {
      admin.topic = 7 + at;
      expect((await admin.watch(url)).threadId).toBe(7 + at);
    }
    await admin.ask('/snooze 1h', 'All alerts');
    [pages[0]!.content, pages[1]!.content] = ['<p>Seven</p>', '<p>Eight</p>'];
    await world.holding(admin, 2);
    admin.send('/snooze off');
    const topicOf = async (text: string) =>
      (await until(() => admin.messages.find((one) => one.text.includes(text)))).threadId;
    expect([await topicOf('+ Seven'), await topicOf('+ Eight')]).toEqual([7, 8]);
    admin.group.topics = [8];
    pages[0]!.content = '<p>Orphan</p>';
    expect(await topicOf('+ Orphan')).toBeUndefined();
  });

  it('keep what a closed general topic does not take, and hold up no other topic', async (test) => {
    const { world, site } = await start(test);
    const admin = Person.inGroup(world.telegram, { topics: [7] });
    const [general, other] = [site.page('<p>A</p>'), site.page('<p>B</p>')];
    await admin.watch(general.url);
    admin.topic = 7;
    await admin.watch(other.url);
    admin.group.isGeneralClosed = true;
    admin.topic = undefined;
    admin.send('/check 1');
    await until(() => world.logs.some((line) => line.includes('answer dropped')));
    general.content = '<p>Kept</p>';
    await world.holding(admin, 1);
    other.content = '<p>Passed</p>';
    await admin.sees('+ Passed');
    admin.topic = 7;
    await admin.ask('/snooze w2 1d', 'wait until');
    other.content = '<p>Snoozed</p>';
    await world.holding(admin, 2);
    admin.send('/snooze w2 off');
    await admin.sees('+ Snoozed');
    admin.group.isGeneralClosed = false;
    world.jump(MINUTE);
    await admin.sees('+ Kept');
    expect(admin.count(/\+ Kept/)).toBe(1);
  });

  it('and channels get the changes of a watch, while failures go to its owner', async (test) => {
    const { world, site, person } = await start(test);
    const channel = Person.inGroup(
      world.telegram,
      { type: 'channel', title: 'News <b>', username: 'the_news' },
      person.userId,
    );
    Person.inGroup(world.telegram, { username: 'not_mine' });
    const page = site.page('<p>One</p>');
    await person.watch(page.url);
    await person.ask('/sendto @not_mine', 'Only an admin');
    await person.ask('/sendto @nowhere', 'I am not in a group');
    await person.ask('/sendto https://t.me/the_news/12', 'I am not allowed to post there');
    channel.group.admins.push(BOT.id);
    channel.setBotStatus('member');
    await until(() => world.store.chats.get(`${channel.chatId}`));
    await person.tap(
      await person.ask('/sendto', 'Where should'),
      'News <b>',
      'Changes go to News <b>',
    );

    page.content = '<p>Two</p>';
    expect((await channel.sees('+ Two')).buttons.map(({ text }) => text)).toEqual(['Open']);
    page.content = 503;
    await person.sees('is failing');
    page.content = '<p>Three</p>';
    await person.sees('is back');
    await channel.sees('+ Three');

    channel.group.admins = [BOT.id];
    page.content = '<p>Four</p>';
    await person.sees('I can no longer post in News <b>');
    await person.sees('+ Four');
    expect([channel.messages.length, person.count(/🔔/)]).toEqual([2, 1]);
  });

  it('and channels get nothing more from an admin who may no longer post', async (test) => {
    const { world, site, person } = await start(test);
    const admins = [person.userId, BOT.id];
    const channel = Person.inGroup(world.telegram, { type: 'channel', admins });
    const page = site.page('<p>One</p>');
    await person.watch(page.url);
    await person.ask(`/sendto ${channel.chatId}`, 'now go to Team');
    channel.group.mayNotPost = [person.userId];
    page.content = '<p>Two</p>';
    await until(() => world.telegram.messages.some(({ text }) => text.includes('+ Two')));
    expect([channel.messages.length, person.count(/can no longer post/)]).toEqual([0, 1]);
  });

  it('take alerts into the topic that a link names, and follow an upgrade', async (test) => {
    const { world, site, person } = await start(test);
    const forum = Person.inGroup(world.telegram, { topics: [7] }, person.userId);
    const page = site.page('<p>One</p>');
    await person.watch(page.url);
    await person.ask(`/sendto t.me/c/${-forum.chatId - 1e12}/7`, 'now go to Team');
    page.content = '<p>Two</p>';
    expect((await forum.sees('+ Two')).threadId).toBe(7);

    const upgraded = Person.inGroup(world.telegram, {}, person.userId);
    forum.failSends(() => ({
      code: 400,
      description: 'Bad Request: group chat was upgraded to a supergroup chat',
      parameters: { migrate_to_chat_id: upgraded.chatId },
    }));
    page.content = '<p>Three</p>';
    await upgraded.sees('+ Three');
  });
});
