import { z } from 'zod';

/** One thing that the browser does before the page is read. */
export const stepSchema = z.object({
  action: z.enum(['click', 'fill', 'select', 'press', 'wait', 'scroll', 'goto']),
  /** A text, a label or a selector. For `press` it is the key, and for `goto` the address. */
  target: z.string(),
  /** What to fill in or select. */
  value: z.string().optional(),
  /** For a `wait` that names a duration. */
  ms: z.number().optional(),
});
export type Step = z.infer<typeof stepSchema>;

export const MASK = '••••';

export const withoutFilledValue = (step: Step): Step =>
  step.action === 'fill' ? { ...step, value: MASK } : step;

/** The step as a user would type it. */
export function stepLine({ action, target, value, ms }: Step): string {
  // Without quotes, a text that starts with a number could be read as a duration.
  const shown =
    action === 'wait' && ms === undefined && /^\d/.test(target) ? `"${target}"` : target;
  return `${action} ${shown}${value === undefined ? '' : ` = ${value}`}`.trim();
}
