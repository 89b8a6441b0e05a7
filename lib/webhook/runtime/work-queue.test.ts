import {setTimeout as sleep} from 'node:timers/promises';
import test from 'ava';
import {WorkQueue} from './work-queue.js';

function queueOf(work: (key: string) => Promise<void>, workers = 1) {
  const errors: string[] = [];
  const queue = new WorkQueue({
    work,
    onError: key => errors.push(key),
    workers,
    signal: new AbortController().signal,
  });
  return {queue, errors};
}

async function until(condition: () => unknown) {
  while (!condition()) await sleep(5);
}

test('an urgent key goes before routine ones, and each is done once', async t => {
  const done: string[] = [];
  const {queue} = queueOf(async key => void done.push(key));
  for (const key of ['a', 'b', 'c', 'a']) queue.add(key, {routine: true});
  queue.add('c');
  await until(() => done.length === 3);
  t.deepEqual(done, ['c', 'a', 'b']);
});

test('a key that is added during its work waits for the end, and shows as stuck meanwhile', async t => {
  const finishers: (() => void)[] = [];
  const {queue} = queueOf(() => new Promise(resolve => finishers.push(resolve)), 2);
  queue.add('a');
  await until(() => finishers.length === 1);
  queue.add('a');
  await until(() => queue.stuckFor(30));
  t.is(finishers.length, 1);
  finishers[0]!();
  await until(() => finishers.length === 2);
});

test('a key that fails comes back', async t => {
  let attempts = 0;
  const {queue, errors} = queueOf(async () => {
    if (++attempts < 3) throw new Error('not yet');
  });
  queue.add('a');
  await until(() => attempts === 3);
  t.deepEqual(errors, ['a', 'a']);
});
