import { z } from 'zod';
import type { Watch } from './watch.js';

/** A visit to a page that is no check: it leaves the baseline alone, and never recurs. */
export const errandSchema = z.enum(['picture', 'search']);
export type Errand = z.infer<typeof errandSchema>;
export const ERRANDS = errandSchema.options;

/** An errand is claimed and paced like a check, by a schedule of its own. */
export const errandScheduleId = (watchId: string, errand: Errand): string => `${watchId}:${errand}`;

/** How many of this errand have been asked for. */
export const errandsAsked = (watch: Watch, errand: Errand): number =>
  errand === 'picture' ? watch.pictures : (watch.search?.number ?? 0);
