import ipaddr from 'ipaddr.js';
import type { Settings } from '../settings/settings.js';
import { destinationOf, parseAllowedHost, type Destination } from './address-guard.js';

export type Proxies = Partial<Pick<Settings, 'HTTP_PROXY' | 'HTTPS_PROXY' | 'NO_PROXY'>>;

/** An entry of NO_PROXY is a domain with its subdomains, an address, or a range. */
function covers(entry: string, { host, port }: Destination): boolean {
  const parsed = parseAllowedHost(entry.replace(/^\*?\./, ''));
  if (!parsed || (parsed.port ?? port) !== port) return entry === '*';
  const { match } = parsed;
  if (typeof match === 'string') return `.${host}`.endsWith(`.${match}`);
  const address = ipaddr.isValid(host) ? ipaddr.process(host) : undefined;
  return address?.kind() === match[0].kind() && address.match(match);
}

/** The operator's proxy for this address, if it is to go through one. */
export function proxyFor(
  url: URL,
  { HTTP_PROXY, HTTPS_PROXY, NO_PROXY }: Proxies,
): string | undefined {
  const proxy = url.protocol === 'https:' ? (HTTPS_PROXY ?? HTTP_PROXY) : HTTP_PROXY;
  if (!proxy) return undefined;
  const exceptions = NO_PROXY?.split(/[\s,]+/).filter(Boolean) ?? [];
  return exceptions.some((entry) => covers(entry, destinationOf(url))) ? undefined : proxy;
}
