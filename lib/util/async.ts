import {setTimeout as sleep} from 'node:timers/promises';

/** Enough to keep an API server busy, and few enough for its fair queues. */
const defaultWorkers = 16;

/** Asks until the answer is yes, ever less often. False if the time runs out first. */
export async function poll(isDone: () => Promise<boolean>, timeout = 120_000): Promise<boolean> {
  const deadline = Date.now() + timeout;
  for (let pause = 50; !(await isDone()); pause = Math.min(pause * 1.3, 1000)) {
    if (Date.now() > deadline) return false;
    await sleep(pause);
  }
  return true;
}

/** Sleeps, but no longer than until the signal aborts. */
export async function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  await sleep(milliseconds, undefined, signal && {signal}).catch(() => undefined);
}

/** A delay that doubles with each failure, with jitter so that replicas fall out of step. */
export function backoff(failures: number, first: number, most: number): number {
  return Math.min(most, first * 2 ** failures) * (0.5 + Math.random() / 2);
}

/** Runs tasks that share a key one after another. */
export function serialByKey(): <T>(key: string, task: () => Promise<T>) => Promise<T> {
  const tails = new Map<string, Promise<unknown>>();
  return (key, task) => {
    const result = (tails.get(key) ?? Promise.resolve()).then(task);
    const tail = result
      .catch(() => undefined)
      .then(() => {
        if (tails.get(key) === tail) tails.delete(key);
      });
    tails.set(key, tail);
    return result;
  };
}

export type PoolOptions = {
  workers?: number;
  /** Starts the remaining items after a failure too. */
  keepGoing?: boolean;
};

/**
 * Runs `work` for a few items at a time, and returns the results in the order of the items. It throws the first
 * failure only when everything that was started has ended.
 */
export async function inParallel<T, R>(
  items: readonly T[],
  work: (item: T) => Promise<R>,
  {workers = defaultWorkers, keepGoing = false}: PoolOptions = {},
): Promise<R[]> {
  const results: R[] = [];
  const errors: unknown[] = [];
  let next = 0;
  const worker = async (): Promise<void> => {
    while (next < items.length && (keepGoing || errors.length === 0)) {
      const index = next++;
      try {
        results[index] = await work(items[index] as T);
      } catch (error) {
        errors.push(error);
      }
    }
  };
  await Promise.all(Array.from({length: Math.min(workers, items.length)}, worker));
  if (errors.length > 0) throw errors[0];
  return results;
}
