import { z } from 'zod';
import { model } from './collection.js';

/** Written by the comparator: a watch's latest picture, under the watch's id. */
export const pictures = model('pictures', z.object({ id: z.string(), jpeg: z.string() }));
