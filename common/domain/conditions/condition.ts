import { z } from 'zod';

/** One of a watch's /when rules. */
export const conditionSchema = z.discriminatedUnion('type', [
  /** For `drops`, the value is a percentage, and 0 stands for any drop. */
  z.object({ type: z.enum(['below', 'above', 'drops']), value: z.number() }),
  z.object({ type: z.enum(['appears', 'disappears']), text: z.string() }),
  z.object({ type: z.enum(['in-stock', 'added', 'any']) }),
]);
export type Condition = z.infer<typeof conditionSchema>;

/** What a condition keeps between checks, so that it does not fire twice for one event. */
export const conditionStateSchema = z.object({
  /** The condition was true at the last check. */
  holds: z.boolean(),
  /** The value that the next one is compared with, such as the price in the last alert. */
  mark: z.number().nullable(),
});
export type ConditionState = z.infer<typeof conditionStateSchema>;
