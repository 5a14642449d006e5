import { lookup as systemLookup } from 'node:dns/promises';
import { isIP, type LookupFunction } from 'node:net';
import { Agent, buildConnector, Pool } from 'undici';
import { failed } from '../../common/check/failure.js';
import {
  destinationOf,
  mayConnect,
  type AllowedHost,
  type Destination,
} from '../../common/net/address-guard.js';
import { FailureError } from './transport-failure.js';

export type Resolver = (host: string) => Promise<{ address: string; family: number }[]>;

export interface Guard {
  allowed: AllowedHost[];
  resolve?: Resolver;
}

const CONNECT_MS = 15_000;
/** Sites with many cookies or a long security policy pass Node's default of 16 KiB. */
const MAX_HEADER_BYTES = 128 * 1024;

const systemResolver: Resolver = (host) => systemLookup(host, { all: true });

const refusal = (to: Destination): FailureError =>
  new FailureError(failed('private-address', { detail: to.host }));

/** The socket connects to the very addresses that were vetted, so DNS cannot change its mind. */
function guardedLookup(to: Destination, { allowed, resolve }: Guard): LookupFunction {
  return (host, _options, callback) => {
    (resolve ?? systemResolver)(host).then(
      (found) => {
        const vetted = found.filter(({ address }) => mayConnect(to, address, allowed));
        callback(vetted.length > 0 ? null : refusal(to), vetted);
      },
      (error: unknown) => callback(error instanceof Error ? error : new Error(String(error)), []),
    );
  };
}

function guardedConnector(to: Destination, guard: Guard): buildConnector.connector {
  // A socket never looks up an address that is written as a number.
  if (isIP(to.host) && !mayConnect(to, to.host, guard.allowed)) {
    return (_options, callback) => callback(refusal(to), null);
  }
  const lookup = guardedLookup(to, guard);
  return buildConnector({ lookup, autoSelectFamily: true, timeout: CONNECT_MS });
}

/** An HTTP agent that vets every connection as it is made. */
export function guardedAgent(guard: Guard): Agent {
  return new Agent({
    factory: (origin) =>
      new Pool(origin, {
        connect: guardedConnector(destinationOf(new URL(origin)), guard),
        maxHeaderSize: MAX_HEADER_BYTES,
      }),
  });
}
