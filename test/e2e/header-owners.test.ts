import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, type TestContext } from 'vitest';
import { SERVICE_NAMES } from '../../cli/service-names.js';
import { Person } from '../support/person.js';
import { run } from '../support/program.js';
import { starter } from '../support/start-world.js';
import { scratchFolder, until } from '../support/wait.js';
import type { World } from '../support/world.js';
import { emptyWorld, putStore, STORES_AT, textOf } from './format-2/fixtures.js';
import { COOKIE } from './format-2/pages.js';

const start = starter(false);
const SLOW = { DEFAULT_INTERVAL: '1h' };
const WITHHELD = /Added without these settings[^]*\/header[^]*only for whoever set them/;
const ANONYMOUS = { id: 1087968824, is_bot: true };

const account = ({ headers }, response) =>
  response.end(headers.cookie ? '<p>Members</p>' : '<p>Guests</p>');

async function importing(person: Person, file: string) {
  person.sendFile(file, { caption: '/import' });
  return (await person.sees('Added 1 watch')).text;
}

async function upgrade(world: World, admin: Person) {
  const upgraded = Person.inGroup(world.telegram, admin.group, admin.userId);
  admin.post({ migrate_to_chat_id: upgraded.chatId });
  await until(async () => !(await world.store.chats.get(String(admin.chatId))), 'the chat to move');
  return upgraded;
}

/** A group with two admins, and a watch of the first. */
async function group(test: TestContext) {
  const { world, site } = await start(test, SLOW);
  const admin = Person.inGroup(world.telegram);
  const second = admin.neighbour();
  admin.group.admins.push(second.userId);
  const [page, other] = [site.page(account, '/shared'), site.page(account, '/private')];
  await admin.watch(page.url);
  /** The group's export, edited to point at another page. */
  const edited = async (by: Person) =>
    (await by.ask('/export', '📤')).file!.content.toString().replace(page.url, other.url);
  const inPrivate = ({ userId }: Person) => new Person(world.telegram, userId);
  return { world, site, admin, second, page, other, edited, inPrivate };
}

describe.concurrent('headers that an admin set in a group', () => {
  it('open from its export for that admin alone', async (test) => {
    const { world, admin, second, edited, inPrivate } = await group(test);
    await admin.ask('/header Cookie: sid=12345678', '│ Members');
    const file = await edited(second);
    for (const person of [inPrivate(second), second]) {
      expect(await importing(person, file)).toMatch(WITHHELD);
    }
    expect((await world.watchOf(second, 2)).request.secret).toBeUndefined();
    const own = inPrivate(admin);
    expect(await importing(own, file)).not.toContain('/header');
    await own.ask('/check w1', '│ Members');
  });

  it('follow a new address for that admin, and are dropped for another', async (test) => {
    const { world, admin, second, page, other } = await group(test);
    await admin.ask('/header Cookie: sid=12345678', '│ Members');
    await second.ask(`/url ${page.url}`, '│ Members');
    await admin.ask(`/url ${page.url}?2`, '│ Members');
    await second.ask(`/url ${other.url}`, 'set by someone else');
    await second.ask('/check', '│ Guests');

    await admin.ask('/header Cookie: sid=12345678', '│ Members');
    await second.ask('/header X-Mine: 1', 'set by someone else');
    expect((await world.watchOf(admin)).request.secret?.names).toEqual(['X-Mine']);
  });

  it('stay in the group if the admin was anonymous, whoever adds to them', async (test) => {
    const { admin, second, edited, inPrivate } = await group(test);
    const text = '/header Cookie: sid=12345678';
    admin.post({ text, from: ANONYMOUS, sender_chat: { id: admin.chatId } });
    await admin.sees('│ Members');
    await second.ask('/header X-Mine: 1', '│ Members');
    const file = await edited(second);
    expect(await importing(inPrivate(second), file)).toMatch(WITHHELD);
    expect(await importing(second, file)).not.toContain('/header');
  });
});

describe.concurrent('headers in an export of format 2', () => {
  const { watches } = JSON.parse(textOf('export.json'));
  const file = JSON.stringify({
    pagebell: 1,
    watches: watches.filter(({ sealedHeaders }) => sealedHeaders),
  });

  async function upgraded(test: TestContext) {
    const { world, site } = await emptyWorld(start, test, STORES_AT);
    await putStore(world.env);
    site.page(account, '/header');
    // With no planner, the fixture's other watches stay idle.
    await world.resume(['bot']);
    return { world, site };
  }
  const hasHeaders = async (world: World, person: Person, number: number) =>
    (await world.watchOf(person, number)).request.secret !== undefined;

  it('open for the chat that had them, even with its watch gone, and for no other', async (test) => {
    const { world } = await upgraded(test);
    const [owner, stranger] = [new Person(world.telegram, 42), world.person()];
    const { file: recent } = await owner.ask('/export', '📤');
    await world.store.watches.remove((await world.watchOf(owner, 9)).id);
    expect(await importing(stranger, file)).toMatch(WITHHELD);
    expect(await hasHeaders(world, stranger, 1)).toBe(false);
    expect(await importing(owner, file)).not.toContain('/header');
    expect(await hasHeaders(world, owner, 13)).toBe(true);

    const another = world.person();
    another.sendFile(recent!.content);
    expect((await another.sees('Added 12 watches')).text).toMatch(WITHHELD);
  });

  it('open for the operator, and then stay with a group that becomes a supergroup', async (test) => {
    const { world, site } = await emptyWorld(start, test, Date.now(), SLOW);
    const page = site.page(account, '/header');
    await world.resume();
    await world.person().watch(site.page('<p>Another chat</p>').url);
    const admin = Person.inGroup(world.telegram, { type: 'group' });
    const path = join(scratchFolder(), 'export.json');
    writeFileSync(path, file);
    const { status, stdout } = await run(['import', path, `--chat=${admin.chatId}`], world.env);
    expect(status, stdout).toBe(0);
    await page.checked();
    expect(site.requests.find((one) => one.path === '/header')?.headers.cookie).toBe(COOKIE);

    const exported = (await admin.ask('/export', '📤')).file!.content.toString();
    const moved = await upgrade(world, admin);
    await moved.ask('/remove w1', 'Removed');
    expect(await importing(moved, exported)).not.toContain('/header');
    expect(await hasHeaders(world, moved, 2)).toBe(true);
  });
});

it.concurrent('gives a check back while the bot is away, and runs it later', async (test) => {
  const { world, site, person } = await start(test);
  const page = site.page(account);
  await person.watch(page.url);
  await person.ask('/header Cookie: sid=12345678', '│ Members');
  await world.halt();
  await world.resume(SERVICE_NAMES.filter((name) => name !== 'bot'));
  const givenBack = () => world.logs.filter((line) => line.includes('has not sent the key'));
  await until(() => givenBack().length >= 2, 'the check to be given back twice');
  await world.halt();
  await world.resume();
  await page.checked(2);
  await person.ask('/check', 'No change');
  expect(world.logs.filter((line) => line.includes('secret-locked'))).toEqual([]);
  expect(person.count(/⚠|cannot unlock/)).toBe(0);
});
