import pLimit from 'p-limit';
import { searchIn } from '../bot/input/text-fragment.js';
import { plainText } from '../bot/render/rich.js';
import { withoutLogins } from '../bot/secrets/logins.js';
import { wordsIn } from '../bot/wording/index.js';
import { offerIn } from '../common/domain/conditions/value.js';
import type { Search } from '../common/domain/reading/element-signature.js';
import type { Failure } from '../common/domain/reading/failure.js';
import type { Reading } from '../common/domain/reading/reading.js';
import type { PageLoader } from '../crawler/page-loader.js';
import { InputError, operatorLoader, readInput, type ReadRequest } from './inputs.js';
import { readRequestOf, type ReadingOptions, type WrongUsage } from './reading-options.js';

const words = wordsIn('en');

type CheckOutput =
  { reading: Reading; selector: string | null } | { error: { code: string; message: string } };

const CONCURRENCY = 2;

function errorOf(failure: Failure): CheckOutput {
  if (failure.code === 'unknown-route')
    return {
      error: { code: failure.code, message: '--via takes the name of a proxy in PROXIES.' },
    };
  const explained = failure.code === 'no-browser' ? words.failure(failure) : words.cause(failure);
  return { error: { code: failure.code, message: plainText(explained) } };
}

/**
 * With a search, finds the first matching part, then reads it again with the selector that a watch
 * would store.
 */
async function checkInput(
  loader: PageLoader,
  input: string,
  request: ReadRequest,
  search?: Search,
): Promise<CheckOutput> {
  const result = await readInput(loader, input, {
    ...request,
    selection: { ...request.selection, search },
  });
  if (result.type === 'failure') return errorOf(result.failure);
  if (!search) return { reading: result.reading, selector: request.selection.selector };
  const selector = result.reading.choices?.[0]?.selector;
  if (!selector)
    throw new InputError(
      'text-not-found',
      `The page does not show ${JSON.stringify(search.text)}.`,
    );
  return checkInput(loader, input, { ...request, selection: { ...request.selection, selector } });
}

/** A feed's entries, or else the items of the page's list. Undefined if it has neither. */
function itemsOf({ items: entries, list }: Reading): object[] | undefined {
  if (entries) return entries.map(({ id, title, link }) => ({ id, title, link }));
  const items = new Map<string, object>();
  for (const { id, title, link, price, currency, date, details } of list?.items ?? []) {
    // Rows with no link may share a title, and still be different items.
    const key = link ? id : JSON.stringify([id, details]);
    const shown = details.length > 0 ? details : undefined;
    if (!items.has(key)) items.set(key, { id, title, link, price, currency, date, details: shown });
  }
  return items.size > 0 ? [...items.values()] : undefined;
}

function printJson(input: string, output: CheckOutput): void {
  if ('error' in output)
    return console.log(JSON.stringify({ input, kind: null, title: '', text: '', ...output }));
  const { kind, title, text, guessedEncoding } = output.reading;
  const product = output.reading.product && offerIn(output.reading);
  console.log(
    JSON.stringify({
      input,
      kind,
      title,
      text,
      selector: output.selector ?? undefined,
      items: itemsOf(output.reading),
      product,
      guessedEncoding,
    }),
  );
}

function printText(input: string, output: CheckOutput, isOneOfMany: boolean): void {
  if ('error' in output) return console.error(`${input}: ${output.error.message}`);
  const { title, text, items, guessedEncoding } = output.reading;
  const lines = text.split('\n').map((line, index) => {
    const link = items?.[index]?.link;
    return link && link !== line ? `${line}\n  ${link}` : line;
  });
  if (guessedEncoding) console.error(`${input}: guessed ${guessedEncoding}; --encoding overrides.`);
  if (isOneOfMany) console.log(`==> ${input} <==`);
  if (title) console.log(`# ${title}\n`);
  const { product } = output.reading;
  if (product) console.log(`${plainText(words.prices.product(product))}\n`);
  console.log(lines.join('\n') + (isOneOfMany ? '\n' : ''));
}

/** `pagebell check`: what a watch would see. */
export async function check(
  inputs: string[],
  options: ReadingOptions,
  wrongUsage: WrongUsage,
): Promise<void> {
  const request = readRequestOf(options, wrongUsage);
  const loader = operatorLoader();
  const limit = pLimit(CONCURRENCY);
  const pending = inputs.map((input) => {
    const fragment =
      options.selector === undefined ? searchIn(URL.parse(input)?.hash ?? '') : undefined;
    const search =
      options.find === undefined ? fragment : ({ type: 'text', text: options.find } as const);
    const result = limit(() => checkInput(loader, input, request, search)).catch(
      (error: unknown): CheckOutput => {
        if (error instanceof InputError)
          return { error: { code: error.code, message: error.message } };
        throw error;
      },
    );
    return { input: withoutLogins(input), result, search };
  });

  for (const { input, result, search } of pending) {
    const output = await result;
    if ('error' in output) process.exitCode = 1;
    else if (search && !options.json) console.error(`${input}: found as ${output.selector ?? ''}`);
    if (options.json) printJson(input, output);
    else printText(input, output, inputs.length > 1);
  }
  await loader.close();
}
