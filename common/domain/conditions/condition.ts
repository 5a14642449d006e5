import { z } from 'zod';

/** One of a watch's /when rules. */
export const conditionSchema = z.discriminatedUnion('type', [
  /** For `drops`, the value is a percentage, and 0 stands for any drop. */
  z.object({ type: z.enum(['below', 'above', 'drops']), value: z.number() }),
  z.object({ type: z.enum(['appears', 'disappears']), text: z.string() }),
  z.object({ type: z.enum(['in-stock', 'added', 'any']) }),
]);
export type Condition = z.infer<typeof conditionSchema>;

/** What a rule remembers between checks. */
export const memorySchema = z.object({
  holds: z.boolean(),
  /** The value that it measures from. */
  mark: z.number().nullable(),
});
export type Memory = z.infer<typeof memorySchema>;
