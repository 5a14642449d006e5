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
  /** With `about`, it is for something that is booked, such as "tickets". That word may be empty. */
  z.object({ type: z.literal('in-stock'), about: z.string().optional() }),
  /** In the user's own words. The comparator lets every change through, and the bot asks the language model. */
  z.object({ type: z.literal('sentence'), sentence: z.string() }),
  z.object({ type: z.enum(['added', 'any']) }),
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
