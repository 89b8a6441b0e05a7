// The life of examples/ under the real Argo CD, as one Application. The steps build on each other.
import {join} from 'node:path';
import test from 'ava';
import {type ArgoCd, argocdBinary, gitRepository, type GitRepository, useArgoCd} from './argocd.js';
import {projectRoot} from './cli.js';
import {eventually, succeeded, type TestCluster, useControlPlane} from './control-plane.js';

import {tenantOf} from './tenants.js';

const rbac = 'rbac.authorization.k8s.io';
const at = (apiVersion: string, kind: string, name: string, namespace?: string) => ({
  apiVersion,
  kind,
  metadata: {name, namespace},
});
const namespaces = ['solar-prod', 'solar-test', 'wind-dev', 'wind-prod'];
// A client-side sync applies every policy again, which is slow on a busy machine.
const patiently = {timeout: 480_000, interval: 250};

export async function mayCreate(cluster: TestCluster, user: string, resource: string, namespace: string) {
  const spec = {user, resourceAttributes: {verb: 'create', resource, namespace}};
  const review = {apiVersion: 'authorization.k8s.io/v1', kind: 'SubjectAccessReview', spec};
  return succeeded(await cluster.create(review)).status.allowed as boolean;
}

export async function livingNamespaces(cluster: TestCluster): Promise<string[]> {
  const {items} = succeeded(
    await cluster.request('GET', '/api/v1/namespaces?labelSelector=capsule-gitops/tenant'),
  );
  return items
    .filter(({metadata}: any) => !metadata.deletionTimestamp)
    .map(({metadata}: any) => metadata.name);
}

