import test from 'ava';
import {replacementFor} from './compare.js';

const marker = {'capsule-gitops/managed-by': 'git'};
const slot = {...marker, 'capsule-gitops/slot': 'rules'};
const robot = {kind: 'ServiceAccount', name: 'robot', namespace: 'solar-dev'};

const binding = (labels: Record<string, string>, subjects?: object[]) => ({
  apiVersion: 'rbac.authorization.k8s.io/v1',
  kind: 'RoleBinding',
  metadata: {name: 'b', namespace: 'solar-dev', labels},
  roleRef: {kind: 'ClusterRole', name: 'edit'},
  ...(subjects && {subjects}),
});

test('a slot keeps the accounts that owners put into it', t => {
  const pair = {desired: binding(slot), live: binding(slot, [robot]), webhook: false};
  t.is(replacementFor(pair), undefined);
});

test("a binding made in advance under a slot's name loses its subjects", t => {
  const live = binding({'capsule-gitops/slot': 'rules'}, [robot]);
  const replacement = replacementFor({desired: binding(slot), live, webhook: false});
  t.like(replacement, {metadata: {labels: slot}, subjects: undefined});
});
