import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { BotApi } from '../../bot/telegram/api.js';
import { publishMenus } from '../../bot/telegram/menus.js';
import { parseSettings } from '../../common/infra/settings/settings.js';
import { Person } from '../support/person.js';
import { starter } from '../support/start-world.js';
import { TelegramDouble, TOKEN } from '../support/telegram.js';
import { freePort, scratchFolder, until } from '../support/wait.js';
import { quietLog } from '../support/world.js';

const start = starter(false);

async function startApi({ onTestFinished }) {
  const telegram = await TelegramDouble.start();
  onTestFinished(() => telegram.stop());
  return { telegram, api: new BotApi(TOKEN, telegram.root, parseSettings({})) };
}

describe.concurrent('a refusal', () => {
  it.for(['restricted', "it's/restricted", 'topic_closed', 'peer_id_invalid'])(
    'that quotes an address with %s in it is about the content',
    async (path, test) => {
      const { api } = await startApi(test);
      const reply_markup = { inline_keyboard: [[{ text: 'Open', url: `http://nas/${path}` }]] };
      expect(await api.call('sendMessage', { chat_id: 1, text: 'a', reply_markup })).toMatchObject({
        apiError: { kind: 'content', description: expect.stringContaining(path) },
      });
    },
  );

  it.for([
    'have no write access to the chat',
    'channel direct messages topic must be specified',
    'CHAT_RESTRICTED',
    'CHAT_SEND_PLAIN_FORBIDDEN',
  ])('with "%s" is about rights', async (reason, test) => {
    const { telegram, api } = await startApi(test);
    telegram.faults.push(() => ({ code: 400, description: `Bad Request: ${reason}` }));
    expect(await api.call('sendMessage', { chat_id: 1, text: 'a' })).toMatchObject({
      apiError: { kind: 'no-rights' },
    });
  });
});

describe.concurrent('the description', () => {
  it('is set at start, in each language', async (test) => {
    const { descriptions } = (await start(test)).world.telegram;
    await until(() => Object.keys(descriptions).length === 6);
    expect(descriptions.description).toContain('Send me a link');
    expect(descriptions['short_description ru']).toContain('Я слежу');
  });

  it('that the operator wrote is kept, and no translation hides it', async (test) => {
    const { telegram, api } = await startApi(test);
    telegram.descriptions.description = 'Our team’s bot';
    await publishMenus(api, quietLog, new AbortController().signal);
    const long = Object.entries(telegram.descriptions).filter(([key]) => !key.startsWith('short'));
    expect(long).toEqual([['description', 'Our team’s bot']]);
    expect(telegram.descriptions.short_description).toContain('I watch');
  });
});

describe.concurrent('an anonymous admin', () => {
  it('may press buttons, or else is told to type the command', async (test) => {
    const { world, site } = await start(test);
    const owner = Person.inGroup(world.telegram);
    const hidden = owner.neighbour();
    owner.group.hiddenAdmins = [hidden.userId];
    await owner.watch(site.page('<p>One</p>').url);
    const paused = await hidden.tap(await hidden.ask('/w1', 'Watching'), 'Pause', 'Paused');
    owner.group.hidesMembers = true;
    expect(await hidden.toast(paused, 'Resume')).toContain('type the command');
    hidden.sendAnonymously('/resume');
    await hidden.sees('Resumed');
  });

  it('may send alerts to the group', async (test) => {
    const { world, site, person } = await start(test);
    const group = Person.inGroup(world.telegram, { hiddenAdmins: [person.userId] });
    const page = site.page('<p>One</p>');
    await person.watch(page.url);
    await person.ask(`/sendto ${group.chatId}`, 'now go to');
    page.content = '<p>Two</p>';
    await until(() => world.telegram.messages.some(({ text }) => text.includes('+ Two')));
    expect(group.count(/\+ Two/)).toBe(1);
  });

  it('is allowed by the group’s id, which lets no member in', async (test) => {
    const { world } = await start(test, { ALLOWED_USERS: '-77' });
    const other = Person.inGroup(world.telegram);
    other.sendAnonymously('/list');
    await other.sees(`your id: ${other.chatId}`);

    world.telegram.groups.set(-77, { type: 'supergroup', title: 'Ours', admins: [] });
    const member = new Person(world.telegram, 5, -77);
    await member.ask('/start', 'this bot is private');
    member.sendAnonymously('/start');
    await member.sees('I watch web pages');
  });
});

