import { afterAll, beforeAll, expect, it } from 'vitest';
import { containsLogin } from '../../bot/secrets/logins.js';
import type { Draft } from '../../bot/transfer/draft.js';
import { importAll } from '../../bot/transfer/importer.js';
import { Registry } from '../../bot/watches/registry.js';
import { wordsIn } from '../../bot/wording/index.js';
import { parseSettings } from '../../common/infra/settings/settings.js';
import { World } from '../support/world.js';

/**
 * Files are parsed in a worker thread, but drafts are validated on the main thread, which serves
 * all chats.
 */

const BUDGET_MS = 1500;

let world: World;
beforeAll(async () => void (world = await World.start()));
afterAll(() => world.stop());

async function cpuMs(work: () => unknown) {
  const before = process.cpuUsage();
  await work();
  return process.cpuUsage(before).user / 1000;
}

function importing(drafts: Draft[]) {
  const { store, clock } = world;
  const settings = parseSettings({ ...world.env, MAX_WATCHES_PER_CHAT: '1' });
  const registry = new Registry({ store, clock, settings }, () => {});
  const { chatId } = world.person();
  const job = { registry, clock, settings, chatId, threadId: null, onProgress: () => {} };
  const contents = { format: 'pagebell', drafts, skipped: [] as [] } as const;
  return importAll({ ...job, key: Buffer.alloc(32), words: wordsIn('en') }, contents);
}

const many = <T>(one: T, length = 200_000): T[] => Array.from({ length }, () => one);

it.each<[string, Partial<Draft>]>([
  ['/header', { headers: many(['Host', 'b']) }],
  ['/exclude', { exclude: many('[[') }],
  ['/ignore', { ignored: [many({ type: 'pattern', text: 'a{50}' })] }],
  ['/ignore', { ignored: many([{ type: 'pattern', text: 'a{50}(' }]) }],
  ['/every', { timetable: { lines: [`${'1,'.repeat(400_000)}1 9 * * *`], zone: 'UTC' } }],
])('truncates a huge %s, and reports it as lost', async (name, fields) => {
  const spent = await cpuMs(async () => {
    const { lost } = await importing([{ url: world.site.origin, paused: true, ...fields }]);
    expect(lost[0]?.settings.at(-1)).toContain(name);
  });
  expect(spent).toBeLessThan(BUDGET_MS);
});

it('does not work out the timetables of watches that it has no room for', async () => {
  const timetable = { lines: ['0 9 * * 1'], zone: 'Europe/Berlin' };
  const drafts = many<Draft>({ url: world.site.origin, paused: true, timetable }, 400);
  expect(await cpuMs(() => importing(drafts))).toBeLessThan(BUDGET_MS);
});

it('does not search the whole of a huge address for a login', async () => {
  expect(await cpuMs(() => containsLogin('://a:'.repeat(40_000)))).toBeLessThan(BUDGET_MS);
});
