import pLimit from 'p-limit';
import { withoutLogins } from '../bot/secrets/logins.js';
import { operatorInspector, readInput, type Seen } from './inputs.js';
import { wantedBy, type ReadingOptions, type WrongUsage } from './reading-options.js';

const AT_ONCE = 2;

function printJson(input: string, seen: Seen, selector: string | null): void {
  const fields = 'error' in seen ? { kind: null, title: '', text: '', ...seen } : seen.reading;
  console.log(JSON.stringify({ input, ...fields, selector: selector ?? undefined }));
}

function printText(input: string, seen: Seen, isOneOfMany: boolean): void {
  if ('error' in seen) return console.error(`${input}: ${seen.error.message}`);
  const { title, text, items } = seen.reading;
  const lines = text.split('\n').map((line, index) => {
    const link = items?.[index]?.link;
    return link && link !== line ? `${line}\n  ${link}` : line;
  });
  const { guessedEncoding } = seen.reading;
  if (guessedEncoding) console.error(`${input}: guessed ${guessedEncoding}; --encoding overrides.`);
  if (isOneOfMany) console.log(`==> ${input} <==`);
  if (title) console.log(`# ${title}\n`);
  console.log(lines.join('\n') + (isOneOfMany ? '\n' : ''));
}

/** `pagebell check`: what a watch would see. */
export async function check(
  inputs: string[],
  options: ReadingOptions,
  wrongUsage: WrongUsage,
): Promise<void> {
  const wanted = wantedBy(options, wrongUsage);
  const inspector = operatorInspector();
  const turn = pLimit(AT_ONCE);
  const pending = inputs.map((input) => {
    return { input: withoutLogins(input), result: turn(() => readInput(inspector, input, wanted)) };
  });

  for (const { input, result } of pending) {
    const seen = await result;
    if ('error' in seen) process.exitCode = 1;
    if (options.json) printJson(input, seen, wanted.selection.selector);
    else printText(input, seen, inputs.length > 1);
  }
  await inspector.close();
}
