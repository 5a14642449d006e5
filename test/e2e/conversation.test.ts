import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { amqpUrl, mongoUrl, namespace } from '../support/namespace.js';
import { Person } from '../support/person.js';
import { Program, quickSettings } from '../support/program.js';
import { Site } from '../support/site.js';
import { TelegramDouble, TOKEN } from '../support/telegram.js';
import { until } from '../support/wait.js';

const embassy = (slots: string, visitors = 1) =>
  `<title>Visa appointments</title><p id="slots">${slots}</p><p>Visitor ${visitors}</p>`;

/** One conversation, held with real processes in whichever way `launch` starts them. */
function conversation(launch: (env: Record<string, string>) => Program[], crawlers: number) {
  let telegram: TelegramDouble;
  let site: Site;
  let env: Record<string, string>;
  let programs: Program[];
  const logs = () => programs.flatMap((program) => program.lines);

  beforeAll(async () => {
    [telegram, site] = [await TelegramDouble.start(), await Site.start()];
    programs = launch((env = { ...quickSettings(telegram), CONFIRM_DELAY: '200ms' }));
  });
  afterAll(async () => {
    await Promise.all(programs.map((program) => program.stop('SIGKILL')));
    telegram.stop();
    site.stop();
  });

  it('goes from a link to an alert, through an edit, a failure, a stop and a restart', async () => {
    const person = new Person(telegram);
    const page = site.page(embassy('No appointments are available.'));
    await person.ask('/start', 'Send me a link');
    await until(() => telegram.commands.some(({ command }) => command === 'list'));

    const preview = await person.ask(page.url, '✅ Watching Visa appointments');
    expect(preview.text).toContain('No appointments are available.');
    expect(preview.edits).toBe(1);

    expect((await person.ask('/selector #slots', 'The part #slots')).text).not.toContain('Visitor');
    page.content = embassy('No appointments are available.', 2);
    await page.checked(2);
    page.content = embassy('Three appointments are available.', 3);
    const alert = await person.sees('🔔');
    expect(alert.text).toBe(
      '🔔 Visa appointments · 127.0.0.1\n− No appointments are available.\n+ Three appointments are available.',
    );
    expect(alert.entities).toEqual([
      { tag: 'b', text: 'Visa appointments' },
      { tag: 'a', text: '127.0.0.1', href: page.url },
      { tag: 's', text: 'No' },
      { tag: 'b', text: 'Three' },
    ]);

    const { checkId } = await until(() => logs().find(({ news }) => news === 'change'));
    const services = () =>
      new Set(
        logs()
          .filter((line) => line.checkId === checkId)
          .map((line) => line.service),
      );
    await until(() => services().size === 4, 'one id in the logs of all four services');
    const crawling = () =>
      new Set(
        logs()
          .filter(({ msg }) => msg === 'check crawled')
          .map(({ pid }) => pid),
      );
    await until(() => crawling().size === crawlers, 'every crawler to have done some work');

    page.content = 503;
    await person.sees(/is failing\nThe site has a server error \(503\)/);
    page.content = embassy('Three appointments are available.');
    await person.sees('is back');

    await person.ask('/stop', 'Stopped');
    expect(await Promise.all(programs.map((program) => program.stop()))).toEqual(
      programs.map(() => 0),
    );
    expect(programs.map((program) => program.output).join()).not.toContain(TOKEN);
    expect(logs().filter(({ level }) => level >= 50)).toEqual([]);

    page.content = embassy('One appointment is available.');
    programs = launch(env);
    await person.ask('/start', 'You have 1 watch');
    await person.sees('+ One appointment is available.');
    await person.ask('/remove', 'Removed Visa appointments');
    await person.ask('/list', 'no watches');

    expect(person.count(/🔔/)).toBe(2);
    expect(telegram.calls.filter(({ code }) => code === 400)).toEqual([]);
  });
}

describe('in one process, on SQLite', () => conversation((env) => [new Program([], env)], 1));

describe.skipIf(!amqpUrl || !mongoUrl)('as a cluster, on RabbitMQ and MongoDB', () => {
  const space = namespace();
  afterAll(space.remove);
  conversation((env) => {
    const all = { ...env, ...space.env };
    const { AMQP_URL, AMQP_PREFIX, ALLOW_HOSTS, RETRY_DELAYS } = all as Record<string, string>;
    const crawler = () =>
      new Program(['crawler'], {
        AMQP_URL,
        AMQP_PREFIX,
        ALLOW_HOSTS,
        RETRY_DELAYS,
        CRAWLER_LANES: '2',
        LOG_LEVEL: 'debug',
      });
    return [
      crawler(),
      crawler(),
      ...['bot', 'planner', 'comparator'].map((name) => new Program([name], all)),
    ];
  }, 2);
});
