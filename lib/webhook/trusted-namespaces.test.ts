import test from 'ava';
import {tenant} from '../../test/support/repository.js';
import type {LiveTenant} from '../compiler/model/types.js';
import {namespacesNamedBy} from './trusted-namespaces.js';

const boundTo = (subject: object) => [{clusterRoleName: 'view', subjects: [subject]}];
const admitting = (namespaceSelector: object) => ({
  networkPolicies: {items: [{podSelector: {}, ingress: [{from: [{namespaceSelector}]}]}]},
});
const key = 'kubernetes.io/metadata.name';

const specs: [string, object, string[]][] = [
  [
    'an owner that is an account',
    {owners: [{kind: 'ServiceAccount', name: 'system:serviceaccount:ci:robot'}]},
    ['ci'],
  ],
  [
    'a bound account',
    {additionalRoleBindings: boundTo({kind: 'ServiceAccount', name: 'robot', namespace: 'ci'})},
    ['ci'],
  ],
  [
    'a group of accounts in a rule',
    {rules: [{permissions: {bindings: boundTo({kind: 'Group', name: 'system:serviceaccounts:ci'})}}]},
    ['ci'],
  ],
  ['a network policy that admits a namespace by name', admitting({matchLabels: {[key]: 'ci'}}), ['ci']],
  [
    'a network policy that leaves one out',
    admitting({matchExpressions: [{key, operator: 'NotIn', values: ['ci']}]}),
    [],
  ],
  ['an owner who is a person', {owners: [{kind: 'User', name: 'ci'}]}, []],
];
for (const [what, spec, expected] of specs) {
  test(`a Tenant trusts ${expected.length > 0 ? 'a' : 'no'} namespace through ${what}`, t => {
    t.deepEqual(namespacesNamedBy(tenant('solar', [], spec) as LiveTenant), expected);
  });
}
