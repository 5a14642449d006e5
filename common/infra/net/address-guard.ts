/** Decides which addresses may be connected to: public ones, and those in `ALLOW_HOSTS`. */

import ipaddr from 'ipaddr.js';

type Address = ipaddr.IPv4 | ipaddr.IPv6;

/** One entry of `ALLOW_HOSTS`: a name or a range, on one port or on all. */
export interface AllowedHost {
  match: string | [Address, number];
  port?: number;
}

const GLOBAL_UNICAST = ipaddr.IPv6.parseCIDR('2000::/3');
const NAT64 = ipaddr.IPv6.parseCIDR('64:ff9b::/96');

/** An IPv6 address that wraps an IPv4 address is checked as that IPv4 address. */
function unwrap(address: Address): Address {
  const wraps =
    address instanceof ipaddr.IPv6 && (address.isIPv4MappedAddress() || address.match(NAT64));
  return wraps ? ipaddr.fromByteArray(address.toByteArray().slice(-4)) : address;
}

export function isPublicAddress(text: string): boolean {
  if (!ipaddr.isValid(text)) return false;
  const address = unwrap(ipaddr.parse(text));
  // ipaddr.js reads the deprecated ::a.b.c.d as if it were mapped, so it is ruled out by its text.
  if (/^::\d+\./.test(text) || address.range() !== 'unicast') return false;
  return address instanceof ipaddr.IPv4 || address.match(GLOBAL_UNICAST);
}

/** A URL's host name with no brackets and no final dot. */
export const bareHost = (url: URL): string => url.hostname.replace(/^\[|\]$|\.$/g, '');

export function parseAllowedHost(entry: string): AllowedHost | undefined {
  if (ipaddr.isValidCIDR(entry)) return { match: ipaddr.parseCIDR(entry) };
  const authority = ipaddr.IPv6.isValid(entry) ? `[${entry}]` : entry;
  if (/[/@?#*\s]/.test(entry) || !URL.canParse(`http://${authority}`)) return undefined;

  const host = bareHost(new URL(`http://${authority}`));
  const [, digits] = /:(\d+)$/.exec(authority) ?? [];
  const port = digits === undefined ? undefined : Number(digits);
  if (!ipaddr.isValid(host)) return { match: host, port };
  const address = unwrap(ipaddr.parse(host));
  return { match: [address, address.toByteArray().length * 8], port };
}

export interface Destination {
  host: string;
  port: number;
}

export const destinationOf = (url: URL): Destination => ({
  host: bareHost(url),
  port: Number(url.port) || (url.protocol === 'https:' ? 443 : 80),
});

/** May we connect to `address`, which is what the destination's host resolved to? */
export function mayConnect(to: Destination, address: string, allowed: AllowedHost[]): boolean {
  if (isPublicAddress(address)) return true;
  if (!ipaddr.isValid(address)) return false;
  const parsed = unwrap(ipaddr.parse(address));
  return allowed.some(({ match, port }) => {
    if (port !== undefined && port !== to.port) return false;
    if (typeof match === 'string') return match === to.host;
    return match[0].kind() === parsed.kind() && parsed.match(match);
  });
}

/**
 * True if the URL can be refused without DNS, because its host is a private IP address or
 * localhost.
 */
export function isRefusedOutright(url: URL, allowed: AllowedHost[]): boolean {
  const to = destinationOf(url);
  const isLocalhost = /(^|\.)localhost$/.test(to.host);
  if (!isLocalhost && !ipaddr.isValid(to.host)) return false;
  const addresses = isLocalhost ? ['127.0.0.1', '::1'] : [to.host];
  return !addresses.some((address) => mayConnect(to, address, allowed));
}
