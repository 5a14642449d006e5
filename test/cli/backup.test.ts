import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { DatabaseSync } from 'node:sqlite';
import { describe, expect, it } from 'vitest';
import { finishMerges } from '../../bot/delivery/merge.js';
import { pendingAlerts } from '../../bot/delivery/outbox.js';
import { SECTIONS } from '../../cli/backup/sections.js';
import { connectStore } from '../../cli/connect.js';
import { parseSettings } from '../../common/infra/settings/settings.js';
import { newState } from '../../common/models/state.js';
import { PROSE } from '../support/markup.js';
import { amqpUrl, mongoUrl, namespace } from '../support/namespace.js';
import { run } from '../support/program.js';
import { starter } from '../support/start-world.js';
import { scratchFolder } from '../support/wait.js';
import { quietLog } from '../support/world.js';

describe.concurrent('backup and restore', () => {
  it.skipIf(!amqpUrl || !mongoUrl)(
    'move a bot to the cluster and back, with no false alert and none lost',
    async (test) => {
      const { world, site, person } = await starter(false)(test);
      const [space, single, file] = [namespace(), world.env, join(scratchFolder(), 'backup')];
      test.onTestFinished(async () => void (await world.halt().then(space.remove)));
      let word = 'One';
      const page = site.page(({ headers }, response) =>
        response.end(headers.cookie ? `<p>${word}</p>${PROSE}` : '<p>Log in</p>'),
      );
      await person.watch(page.url);
      await person.ask('/header Cookie: id=s3cr3t-v4lue', '✅');
      await person.ask('/snooze 1d', 'wait until');
      word = 'Two';
      await world.holding(person, 1);
      expect(await run(['backup', file], single)).toMatchObject({
        status: 0,
        stderr: expect.stringContaining('1 watches of 1 chats'),
      });
      expect(gunzipSync(readFileSync(file)).toString()).not.toContain('s3cr3t');

      await world.halt();
      world.env = { ...single, ...space.env, DATA_DIR: scratchFolder() };
      expect((await run(['restore', file], world.env)).stderr).toContain(
        'encrypted with another key',
      );
      world.env.SECRET_KEY = readFileSync(join(single.DATA_DIR!, 'secret.key'), 'utf8');
      expect((await run(['restore', file], world.env)).status).toBe(0);
      await world.resume();
      await page.checked(3);
      await person.ask('/snooze off', '+ Two');
      await world.holding(person, 0);
      await world.halt();
      expect((await run(['backup', file], world.env)).status).toBe(0);

      word = 'Three';
      world.env = single;
      expect((await run(['restore', file], single)).stderr).toContain('add --replace');
      expect((await run(['restore', file, '--replace'], single)).status).toBe(0);
      await world.resume();
      await person.sees('− Two\n+ Three');
      await person.ask('/history', '2 changes');
      expect(person.count(/🔔 page|⚠️/)).toBe(2);
    },
  );

  it('refuse a cut-off, damaged, newer or foreign file before anything is changed', async (test) => {
    const { world, site, person } = await starter(false)(test);
    await person.watch(site.page('<p>One</p>').url);
    await world.halt();
    const file = join(scratchFolder(), 'backup');
    await run(['backup', file], world.env);
    const [whole, text] = [readFileSync(file), gunzipSync(readFileSync(file)).toString()];
    for (const [content, cause] of [
      [whole.subarray(0, -6), 'is cut off'],
      [gzipSync(text.replace(/.*\n$/, '')), 'is cut off'],
      [gzipSync(text.replace('"number":1', '"number":"one"')), 'is damaged at line'],
      [gzipSync(text.replace(/"format":\d+/, '"format":99')), 'has format 99'],
      ['{"pagebell":1,"watches":[]}', 'not a Pagebell backup'],
    ] as const) {
      writeFileSync(file, content);
      const { status, stderr } = await run(['restore', file, '--replace'], world.env);
      expect([status, stderr]).toEqual([
        1,
        expect.stringMatching(`${cause}[^]*Nothing was changed`),
      ]);
    }
    await world.resume();
    await person.ask('/list', '1 watch');
    expect((await run(['backup', file])).stderr).toContain('There is no');

    const database = new DatabaseSync(join(world.env.DATA_DIR!, 'pagebell.db'), { timeout: 5000 });
    database.exec(`INSERT INTO bans VALUES ('5', 1, '{"id":"5"}')`);
    database.close();
    expect(await run(['backup', file], world.env)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('bans/5 is damaged'),
    });
  });

  it.for([false, true])(
    'refuse to restore while services run (cluster: %s)',
    async (inCluster, test) => {
      test.skip(inCluster && (!amqpUrl || !mongoUrl));
      const { world, site, person } = await starter(inCluster)(test);
      const file = join(scratchFolder(), 'backup');
      await run(['backup', file], world.env);
      await person.watch(site.page('<p>One</p>').url);
      expect(await run(['restore', file, '--replace'], world.env)).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/Stop every service, then restore. Nothing was changed/),
      });
      await person.ask('/list', '1 watch');
    },
  );

  it('migrate a backup of format 1, in a store whose process was killed', async () => {
    const [env, file] = [{ DATA_DIR: scratchFolder() }, join(scratchFolder(), 'backup')];
    const dump = JSON.parse(
      readFileSync(join(import.meta.dirname, '../fixtures/format-1/mongodb.json'), 'utf8'),
    );
    const documents = SECTIONS.flatMap(({ name }) =>
      (dump[name] ?? []).map(({ _id, ...rest }) => ({ in: name, document: { id: _id, ...rest } })),
    );
    const lines = [
      { pagebell: 'backup', format: 1 },
      ...documents,
      { documents: documents.length },
    ];
    writeFileSync(file, gzipSync(lines.map((line) => `${JSON.stringify(line)}\n`).join('')));
    const store = await connectStore(parseSettings(env), quietLog);
    await store.processes.save({ id: 'killed', seenAt: Date.now() });

    const { status, stderr } = await run(['restore', file, '--ignore-key'], env);
    expect(status, stderr).toBe(0);
    expect(await pendingAlerts(store, 42)).toHaveLength(1);
    await store.close();
  });

  it('let a merge that was backed up halfway remove no alert that is raised afterwards', async () => {
    const store = await connectStore(parseSettings({ DATA_DIR: scratchFolder() }), quietLog);
    const held = (seq: number) => ({
      ...({
        id: `w:${seq}`,
        via: 'telegram',
        watchId: 'w',
        chatId: 1,
        to: '1',
        order: seq,
      } as const),
      ...{ dueAt: 0, wasHeld: true, isTextOut: false },
      alert: {
        seq,
        at: 0,
        checkId: '',
        url: 'https://a.example/',
        title: '',
        news: { type: 'change' as const, diff: [] },
      },
    });
    const merged = {
      ...held(2),
      id: 'w:2:merged',
      merged: { count: 2, isCut: false },
      isMerging: true,
      replaces: ['w:1', 'w:2'],
    };
    await store.states.save({ ...newState('w'), lastSeq: 1 });
    await SECTIONS.find(({ name }) => name === 'deliveries')!.restore(store, [
      held(1),
      held(2),
      merged,
    ]);
    await store.deliveries.save(held(2));
    await finishMerges(store);
    const left = await store.deliveries.find({ where: {}, orderBy: 'id' });
    expect(left.map(({ id }) => id)).toEqual(['w:2', 'w:2:merged']);
    await store.close();
  });

  it('leave a store of an older format as it is, for the version that may be running on it', async () => {
    const [env, file] = [{ DATA_DIR: scratchFolder() }, join(scratchFolder(), 'backup')];
    const fixture = readFileSync(join(import.meta.dirname, '../fixtures/format-1/pagebell.db.gz'));
    writeFileSync(join(env.DATA_DIR, 'pagebell.db'), gunzipSync(fixture));
    writeFileSync(file, gzipSync('{"pagebell":"backup","format":2}\n{"documents":0}\n'));
    expect((await run(['restore', file], env)).stderr).toContain('add --replace');
    expect((await run(['backup', file], env)).stderr).toContain('the older format 1');
    expect((await run(['doctor'], env)).stdout).toContain('It has format 1,');
  });

  it('cover every collection but those of one installation, and leave no half-restored store in use', async (test) => {
    const { world } = await starter(false)(test);
    const own = [
      'meta',
      'leases',
      'notices',
      'hosts',
      'partitions',
      'incidents',
      'parked',
      'processes',
      'outboxes',
      'usage',
      'outlines',
      'close',
    ];
    expect([...SECTIONS.map(({ name }) => name), ...own].sort()).toEqual(
      Object.keys(world.store).sort(),
    );
    await world.store.meta.modify('format', (stamp) => ({ ...stamp!, isRestoring: true }));
    expect((await run([], world.env)).stderr).toContain('run pagebell restore again');
  });
});
