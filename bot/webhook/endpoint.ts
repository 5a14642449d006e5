import { createHmac, randomBytes } from 'node:crypto';
import { z } from 'zod';
import { seal, unseal } from '../../common/infra/secrets/seal.js';

const endpointSchema = z.object({
  url: z.string(),
  authorization: z.string().optional(),
  secret: z.string(),
});
type Endpoint = z.infer<typeof endpointSchema>;

const PREFIX = 'whsec_';

export const newSecret = (): string => PREFIX + randomBytes(24).toString('base64');

export const sealEndpoint = (key: Buffer, endpoint: Endpoint): string =>
  seal(key, JSON.stringify(endpoint));

export function unsealEndpoint(key: Buffer, sealed: string): Endpoint | undefined {
  const json = unseal(key, sealed);
  return json === undefined ? undefined : endpointSchema.parse(JSON.parse(json));
}

/** Follows the Standard Webhooks specification, so that its libraries can verify a post. */
export function signedHeaders(
  { secret, authorization }: Endpoint,
  id: string,
  body: string,
  now: number,
): Record<string, string> {
  const timestamp = String(Math.floor(now / 1000));
  const hmac = createHmac('sha256', Buffer.from(secret.slice(PREFIX.length), 'base64'));
  return {
    'content-type': 'application/json',
    'user-agent': 'Pagebell',
    'webhook-id': id,
    'webhook-timestamp': timestamp,
    'webhook-signature': `v1,${hmac.update(`${id}.${timestamp}.${body}`).digest('base64')}`,
    ...(authorization && { authorization }),
  };
}
