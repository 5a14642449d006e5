import { z } from 'zod';
import { model } from './collection.js';

/** Written by the bot: which of several replicas is serving a chat just now. */
export const leases = model(
  'leases',
  z.object({ id: z.string(), holder: z.string(), until: z.number() }),
  [['until']],
);
