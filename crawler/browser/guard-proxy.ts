import type { lookup } from 'node:dns';
import { Agent } from 'node:http';
import { isIPv6 } from 'node:net';
import { RequestError, Server, type PrepareRequestFunction } from 'proxy-chain';
import { z } from 'zod';
import { destinationOf } from '../../common/infra/net/address-guard.js';
import { lookupOf, type Network } from '../../common/infra/net/network.js';

/** proxy-chain reports its own errors as 590 and above, which no site uses. */
const REFUSED = 590;
export const isProxyStatus = (status: number): boolean => status >= 590;

/** proxy-chain's types ask for every overload of `dns.lookup`, but it only passes it to sockets. */
const dnsLookupSchema = z.custom<typeof lookup>((given) => typeof given === 'function');

/**
 * A loopback proxy for all the browser's traffic: pages, frames, workers, WebSockets and redirects.
 * It applies the same address guard as a plain fetch.
 */
export async function openGuardProxy(
  network: Network,
): Promise<{ url: string; close(): Promise<void> }> {
  // A separate agent, so that no request reuses a connection that the guard did not check.
  const httpAgent = new Agent();
  const prepareRequestFunction: PrepareRequestFunction = async ({ hostname, port, isHttp }) => {
    try {
      const host = isIPv6(hostname) ? `[${hostname}]` : hostname;
      const url = new URL(`${isHttp ? 'http' : 'https'}://${host}:${port}`);
      const upstreamProxyUrl = await network.vettedProxy(url);
      if (upstreamProxyUrl) return { upstreamProxyUrl, httpAgent };
      const addresses = await network.vetted(destinationOf(url));
      return {
        dnsLookup: dnsLookupSchema.parse(lookupOf(() => Promise.resolve(addresses))),
        httpAgent,
      };
    } catch {
      throw new RequestError('Refused', REFUSED);
    }
  };

  const server = new Server({ host: '127.0.0.1', port: 0, prepareRequestFunction });
  await server.listen();
  return {
    url: `http://127.0.0.1:${server.port}`,
    async close() {
      httpAgent.destroy();
      await server.close(true);
    },
  };
}
