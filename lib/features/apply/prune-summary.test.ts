import test from 'ava';
import {summarizePrunes} from './prune-summary.js';

const items = (tenant: string | undefined, what: string, length: number) =>
  Array.from({length}, () => ({line: '', tenant, what}));

test('a summary names every tenant, and puts those that lose the same on one line', t => {
  const all = [
    ...['a', 'b', 'c', 'd'].flatMap(tenant => items(tenant, 'RoleBinding', 50)),
    ...items('solar', 'Tenant', 1),
    ...items('solar', 'RoleBinding', 50),
    ...items(undefined, 'ClusterRole', 2),
  ];
  t.deepEqual(summarizePrunes(all), [
    '(no tenant)  2 ClusterRole',
    '4 tenants    each 50 RoleBinding',
    '             (a, b, c, d)',
    'solar        50 RoleBinding, 1 Tenant',
    '(together)   2 ClusterRole, 250 RoleBinding, 1 Tenant',
  ]);
});
