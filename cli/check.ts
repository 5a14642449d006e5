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
import { InputError, operatorLoader, readInput, type Wanted } from './inputs.js';
import { wantedBy, type ReadingOptions, type WrongUsage } from './reading-options.js';

const words = wordsIn('en');

type Seen =
  { reading: Reading; selector: string | null } | { error: { code: string; message: string } };

const AT_ONCE = 2;

function errorOf(failure: Failure): Seen {
  const explained = failure.code === 'no-browser' ? words.failure(failure) : words.cause(failure);
  return { error: { code: failure.code, message: plainText(explained) } };
}

/** With a search, it reads the first part that is found, by the selector that a watch would keep. */
async function see(
  loader: PageLoader,
  input: string,
  wanted: Wanted,
  search?: Search,
): Promise<Seen> {
  const result = await readInput(loader, input, {
    ...wanted,
    selection: { ...wanted.selection, search },
  });
  if (result.type === 'failure') return errorOf(result.failure);
  if (!search) return { reading: result.reading, selector: wanted.selection.selector };
  const selector = result.reading.choices?.[0]?.selector;
  if (!selector)
    throw new InputError(
      'text-not-found',
      `The page does not show ${JSON.stringify(search.text)}.`,
    );
  return see(loader, input, { ...wanted, selection: { ...wanted.selection, selector } });
}

function printJson(input: string, seen: Seen): void {
  if ('error' in seen)
    return console.log(JSON.stringify({ input, kind: null, title: '', text: '', ...seen }));
  const { kind, title, text, items, guessedEncoding } = seen.reading;
  const product = seen.reading.product && offerIn(seen.reading);
  console.log(
    JSON.stringify({
      input,
      kind,
      title,
      text,
      selector: seen.selector ?? undefined,
      items,
      product,
      guessedEncoding,
    }),
  );
}

function printText(input: string, seen: Seen, isOneOfMany: boolean): void {
  if ('error' in seen) return console.error(`${input}: ${seen.error.message}`);
  const { title, text, items, guessedEncoding } = seen.reading;
  const lines = text.split('\n').map((line, index) => {
    const link = items?.[index]?.link;
    return link && link !== line ? `${line}\n  ${link}` : line;
  });
  if (guessedEncoding) console.error(`${input}: guessed ${guessedEncoding}; --encoding overrides.`);
  if (isOneOfMany) console.log(`==> ${input} <==`);
  if (title) console.log(`# ${title}\n`);
  const { product } = seen.reading;
  if (product) console.log(`${plainText(words.prices.product(product))}\n`);
  console.log(lines.join('\n') + (isOneOfMany ? '\n' : ''));
}

/** `pagebell check`: what a watch would see. */
export async function check(
  inputs: string[],
  options: ReadingOptions,
  wrongUsage: WrongUsage,
): Promise<void> {
  const wanted = wantedBy(options, wrongUsage);
  const loader = operatorLoader();
  const turn = pLimit(AT_ONCE);
  const pending = inputs.map((input) => {
    const fragment =
      options.selector === undefined ? searchIn(URL.parse(input)?.hash ?? '') : undefined;
    const search =
      options.find === undefined ? fragment : ({ type: 'text', text: options.find } as const);
    const result = turn(() => see(loader, input, wanted, search)).catch((error: unknown): Seen => {
      if (error instanceof InputError)
        return { error: { code: error.code, message: error.message } };
      throw error;
    });
    return { input: withoutLogins(input), result, search };
  });

  for (const { input, result, search } of pending) {
    const seen = await result;
    if ('error' in seen) process.exitCode = 1;
    else if (search && !options.json) console.error(`${input}: found as ${seen.selector ?? ''}`);
    if (options.json) printJson(input, seen);
    else printText(input, seen, inputs.length > 1);
  }
  await loader.close();
}
