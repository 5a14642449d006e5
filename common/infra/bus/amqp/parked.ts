import { createHash } from 'node:crypto';
import type { GetMessage } from 'amqplib';
import { z } from 'zod';
import type { ParkedChoice, ParkedMessage } from '../transport.js';
import { PARKED } from './declare.js';
import type { Session } from './session.js';

const labelSchema = z.object({
  id: z.string(),
  queue: z.string(),
  reason: z.string(),
  at: z.number(),
});

/** What the broker writes on a message that it parked itself, at its own delivery limit. */
const deathSchema = z.object({
  'x-death': z.array(
    z.object({ queue: z.string(), reason: z.string(), time: z.object({ value: z.number() }) }),
  ),
});

function describe({ content, properties }: GetMessage, prefix: string): ParkedMessage {
  const body = content.toString();
  const label = labelSchema.safeParse(properties.headers).data;
  if (label) return { ...label, body };
  const [death] = deathSchema.safeParse(properties.headers).data?.['x-death'] ?? [];
  return {
    id: createHash('sha256').update(content).digest('hex').slice(0, 32),
    queue: death?.queue.slice(prefix.length) ?? PARKED,
    reason: `parked by the broker (${death?.reason ?? 'no reason given'})`,
    at: (death?.time.value ?? 0) * 1000,
    body,
  };
}

export async function reviewParked(
  session: Session,
  prefix: string,
  choose: (message: ParkedMessage) => ParkedChoice,
): Promise<void> {
  const channel = await session.createChannel();
  // Counted first, so that a message that is replayed and parked again is not seen twice.
  const { messageCount } = await channel.checkQueue(prefix + PARKED);
  for (let seen = 0; seen < messageCount; seen++) {
    const message = await channel.get(prefix + PARKED);
    if (!message) break;
    const parked = describe(message, prefix);
    const choice = choose(parked);
    if (choice === 'replay') {
      const routingKey = prefix + parked.queue;
      await session.publish({ exchange: '', routingKey, body: message.content });
    }
    if (choice !== 'keep') channel.ack(message);
  }
  // Closing the channel requeues the messages that were kept.
  await channel.close();
}
