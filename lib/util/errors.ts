/** A failure that we can put into words for the user. Any other exception is a bug of ours. */
export abstract class UserError extends Error {
  abstract readonly exitCode: 1 | 2;

  /** `fix` is the way out, printed on a line of its own. */
  constructor(
    message: string,
    readonly fix?: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** The answer is no: bad input, or a request that is refused. */
export class Refusal extends UserError {
  readonly exitCode = 1;
}

/** We could not find out: no cluster, no right to read, an expression that we cannot evaluate. */
export class CannotTell extends UserError {
  readonly exitCode = 2;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function ifKnown<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof CannotTell) return undefined;
    throw error;
  }
}
