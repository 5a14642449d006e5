import { createHash } from 'node:crypto';
import { z } from 'zod';

/** The headers for a conditional request. They are valid only for the URL that sent them. */
export const validatorsSchema = z.object({
  url: z.string(),
  etag: z.string().optional(),
  lastModified: z.string().optional(),
});
export type Validators = z.infer<typeof validatorsSchema>;

/**
 * Identifies the response behind a reading. If any one field matches at a later check, nothing has
 * changed.
 */
export const fingerprintSchema = z.object({
  validators: validatorsSchema.optional(),
  /**
   * Hashes of the raw body, of the markup that can affect the reading, and of the reading itself.
   */
  body: z.string().optional(),
  markup: z.string().optional(),
  reading: z.string(),
  /** The markup that gave the same reading before this one did. Some sites alternate between two. */
  otherMarkup: z.string().optional(),
  version: z.number().optional(),
});
export type Fingerprint = z.infer<typeof fingerprintSchema>;

export function digestOf(...parts: (string | Uint8Array)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(part);
  return hash.digest('base64url').slice(0, 22);
}

/** Increase it when the reader gives a new reading of the same page. Older fingerprints are then ignored. */
export const READER_VERSION = 3;
