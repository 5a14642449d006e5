import { describe, expect, it } from 'vitest';
import { DAY } from '../../common/domain/time/duration.js';
import { ModelServer } from '../support/model-server.js';
import { Person } from '../support/person.js';
import { inBothModes, starter } from '../support/start-world.js';
import { freePort, until } from '../support/wait.js';

const RULE = '/when the council decides on the bridge';
const judge = ({ change }) =>
  /\+.*bridge/.test(change)
    ? { reason: 'It does', verdict: 'match' }
    : { reason: 'About <b>bins</b>', verdict: 'unrelated' };
const never = () => new Promise<never>(() => undefined);

async function watching(test, env = {}, start = starter(false)) {
  const model = await ModelServer.start(test);
  const started = await start(test, {
    LLM_URL: model.url,
    LLM_MODEL: 'small',
    LLM_API_KEY: 'key-1234',
    ...env,
  });
  const page = started.site.page('<p>No news</p>');
  await started.person.watch(page.url);
  await started.person.ask(RULE, 'the changed text of this page goes to the model');
  return { ...started, model, page };
}

inBothModes('a rule in the user’s own words', (start) => {
  it('holds back what does not fit, says why, and survives a restart while the model is being asked', async (test) => {
    const { world, site, person, model, page } = await watching(test, {}, start);
    model.reply = judge;
    page.content = '<p>Bins move to Friday</p>';
    await until(() => world.logs.some((line) => line.includes('held back by the model')));
    await person.ask(
      '/why',
      'does not fit your rule (About <b>bins</b>): No news → Bins move to Friday',
    );
    const [{ path, authorization, body }] = model.requests;
    expect([path, authorization, body.model, body.tools]).toEqual([
      '/v1/chat/completions',
      'Bearer key-1234',
      'small',
      undefined,
    ]);

    const other = site.page('<p>One</p>');
    await person.watch(other.url);
    model.reply = never;
    page.content = '<p>The bridge will close</p>';
    await until(() => model.requests.length === 2);
    other.content = '<p>Two</p>';
    await person.sees('+ Two');
    await world.halt();
    model.reply = judge;
    await world.resume();
    await person.sees('+ The bridge will close');
    expect([person.count(/🔔/), world.logs.join().includes('key-1234')]).toEqual([2, false]);
  });
});

