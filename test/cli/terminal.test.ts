import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { run } from '../support/program.js';
import { Site } from '../support/site.js';
import { scratchFolder } from '../support/wait.js';

it('says how to get a token, and shows a newcomer a real alert', async () => {
  const cwd = scratchFolder();
  const { status, stdout, stderr } = await run(
    [],
    { HOST_DELAY: '0', CONFIRM_DELAY: '100ms' },
    { cwd, input: 'demo\n' },
  );
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(
    /@BotFather[^]*🔔 Visa appointments.*\n− No appointments are available\.\n\+ Appointments are open/,
  );
  expect(readdirSync(join(cwd, 'data'))).toEqual(['terminal']);
});

it('works beside the settings of a cluster with a webhook and a region', async () => {
  const cluster = {
    TELEGRAM_WEBHOOK_URL: 'https://bot.invalid/telegram',
    AMQP_URL: 'amqp://broker.invalid',
    REGIONS: 'eu',
  };
  const { status, stdout, stderr } = await run(
    [],
    { ...cluster, HOST_DELAY: '0', CONFIRM_DELAY: '0' },
    { cwd: scratchFolder(), input: 'demo\n' },
  );
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toContain('+ Appointments are open');
});

it('takes piped lines one by one, presses numbered buttons, and remembers its watches', async () => {
  const site = await Site.start();
  const page = site.page('<title>News</title><p>One &lt;b&gt;</p>');
  const [cwd, env] = [
    scratchFolder(),
    { ALLOW_HOSTS: '127.0.0.1', HOST_DELAY: '0', CONFIRM_DELAY: '0' },
  ];
  const first = await run([], env, { cwd, input: `${page.url}\r\n4\n3\n2 hours` });
  expect(first.stdout).toMatch(
    /│ One <b>[^]*\[4\] Settings[^]*\[3\] Interval[^]*How often[^]*every 2 hours/,
  );

  page.content = '<p>Row</p>'.repeat(100);
  const second = await run([], env, { cwd, input: '/check\n' });
  site.stop();
  expect(second.stdout).toMatch(/− One <b>[^]*Saved as .*change-w1\.html/);
});

it('keeps the address guard', async () => {
  const site = await Site.start();
  const { stdout } = await run([], {}, { input: `${site.origin}/plain\n` });
  site.stop();
  expect([stdout, site.requests]).toEqual([
    expect.stringContaining('private or reserved address'),
    [],
  ]);
});
