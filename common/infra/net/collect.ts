import { LIMITS } from '../../domain/limits.js';
import { FailureError } from '../../domain/reading/failure.js';

/** Reads a stream into a buffer, and throws as soon as it exceeds the limit. */
export async function collect(
  stream: AsyncIterable<Buffer>,
  maxBytes = LIMITS.bodyBytes,
): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > maxBytes) throw new FailureError('too-large');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks, size);
}
