import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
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
  expect(stdout.trim().split('\n')).toEqual(
    [
      'Telegram: .*@BotFather',
      'RabbitMQ: .*ECONNREFUSED.*AMQP_URL',
      'Store: .*MONGODB_URL',
      'Data folder: .*DATA_DIR',
      'Chromium: .*CHROMIUM_PATH',
    ].map((line) => expect.stringMatching(`^FAIL  ${line}`)),
  );
});
