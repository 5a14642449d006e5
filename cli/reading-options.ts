import { undoSmartPunctuation } from '../bot/input/selector.js';
import { LIMITS } from '../common/domain/limits.js';
import { encodingNamed } from '../common/domain/reading/encoding.js';
import { selectorProblem } from '../common/domain/reading/selector-problem.js';
import { isWebAddress } from '../common/infra/net/web-address.js';
import type { ReadRequest } from './inputs.js';

export interface ReadingOptions {
  selector?: string;
  find?: string;
  exclude?: string[];
  encoding?: string;
  base?: string;
  browser?: true;
  via?: string;
  text?: true;
  json?: boolean;
}

export type WrongUsage = (problem: string) => never;

function baseOf(typed: string, wrongUsage: WrongUsage): string {
  const url = URL.parse(typed);
  if (!url || !isWebAddress(url))
    wrongUsage('--base is not an http or https address. Try one like "https://example.com/jobs".');
  // A fetched page's address has none of these, and a login would be copied into every link.
  url.username = url.password = url.hash = '';
  return url.href;
}

/** Validates the command-line options and converts them to a read request. */
export function readRequestOf(options: ReadingOptions, wrongUsage: WrongUsage): ReadRequest {
  function valid(flag: string, typed: string): string {
    const selector = undoSmartPunctuation(typed.trim());
    const problem = selectorProblem(selector);
    if (problem === 'too-long')
      wrongUsage(`${flag} is too long: the limit is ${LIMITS.selectorChars} characters.`);
    if (problem)
      wrongUsage(
        `${flag} ${JSON.stringify(typed)} is not a valid selector. Try one like ".price".`,
      );
    return selector;
  }

  if (options.find !== undefined && (options.selector !== undefined || !options.find.trim())) {
    wrongUsage('--find takes some text of the page, and cannot go with --selector.');
  }
  const encoding = encodingNamed(options.encoding);
  if (options.encoding !== undefined && !encoding) {
    wrongUsage(
      `--encoding ${JSON.stringify(options.encoding)} is not known. Try one like "windows-1251".`,
    );
  }
  const selection = {
    selector: options.selector === undefined ? null : valid('--selector', options.selector),
    asText: options.text,
    exclude: options.exclude?.map((typed) => valid('--exclude', typed)),
  };
  const base = options.base === undefined ? undefined : baseOf(options.base, wrongUsage);
  return { selection, encoding, base, browser: options.browser, via: options.via?.toLowerCase() };
}
