export const isWebAddress = (url: URL): boolean =>
  url.protocol === 'http:' || url.protocol === 'https:';

/** The unit of pacing: a host name, with its port if that is not the usual one. */
export const hostOf = (url: string): string => new URL(url).host.replace(/\.(:\d+)?$/, '$1');
