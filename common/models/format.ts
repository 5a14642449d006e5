import { z } from 'zod';
import { model } from './collection.js';

/** The version of all stored data. A change that older code cannot read raises it. */
export const FORMAT_VERSION = 1;

/** One document, `format`, written by whichever service opens an empty store first. */
export const meta = model('meta', z.object({ id: z.string(), format: z.number() }));
