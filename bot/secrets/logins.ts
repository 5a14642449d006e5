/** The `user:password@` of an address, wherever it stands in a text. */
const LOGIN =
  /(?<=:\/\/)[^\s/]+@|(?<=:\/\/)[^\s/:]+:(?!\d+\/)\S*@|(?<!\S)[^\s/:@]+:[^\s/]+@(?=[\w-]+\.)/g;

export const withoutLogins = (text: string): string => text.replace(LOGIN, '••••@');

export const holdsLogin = (text: string): boolean => withoutLogins(text) !== text;