describe.concurrent('the bot', () => {
  it('does not answer service messages, but does answer a sticker', async (test) => {
    const { person } = await start(test);
    for (const kind of [
      'forum_topic_edited',
      'message_auto_delete_timer_changed',
      'chat_background_set',
      'write_access_allowed',
    ])
      person.post({ [kind]: {} });
    person.post({ sticker: {} });
    await person.ask('/start', 'I watch web pages');
    expect(person.messages).toHaveLength(2);
  });

  it('stays out of a channel’s direct messages', async (test) => {
    const { world, site, person } = await start(test);
    const inbox = Person.inGroup(world.telegram, { isDirectMessages: true }, person.userId);
    inbox.send('/start');
    await person.watch(site.page('<p>One</p>').url);
    await person.ask(`/sendto ${inbox.chatId}`, 'I am not in a group');
    expect(await world.store.chats.get(`${inbox.chatId}`)).toBeUndefined();
  });

  it('gives alerts back to their owner where it has no write access', async (test) => {
    const { world, site, person } = await start(test);
    const group = Person.inGroup(world.telegram, { isReadOnly: true }, person.userId);
    const page = site.page('<p>One</p>');
    await person.watch(page.url);
    await person.ask(`/sendto ${group.chatId}`, 'now go to');
    page.content = '<p>Two</p>';
    await person.sees('I can no longer post');
    await person.sees('+ Two');
  });

  it('greets a new group, but not one whose upgrade is announced after the join', async (test) => {
    const { world, site } = await start(test);
    const fresh = Person.inGroup(world.telegram);
    fresh.setBotStatus('member');
    const old = Person.inGroup(world.telegram, { type: 'group' });
    await old.watch(site.page('<p>One</p>').url);
    const upgraded = Person.inGroup(world.telegram, {}, old.userId);
    upgraded.setBotStatus('member');
    upgraded.post({ migrate_from_chat_id: old.chatId });
    await upgraded.ask('/list', '1 watch');
    expect(upgraded.messages).toHaveLength(1);
    await fresh.sees('I watch web pages');
  });

  it('waits until Telegram can look up the webhook’s host', async (test) => {
    const { world, person } = await start(test);
    await world.halt();
    const port = await freePort();
    world.env.TELEGRAM_WEBHOOK_URL = `http://127.0.0.1:${port}/`;
    world.env.TELEGRAM_WEBHOOK_PORT = `${port}`;
    world.telegram.unresolvedHosts.add('127.0.0.1');
    await world.resume();
    await until(() => world.logs.some((line) => line.includes('Failed to resolve host')));
    world.telegram.unresolvedHosts.clear();
    await until(() => world.telegram.webhook);
    await person.ask('/start', 'I watch web pages');
  });

  it('reads files from the disk of a self-hosted server, or logs what that needs', async (test) => {
    const { world, site, person } = await start(test);
    const { url } = site.page('<p>One</p>');
    world.telegram.selfHosted = {};
    person.sendFile(url);
    await person.sees('could not get that file');
    expect(world.logs.join()).toContain('--local');

    const localFolder = scratchFolder();
    world.telegram.selfHosted = { localFolder };
    world.telegram.files.set('links', Buffer.from(url));
    writeFileSync(join(localFolder, 'links'), url);
    person.post({ document: { file_id: 'links', file_size: url.length } });
    expect((await until(() => world.watchOf(person))).request.url).toBe(url);
  });
});
