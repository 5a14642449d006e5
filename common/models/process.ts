import { z } from 'zod';
import { model } from './model.js';

/** One document for each running process that has the store open. Only that process writes it. */
export const processes = model('processes', z.object({ id: z.string(), seenAt: z.number() }));
