import test from 'ava';
import {compiled, namespace, tenant, user} from '../../../../test/support/plan.js';
import {planOf} from '../plan.js';
import {stateOfRevision} from '../state.js';
import {stillGranted} from './bindings.js';

test('names the bindings, made by owners, through which a leaver would keep access', async t => {
  const stateWith = async (...names: string[]) =>
    stateOfRevision(await compiled([tenant({owners: names.map(user)}), namespace('solar-dev')]));
  const [before, after] = [await stateWith('alice', 'bob'), await stateWith('alice')];
  const binding = (name: string, subject: string, labels = {}) => ({
    apiVersion: 'rbac.authorization.k8s.io/v1',
    kind: 'RoleBinding',
    metadata: {name, namespace: 'solar-dev', labels},
    roleRef: {kind: 'ClusterRole', name: 'edit'},
    subjects: [user(subject)],
  });
  const live = [
    binding('bobs-own', 'bob'),
    binding('alices-own', 'alice'),
    binding('rendered', 'bob', {'capsule-gitops/managed-by': 'git'}),
  ];

  t.deepEqual(
    stillGranted(planOf(before, after).tenants[0], [], [before, after], () => live),
    [{namespace: 'solar-dev', binding: 'bobs-own', subject: user('bob'), role: 'edit'}],
  );
});

test('names the binding through which an account would keep access once its namespace is in another tenant', async t => {
  const stateWith = async (tenantOfCi: string) =>
    stateOfRevision(
      await compiled([tenant(), tenant({}, 'wind'), namespace('solar-dev'), namespace('ci', tenantOfCi)]),
    );
  const [before, after] = [await stateWith('solar'), await stateWith('wind')];
  const [leaving, staying] = ['ci', 'solar-dev'].map(namespace => ({
    kind: 'ServiceAccount',
    name: 'robot',
    namespace,
  }));
  const binding = {
    apiVersion: 'rbac.authorization.k8s.io/v1',
    kind: 'RoleBinding',
    metadata: {name: 'robots', namespace: 'solar-dev'},
    roleRef: {kind: 'ClusterRole', name: 'edit'},
    subjects: [leaving, staying],
  };
  const solar = planOf(before, after).tenants.find(({name}) => name === 'solar')!;

  t.deepEqual(
    stillGranted(solar, [], [before, after], name => (name === 'solar-dev' ? [binding] : [])),
    [{namespace: 'solar-dev', binding: 'robots', subject: leaving, role: 'edit'}],
  );
});
