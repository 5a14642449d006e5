/** Matches the `user:password@` of a URL anywhere in a text. */
const LOGIN =
  /(?<=:\/\/)[^\s/]+@|(?<=:\/\/)[^\s/:]+:(?!\d+\/)\S*@|(?<!\S)[^\s/:@]+:[^\s/]+@(?=[\w-]+\.)/g;

export const withoutLogins = (text: string): string => text.replace(LOGIN, '••••@');

/**
 * Enough for any Telegram message. The search takes quadratic time, and an imported URL can be any
 * length.
 */
const SEARCHED_CHARS = 8192;

export const containsLogin = (text: string): boolean =>
  text.slice(0, SEARCHED_CHARS).search(LOGIN) >= 0;
