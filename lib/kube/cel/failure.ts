/**
 * How an evaluation ends early. It is no `Error`, since policies absorb failures with `||` and `all`
 * as a matter of course, and a stack trace for each would be slow.
 */
export class Failure {
  constructor(
    /** `error` is the server's verdict too; `unknown` means that we could not tell. */
    readonly kind: 'error' | 'unknown',
    readonly message: string,
    /** Whether it ends the expression even where `||` or `&&` would absorb another failure. */
    readonly fatal = false,
  ) {}
}

export function fail(message: string): never {
  throw new Failure('error', message);
}

export function cannotTell(reason: string): never {
  throw new Failure('unknown', reason);
}

/** The failure to keep while a logical operator goes on. An unknown might yet decide, so it wins. */
export function absorb(kept: Failure | undefined, thrown: unknown): Failure {
  if (!(thrown instanceof Failure) || thrown.fatal) throw thrown;
  return kept && (kept.kind === 'unknown' || thrown.kind === 'error') ? kept : thrown;
}

/** Any other exception is a bug of ours, and is thrown on. */
export function asFailure(thrown: unknown): Failure {
  if (thrown instanceof Failure) return thrown;
  if (thrown instanceof RangeError) return new Failure('unknown', 'a value is too deep or too large', true);
  throw thrown;
}

/** The result, or undefined if the server would raise an error. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (thrown) {
    if (thrown instanceof Failure && thrown.kind === 'error' && !thrown.fatal) return undefined;
    throw thrown;
  }
}
