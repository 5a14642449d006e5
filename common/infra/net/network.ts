import { lookup as systemLookup } from 'node:dns/promises';
import { isIP, setDefaultAutoSelectFamilyAttemptTimeout, type LookupFunction } from 'node:net';
import { LRUCache } from 'lru-cache';
import { buildConnector, Pool, ProxyAgent, type Dispatcher } from 'undici';
import { z } from 'zod';
import { FailureError } from '../../domain/reading/failure.js';
import { withTimeout } from '../runtime/deadline.js';
import { messageOf } from '../runtime/operator-error.js';
import { destinationOf, mayConnect, type AllowedHost, type Destination } from './address-guard.js';
import { prepareSocket, tlsOptionsOf, type Connection } from './connection.js';
import { guardHttp2 } from './http2-guard.js';
import { proxyFor, type Proxies } from './proxy.js';
import { MAX_HEADER_BYTES } from './repair-response.js';

interface Address {
  address: string;
  family: number;
}
export type Resolver = (host: string) => Promise<Address[]>;

export interface Guard extends Proxies {
  ALLOW_HOSTS: AllowedHost[];
  resolve?: Resolver;
}

const CONNECT_MS = 15_000;
const MAX_ORIGINS = 500;
const NAME_MS = 60_000;
/** Unless the site names a shorter time. */
const KEEP_ALIVE_MS = 30_000;
/** Names that exist only inside a network, where a proxy might well resolve them. */
const INTERNAL_NAME =
  /^[^.]*$|\.(localhost|local|localdomain|internal|intranet|lan|home|corp|arpa|svc)$/;

// Node gives up on each address but the last after 500 ms, so a far site whose last address is IPv6
// could not be reached from a host that has none. The browser's proxy needs this too.
setDefaultAutoSelectFamilyAttemptTimeout(2500);

const poolOptionsSchema = z.object({
  connect: z.custom<buildConnector.connector>((given) => typeof given === 'function'),
});

const systemResolver: Resolver = (host) => systemLookup(host, { all: true });

/** A DNS lookup function that restricts a socket to the given addresses. */
export function lookupOf(addresses: () => Promise<Address[]>): LookupFunction {
  return (_host, { all }, callback) => {
    addresses().then(
      (found) =>
        all ? callback(null, found) : callback(null, found[0]?.address ?? '', found[0]?.family),
      (error: unknown) => callback(error instanceof Error ? error : new Error(String(error)), []),
    );
  };
}

/** Makes outgoing connections, and checks each one against the address guard. */
export class Network {
  /**
   * One for each origin or proxy, and kind of connection. undici's Agent is not used: after one
   * socket of an origin closes, it keeps closing the following ones.
   */
  private readonly dispatchers = new LRUCache<string, Dispatcher>({
    max: MAX_ORIGINS,
    dispose: (pool) => void pool.close().catch(() => undefined),
  });
  private readonly names = new LRUCache<string, Promise<Address[]>>({ max: 10_000, ttl: NAME_MS });
  private readonly http2Origins = new LRUCache<string, true>({ max: 4 * MAX_ORIGINS });

  constructor(private readonly guard: Guard) {}

  /** The addresses of a destination that may be connected to. Throws if there is none. */
  async vetted(to: Destination): Promise<Address[]> {
    const family = isIP(to.host);
    const found = family ? [{ address: to.host, family }] : await this.resolve(to.host);
    const vetted = found.filter(({ address }) => this.allows(to, address));
    if (vetted.length === 0) throw new FailureError('private-address', { detail: to.host });
    return vetted;
  }

  /**
   * The proxy for this address, if there is one. A proxy resolves the name itself, so we can only
   * refuse what appears private from here.
   */
  async vettedProxy(url: URL, lookupMs = CONNECT_MS): Promise<string | undefined> {
    const proxy = proxyFor(url, this.guard);
    if (!proxy) return undefined;
    const to = destinationOf(url);
    const found = isIP(to.host)
      ? [{ address: to.host }]
      : await withTimeout(
          lookupMs,
          this.resolve(to.host).catch(() => []),
        );
    const isUnknownInternal = found.length === 0 && INTERNAL_NAME.test(to.host);
    const addresses = isUnknownInternal ? ['0.0.0.0'] : found.map(({ address }) => address);
    if (addresses.every((address) => this.allows(to, address))) return proxy;
    throw new FailureError('private-address', { detail: to.host });
  }

