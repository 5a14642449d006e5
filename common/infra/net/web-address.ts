import { unescape } from 'node:querystring';

export const isWebAddress = (url: URL): boolean =>
  url.protocol === 'http:' || url.protocol === 'https:';

/** The unit of pacing: a host name, with its port if that is not the usual one. */
export const hostOf = (url: string): string => new URL(url).host.replace(/\.(:\d+)?$/, '$1');

/** Takes `user:password@` out of an address, and gives the header that stands for it. */
export function takeLogin(url: URL): [name: string, value: string] | undefined {
  if (!url.username && !url.password) return undefined;
  const login = Buffer.from(unescape(`${url.username}:${url.password}`)).toString('base64');
  url.username = url.password = '';
  return ['Authorization', `Basic ${login}`];
}
