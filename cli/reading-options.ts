import { undoSmartPunctuation } from '../bot/input/selector.js';
import { LIMITS } from '../common/domain/limits.js';
import { encodingNamed } from '../common/domain/reading/encoding.js';
import { selectorProblem } from '../common/domain/reading/selector-problem.js';
import type { ReadRequest } from './inputs.js';

export interface ReadingOptions {
  selector?: string;
  find?: string;
  exclude?: string[];
  encoding?: string;
  browser?: true;
  text?: true;
  json?: boolean;
}

export type WrongUsage = (problem: string) => never;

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
  return { selection, encoding, browser: options.browser };
}
