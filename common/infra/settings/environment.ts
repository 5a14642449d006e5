import { readFileSync, statSync } from 'node:fs';
import { legacyHookDecode } from '@exodus/bytes/encoding-lite.js';
import { parse } from 'dotenv';
import { messageOf, OperatorError } from '../runtime/operator-error.js';

export type Environment = Record<string, string | undefined>;

/** Reads a file as editors save it: UTF-8, or UTF-16 with or without a byte-order mark. */
export function readTextFile(path: string): string {
  try {
    const bytes = readFileSync(path);
    const unmarked = bytes[0] === 0 ? 'utf-16be' : bytes[1] === 0 ? 'utf-16le' : 'utf-8';
    return legacyHookDecode(bytes, unmarked);
  } catch (error) {
    throw new OperatorError(`cannot read ${path} (${messageOf(error)}).`);
  }
}

/** The process's environment, with a `.env` file in the working folder as the fallback. */
export function loadEnvironment(path = '.env'): Environment {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return process.env;
  const fromFile = Object.entries(parse(readTextFile(path))).map(
    ([name, value]): [string, string] => [name.toUpperCase(), value],
  );
  return { ...Object.fromEntries(fromFile), ...process.env };
}