  /** Runs `send` with the dispatcher that this address is to go through. */
  async through<T>(
    url: URL,
    send: (dispatcher: Dispatcher) => Promise<T>,
    lookupMs?: number,
    connection: Connection = {},
  ): Promise<T> {
    const uri = await this.vettedProxy(url, lookupMs);
    const key = `${uri ?? url.origin} ${JSON.stringify(connection)}`;
    const dispatcher =
      this.dispatchers.get(key) ??
      (uri
        ? this.proxyAgent(uri, connection)
        : this.pool(url.origin, this.connector(destinationOf(url), connection), connection));
    this.dispatchers.set(key, dispatcher);
    if (!uri) return send(dispatcher);
    return send(dispatcher).catch((error: unknown) => {
      const isProxyFault = /proxy (response|authentication)|^connect |getaddrinfo/i.test(
        messageOf(error),
      );
      throw isProxyFault ? new FailureError('proxy') : error;
    });
  }

  /** True if this origin took up HTTP/2 when it was last offered. */
  spokeHttp2({ origin }: URL): boolean {
    return this.http2Origins.has(origin);
  }

  async close(): Promise<void> {
    await Promise.all([...this.dispatchers.values()].map((one) => one.destroy()));
  }

  private proxyAgent(uri: string, connection: Connection): ProxyAgent {
    return new ProxyAgent({
      uri,
      // Proxies commonly refuse to tunnel to port 80, so plain http is handed to them as a request.
      proxyTunnel: false,
      requestTls: tlsOptionsOf(connection),
      factory: (origin, options) =>
        this.pool(new URL(origin).origin, poolOptionsSchema.parse(options).connect, connection),
    });
  }

  private pool(origin: string, open: buildConnector.connector, connection: Connection): Pool {
    const connect: buildConnector.connector = (options, callback) =>
      open(options, (error, socket) => {
        if (error) return callback(error, null);
        const isHttp2 = 'alpnProtocol' in socket && socket.alpnProtocol === 'h2';
        if (connection.http2) this.http2Origins.set(origin, isHttp2 || undefined);
        const refusal = prepareSocket(socket, connection);
        if (refusal) {
          socket.destroy();
          return callback(refusal, null);
        }
        // The pool emits "connect" during the callback, just before it sends the first request.
        if (isHttp2) pool.once('connect', () => guardHttp2(socket) || socket.destroy());
        callback(null, socket);
      });
    const keepAlive = connection.isTolerant
      ? { pipelining: 0 }
      : { keepAliveTimeout: KEEP_ALIVE_MS, keepAliveMaxTimeout: KEEP_ALIVE_MS };
    const pool = new Pool(origin, {
      connect,
      maxHeaderSize: MAX_HEADER_BYTES,
      // When a server drops a session for one stream, the others on it may seem to have ended.
      h2Options: { maxConcurrentStreams: 1 },
      ...keepAlive,
    });
    return pool;
  }

  private allows(to: Destination, address: string): boolean {
    return mayConnect(to, address, this.guard.ALLOW_HOSTS);
  }

  /** Cached addresses are checked again at each use. Failed lookups are not cached. */
  private resolve(host: string): Promise<Address[]> {
    const cached = this.names.get(host);
    if (cached) return cached;
    const found = (this.guard.resolve ?? systemResolver)(host);
    this.names.set(host, found);
    found.catch(() => this.names.delete(host));
    return found;
  }

  /**
   * The socket connects to exactly the addresses that were checked, which prevents DNS rebinding.
   */
  private connector(to: Destination, connection: Connection): buildConnector.connector {
    // A socket skips the lookup for a literal IP address, so that case is checked here.
    if (isIP(to.host) && !this.allows(to, to.host)) {
      return (_options, callback) =>
        callback(new FailureError('private-address', { detail: to.host }), null);
    }
    const lookup = lookupOf(() => this.vetted(to));
    return buildConnector({
      ...tlsOptionsOf(connection),
      lookup,
      autoSelectFamily: true,
      timeout: CONNECT_MS,
    });
  }
}
