import test from 'ava';
import {subjectOf} from '../render/rbac.js';
import {bindingHash} from './hash.js';

// The names that Capsule v0.14.0 gives these bindings.
for (const [role, kind, name, hash] of [
  ['admin', 'User', 'alice', 'f93a4d3523f699fb'],
  ['capsule-namespace-deleter', 'User', 'alice', '286b623af2586c63'],
  ['admin', 'User', 'user0', 'a02b8cd08125c1a'],
  [
    'configmap-replicator',
    'ServiceAccount',
    'system:serviceaccount:solar-test:gitops-reconcile',
    'e462bfbb753f7680',
  ],
] as const) {
  test(`hashes ${role} for ${name}`, t => {
    t.is(bindingHash(role, [subjectOf({kind, name})]), hash);
  });
}
