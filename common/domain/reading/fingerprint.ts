import { createHash } from 'node:crypto';
import { z } from 'zod';

/** What lets a site answer 304. They hold for the one address that gave them. */
export const validatorsSchema = z.object({
  url: z.string(),
  etag: z.string().optional(),
  lastModified: z.string().optional(),
});
export type Validators = z.infer<typeof validatorsSchema>;

/** What a reading came from. A check that meets any one of these again has found no change. */
export const fingerprintSchema = z.object({
  validators: validatorsSchema.optional(),
  /** Hashes: of the body as it came, of the markup that can affect the reading, and of the reading. */
  body: z.string().optional(),
  markup: z.string().optional(),
  reading: z.string(),
});
export type Fingerprint = z.infer<typeof fingerprintSchema>;

export function digestOf(...parts: (string | Uint8Array)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(part);
  return hash.digest('base64url').slice(0, 22);
}
