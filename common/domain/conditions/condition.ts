import { z } from 'zod';

/** One of a watch's /when rules. */
export const conditionSchema = z.discriminatedUnion('type', [
  /** For `drops`, the value is a percentage, and 0 stands for any drop. */
  z.object({ type: z.enum(['below', 'above', 'drops']), value: z.number() }),
  z.object({ type: z.enum(['appears', 'disappears']), text: z.string() }),
  /** New items that fit. `with rust remote, go` is `[['rust', 'remote'], ['go']]`: all of any one group. */
  z.object({
    type: z.literal('new'),
    with: z.array(z.array(z.string())),
    without: z.array(z.array(z.string())),
    below: z.number().optional(),
  }),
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
