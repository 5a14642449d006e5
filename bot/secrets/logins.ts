/** The `user:password@` of an address, wherever it stands in a text. */
const LOGIN =
  /(?<=:\/\/)[^\s/]+@|(?<=:\/\/)[^\s/:]+:(?!\d+\/)\S*@|(?<!\S)[^\s/:@]+:[^\s/]+@(?=[\w-]+\.)/g;

export const withoutLogins = (text: string): string => text.replace(LOGIN, '••••@');

/** As much as a message holds. The search takes quadratic time, and an address in a file has no bound. */
const SEARCHED_CHARS = 8192;

export const holdsLogin = (text: string): boolean =>
  text.slice(0, SEARCHED_CHARS).search(LOGIN) >= 0;
