import { z } from 'zod';
import { model } from './model.js';

const leaseSchema = z.object({
  plannerId: z.string(),
  until: z.number(),
  partitions: z.array(z.number()),
  /** How late even its promptest check was in the last minute. */
  lateMs: z.number(),
});
export type Lease = z.infer<typeof leaseSchema>;

/** Written by the planners: one document, which says who plans for which hosts. */
export const partitions = model(
  'partitions',
  z.object({ id: z.string(), leases: z.array(leaseSchema) }),
);
