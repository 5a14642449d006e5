import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { processorAdvice } from '../../cli/processor.js';
import { amqpUrl, mongoUrl, namespace } from '../support/namespace.js';
import { quickSettings, run } from '../support/program.js';
import { TelegramDouble } from '../support/telegram.js';
import { scratchFolder } from '../support/wait.js';

async function settings() {
  const telegram = await TelegramDouble.start();
  onTestFinished(() => telegram.stop());
  return quickSettings(telegram);
}

it.skipIf(!amqpUrl || !mongoUrl)('finds nothing wrong with a cluster that works', async () => {
  const space = namespace();
  onTestFinished(async () => void (await space.remove()));
  const { status, stdout } = await run(['doctor'], { ...(await settings()), ...space.env });
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(
      /^ok +Telegram: .*@pagebell_test_bot.*\nok +RabbitMQ: Version \d.*\nok +Store.*\nok +Data/,
    ),
  ]);
});

it('names each fault and its remedy, and no password', async () => {
  const file = join(scratchFolder(), 'file');
  writeFileSync(file, '');
  const { status, stdout } = await run(['doctor'], {
    ...(await settings()),
    TELEGRAM_BOT_TOKEN: '1:wrong',
    AMQP_URL: 'amqp://me:hunter2@127.0.0.1:9',
    MONGODB_URL: 'mongodb://me:hunter2@127.0.0.1:9',
    DATA_DIR: join(file, 'data'),
    CHROMIUM_PATH: '/bin/false',
  });
  expect(status).toBe(1);
  expect(stdout).not.toContain('hunter2');
  expect(
    stdout
      .trim()
      .split('\n')
      .filter((line) => !line.startsWith('ok    Language model')),
  ).toEqual(
    [
      'Telegram: .*@BotFather',
      'RabbitMQ: .*ECONNREFUSED.*AMQP_URL',
      'Store: .*MONGODB_URL',
      'Data folder: .*DATA_DIR',
      'Chromium: .*CHROMIUM_PATH',
    ].map((line) => expect.stringMatching(`^FAIL  ${line}`)),
  );
});

describe.concurrent('with --chat', () => {
  async function check({ onTestFinished }, fault: TelegramDouble['faults'][0] = () => undefined) {
    const telegram = await TelegramDouble.start();
    onTestFinished(() => telegram.stop());
    telegram.faults.push(fault);
    const { status, stdout } = await run(['doctor', '--chat', '-42'], quickSettings(telegram));
    const sends = telegram.calls.filter(({ payload }) => Number(payload.chat_id) === -42);
    return { telegram, status, sends, lines: stdout.trim().split('\n').slice(-6) };
  }

  it('sends one of each kind of message', async (test) => {
    const { telegram, status, lines } = await check(test);
    expect([status, ...lines]).toEqual([
      0,
      ...['Alert', 'List', 'File', 'Photo', 'Buttons', 'Edit'].map(
        (kind) => `ok    ${kind}: Telegram accepted it.`,
      ),
    ]);
    expect(telegram.messages).toMatchObject([
      { text: expect.stringContaining('− €59\n+ €39'), detected: [] },
      { text: expect.stringContaining('2 new') },
      { file: { name: expect.stringMatching(/\.html$/) } },
      { file: { name: 'chart.png' } },
      { text: expect.stringContaining('was edited'), edits: 1 },
    ]);
  });

  it('reports each refusal in Telegram’s words, and tries no simpler form', async (test) => {
    const { status, lines, sends } = await check(
      test,
      (method, { text = '' }) =>
        (text.includes('Blue kettle') || ['sendPhoto', 'editMessageText'].includes(method)) && {
          code: 400,
          description: `Bad Request: no ${method}`,
        },
    );
    expect([status, sends.length]).toEqual([1, 6]);
    expect(lines.filter((line) => !line.startsWith('ok'))).toEqual([
      'FAIL  Alert: Bad Request: no sendMessage.',
      'FAIL  Photo: Bad Request: no sendPhoto.',
      'FAIL  Edit: Bad Request: no editMessageText.',
    ]);
  });

  it('fails with no token, and refuses an id that is not a number', async () => {
    const withoutToken = await run(['doctor', '--chat', '42']);
    expect([withoutToken.status, withoutToken.stdout]).toEqual([
      1,
      expect.stringContaining('--chat needs'),
    ]);
    expect((await run(['doctor', '--chat', '@me'])).status).toBe(2);
  });
});

it.each([
  ['x64', 'flags\t: fpu sse4_2 avx avx2', undefined],
  ['x64', 'flags\t: fpu sse4_2', /AVX.*one process/],
  ['arm64', 'Features\t: fp asimd evtstrm crc32 cpuid', /Raspberry Pi.*one process/],
  ['arm64', 'Features\t: fp asimd atomics fphp dcpop asimddp', undefined],
  ['arm', '', /one process/],
  ['arm64', '', undefined],
])('knows which store runs on %s, with "%s"', (arch, cpuinfo, advice) =>
  expect(processorAdvice({ arch, cpuinfo })).toEqual(advice && expect.stringMatching(advice)),
);
