import { z } from 'zod';
import { model } from './collection.js';

/** Written by the bot: a user or a group that an admin has shut out. It outlasts /forget. */
export const bans = model('bans', z.object({ id: z.string(), wasActive: z.boolean() }));
