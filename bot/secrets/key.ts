import { publicEncrypt, randomBytes, randomUUID, scryptSync } from 'node:crypto';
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
import { keyGrants, keyRequests } from '../../common/infra/bus/topology.js';
import { messageOf, OperatorError } from '../../common/infra/runtime/operator-error.js';
import type { Dependencies } from '../../common/infra/runtime/service.js';
import type { Stoppable } from '../../common/infra/runtime/stopping.js';
import { headerKey, unsealCredentials } from '../../common/infra/secrets/seal.js';
import type { Settings } from '../../common/infra/settings/settings.js';
import { sealHeaders } from './headers.js';

/**
 * Uses a hard link because, unlike a rename, it cannot overwrite a key that another replica just
 * wrote.
 */
function publish(draft: string, path: string): void {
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
      publish(draft, path);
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
  return bus.consume(keyRequests, 1, ({ crawlerId, publicKey, sealed }) => {
    const old = sealed === undefined ? undefined : unsealCredentials(key, sealed);
    return bus.publish(keyGrants(crawlerId), {
      wrapped: publicEncrypt(publicKey, headerKey(key)).toString('base64'),
      resealed: old && sealHeaders(key, old),
    });
  });
}
