import {inParallel} from '../cluster/parallel.js';
import {parseTimeout} from '../cluster/transport.js';
import {CannotTell} from '../errors.js';

/** The answers in the order of the items, asked for a few at a time. */
export async function askEach<T, R>(items: readonly T[], request: (item: T) => Promise<R>): Promise<R[]> {
  const answers: R[] = [];
  await inParallel([...items.entries()], async ([index, item]) => (answers[index] = await request(item)));
  return answers;
}

/** When `--timeout` runs out, as `Date.now()` counts. */
export function deadlineAfter(timeout: string): number {
  try {
    return Date.now() + parseTimeout(timeout);
  } catch {
    throw new CannotTell(`--timeout takes a duration such as 30s or 2m, not "${timeout}"`);
  }
}
