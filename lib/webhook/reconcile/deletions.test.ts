import test from 'ava';
import type {KubeObject} from '../../kube/core/object.js';
import type {Api} from '../runtime/api.js';
import {endWhereNameIsTaken} from './deletions.js';

test('the right to read a deleted namespace ends once a new one has its name', async t => {
  const deadlines = new Map(['taken', 'free', 'terminating'].map(name => [name, 30_000]));
  const stored: Record<string, KubeObject['metadata']> = {
    taken: {name: 'taken'},
    terminating: {name: 'terminating', deletionTimestamp: '2026-01-01T00:00:00Z'},
  };
  const get = async (ref: KubeObject) => {
    const metadata = stored[ref.metadata.name];
    return metadata && {...ref, metadata};
  };
  const context = {api: {get} as Pick<Api, 'get'>, deletions: new Map([['solar', deadlines]])};
  let endings = 0;
  const passAt = (now: number) => endWhereNameIsTaken(context, 'solar', () => endings++, now);

  t.deepEqual([await passAt(5), await passAt(1005), endings], [1000, 1000, 1]);
  t.deepEqual(Object.fromEntries(deadlines), {taken: 5, free: 30_000, terminating: 30_000});
  t.is(await passAt(30_000), undefined);
});
