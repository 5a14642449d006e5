import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import mongoose from 'mongoose';
import { expect, it } from 'vitest';
import { connectStore } from '../../cli/connect.js';
import { parseSettings } from '../../common/infra/settings/settings.js';
import { FORMAT_VERSION } from '../../common/models/format.js';
import { PROSE } from '../support/markup.js';
import { namespace } from '../support/namespace.js';
import { Person } from '../support/person.js';
import { inBothModes } from '../support/start-world.js';
import { scratchFolder } from '../support/wait.js';
import { quietLog } from '../support/world.js';

const FIXTURES = join(import.meta.dirname, '../fixtures/format-1');

inBothModes('a store of format 1', (start) => {
  it('opens whole, with several services starting at once', async (test) => {
    const { world, site } = await start(test);
    await world.halt();
    const space = world.env.MONGODB_URL ? namespace() : undefined;
    test.onTestFinished(async () => void (await world.halt().then(space?.remove)));
    // The fixture's watches point at a closed port, so the test site acts as their proxy.
    const env = {
      HTTP_PROXY: site.origin,
      NO_PROXY: new URL(world.telegram.root).host,
      SECRET_KEY: 'the key of the fixtures',
      HISTORY_AGE: '36500d',
    };
    world.env = { ...world.env, ...env, ...space?.env, DATA_DIR: scratchFolder() };
    if (space) {
      const client = new mongoose.mongo.MongoClient(space.database!);
      for (const [name, rows] of Object.entries<object[]>(
        JSON.parse(readFileSync(join(FIXTURES, 'mongodb.json'), 'utf8')),
      ))
        if (rows.length > 0) await client.db().collection(name).insertMany(rows);
      await client.close();
    } else {
      writeFileSync(
        join(world.env.DATA_DIR!, 'pagebell.db'),
        gunzipSync(readFileSync(join(FIXTURES, 'pagebell.db.gz'))),
      );
    }
    let word = 'Three';
    const page = site.page(
      ({ headers }, response) =>
        response.end(
          headers.cookie === 'id=fixture-1'
            ? `<title>News</title><p>${word}</p><p>${Math.random()} views</p>${PROSE}`
            : 'Log in',
        ),
      '/news',
    );

    const stores = await Promise.all(
      [1, 2, 3].map(() => connectStore(parseSettings(world.env), quietLog)),
    );
    expect(await stores[0]!.meta.get('format')).toEqual({
      id: 'format',
      format: FORMAT_VERSION,
      version: expect.any(Number),
    });
    await Promise.all(stores.map((store) => store.close()));
    await world.resume();

    const person = new Person(world.telegram, 42);
    await person.sees('− Two\n+ Three');
    await page.checked(2);
    await person.ask('/list', /Mine[^]*paused/);
    await person.ask('/w2', /below €30/);
    await person.ask('/history w1', /2 changes[^]*\+ Two/);
    word = 'Four';
    await person.sees('− Three\n+ Four');
    expect(person.count(/🔔|⚠️/)).toBe(2);
    expect(world.logs.filter((line) => line.includes('damaged'))).toEqual([]);
  });
});
