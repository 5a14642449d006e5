import { unescape } from 'node:querystring';

export const isWebAddress = (url: URL): boolean =>
  url.protocol === 'http:' || url.protocol === 'https:';

/** The key by which requests are paced: the host name, with the port if it is not the default. */
export const hostOf = (url: string): string => new URL(url).host.replace(/\.(:\d+)?$/, '$1');

/** Removes `user:password@` from the URL, and returns the equivalent Authorization header. */
export function takeLogin(url: URL): [name: string, value: string] | undefined {
  if (!url.username && !url.password) return undefined;
  const login = Buffer.from(unescape(`${url.username}:${url.password}`)).toString('base64');
  url.username = url.password = '';
  return ['Authorization', `Basic ${login}`];
}
