import test from 'ava';
import {rendered, tenant} from '../../../test/support/repository.js';
import {identityOf, type KubeObject} from '../../kube/core/object.js';
import {prunable} from './prune.js';

const wind = tenant('wind', ['wind-dev']);
const {objects: desired} = await rendered(wind);
const prunedFrom = (live: KubeObject[]) =>
  prunable(new Map(live.map(object => [identityOf(object), object])), desired, false);
const kindsOf = (objects: KubeObject[]) => [...new Set(objects.map(({kind}) => kind))];

test('a tenant that leaves Git loses its access before its quotas, and keeps its Namespace', async t => {
  const solar = tenant('solar', ['solar-dev'], {resourceQuotas: {items: [{hard: {pods: '5'}}]}});
  t.deepEqual(kindsOf(prunedFrom((await rendered(solar, wind)).objects)), [
    'RoleBinding',
    'ClusterRoleBinding',
    'ClusterRole',
    'ResourceQuota',
    'Tenant',
  ]);
});

test('a Tenant with preventDeletion stays when it leaves Git, and its access goes', async t => {
  const {objects} = await rendered(tenant('solar', ['solar-dev'], {preventDeletion: true}), wind);
  t.deepEqual(kindsOf(prunedFrom(objects)), ['RoleBinding', 'ClusterRoleBinding', 'ClusterRole']);
});

test('prunes nothing that is still rendered, or that lacks our marker', t => {
  const own = {
    apiVersion: 'rbac.authorization.k8s.io/v1',
    kind: 'RoleBinding',
    metadata: {name: 'own', namespace: 'wind-dev', labels: {'capsule.clastix.io/tenant': 'wind'}},
  };
  t.deepEqual(prunedFrom([...desired, own]), []);
});
