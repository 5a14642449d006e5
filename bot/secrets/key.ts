import { createPublicKey, publicEncrypt, randomBytes, randomUUID, scryptSync } from 'node:crypto';
import {
  existsSync,
  linkSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import type { KeyRequest } from '../../common/infra/bus/messages.js';
import { keyGrants, keyRequests } from '../../common/infra/bus/topology.js';
import { waitAtMost } from '../../common/infra/runtime/deadline.js';
import { messageOf, OperatorError } from '../../common/infra/runtime/operator-error.js';
import type { Dependencies } from '../../common/infra/runtime/service.js';
import { stopTogether, type Stoppable } from '../../common/infra/runtime/stopping.js';
import { headerKey, regionKey, seal, unsealCredentials } from '../../common/infra/secrets/seal.js';
import type { Settings } from '../../common/infra/settings/settings.js';
import { isKept } from '../../common/models/watch.js';
import { openHeaders, sealHeaders } from './headers.js';

/** A region may be far away, and asks once for each watch that has secrets. */
const REGION_LANES = 8;
/** How long a stop waits. If a region's broker is down, a pending reply is never confirmed. */
const REGION_STOP_MS = 200;

/**
 * Uses a hard link because, unlike a rename, it cannot overwrite a key that another replica just
 * wrote.
 */
function moveIntoPlace(draft: string, path: string): void {
  try {
    linkSync(draft, path);
  } catch {
    // Some file systems have no links.
    if (!existsSync(path)) renameSync(draft, path);
  }
  rmSync(draft, { force: true });
}

/** Reads or creates the key file. Its content is also a valid value for SECRET_KEY. */
function passphraseIn(folder: string): string {
  const path = join(folder, 'secret.key');
  try {
    if (!existsSync(path)) {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      const text = `${randomBytes(32).toString('hex')}\n`;
      const draft = `${path}.${randomUUID()}`;
      writeFileSync(draft, text, { mode: 0o600, flush: true });
      moveIntoPlace(draft, path);
    }
    return readFileSync(path, 'utf8').trim();
  } catch (error) {
    const advice = 'Make DATA_DIR writable, or set SECRET_KEY.';
    throw new OperatorError(`Cannot keep a key in ${path} (${messageOf(error)}). ${advice}`);
  }
}

/** The key that encrypts users' secrets. It never reaches the store or the broker. */
export const loadKey = ({ SECRET_KEY, DATA_DIR }: Settings): Buffer =>
  scryptSync(SECRET_KEY ?? passphraseIn(DATA_DIR), 'pagebell', 32);

/** Like `loadKey`, but never creates a key file. */
export const existingKey = (settings: Settings): Buffer | undefined =>
  (settings.SECRET_KEY ?? existsSync(join(settings.DATA_DIR, 'secret.key')))
    ? loadKey(settings)
    : undefined;

/**
 * Crawlers are configured with only the broker, so they request the key for headers. It is sent
 * encrypted with the crawler's public key. That key does not open headers from format 2, which may
 * be in any store, backup or queue, so the answer also holds those sealed again.
 */
export function serveKey({ bus }: Pick<Dependencies, 'bus'>, key: Buffer): Stoppable {
  return bus.consume(keyRequests, 1, ({ crawlerId, requestId, publicKey, sealed }) => {
    const old = sealed === undefined ? undefined : unsealCredentials(key, sealed);
    return bus.publish(keyGrants(crawlerId), {
      wrapped: publicEncrypt(publicKey, headerKey(key)).toString('base64'),
      requestId,
      resealed: old && sealHeaders(key, old),
    });
  });
}

/** Undefined unless it is an ordinary RSA key. A huge one could keep the bot busy. */
function wrappedFor(pem: string, keyOfRegion: Buffer): string | undefined {
  if (pem.length > 1000) return undefined;
  try {
    const publicKey = createPublicKey(pem);
    if (publicKey.asymmetricKeyDetails?.publicExponent !== 65537n) return undefined;
    return publicEncrypt(publicKey, keyOfRegion).toString('base64');
  } catch {
    return undefined;
  }
}

/**
 * A region gets a key of its own, and the secrets of one watch at a time sealed under that key. Its
 * crawlers are not trusted, so the store decides which watches are theirs.
 */
export function serveRegionKeys(
  { regions, store, log }: Pick<Dependencies, 'regions' | 'store' | 'log'>,
  key: Buffer,
): Stoppable {
  async function isOfRegion(region: string, { watchId, sealed }: KeyRequest): Promise<boolean> {
    const watch = watchId ? await store.watches.get(watchId) : undefined;
    if (!watch || !isKept(watch)) return false;
    return watch.request.via === region && watch.request.secret?.sealed === sealed;
  }

  const consumers = [...regions].map(([region, bus]) => {
    const keyOfRegion = regionKey(key, region);
    return bus.consume(keyRequests, REGION_LANES, async (request) => {
      const { crawlerId, requestId, publicKey, sealed } = request;
      const wrapped = wrappedFor(publicKey, keyOfRegion);
      if (!wrapped)
        return log.warn({ region }, 'key request dropped: its public key is not usable');
      if (!sealed || !(await isOfRegion(region, request)))
        return bus.publish(keyGrants(crawlerId), { wrapped, requestId, isRefused: true });
      const saved = openHeaders(key, sealed);
      const resealed =
        saved &&
        seal(keyOfRegion, JSON.stringify({ ...saved, setBy: undefined, onlyIn: undefined }));
      return bus.publish(keyGrants(crawlerId), { wrapped, requestId, resealed });
    });
  });
  return { stop: () => waitAtMost(REGION_STOP_MS, stopTogether(...consumers).stop()) };
}
