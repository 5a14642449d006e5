import { execFile } from 'node:child_process';
import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { Person } from '../support/person.js';
import { Program, quickSettings } from '../support/program.js';
import { Site } from '../support/site.js';
import { TelegramDouble } from '../support/telegram.js';
import { scratchFolder } from '../support/wait.js';
import { CHECKOUT, copyWorkingTree } from '../support/working-tree.js';

const scratch = (process.env.PAGEBELL_SCRATCH = scratchFolder());
afterAll(() => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }));

// `npm run` puts the checkout's compiler on the PATH and sets `npm_*` variables. A user has
// neither.
const usersEnvironment = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_|GIT_(DIR|INDEX|WORK))/.test(name)),
  ),
  PATH: process.env.PATH!.replace(/[^:]*node_modules[^:]*:/g, ''),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
};

async function inFolder(cwd: string, program: string, ...args: string[]) {
  return (await promisify(execFile)(program, args, { cwd, env: usersEnvironment })).stdout.trim();
}

async function doesTheMainJob(command: string) {
  const [telegram, site] = await Promise.all([TelegramDouble.start(), Site.start()]);
  onTestFinished(() => [telegram, site].forEach((double) => double.stop()));
  const [env, cwd, person] = [quickSettings(telegram), scratchFolder(), new Person(telegram)];
  const [imported, sent] = [site.page('<p>Imported</p>'), site.page('<p>Sold out</p>')];

  writeFileSync(join(cwd, 'links.txt'), imported.url);
  await promisify(execFile)(command, ['import', 'links.txt', '--chat', `${person.chatId}`], {
    cwd,
    env: { ...env, PATH: usersEnvironment.PATH },
  });

  const pagebell = new Program([], env, { main: command });
  onTestFinished(async () => void (await pagebell.stop()));
  await imported.checked();
  await person.ask(sent.url, '✅ Watching');
  sent.content = '<p>Back in stock</p>';
  await person.sees(/🔔[^]*Back in stock/);
  expect(await pagebell.stop()).toBe(0);
}

test('installed from a tarball, it imports a file and reports a change', async () => {
  const [copy, prefix] = [copyWorkingTree(scratchFolder()), scratchFolder()];
  symlinkSync(join(CHECKOUT, 'node_modules'), join(copy, 'node_modules'));
  const tarball = (await inFolder(copy, 'npm', 'pack', '--silent')).split('\n').at(-1)!;
  await inFolder(prefix, 'npm', 'install', '--global', '--prefix', prefix, join(copy, tarball));
  rmSync(copy, { recursive: true });
  await doesTheMainJob(join(prefix, 'bin/pagebell'));
});

test('installed from a git URL, it imports a file and reports a change', async () => {
  const [copy, folder] = [copyWorkingTree(scratchFolder()), join(scratchFolder(), 'my-bot')];
  const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.invalid'];
  await inFolder(copy, 'git', 'init');
  await inFolder(copy, 'git', 'add', '.');
  await inFolder(copy, 'git', ...author, 'commit', '--no-gpg-sign', '-m', 'The working tree');
  mkdirSync(folder);
  await inFolder(folder, 'npm', 'install', '--prefix', '.', `git+file://${copy}`);
  rmSync(copy, { recursive: true });
  await doesTheMainJob(join(folder, 'node_modules/.bin/pagebell'));
});
