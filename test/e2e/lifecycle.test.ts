import { describe, expect, it, type TestContext } from 'vitest';
import { mongoUrl, namespace } from '../support/namespace.js';
import { Person } from '../support/person.js';
import { Program, quickSettings, run } from '../support/program.js';
import { Site } from '../support/site.js';
import { TcpProxy } from '../support/tcp-proxy.js';
import { TelegramDouble, TOKEN } from '../support/telegram.js';
import { freePort, until } from '../support/wait.js';

async function setUp({ onTestFinished }: TestContext, extra: Record<string, string> = {}) {
  const [telegram, site] = [await TelegramDouble.start(), await Site.start()];
  const env = { ...quickSettings(telegram), ...extra };
  const programs: Program[] = [];
  onTestFinished(async () => {
    await Promise.all(programs.map((program) => program.stop('SIGKILL')));
    telegram.stop();
    site.stop();
  });
  const launch = (more: object = {}) => (
    programs.push(new Program([], { ...env, ...more })),
    programs.at(-1)!
  );
  return { telegram, site, launch, person: new Person(telegram) };
}

describe('stopping and starting', () => {
  it('resumes a pending alert, a claimed check and an unanswered command after a hard kill', async (test) => {
    const { telegram, site, launch, person } = await setUp(test);
    const first = launch();
    const [changing, hanging] = [site.page('<p>one</p>'), site.page('<p>one</p>')];
    await person.watch(changing.url);
    await person.watch(hanging.url);
    const restoreSends = person.failSends(() => 'silence');
    changing.content = '<p>pending</p>';
    hanging.content = () => undefined;
    await changing.checked(2);
    const { update_id } = person.send('/help');
    await until(
      () => site.inFlight > 0 && telegram.calls.some(({ payload }) => payload.offset > update_id),
    );
    await first.stop('SIGKILL');

    restoreSends();
    hanging.content = '<p>overdue</p>';
    launch();
    // Well before the claim would have run out by itself.
    await until(
      () =>
        ['+ pending', '+ overdue', 'Tap a topic'].every((text) => person.transcript.includes(text)),
      () => person.transcript,
      40_000,
    );
    expect(person.count(/\+ pending/)).toBe(1);
  });

  it('finishes the check in progress on SIGTERM, and does not blame a site for one that it cuts short', async (test) => {
    const { site, launch, person, telegram } = await setUp(test, { DEFAULT_INTERVAL: '1d' });
    const first = launch();
    // This starts a reading thread, which on a busy machine can take longer than a stop may.
    await new Person(telegram).watch(site.page('<p>First</p>').url);
    let answer = () => undefined;
    const slow = site.page((_, response) => (answer = () => void response.end('<p>In hand</p>')));
    const hanging = site.page(() => undefined);
    person.send(slow.url);
    person.send(hanging.url);
    await until(() => site.inFlight === 2);
    const ended = first.stop();
    await first.prints('stopping');
    answer();
    expect(await ended).toBe(0);
    expect(first.lines.at(-1).msg).toBe('stopped');

    [slow.content, hanging.content] = ['<p>In hand</p><p>Later</p>', '<p>Given back</p>'];
    launch();
    await until(() => person.count(/✅ Watching/) === 2);
    expect(person.transcript).toMatch(/│ In hand\n\n[^]*│ Given back/);
    expect(person.count(/⚠/)).toBe(0);
  });

  it('waits for Telegram to come up, and answers health checks', async (test) => {
    const port = await freePort();
    const { telegram, launch, person } = await setUp(test, { HTTP_PORT: `${port}` });
    telegram.faults = [() => 'not-json'];
    const program = await launch().prints('cannot get updates');
    telegram.faults = [];
    await person.ask('/start', 'Send me a link');
    const status = async (path: string) => (await fetch(`http://127.0.0.1:${port}${path}`)).status;
    // The bot can answer before the other services have started.
    await until(async () => (await status('/readyz')) === 200);
    expect([await status('/healthz'), await status('/readyz'), await status('/other')]).toEqual([
      200, 200, 404,
    ]);
    expect(program.output).not.toContain(TOKEN);
  });

  it('ends with a clear message on a wrong token', async (test) => {
    const program = (await setUp(test)).launch({ TELEGRAM_BOT_TOKEN: '123:wrong-one' });
    expect(await program.ended).toBe(1);
    expect(program.stderr).toMatch(/^Telegram does not accept TELEGRAM_BOT_TOKEN/);
    expect(program.output).not.toContain('wrong-one');
  });

  it.skipIf(!mongoUrl)('waits for a MongoDB that goes away while the bot starts', async (test) => {
    const space = namespace();
    const proxy = await TcpProxy.to(space.database!);
    test.onTestFinished(async () => void (proxy.stop(), await space.remove()));
    const { telegram, launch, person } = await setUp(test, { MONGODB_URL: proxy.url });
    telegram.faults = [(method) => method === 'getMe' && { code: 500, description: 'Down' }];
    const program = await launch().prints('"started"');
    proxy.stall();
    proxy.cut();
    telegram.faults = [];
    await program.prints('the bot is listening');
    proxy.unstall();
    await person.ask('/list', 'watch');
    expect(await program.stop()).toBe(0);
  });

  it('ends with a clear message when a second poller has the token', async (test) => {
    const { telegram, launch } = await setUp(test);
    const both = [launch(), launch(quickSettings(telegram))];
    const loser = await Promise.race(both.map((program) => program.ended.then(() => program)));
    expect([await loser.ended, loser.stderr]).toEqual([
      1,
      expect.stringContaining('another process is polling'),
    ]);
  });

  it('refuses to start on bad settings, and lists them all', async () => {
    const { status, stderr } = await run([], { MIN_INTERVAL: 'x', CRAWLER_LANES: '0' });
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/MIN_INTERVAL must be[^]*CRAWLER_LANES must be/),
    ]);
  });

  it('says what a single service lacks', async () => {
    const [bot, crawler] = await Promise.all([run(['bot']), run(['crawler'])]);
    expect([bot.status, bot.stderr]).toEqual([
      1,
      expect.stringMatching(/TELEGRAM_BOT_TOKEN is not set.*@BotFather[^]*AMQP_URL[^]*MONGODB_URL/),
    ]);
    expect(crawler.stderr.match(/[A-Z_]{5,}/g)).toEqual(['AMQP_URL']);
  });
});
