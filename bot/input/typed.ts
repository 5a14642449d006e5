/** Removes the quotes that a user or their phone put around a text. */
export const unquoted = (text: string): string => text.replace(/^["“„«‘<](.+)["“”»’>]$/, '$1');

export const isOn = (typed: string): boolean => /^(on|yes|да|вкл|s[ií])$/i.test(typed);

export const isOff = (typed: string): boolean => /^(off|none|no|нет|выкл|[-–—])?$/i.test(typed);

/** Undoes what phones do to quotes and to a double hyphen. For code-like text, such as a header. */
export const withPlainPunctuation = (text: string): string =>
  text.replace(/[“”]/g, '"').replace(/[‘’]/g, "'").replace(/—/g, '--');
