import { UserError } from './user-error.js';

/** Removes the quotes that a user or their phone put around a text. */
export const unquoted = (text: string): string => text.replace(/^["“„«‘<](.+)["“”»’>]$/, '$1');

export const isOn = (typed: string): boolean => /^(on|yes|да|вкл|s[ií])$/i.test(typed);

export const isOff = (typed: string): boolean => /^(off|none|no|нет|выкл|[-–—])?$/i.test(typed);

export const isAuto = (typed: string): boolean => /^auto/i.test(typed);

/** Throws a `UserError`, which shows how to use `command`, unless it is "on" or "off". */
export function parseOnOff(typed: string, command: string): boolean {
  if (isOn(typed)) return true;
  if (isOff(typed)) return false;
  throw new UserError((words) => words.requestOptions.onOrOff(command));
}

/** A phone may turn the minus sign of a group's id into a dash. */
export const withPlainMinus = (typed: string): string => typed.replace(/^[–—−]/, '-');

/** Undoes what phones do to quotes and to a double hyphen. For code-like text, such as a header. */
export const withPlainPunctuation = (text: string): string =>
  text.replace(/[“”]/g, '"').replace(/[‘’]/g, "'").replace(/—/g, '--');
