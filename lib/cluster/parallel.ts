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