describe.concurrent('the language model', () => {
  it('lets the alert out on an error, a bad answer or doubt', async (test) => {
    const port = await freePort();
    const { person, model, page } = await watching(test, {
      HTTP_PORT: `${port}`,
    });
    const replies = [
      () => 503,
      () => 'Sure! It is unrelated.',
      () => ({ verdict: 'hold', reason: '' }),
      () => ({ verdict: 'unsure', reason: '' }),
    ];
    for (const [at, reply] of replies.entries()) {
      model.reply = reply;
      page.content = `<p>Notice ${'abcde'[at]}</p>`;
      const { text } = await person.sees(`+ Notice ${'abcde'[at]}`);
      expect(text.includes('did not judge')).toBe(at < 3);
    }
    const metrics = await (await fetch(`http://127.0.0.1:${port}/metrics`)).text();
    expect(metrics).toContain('pagebell_llm_tokens_total 1200');
    expect(metrics).toContain('pagebell_llm_requests_total{outcome="invalid"} 2');
  });

  it('lets the alert out on a time-out', async (test) => {
    const { person, model, page } = await watching(test, { LLM_TIMEOUT: '3s' });
    model.reply = never;
    page.content = '<p>Notice a</p>';
    expect((await person.sees('+ Notice a')).text).toContain('did not judge');
  });

  it('is not asked when another rule fires, or about a change that it could see only in part', async (test) => {
    const { person, model, page } = await watching(test);
    model.reply = () => ({ reason: '', verdict: 'unrelated', summary: 'Much' });
    await person.ask('/when appears Ferry', '🎯');
    page.content = '<p>Ferry</p>';
    await person.sees('+ Ferry');
    expect(model.requests).toEqual([]);
    page.content = `<p>${'Many words. '.repeat(600)}</p>`;
    await person.sees('Model’s summary: Much');
    expect(model.requests[0].body.messages[0].content).not.toContain('verdict');
  });

  it('sums up a long change in the user’s language, as text, and says once where the text goes', async (test) => {
    const model = await ModelServer.start(test);
    const { site, person } = await starter(false)(test, { LLM_URL: `${model.url}/` });
    // This server takes no JSON schema.
    model.reply = (_, body) =>
      body.response_format.type === 'json_schema'
        ? 400
        : '```json\n{"summary": "<a href=x>Сроки</a>\\n/stop"}\n```';
    person.language = 'ru';
    const terms = (days: number) => `<p>${'Some terms. '.repeat(30)}Returns take ${days} days.</p>`;
    const page = site.page(terms(30));
    await person.ask(page.url, '✅');
    page.content = terms(14);
    const alert = await person.sees(
      /Пересказ модели: <a href=x>Сроки<\/a> \/stop\n[^]*30 14 days[^]*\/model/,
    );
    expect(alert.detected.map(({ text }) => text)).not.toContain('/stop');
    expect(model.requests[0].body.messages[0].content).toContain('in Russian');
    page.content = terms(7);
    expect((await person.sees('14 7 days')).text).not.toContain('/model');
    expect(model.requests).toHaveLength(3);
  });

  it('is asked once for one rule and change, and no chat can spend the day’s tokens', async (test) => {
    const { world, site, person, model, page } = await watching(test, { LLM_DAILY_TOKENS: '2400' });
    model.reply = () => ({ reason: '', verdict: 'match' });
    const other = world.person();
    const own = site.page('<p>Nothing</p>');
    for (const { url } of [page, own]) await other.watch(url).then(() => other.ask(RULE, '🎯'));
    page.content = '<p>First</p>';
    await Promise.all([person.sees('+ First'), other.sees('+ First')]);
    expect(model.requests).toHaveLength(1);

    const isJudged = async (who: Person, where, text: string) => {
      where.content = `<p>${text}</p>`;
      return !(await who.sees(`+ ${text}`)).text.includes('did not judge');
    };
    await other.ask('/remove w1', 'Removed');
    const judged = [];
    for (const text of ['Two', 'Three', 'Four', 'Five'])
      judged.push(await isJudged(person, page, text));
    expect([judged[0], judged[3], await isJudged(other, own, 'Mine')]).toEqual([true, false, true]);
    world.jump(DAY);
    expect(await isJudged(person, page, 'Tomorrow')).toBe(true);
  });

  it('judges again when the rules change meanwhile', async (test) => {
    const { person, model, page } = await watching(test);
    let answer;
    const first = new Promise((resolve) => (answer = resolve));
    model.reply = (_, body) =>
      JSON.stringify(body).includes('moves the bins') ? { reason: '', verdict: 'match' } : first;
    page.content = '<p>Bins move to Friday</p>';
    await until(() => model.requests.length === 1);
    await person.ask('/when the council moves the bins', '🎯');
    answer({ reason: '', verdict: 'unrelated' });
    await person.sees('+ Bins move to Friday');
  });

  it('gets nothing of a watch with secrets until their owner agrees', async (test) => {
    const model = await ModelServer.start(test);
    const { world, site } = await starter(false)(test, { LLM_URL: model.url });
    model.reply = () => ({ reason: '', verdict: 'match' });
    const owner = Person.inGroup(world.telegram);
    const admin = owner.neighbour();
    owner.group.admins.push(admin.userId);
    const page = site.page('<p>One</p>');
    await owner.watch(page.url);
    await owner.ask('/header Cookie: sid=secret-1', '✅ Watching');
    const question = await owner.ask(RULE, 'unless you agree');
    expect(await admin.toast(question, 'Use the language model')).toContain(
      'Only the person who set',
    );
    page.content = '<p>Two</p>';
    await owner.sees('+ Two');
    expect(model.requests).toEqual([]);

    await owner.tap(question, 'Use the language model', 'now goes to the language model');
    page.content = '<p>Three</p>';
    await owner.sees('+ Three');
    await owner.ask('/header Cookie: sid=secret-2', '✅ Watching');
    page.content = '<p>Four</p>';
    await owner.sees('+ Four');
    expect(model.requests).toHaveLength(1);
  });
});
