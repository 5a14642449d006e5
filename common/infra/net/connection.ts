/** The ways in which a connection may differ from the strict default. */

import { constants } from 'node:crypto';
import type { Socket } from 'node:net';
import tls from 'node:tls';
import { LRUCache } from 'lru-cache';
import type { buildConnector } from 'undici';
import { repairResponse } from './repair-response.js';

export interface Connection {
  /** Offer HTTP/2 as well as HTTP/1.1. */
  http2?: boolean;
  /** Read responses that break the rules of HTTP/1. */
  isTolerant?: boolean;
  /** Reach TLS 1.2 servers that browsers reach and OpenSSL's defaults refuse. */
  isLegacyTls?: boolean;
  /** The certificates that the server should have sent, as PEM. They must lead to a trusted root. */
  intermediates?: string[];
  /**
   * Also accept the certificate with this SHA-256. Any other invalid one gives `UntrustedError`. With
   * an empty string, every invalid one does.
   */
  pinned?: string;
}

/** A certificate that was refused before any request was sent. */
export class UntrustedError extends Error {
  constructor(
    readonly code: string,
    readonly sha256: string,
    /** Where the last certificate of the chain says that its issuer can be had. */
    readonly issuerUrl: string | undefined,
  ) {
    super(code);
  }
}

/** Node's roots and those in `NODE_EXTRA_CA_CERTS`, as PEM. A `ca` option replaces both. */
export const trustedRoots = (): string[] => [
  ...tls.getCACertificates('bundled'),
  ...tls.getCACertificates('extra'),
];

/** A context with its own copy of the roots takes a megabyte, and many sites share an issuer. */
const contexts = new LRUCache<string, tls.SecureContext>({ max: 50 });

function contextFor({ isLegacyTls, intermediates }: Connection): tls.SecureContext | undefined {
  if (!isLegacyTls && !intermediates) return undefined;
  const key = JSON.stringify([isLegacyTls, intermediates]);
  const context =
    contexts.get(key) ??
    tls.createSecureContext({
      ca: intermediates && [...trustedRoots(), ...intermediates],
      // Browsers do not require secure renegotiation. They offer no DHE, so a short DH key is never used.
      ...(isLegacyTls && {
        secureOptions: constants.SSL_OP_LEGACY_SERVER_CONNECT,
        ciphers: `${tls.DEFAULT_CIPHERS}:!kDHE`,
      }),
    });
  contexts.set(key, context);
  return context;
}

export const tlsOptionsOf = (connection: Connection): buildConnector.BuildOptions => ({
  allowH2: connection.http2 === true && !connection.isTolerant,
  secureContext: contextFor(connection),
  // `prepareSocket` verifies instead. A resumed session would skip the check of the host name.
  ...(connection.pinned !== undefined && { rejectUnauthorized: false, maxCachedSessions: 0 }),
});

function refusalOf(socket: tls.TLSSocket, pinned: string): UntrustedError | undefined {
  if (socket.authorized) return undefined;
  const leaf = socket.getPeerCertificate(true);
  if (pinned !== '' && leaf.fingerprint256 === pinned) return undefined;
  // The chain ends with a certificate that has no issuer, or is its own.
  const chain = new Set<Partial<tls.DetailedPeerCertificate>>([leaf]);
  for (const { issuerCertificate } of chain) if (issuerCertificate) chain.add(issuerCertificate);
  const last = [...chain].at(-1);
  const issuerUrl = last?.infoAccess?.['CA Issuers - URI']?.find((url) => /^https?:/.test(url));
  return new UntrustedError(String(socket.authorizationError), leaf.fingerprint256, issuerUrl);
}

/** Call this with each new socket, before it is used. Returns the reason to drop it, if there is one. */
export function prepareSocket(
  socket: Socket,
  { pinned, isTolerant }: Connection,
): Error | undefined {
  if (isTolerant) repairResponse(socket);
  return pinned !== undefined && socket instanceof tls.TLSSocket
    ? refusalOf(socket, pinned)
    : undefined;
}
