/** A problem that the operator can mend. Its message is printed as it is, with no stack. */
export class OperatorError extends Error {}

export const messageOf = (error: unknown): string =>
  error instanceof AggregateError && !error.message
    ? messageOf(error.errors[0])
    : error instanceof Error
      ? error.message
      : String(error);
