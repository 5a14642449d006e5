#!/usr/bin/env node
// Turns each schema into plain code at its first use. It must come before any schema is defined.
import 'zod/compile';
import { createRequire } from 'node:module';
import { Argument, Command, CommanderError, InvalidArgumentError } from 'commander';
import { z } from 'zod';
import { scrub } from '../common/infra/runtime/logger.js';
import { OperatorError } from '../common/infra/runtime/operator-error.js';
import type { RestoreOptions } from './backup/restore.js';
import { restartWithSmallHeaps } from './heaps.js';
import type { ReadingOptions } from './reading-options.js';
import { SERVICE_NAMES } from './service-names.js';

const WRONG_USAGE = 2;

const manifest = z.object({ version: z.string(), description: z.string() });
const { version, description } = manifest.parse(
  createRequire(import.meta.url)('../../package.json'),
);

// Commands are imported lazily, so that a crawler never loads the bot and `check` never loads a
// database.
const program = new Command('pagebell')
  .description(`${description}.\nWith no command, runs all four services in one process.`)
  .version(version)
  .showHelpAfterError('(pagebell --help lists the commands)')
  .exitOverride()
  .action(async () => {
    restartWithSmallHeaps();
    await (await import('./serve.js')).serveAll();
  });

for (const name of SERVICE_NAMES) {
  program
    .command(name)
    .description(`run the ${name} of a cluster`)
    .action(async () => (await import('./serve.js')).serveOne(name));
}

function chatId(text: string): number {
  if (/^-?[1-9]\d{0,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('A chat’s id is a number, such as 123456789 or -1001234567890.');
}

const readingCommand = (name: string): Command =>
  program
    .command(name)
    .option('--selector <selector>', 'read only this part: CSS, XPath or JSONPath')
    .option(
      '--exclude <selector>',
      'leave this part out; may be repeated',
      (one, all?: string[]) => [...(all ?? []), one],
    )
    .option('--text', 'read a shop’s page by its text, and not by its price')
    .option('--encoding <name>', 'decode with this, whatever the page says')
    .option('--base <url>', 'read a file as if it came from this address')
    .option('--json', 'one line of JSON per input');

readingCommand('replay')
  .description('show which successive versions of a page would alert, and why')
  .argument('<file...>', 'the versions, oldest first')
  .action(async (inputs: string[], options: ReadingOptions, command: Command) =>
    (await import('./replay.js')).replay(inputs, options, (problem) => command.error(problem)),
  );

readingCommand('check')
  .description('show what a watch would see')
  .argument('<input...>', 'addresses or files')
  .option('--find <text>', 'read only the part that shows this text')
  .option('--browser', 'run the page in Chromium')
  .option('--via <proxy>', 'fetch through this one of PROXIES')
  .action(async (inputs: string[], options: ReadingOptions, command: Command) =>
    (await import('./check.js')).check(inputs, options, (problem) => command.error(problem)),
  );

program
  .command('import')
  .description('add the watches of a file to a chat')
  .argument('<file>', 'another tool’s export, bookmarks, CSV or a list of links')
  .requiredOption('--chat <id>', 'the chat’s Telegram id, which /settings shows', chatId)
  .action(async (file: string, { chat }: { chat: number }) =>
    (await import('./import.js')).importFile(file, chat),
  );

program
  .command('backup')
  .description('write all the stored data to a file, while the services run or not')
  .argument('<file>', 'or - for standard output')
  .action(async (file: string) => (await import('./backup/backup.js')).backup(file));

program
  .command('restore')
  .description('fill the store from a backup, with every service stopped')
  .argument('<file>', 'or - for standard input')
  .option('--replace', 'erase what the store holds')
  .option('--ignore-key', 'go on although users’ headers and webhooks cannot be opened')
  .action(async (file: string, options: RestoreOptions) =>
    (await import('./backup/restore.js')).restore(file, options),
  );

program
  .command('doctor')
  .description('check the token, the servers, the data folder and Chromium')
  .option('--chat <id>', 'also send one of each kind of message to this chat', chatId)
  .action(async ({ chat }: { chat?: number }) => (await import('./doctor.js')).doctor(chat));

program
  .command('dead-letters')
  .description('list, replay or drop the messages that were parked')
  .addArgument(new Argument('[action]').choices(['list', 'replay', 'drop']).default('list'))
  .argument('[id...]', 'the messages to replay or drop')
  .option('--all', 'replay or drop every one')
  .option('--json', 'one line of JSON per message')
  .action(
    async (action: 'list' | 'replay' | 'drop', ids: string[], options: object, command: Command) =>
      (await import('./dead-letters.js')).deadLetters({ action, ids, ...options }, (problem) =>
        command.error(problem),
      ),
  );

// A closed pipe (pagebell check … | head) is the reader's choice, not a fault.
process.stdout.on('error', () => process.exit(program.args[0] === 'backup' ? 1 : undefined));

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : WRONG_USAGE;
  } else {
    const text =
      error instanceof OperatorError ? error.message : error instanceof Error && error.stack;
    console.error(scrub(text || String(error), []));
    process.exitCode = 1;
  }
}
// A dead server can leave a socket open for ever, so exit explicitly once the output is flushed.
process.stdout.write('', () => process.stderr.write('', () => process.exit()));
