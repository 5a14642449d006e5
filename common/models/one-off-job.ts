import { z } from 'zod';
import type { Watch } from './watch.js';

/** A visit to a page that is no check: it leaves the baseline alone, and never recurs. */
export const oneOffJobSchema = z.enum(['picture', 'search']);
export type OneOffJob = z.infer<typeof oneOffJobSchema>;
export const ONE_OFF_JOBS = oneOffJobSchema.options;

/** An errand is claimed and paced like a check, by a schedule of its own. */
export const jobScheduleId = (watchId: string, jobType: OneOffJob): string =>
  `${watchId}:${jobType}`;

/** How many of this errand have been asked for. */
export const jobsRequested = (watch: Watch, jobType: OneOffJob): number =>
  jobType === 'picture' ? watch.pictures : (watch.search?.number ?? 0);
