import test from 'ava';
import {
  bindingOf,
  configuration,
  rendered,
  serviceAccount,
  tenant,
  user,
} from '../../../test/support/repository.js';
import {identityOf} from '../../kube/core/object.js';
import {prunable} from './prune.js';
import {gitRevocations} from './revocations.js';

/** What is taken away first, as `role: subjects`, when Git goes from `before` to `after`. */
async function revoked(before: object[], after: object[], edit = (live: any) => live) {
  const inventory = new Map(
    (await rendered(...before)).objects.map(object => [identityOf(object), edit(object)]),
  );
  const desired = (await rendered(...after)).objects;
  return gitRevocations({inventory, desired, prunes: prunable(inventory, desired, false)})
    .map(({live, lost}) => `${live.roleRef.name.replace(/:\w{12,}$/, '')}: ${lost.map(({name}) => name)}`)
    .sort();
}

const owned = (...names: string[]) => tenant('oak', ['oak-a'], {owners: names.map(user)});
const viewed = (...names: string[]) =>
  tenant('oak', ['oak-a'], {additionalRoleBindings: [{clusterRoleName: 'view', subjects: names.map(user)}]});

test('takes out the owners that Git dropped, and nobody for one that it added', async t => {
  t.deepEqual(await revoked([owned('alice', 'bob')], [owned('alice', 'carol')]), [
    'admin: bob',
    'capsule-gitops:namespace-owner: bob',
    'capsule-gitops:tenant:oak:owners: bob',
    'capsule-namespace-deleter: bob',
  ]);
  t.deepEqual(await revoked([owned('alice')], [owned('alice', 'carol')]), []);
});

test('a subject whose binding only gets another name loses nothing', async t => {
  t.deepEqual(await revoked([viewed('vera', 'vic')], [viewed('vera', 'val')]), [
    'capsule-gitops:tenant:oak:members: vic',
    'view: vic',
  ]);
});

test('a slot keeps its accounts for as long as it is rendered', async t => {
  const promoting = [
    configuration({allowServiceAccountPromotion: true}),
    tenant('oak', ['oak-a'], {
      permissions: {allowOwnerPromotion: false},
      rules: [{permissions: {promotions: [{clusterRoles: ['edit']}]}}],
    }),
  ];
  const filled = (live: any) =>
    live.metadata.name.startsWith('capsule:slot:')
      ? {...live, subjects: [serviceAccount('oak-a', 'robot')]}
      : live;
  t.deepEqual(await revoked(promoting, promoting, filled), []);
  t.deepEqual(await revoked(promoting, [owned('alice')], filled), ['edit: robot']);
});

test('a manifest of a RoleBinding loses subjects first, and one of a ClusterRoleBinding does not', async t => {
  const manifests = (name: string) => [
    owned('alice'),
    bindingOf('oak-a', 'audit', 'view', [user(name)]),
    bindingOf(undefined, 'admins', 'cluster-admin', [user(name)]),
  ];
  t.deepEqual(await revoked(manifests('old'), manifests('new')), ['view: old']);
});

test('a manifest with no subjects loses those that it named, and keeps those that others added', async t => {
  const naming = (subjects: any) => [owned('alice'), bindingOf('oak-a', 'oncall', 'view', subjects)];
  const withOlga = (live: any) =>
    live.metadata.name === 'oncall' ? {...live, subjects: [...(live.subjects ?? []), user('olga')]} : live;
  t.deepEqual(await revoked(naming(undefined), naming(undefined), withOlga), []);
  t.deepEqual(await revoked(naming([user('old')]), naming(undefined), withOlga), ['view: old']);
});
