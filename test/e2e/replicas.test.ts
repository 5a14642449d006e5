import { describe, expect, it, type TestContext } from 'vitest';
import { amqpUrl, mongoUrl, namespace } from '../support/namespace.js';
import { Person } from '../support/person.js';
import { Program, quickSettings } from '../support/program.js';
import { Site } from '../support/site.js';
import { TelegramDouble } from '../support/telegram.js';
import { freePort, until } from '../support/wait.js';

async function setUp({ onTestFinished }: TestContext) {
  const [telegram, site, space] = [await TelegramDouble.start(), await Site.start(), namespace()];
  const env = {
    ...quickSettings(telegram),
    ...space.env,
    DEFAULT_INTERVAL: '500ms',
    CRAWLER_LANES: '4',
  };
  const programs: Program[] = [];
  onTestFinished(async () => {
    await Promise.all(programs.map((program) => program.stop('SIGKILL')));
    telegram.stop();
    site.stop();
    await space.remove();
  });
  const launch = (args: string[], more = {}) =>
    programs[programs.push(new Program(args, { ...env, ...more })) - 1]!;
  return { telegram, site, launch };
}

describe.skipIf(!amqpUrl || !mongoUrl).concurrent('replicas', () => {
  it('of the bot share a webhook: in order, nothing twice, and one may die', async (test) => {
    const { telegram, site, launch } = await setUp(test);
    const ports = [await freePort(), await freePort()];
    telegram.replicas = ports.map((port) => `http://127.0.0.1:${port}/`);
    const hook = (at: number) => ({
      TELEGRAM_WEBHOOK_URL: telegram.replicas[0],
      TELEGRAM_WEBHOOK_PORT: `${ports[at]}`,
    });
    const bots = [launch([], hook(0)), launch(['bot'], hook(1))];
    await until(() => telegram.calls.filter(({ method }) => method === 'setWebhook').length === 2);
    const [person, page] = [new Person(telegram), site.page('<p>v</p>')];

    const post = async (secret: string, body: string) =>
      (
        await fetch(telegram.replicas[0]!, {
          method: 'POST',
          headers: { 'x-telegram-bot-api-secret-token': secret },
          body,
        })
      ).status;
    const forged = JSON.stringify({
      update_id: 1,
      message: { chat: { id: person.chatId, type: 'private' }, text: '/help' },
    });
    const { secret_token } = telegram.webhook!;
    expect([
      await post('', forged),
      await post('wrong', forged),
      await post(secret_token, '{'),
    ]).toEqual([403, 403, 400]);

    await person.watch(page.url);
    const names = ['Жук', 'Ёж', 'Як', 'Уж', 'Рак', 'Сом'];
    for (const name of names) telegram.replay(person.send(`/name ${name}`));
    await person.sees('Renamed to Сом');
    expect(person.transcript.match(/(?<=Renamed to )\S+/g)).toEqual(names);
    for (const word of ['ant', 'bee', 'cat']) {
      page.content = `<p>${word}</p>`;
      await person.sees(`+ ${word}`);
    }
    await person.ask('/list', '1 watch');
    // An alert is repeated if its bot dies before it has recorded that the alert was sent.
    const isRecorded = ({ msg, news }) => msg === 'alert delivered' && news === 'change';
    await until(() => bots.flatMap(({ lines }) => lines).filter(isRecorded).length >= 3);
    await bots[1]!.stop('SIGKILL');
    page.content = '<p>dog</p>';
    await person.sees('+ dog');
    await person.ask('/pause', 'Paused');
    expect(person.transcript.match(/(?<=\+ )\w+/g)).toEqual(['ant', 'bee', 'cat', 'dog']);
    expect([
      person.count(/\/selector/),
      telegram.calls.some(({ method }) => method === 'getUpdates'),
    ]).toEqual([0, false]);
  });

  it('of the crawler join and leave under load, and no change is lost', async (test) => {
    const { telegram, site, launch } = await setUp(test);
    launch([]);
    let word = 'start';
    const person = new Person(telegram);
    const pages = Array.from({ length: 12 }, (_, n) =>
      site.page((_request, response) => setTimeout(() => response.end(`<p>${word} ${n}</p>`), 200)),
    );
    await person.ask(pages.map(({ url }) => url).join('\n'), 'Added 12');
    await Promise.all(pages.map((page) => page.checked()));

    const joined = [
      launch(['crawler'], { LOG_LEVEL: 'debug' }),
      launch(['crawler'], { LOG_LEVEL: 'debug' }),
    ];
    await Promise.all(joined.map((one) => one.prints('check crawled')));
    for (const [at, next] of ['second', 'third'].entries()) {
      word = next;
      expect(await joined[at]!.stop()).toBe(0);
      await until(() => person.count(new RegExp(`\\+ ${next}`)) >= 12);
    }
    expect([person.count(/\+ \w+/), person.count(/failing/)]).toEqual([24, 0]);
  });
});
