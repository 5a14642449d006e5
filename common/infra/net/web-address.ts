import { unescape } from 'node:querystring';

export const isWebAddress = (url: URL): boolean =>
  url.protocol === 'http:' || url.protocol === 'https:';

/**
 * The key by which requests are paced: the host name, with the port if it is not the default. A
 * region or a proxy has another address, and so a pace of its own: `example.com@home`.
 */
export const hostOf = (url: string, via?: string): string =>
  new URL(url).host.replace(/\.(:\d+)?$/, '$1') + (via ? `@${via}` : '');

/** The region or proxy in a key that `hostOf` made. */
export const viaOf = (host: string): string | undefined => host.split('@')[1];

/** Removes `user:password@` from the URL, and returns the equivalent Authorization header. */
export function takeLogin(url: URL): [name: string, value: string] | undefined {
  if (!url.username && !url.password) return undefined;
  const login = Buffer.from(unescape(`${url.username}:${url.password}`)).toString('base64');
  url.username = url.password = '';
  return ['Authorization', `Basic ${login}`];
}
