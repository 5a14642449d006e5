import * as fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { parseSelector } from '../../bot/input/selector.js';
import { UserError } from '../../bot/input/user-error.js';
import { resultSchema } from '../../common/domain/reading/reading.js';
import { parseDuration } from '../../common/domain/time/duration.js';
import { refreshLocation } from '../../crawler/fetch/unpack.js';
import { parseJson } from '../../crawler/read/json/parse.js';
import { HOSTILE } from '../support/hostile.js';
import { resultOf, textOf } from '../support/pages.js';
import { pdf } from '../support/pdf.js';
import { run } from '../support/program.js';
import { until } from '../support/wait.js';
import { World } from '../support/world.js';

describe('hostile pages and patterns', () => {
  let world: World;
  beforeAll(async () => void (world = await World.start()));
  afterAll(() => world.stop());

  it.each(Object.entries(HOSTILE))(
    'refuses %s, naming the limit',
    async (_, { body, selector, refusal }) => {
      const bytes = body();
      const { url } = world.site.page((_request, response) => response.end(bytes));
      const [{ error }] = (
        await run(['check', url, '--json', ...(selector ? ['--selector', selector] : [])])
      ).lines;
      expect(error).toEqual({
        code: expect.stringMatching(refusal),
        message: expect.stringContaining('the limit is'),
      });
    },
  );

  it('keeps answering, and keeps checking, while one is being read', async () => {
    const [attacker, other] = [world.person(), world.person()];
    const calm = world.site.page('<p>Before</p>');
    await other.watch(calm.url);
    const { body, selector } = HOSTILE['a pathological XPath']!;
    const hostile = world.site.page(body() as string);
    attacker.send(`/watch ${hostile.url} ${selector}`);
    await until(() => hostile.hits.length > 0);

    await other.ask('/list', '1 watch');
    calm.content = '<p>After</p>';
    await other.sees('+ After');
    await attacker.sees('the limit is');
    await attacker.ask('/remove', 'Removed');
    expect(other.count(/⚠/)).toBe(0);
  });
});

describe('fuzzing', () => {
  const SAMPLES = [
    '<!doctype html><meta charset=koi8-r><base href=x><title>T</title><table><tr><td>a<td><pre>b\nc</table><img src=a><noscript>n</noscript>',
    '<?xml version="1.0"?><!DOCTYPE rss [<!ENTITY a "b&c;"><!ENTITY c \'d\'>]><rss><channel><item><title>&a;&#xD800;</title><link>/1</link><guid>g</guid></item></channel></rss>',
    '<feed xml:base="//x"><entry xml:base="y"><id>1</id><link href="z"/><summary><![CDATA[s]]></summary></entry></feed>',
    '{"version":"https://jsonfeed.org/version/1","items":[{"id":12345678901234567890,"title":"\\ud83d \\"q\\"","url":"\\udc00"}]}',
    '{"a":[1,-2.5e3,{"b\\n":"\\ud800"}],"":null}',
    pdf([['x']]).toString('latin1'),
  ];
  const SPLICES = [
    '<',
    '>',
    '"',
    "'",
    '&',
    ';',
    '\\',
    '[',
    ']',
    '{',
    '\0',
    '\xff\xfe',
    '\xed\xa0\x80',
    '<!ENTITY a "&a;">',
    ']>',
    '</',
    'stream\n',
    '1e400',
    '\n',
  ];
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(12),
    fc.oneof(fc.constantFrom('', ...SPLICES), fc.string()),
  );
  const damaged = fc
    .tuple(fc.constantFrom(...SAMPLES), fc.array(edit, { maxLength: 6 }))
    .map(([sample, edits]) =>
      edits.reduce(
        (text, [at, cut, insert]) =>
          text.slice(0, at % (text.length + 1)) +
          insert +
          text.slice((at % (text.length + 1)) + cut),
        sample,
      ),
    );

  it('gives any damaged file a reading in well-formed, tidy lines, or a named failure', async () => {
    const selector = fc.constantFrom(null, null, '*', '//*', '//@*', '$..*', 'img @src');
    const type = fc.constantFrom(
      undefined,
      'text/html',
      'application/json',
      'text/xml; charset=utf-16',
      'text/plain',
    );
    const property = fc.property(damaged, selector, type, async (file, chosen, contentType) => {
      const result = resultSchema.parse(
        await resultOf(Buffer.from(file, 'latin1'), chosen, { contentType }),
      );
      if (result.type === 'failure') return;
      const { title, text, items } = result.reading;
      expect([title, text, ...(items ?? []).flatMap(Object.values)].join(' ').isWellFormed()).toBe(
        true,
      );
      expect(text).not.toMatch(/\n\n|^\n|\n$|[^\P{Cc}\n]/u);
      if (items?.length) expect(text.split('\n')).toHaveLength(items.length);
    });
    await fc.assert(property, { seed: 3, numRuns: 4000 });
  });

  it('accepts exactly what JSON.parse accepts', async () => {
    const isJson = (text: string) => {
      try {
        return (JSON.parse(text), true);
      } catch {
        return false;
      }
    };
    await fc.assert(
      fc.property(damaged, (text) => isJson(text) === (parseJson(text) !== undefined)),
      { seed: 4, numRuns: 5000 },
    );
  });

  it('reads two JSON values alike only if they are equal', async () => {
    const property = fc.property(fc.jsonValue(), fc.jsonValue(), async (a, b) => {
      const [one, other] = [JSON.stringify([a]), JSON.stringify([b])];
      expect(await textOf(JSON.stringify([a], null, 2))).toBe(await textOf(one));
      if ((await textOf(one)) === (await textOf(other)))
        expect(JSON.parse(one)).toEqual(JSON.parse(other));
    });
    await fc.assert(property, { seed: 5, numRuns: 1000 });
  });

  it('never crashes on a typed duration, a typed selector or a Refresh header', async () => {
    const typed = fc
      .array(
        fc.constantFrom(
          ...'/ ( ) [ ] $ . * @ a 1 , : " “ ” — \\ ? = url ; h m text() '.split(' '),
          ' ',
        ),
      )
      .map((parts) => parts.join(''));
    const property = fc.property(typed, (text) => {
      expect(parseDuration(text) ?? 0).toBeGreaterThanOrEqual(0);
      expect(text).toContain(refreshLocation({ refresh: text }, Buffer.alloc(0)) ?? '');
      try {
        parseSelector(text);
      } catch (error) {
        expect(error).toBeInstanceOf(UserError);
      }
    });
    await fc.assert(property, { seed: 6, numRuns: 5000 });
  });
});
