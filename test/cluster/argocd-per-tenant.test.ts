// plugin/applicationset.yaml and plugin/appproject.yaml under the real Argo CD. The steps build on each other.
import {join} from 'node:path';
import test from 'ava';
import {livingNamespaces, mayCreate} from '../support/argocd-scenario.js';
import {type ArgoCd, argocdBinary, gitRepository, type GitRepository, useArgoCd} from '../support/argocd.js';
import {projectRoot} from '../support/cli.js';
import {eventually, succeeded, type TestCluster, useControlPlane} from '../support/control-plane.js';

const step = argocdBinary ? test.serial : test.serial.skip;
let cluster: TestCluster;
let argo: ArgoCd;
let repository: GitRepository;
let shared: any;
let set: any;
const may = (user: string, namespace: string) => mayCreate(cluster, user, 'configmaps', namespace);

async function regenerate() {
  const key = 'argocd.argoproj.io/application-set-refresh';
  succeeded(await cluster.patch(set, {metadata: {annotations: {[key]: 'true'}}}));
  await eventually(async () => !(await cluster.get(set)).body.metadata.annotations?.[key]);
}

step("a tenant's Application grants nothing before the shared part is there", async t => {
  cluster = await useControlPlane();
  argo = await useArgoCd(cluster, {'application.sync.impersonation.enabled': 'true'});
  await argo.startApplicationSetController();
  repository = gitRepository(join(projectRoot, 'examples'));
  repository.commit({
    'tenants/serviceaccount-solar-prod-deployer.yaml': {
      apiVersion: 'v1',
      kind: 'ServiceAccount',
      metadata: {name: 'deployer', namespace: 'solar-prod'},
    },
    'tenants/solar.yaml': repository
      .read('tenants/solar.yaml')
      .replace(
        '  additionalRoleBindings:\n',
        '$&    - {clusterRoleName: admin, subjects: [{kind: ServiceAccount, namespace: solar-prod, name: deployer}]}\n',
      ),
  });
  await cluster.applyObjects(argo.manifests('appproject.yaml', repository));
  [shared, set] = argo.manifests('applicationset.yaml', repository);
  shared.spec.project = set.spec.template.spec.project = 'platform';

  succeeded(await cluster.create(set));
  await eventually(async () => (await argo.application('tenant-wind')).status.operationState.retryCount > 0);
  t.deepEqual(await livingNamespaces(cluster), []);
});

step('with the shared part, each tenant gets there, and no object is in two Applications', async t => {
  succeeded(await cluster.create(shared));
  const names = ['tenants-shared', 'tenant-solar', 'tenant-wind'];
  for (const name of names) t.is((await argo.synced(repository, name)).status.conditions, undefined);
  const {items} = succeeded(await cluster.request('GET', await cluster.collectionOf(shared)));
  t.deepEqual(items.map(({metadata}: any) => metadata.name).sort(), names.sort());
  t.deepEqual([await may('alice', 'solar-prod'), await may('bob', 'wind-prod')], [true, true]);
});

step("a tenant's own Application syncs as its account, and meets the guards", async t => {
  const rbac = 'rbac.authorization.k8s.io';
  const own = gitRepository();
  own.commit({
    'settings.json': {apiVersion: 'v1', kind: 'ConfigMap', metadata: {name: 'settings'}},
    'open.json': {
      apiVersion: `${rbac}/v1`,
      kind: 'RoleBinding',
      metadata: {name: 'open'},
      roleRef: {apiGroup: rbac, kind: 'ClusterRole', name: 'view'},
      subjects: [{apiGroup: rbac, kind: 'Group', name: 'system:authenticated'}],
    },
  });
  succeeded(await cluster.patch(argo.manifests('appproject.yaml', own)[0], {spec: {sourceRepos: [own.url]}}));
  await argo.createApplication(own, ({metadata, spec}) => {
    metadata.name = 'shop';
    spec.project = 'solar';
    spec.destination.namespace = 'solar-prod';
    delete spec.source.plugin;
  });

  const results = await eventually(async () => {
    const {resources} = (await argo.application('shop')).status.operationState.syncResult;
    return resources.some(({status}: any) => status === 'SyncFailed') && resources;
  });
  const resultOf = (wanted: string) => results.find(({name}: any) => name === wanted);
  t.is(resultOf('settings').status, 'Synced');
  t.regex(resultOf('open').message, /capsule-gitops-subjects/);
});

step("a slip in a tenant's file deletes no Application", async t => {
  repository.commit({
    'tenants/wind.yaml': repository.read('tenants/wind.yaml').replace('kind: Tenant', 'kind: Tennant'),
  });
  await regenerate();
  const {metadata, status} = await argo.refresh('tenant-wind');
  t.is(metadata.deletionTimestamp, undefined);
  t.regex(status.conditions[0].message, /tenants\/wind\.yaml:\d+:\d+: error: /);
  t.true(await may('bob', 'wind-prod'));
});

step('removing the file deletes the Application and the access, and no Namespace', async t => {
  repository.commit({'tenants/wind.yaml': null});
  await regenerate();
  await eventually(async () => (await cluster.get(argo.address('tenant-wind'))).status === 404);
  t.deepEqual([await may('alice', 'solar-prod'), await may('bob', 'wind-prod')], [true, false]);
  t.deepEqual(await livingNamespaces(cluster), ['solar-prod', 'solar-test', 'wind-dev', 'wind-prod']);
});
