/** Encrypts (seals) and decrypts the secrets that are kept in the store. */

import { createCipheriv, createDecipheriv, createHash, hkdfSync, randomBytes } from 'node:crypto';
import { credentialsSchema, type Credentials } from '../../domain/reading/request.js';

const CIPHER = 'aes-256-gcm';
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

const idOf = (key: Buffer): string => createHash('sha256').update(key).digest('hex').slice(0, 8);

/**
 * The key for users' headers, which the bot gives to crawlers. The bot's own key, which seals the
 * inbox and webhooks, cannot be worked out from it.
 */
export const headerKey = (key: Buffer): Buffer =>
  Buffer.from(hkdfSync('sha256', key, '', 'pagebell headers', 32));

/** The key that a region's crawlers get instead. It opens only what was sealed again for them. */
export const regionKey = (key: Buffer, region: string): Buffer =>
  Buffer.from(hkdfSync('sha256', key, '', `pagebell region ${region}`, 32));

export const isSealedWith = (key: Buffer, sealed: string): boolean =>
  sealed.startsWith(`${idOf(key)}.`);

/** Gives `<key id>.<nonce, tag and ciphertext in base64>`. */
export function seal(key: Buffer, text: string): string {
  const nonce = randomBytes(NONCE_BYTES);
  const cipher = createCipheriv(CIPHER, key, nonce);
  const body = Buffer.concat([cipher.update(text), cipher.final()]);
  return `${idOf(key)}.${Buffer.concat([nonce, cipher.getAuthTag(), body]).toString('base64')}`;
}

/** Undefined if it was sealed with another key, or has been tampered with. */
export function unseal(key: Buffer, sealed: string): string | undefined {
  const bytes = Buffer.from(sealed.slice(sealed.indexOf('.') + 1), 'base64');
  try {
    const options = { authTagLength: TAG_BYTES };
    const decipher = createDecipheriv(CIPHER, key, bytes.subarray(0, NONCE_BYTES), options);
    decipher.setAuthTag(bytes.subarray(NONCE_BYTES, NONCE_BYTES + TAG_BYTES));
    const body = decipher.update(bytes.subarray(NONCE_BYTES + TAG_BYTES));
    return Buffer.concat([body, decipher.final()]).toString();
  } catch {
    return undefined;
  }
}

/** Undefined also for anything else that the key sealed, such as a webhook. */
export function unsealCredentials(key: Buffer, sealed: string): Credentials | undefined {
  const json = unseal(key, sealed);
  return json === undefined ? undefined : credentialsSchema.safeParse(JSON.parse(json)).data;
}
