/** A problem that the operator can fix. Its message is printed without a stack trace. */
export class OperatorError extends Error {}

export const messageOf = (error: unknown): string =>
  error instanceof AggregateError && !error.message
    ? messageOf(error.errors[0])
    : error instanceof Error
      ? error.message
      : String(error);
