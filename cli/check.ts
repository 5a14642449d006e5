import pLimit from 'p-limit';
import { selectorProblem } from '../common/check/selector.js';
import { LIMITS } from '../common/limits.js';
import { createLogger } from '../common/runtime/logger.js';
import { operatorInspector, readInput, type Seen } from './inputs.js';

export interface CheckOptions {
  selector?: string;
  json?: boolean;
}

const AT_ONCE = 2;

function printJson(input: string, seen: Seen, selector?: string): void {
  const fields = 'error' in seen ? { kind: null, title: '', text: '', ...seen } : seen.reading;
  console.log(JSON.stringify({ input, ...fields, selector }));
}

function printText(input: string, seen: Seen, isOneOfMany: boolean): void {
  if ('error' in seen) return console.error(`${input}: ${seen.error.message}`);
  const { title, text } = seen.reading;
  if (isOneOfMany) console.log(`==> ${input} <==`);
  if (title) console.log(`# ${title}\n`);
  console.log(isOneOfMany ? `${text}\n` : text);
}

/** `pagebell check`: what a watch would see. */
export async function check(
  inputs: string[],
  { selector, json }: CheckOptions,
  wrongUsage: (problem: string) => never,
): Promise<void> {
  const problem = selector === undefined ? undefined : selectorProblem(selector);
  if (problem === 'too-long')
    wrongUsage(`--selector has more than ${LIMITS.selectorChars} characters.`);
  if (problem)
    wrongUsage(`--selector ${JSON.stringify(selector)} is not valid. Try one like ".price".`);

  const inspector = operatorInspector(createLogger('warn', [], process.stderr));
  const selection = { selector: selector ?? null };
  const turn = pLimit(AT_ONCE);
  const pending = inputs.map((input) => {
    return { input, result: turn(() => readInput(inspector, input, selection)) };
  });

  for (const { input, result } of pending) {
    const seen = await result;
    if ('error' in seen) process.exitCode = 1;
    if (json) printJson(input, seen, selector);
    else printText(input, seen, inputs.length > 1);
  }
  await inspector.close();
}
