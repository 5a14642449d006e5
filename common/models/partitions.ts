import { z } from 'zod';
import { model } from './model.js';

const leaseSchema = z.object({
  plannerId: z.string(),
  until: z.number(),
  partitions: z.array(z.number()),
  /** The smallest lateness of any of its checks in the last minute. */
  lateMs: z.number(),
});
export type Lease = z.infer<typeof leaseSchema>;

/** Written by the planners: one document, which says who plans for which hosts. */
export const partitions = model(
  'partitions',
  z.object({ id: z.string(), leases: z.array(leaseSchema) }),
);
