import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parseDuration } from '../../common/domain/time/duration.js';
import { createLogger } from '../../common/infra/runtime/logger.js';
import { loadEnvironment } from '../../common/infra/settings/environment.js';
import { parseSettings } from '../../common/infra/settings/settings.js';
import { scratchFolder } from '../support/wait.js';

function file(content: string | Buffer) {
  const path = join(scratchFolder(), 'file');
  writeFileSync(path, content);
  return path;
}

describe('durations', () => {
  it.each(
    Object.entries({
      '200ms': 200,
      '1s': 1000,
      '15M': 900_000,
      '2 hours': 7_200_000,
      '1,5h': 5_400_000,
      '1.5 h': 5_400_000,
      '1h30m': 5_400_000,
      '1 hour and 30 minutes': 5_400_000,
      daily: 86_400_000,
      'every hour': 3_600_000,
      'a week': 604_800_000,
    }),
  )('reads %s', (text, ms) => expect(parseDuration(text)).toBe(ms));

  it.each(['', '5', 'm', '-5m', '5 parsecs', '1h soon', '1,500s', '1e3s', `${'9'.repeat(400)}s`])(
    'refuses "%s"',
    (text) => {
      expect(parseDuration(text)).toBeUndefined();
    },
  );
});

describe('settings', () => {
  it('has the documented defaults, and takes an empty value as unset', () => {
    expect(parseSettings({ AMQP_URL: '', HOST_DELAY: ' ' })).toMatchObject({
      AMQP_URL: undefined,
      DATA_DIR: './data',
      DEFAULT_INTERVAL: 900_000,
      MIN_INTERVAL: 60_000,
      RETRY_DELAYS: [5000, 30_000, 300_000],
      HOST_DELAY: 1000,
      HOST_CONCURRENCY: 2,
      ALLOW_HOSTS: [],
      MAX_WATCHES_PER_CHAT: 200,
    });
  });

  it('lists every problem at once, and quotes no secret', () => {
    const bad = {
      TELEGRAM_BOT_TOKEN: 'hunter2',
      AMQP_URL: 'http://me:hunter2@x',
      HOST_DELAY: 'soon',
      ALLOWED_USERS: '1,@me',
      DEFAULT_INTERVAL: '5s',
    };
    const attempt = () => parseSettings(bad, { MONGODB_URL: 'Set it.' });
    for (const name of [...Object.keys(bad), 'MONGODB_URL']) expect(attempt).toThrow(`- ${name} `);
    expect(attempt).toThrow('HOST_DELAY must be 0 or a duration, such as 200ms or 1s, not "soon".');
    expect(attempt).not.toThrow('hunter2');
  });

  it('splits a list of nodes, though a password may hold a comma', () => {
    expect(parseSettings({ AMQP_URL: 'amqp://u:a,b@one, amqps://two' }).AMQP_URL).toEqual([
      'amqp://u:a,b@one',
      'amqps://two',
    ]);
  });

  it('puts RABBITMQ_PASSWORD, escaped, into each address that has a user and no password', () => {
    const printable = Array.from({ length: 95 }, (_, at) => String.fromCharCode(32 + at)).join('');
    const RABBITMQ_PASSWORD = `${printable}%41,amqp://x `;
    const AMQP_URL = 'amqp://me@one/host?heartbeat=5,amqp://me:own@two,amqp://three';
    const [first, ...others] = parseSettings({ AMQP_URL, RABBITMQ_PASSWORD }).AMQP_URL!;
    expect(first).toMatch(/^amqp:\/\/me:[^@]+@one\/host\?heartbeat=5$/);
    expect(decodeURIComponent(new URL(first!).password)).toBe(RABBITMQ_PASSWORD);
    expect(others).toEqual(['amqp://me:own@two', 'amqp://three']);
  });

  it('refuses a RABBITMQ_PASSWORD that cannot work, by name, and only where it is used', () => {
    const attempt = () => parseSettings({ AMQP_URL: 'amqp://me@one', RABBITMQ_PASSWORD: 'пароль' });
    expect(attempt).toThrow(/^[^\n]*\n {2}- RABBITMQ_PASSWORD must be ASCII[^\n]*$/);
    expect(attempt).not.toThrow('пароль');
    expect(() => parseSettings({ RABBITMQ_PASSWORD: 'пароль' })).not.toThrow();
  });

  it('reads the token from a file', () => {
    expect(
      parseSettings({ TELEGRAM_BOT_TOKEN_FILE: file('\uFEFF12:ab\r\n') }).TELEGRAM_BOT_TOKEN,
    ).toBe('12:ab');
    expect(() => parseSettings({ TELEGRAM_BOT_TOKEN_FILE: file('') })).toThrow('is empty');
    expect(() => parseSettings({ TELEGRAM_BOT_TOKEN_FILE: `${file('')}.none` })).toThrow(
      'cannot read',
    );
  });

  const text = '# a comment\r\nexport PB_ONE = "2 hours"\r\npb_two=x # why\r\nPATH=no\r\n';
  it.each([
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${text}`)],
    ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16 with no mark', Buffer.from(text, 'utf16le').swap16()],
  ])('reads a .env saved as %s, under the real environment', (_, bytes) => {
    expect(loadEnvironment(file(bytes))).toMatchObject({
      PB_ONE: '2 hours',
      PB_TWO: 'x',
      PATH: process.env.PATH,
    });
  });
});

it('keeps tokens, passwords and request bodies out of the log', () => {
  const lines: string[] = [];
  const log = createLogger('info', ['1:short'], { write: (line) => lines.push(line) });
  const err = Object.assign(new Error('at http://api/bot1:short/getMe'), {
    on: { payload: 'private' },
  });
  log.error({ err, url: 'amqp://me:p@ss@host/' }, `other 123456:${'x'.repeat(35)}`);
  expect(lines.join()).toContain('http://api/bot[secret]/getMe');
  expect(lines.join()).not.toMatch(/short|private|p@ss|xxx/);
});
