import { UnreadableError } from './contents.js';

/** `JSON.parse` cannot be interrupted: if it fills a thread's heap, the whole process ends. */
const MAX_VALUES = 5_000_000;

/**
 * Removes leading `//` comments but keeps their line breaks, so that line numbers in errors stay
 * right.
 */
const uncommented = (text: string): string => text.replace(/(\s*)\/\/.*/gy, '$1').trimEnd();

/** A Markdown link starts with a bracket too. */
export const looksLikeJson = (text: string): boolean =>
  /^\s*(\{|\[\s*[{["\]])/.test(uncommented(text));

function hasTooManyValues(text: string): boolean {
  const start = /[{[,]/g;
  let count = 0;
  while (count <= MAX_VALUES && start.test(text)) count++;
  return count > MAX_VALUES;
}

function lineOf(error: unknown, text: string): string | undefined {
  const message = String(error);
  const at = message.includes('end of JSON') ? text.length : /position (\d+)/.exec(message)?.[1];
  return at === undefined ? at : `line ${text.slice(0, Number(at)).split('\n').length}`;
}

/**
 * `name` identifies the text in the error if it is invalid. The default is the line number of the
 * fault.
 */
export function parseJson(text: string, name?: string): unknown {
  if (hasTooManyValues(text)) throw new UnreadableError('too-heavy');
  try {
    return JSON.parse(uncommented(text));
  } catch (error) {
    throw new UnreadableError('damaged', name ?? lineOf(error, uncommented(text)));
  }
}

/** For JSON nested in a file: if it is invalid, only that entry is skipped. */
export function jsonOrNothing(text: string): unknown {
  try {
    return parseJson(text);
  } catch (error) {
    if (error instanceof UnreadableError && error.unreadable.problem === 'damaged')
      return undefined;
    throw error;
  }
}
