import { afterAll, beforeAll, beforeEach, expect, it, vi } from 'vitest';
import { containsLogin } from '../../bot/secrets/logins.js';
import type { Draft } from '../../bot/transfer/draft.js';
import { importAll } from '../../bot/transfer/importer.js';
import { Registry } from '../../bot/watches/registry.js';
import { wordsIn } from '../../bot/wording/index.js';
import { shortestGapMs } from '../../common/domain/time/timetable.js';
import { parseSettings } from '../../common/infra/settings/settings.js';
import { World } from '../support/world.js';

/**
 * Files are parsed in a worker thread, but drafts are validated on the main thread, which serves
 * all chats.
 */

vi.mock('../../common/domain/time/timetable.js', { spy: true });

let world: World;
beforeAll(async () => void (world = await World.start()));
afterAll(() => world.stop());

function importing(drafts: Draft[]) {
  const { store, clock } = world;
  const settings = parseSettings({ ...world.env, MAX_WATCHES_PER_CHAT: '1' });
  const registry = new Registry({ store, clock, settings }, () => {});
  const { chatId } = world.person();
  const job = { registry, clock, settings, chatId, threadId: null, onProgress: () => {} };
  const contents = { format: 'pagebell', drafts, skipped: [] as [] } as const;
  return importAll({ ...job, key: Buffer.alloc(32), words: wordsIn('en') }, contents);
}

let reads = 0;
beforeEach(() => {
  reads = 0;
  vi.mocked(shortestGapMs).mockClear();
});
/** A list that counts how often it is read. */
const many = <T>(one: T, length = 200_000): T[] =>
  new Proxy(Array<T>(length).fill(one), { get: (list, key) => (reads++, list[key]) });

it.each<[string, Partial<Draft>]>([
  ['/header', { headers: many(['Host', 'b']) }],
  ['/exclude', { exclude: many('[[') }],
  ['/ignore', { ignored: [many({ type: 'pattern', text: 'a{50}' })] }],
  ['/ignore', { ignored: many([{ type: 'pattern', text: 'a{50}(' }]) }],
  ['/every', { timetable: { lines: [`${'1,'.repeat(400_000)}1 9 * * *`], zone: 'UTC' } }],
])('truncates a huge %s, and reports it as lost', async (name, fields) => {
  const { lost } = await importing([{ url: world.site.origin, paused: true, ...fields }]);
  expect(lost[0]?.settings.at(-1)).toContain(name);
  expect(reads).toBeLessThan(2000);
  expect(shortestGapMs).not.toHaveBeenCalled();
});

it('does not work out the timetables of watches that it has no room for', async () => {
  const timetable = { lines: ['0 9 * * 1'], zone: 'Europe/Berlin' };
  const drafts = many<Draft>({ url: world.site.origin, paused: true, timetable }, 400);
  expect((await importing(drafts)).added).toBe(1);
  expect(shortestGapMs).toHaveBeenCalledOnce();
});

it('does not search the whole of a huge address for a login', () => {
  const login = ' https://ann:secret@site.test/';
  expect([4096, 200_000].map((at) => containsLogin('x'.repeat(at) + login))).toEqual([true, false]);
});