export function argoCdScenario(syncOptions: string[]) {
  const step = argocdBinary ? test.serial : test.serial.skip;
  let cluster: TestCluster;
  let argo: ArgoCd;
  let repository: GitRepository;
  const edit = (file: string, from: string, to: string) => ({
    [file]: repository.read(file).replace(from, to),
  });
  const may = (user: string, namespace: string) => mayCreate(cluster, user, 'configmaps', namespace);
  const robot = 'system:serviceaccount:solar-test:robot';

  async function versions() {
    const paths = [
      `/apis/${rbac}/v1/rolebindings`,
      `/apis/${rbac}/v1/clusterrolebindings`,
      '/apis/capsule.clastix.io/v1beta2/tenants',
      '/api/v1/namespaces',
    ];
    const lists = await Promise.all(paths.map(path => cluster.request('GET', path)));
    return lists.flatMap(({body}) =>
      body.items.map(
        ({metadata}: any) => `${metadata.namespace}/${metadata.name}@${metadata.resourceVersion}`,
      ),
    );
  }

  async function admitsForeignImage() {
    const pod = {
      ...at('v1', 'Pod', 'p', 'wind-prod'),
      spec: {containers: [{name: 'c', image: 'evil.example/x'}]},
    };
    const {status, body} = await cluster.create(pod, {dryRun: true});
    return !(status === 403 && body.message.includes('capsule-gitops'));
  }

  step('one sync takes an empty cluster to Synced and Healthy', async t => {
    cluster = await useControlPlane();
    argo = await useArgoCd(cluster);
    repository = gitRepository(join(projectRoot, 'examples'));
    await argo.createApplication(repository, ({spec}) => (spec.syncPolicy.syncOptions = syncOptions));
    const {status} = await argo.synced(repository);
    t.is(status.history.length, 1);
    t.is(status.operationState.retryCount, undefined);
    t.is(status.conditions, undefined);
    t.true(await may('alice', 'solar-prod'));
    await eventually(async () => !(await admitsForeignImage()));
  });

  step('a refresh shows no diff', async t => {
    const before = await versions();
    const {status, operation} = await argo.refresh('tenants', 'hard');
    t.deepEqual(
      status.resources.filter(({status}: any) => status !== 'Synced'),
      [],
    );
    t.falsy(operation);
    t.is(status.history.length, 1);
    t.deepEqual(await versions(), before);
  });

  step('a live promotion survives self-heal and a later sync, and leaves it Synced', async t => {
    succeeded(await cluster.create(at('v1', 'ServiceAccount', 'robot', 'solar-test'), {as: 'alice'}));
    const promoted = await cluster.capsule(['promote', 'sa', 'robot', '-n', 'solar-test'], {as: 'alice'});
    t.is(promoted.code, 0, promoted.stderr);
    t.is((await argo.refresh()).status.sync.status, 'Synced');

    // Damage to the slot itself, so that self-heal has to write it.
    const {items} = succeeded(
      await cluster.request(
        'GET',
        `/apis/${rbac}/v1/namespaces/solar-prod/rolebindings?labelSelector=capsule-gitops/slot`,
      ),
    );
    const slot = {
      ...items.find(({subjects}: any) => subjects),
      apiVersion: `${rbac}/v1`,
      kind: 'RoleBinding',
    };
    const label = 'projectcapsule.dev/tenant';
    succeeded(await cluster.patch(slot, {metadata: {labels: {[label]: 'damaged'}}}));
    await eventually(async () => (await cluster.get(slot)).body.metadata.labels[label] === 'solar');

    repository.commit(edit('tenants/solar.yaml', 'quota: 4', 'quota: 5'));
    await argo.synced(repository);
    t.deepEqual((await cluster.get(slot)).body.subjects, slot.subjects);
    t.true(await may(robot, 'solar-prod'));
  });

  step('a broken commit shows our message and prunes nothing', async t => {
    const before = await versions();
    repository.commit(edit('tenants/wind.yaml', 'owners:', 'ownres:'));
    const {status} = await argo.refresh();
    t.regex(status.conditions[0].message, /tenants\/wind\.yaml:\d+:\d+: error: .*ownres.*\n +fix: .*owners/);
    t.is(status.sync.status, 'Unknown');
    t.deepEqual(await versions(), before);
    repository.commit(edit('tenants/wind.yaml', 'ownres:', 'owners:'));
    await argo.synced(repository);
  });

  step('a removed owner loses the access that we granted', async t => {
    repository.commit(edit('tenants/wind.yaml', 'name: bob', 'name: carol'));
    await argo.synced(repository);
    t.deepEqual([await may('bob', 'wind-prod'), await may('carol', 'wind-prod')], [false, true]);
    for (const object of [
      at('v1', 'Namespace', 'wind-prod'),
      at('capsule.clastix.io/v1beta2', 'Tenant', 'wind'),
    ])
      t.is((await cluster.get(object, {as: 'bob'})).status, 403);
  });

  step('a cordon on the cluster outlasts self-heal and a later sync', async t => {
    const note = at('v1', 'ConfigMap', 'note', 'wind-prod');
    const write = async () => (await cluster.create(note, {as: 'carol', dryRun: true})).status;
    t.is((await cluster.capsule(['cordon', 'wind'])).code, 0);
    const home = at('v1', 'Namespace', 'wind-prod');
    succeeded(await cluster.patch(home, {metadata: {annotations: {'capsule-gitops/source': 'damaged'}}}));
    await eventually(
      async () => (await cluster.get(home)).body.metadata.annotations['capsule-gitops/source'] !== 'damaged',
      patiently,
    );
    repository.commit(edit('tenants/solar.yaml', 'quota: 5', 'quota: 6'));
    await argo.synced(repository);
    t.is(await write(), 403);
    t.is((await cluster.capsule(['uncordon', 'wind'])).code, 0);
    t.is(await write(), 201);
  });

  step('a namespace joins a tenant, moves and is released, in one commit each', async t => {
    const shop = at('v1', 'Namespace', 'shop');
    const owned = (owner: string, namespaces: string) =>
      tenantOf(`of-${owner}`, owner, namespaces, {forceTenantPrefix: false});
    for (const owner of [undefined, 'ann', 'amy', undefined]) {
      const [ann, amy] = ['ann', 'amy'].map(name => owned(name, name === owner ? 'shop' : ''));
      repository.commit({'shop.json': shop, 'ann.json': ann, 'amy.json': amy});
      await argo.synced(repository);
      const {labels, annotations} = succeeded(await cluster.get(shop)).metadata;
      t.is(labels['capsule-gitops/tenant'], owner && `of-${owner}`);
      t.is('capsule-gitops/released' in annotations, !owner);
      t.deepEqual([await may('ann', 'shop'), await may('amy', 'shop')], [owner === 'ann', owner === 'amy']);
    }
  });

  step("nothing that one tenant's owner does keeps another tenant's change from landing", async t => {
    const passed = at('v1', 'ConfigMap', 'from-git', 'solar-test');
    repository.commit({'passed.json': passed});
    await argo.synced(repository);

    const as = {as: 'alice'};
    const finalizer = {metadata: {finalizers: ['example.com/keep']}};
    const policy = (index: number) =>
      at('networking.k8s.io/v1', 'NetworkPolicy', `capsule-solar-${index}`, 'solar-test');
    const binding = (hash: string) =>
      at(`${rbac}/v1`, 'RoleBinding', `capsule:managed:${hash}`, 'solar-test');
    const refused = [
      await cluster.delete(at('v1', 'Namespace', 'solar-test'), as),
      await cluster.patch(binding('f93a4d3523f699fb'), finalizer, as),
      await cluster.patch(policy(0), finalizer, as),
      await cluster.delete(policy(0), as),
      // The names that the next commit renders.
      await cluster.create({...policy(1), spec: {podSelector: {}}} as any, as),
      await cluster.create(
        {...binding('a02b8cd08125c1a'), roleRef: {apiGroup: rbac, kind: 'ClusterRole', name: 'view'}} as any,
        as,
      ),
    ];
    t.deepEqual(
      refused.map(({status}) => status),
      refused.map(() => 403),
    );
    // What Git only passes through is not guarded, and now stays Terminating.
    succeeded(await cluster.patch(passed, finalizer, as));
    succeeded(await cluster.delete(passed, as));

    const solar = repository
      .read('tenants/solar.yaml')
      .replace('  owners:\n', '$&    - {kind: User, name: user0}\n')
      .replace('  networkPolicies:\n    items:\n', '$&      - podSelector: {}\n');
    repository.commit({
      'tenants/solar.yaml': solar,
      ...edit('tenants/wind.yaml', 'name: carol', 'name: dave'),
    });
    await argo.refresh();
    await eventually(
      async () => (await may('user0', 'solar-test')) && !(await may('carol', 'wind-prod')),
      patiently,
    );

    // Nor does a prune that cannot end hold up the commits after it.
    for (const [from, to, files] of [
      ['dave', 'erin', {'passed.json': null}],
      ['erin', 'bob', {}],
    ] as const) {
      repository.commit({...files, ...edit('tenants/wind.yaml', `name: ${from}`, `name: ${to}`)});
      await argo.refresh();
      await eventually(
        async () => (await may(to, 'wind-prod')) && !(await may(from, 'wind-prod')),
        patiently,
      );
    }
    succeeded(await cluster.patch(passed, {metadata: {finalizers: null}}));
    await argo.synced(repository);
  });

  step(
    'removing a Tenant leaves it Synced, takes the access and keeps the namespaces with their rules',
    async t => {
      repository.commit({'tenants/wind.yaml': null});
      await argo.synced(repository);
      t.false(await may('bob', 'wind-prod'));
      t.is((await cluster.get(at('capsule.clastix.io/v1beta2', 'Tenant', 'wind'))).status, 404);
      t.deepEqual(await livingNamespaces(cluster), namespaces);
      t.false(await admitsForeignImage());
    },
  );

  step('deleting the Application deletes no Namespace and no policy', async t => {
    const application = argo.address('tenants');
    succeeded(
      await cluster.patch(application, {metadata: {finalizers: ['resources-finalizer.argocd.argoproj.io']}}),
    );
    succeeded(await cluster.delete(application));
    await eventually(async () => (await cluster.get(application)).status === 404);
    t.deepEqual([await may('alice', 'solar-prod'), await may(robot, 'solar-prod')], [false, false]);
    t.deepEqual(await livingNamespaces(cluster), namespaces);
    t.false(await admitsForeignImage());
  });
}
