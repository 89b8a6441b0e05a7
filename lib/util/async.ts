import {setTimeout as sleep} from 'node:timers/promises';

/** Enough to keep an API server busy, and few enough for its fair queues. */
const defaultWorkers = 16;

/** Works through the items, a few at a time. After an exception it starts no more, and throws once all have ended. */
export async function inParallel<T>(
  items: readonly T[],
  work: (item: T) => Promise<unknown>,
  workers = defaultWorkers,
): Promise<void> {
  const errors: unknown[] = [];
  let next = 0;
  const worker = async (): Promise<void> => {
    while (next < items.length && errors.length === 0)
      await work(items[next++] as T).catch(error => errors.push(error));
  };
  await Promise.all(Array.from({length: Math.min(workers, items.length)}, worker));
  if (errors.length > 0) throw errors[0];
}

/** Asks until the answer is yes, ever less often. False if the time runs out first. */
export async function poll(isDone: () => Promise<boolean>, timeout = 120_000): Promise<boolean> {
  const deadline = Date.now() + timeout;
  for (let pause = 50; !(await isDone()); pause = Math.min(pause * 1.3, 1000)) {
    if (Date.now() > deadline) return false;
    await sleep(pause);
  }
  return true;
}

/** The answers in the order of the items, asked for a few at a time. */
export async function mapInParallel<T, R>(
  items: readonly T[],
  request: (item: T) => Promise<R>,
): Promise<R[]> {
  const answers: R[] = [];
  await inParallel([...items.entries()], async ([index, item]) => (answers[index] = await request(item)));
  return answers;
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
