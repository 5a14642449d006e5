import { z } from 'zod';
import type { Watch } from './watch.js';

/** A screenshot or a search. Unlike a check, it runs once and does not touch the baseline. */
export const oneOffJobSchema = z.enum(['picture', 'search']);
export type OneOffJob = z.infer<typeof oneOffJobSchema>;
export const ONE_OFF_JOBS = oneOffJobSchema.options;

/** A one-off job has its own schedule, so that it is claimed and paced like a check. */
export const jobScheduleId = (watchId: string, jobType: OneOffJob): string =>
  `${watchId}:${jobType}`;

/** How many jobs of this type have been requested for the watch. */
export const jobsRequested = (watch: Watch, jobType: OneOffJob): number =>
  jobType === 'picture' ? watch.pictures : (watch.search?.number ?? 0);
