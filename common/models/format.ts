import { z } from 'zod';
import { model } from './model.js';

/** The version of all stored data. A change that older code cannot read raises it, and adds a migration. */
export const FORMAT_VERSION = 3;

/** One document, `format`, written by whichever service opens an empty store first. */
export const meta = model(
  'meta',
  z.object({
    id: z.string(),
    format: z.number(),
    /** Some documents are still in this older format. */
    migratingFrom: z.number().optional(),
    /** A restore has started and not finished. */
    isRestoring: z.literal(true).optional(),
  }),
);
