// The walk-throughs of Capsule's manual on permissions and promotions, with the real kubectl.
import test from 'ava';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {account, configuration, namespace, tenant, tenantOwner} from '../support/repository.js';
import {pod, queries, useWebhook} from '../support/webhook.js';

const cluster = await useControlPlane();
const webhook = await useWebhook(cluster);
const {can, items, read, tenantNamed} = queries(cluster);
const alice = '--as alice --as-group projectcapsule.dev';
const kubectl = (line: string) => cluster.kubectl(line.split(' '));
const run = async (line: string) => {
  const {code, stdout, stderr} = await kubectl(line);
  if (code !== 0) throw new Error(stderr + stdout);
  return stdout.trim();
};
const answers = async (line: string) => (await kubectl(line)).stdout.trim();
const role = (name: string, resource: string) => ({
  apiVersion: 'rbac.authorization.k8s.io/v1',
  kind: 'ClusterRole',
  metadata: {name},
  rules: [
    {apiGroups: [''], resources: [resource], verbs: ['get', 'create', 'patch', 'watch', 'list', 'delete']},
  ],
});

const solar = {
  owners: [
    {kind: 'User', name: 'alice', labels: {'projectcapsule.dev/sample': 'true'}},
    {kind: 'User', name: 'joe', clusterRoles: ['view']},
    {kind: 'Group', name: 'solar-users'},
    {kind: 'ServiceAccount', name: 'system:serviceaccount:tenant-system:robot'},
  ],
  permissions: {matchOwners: [{matchLabels: {team: 'devops'}}]},
  additionalRoleBindings: [
    {
      clusterRoleName: 'secret-replicator',
      subjects: [{apiGroup: 'rbac.authorization.k8s.io', kind: 'User', name: 'sam'}],
    },
  ],
  rules: [
    {
      permissions: {
        promotions: [
          {clusterRoles: ['configmap-replicator']},
          {clusterRoles: ['secret-replicator'], selector: {matchLabels: {super: 'account'}}},
        ],
      },
    },
    {
      namespaceSelector: {matchExpressions: [{key: 'env', operator: 'In', values: ['prod']}]},
      permissions: {promotions: [{clusterRoles: ['secret-replicator:prod']}]},
    },
  ],
};
const promote = 'projectcapsule.dev/promote';
const sync = (allowServiceAccountPromotion: boolean, more: object[] = []) =>
  webhook.apply([
    configuration({
      allowServiceAccountPromotion,
      administrators: [{kind: 'User', name: 'bill'}],
      rbac: {promotionClusterRoles: ['admin', 'capsule-namespace-deleter']},
    }),
    tenant('solar', [], solar),
    tenant('green', ['green-git'], {owners: [{kind: 'User', name: 'alice'}]}),
    tenantOwner('devops', {team: 'devops'}, {kind: 'Group', name: 'oidc:org:devops:a'}),
    role('configmap-replicator', 'configmaps'),
    role('secret-replicator', 'secrets'),
    ...more,
  ]);
await sync(true);
const replica = await webhook.start();

test.serial('a new Tenant is Active, lists its owners, and names the role that is missing', async t => {
  const {status} = await eventually(async () => {
    const found = await tenantNamed('solar');
    return found.status?.conditions[0].status === 'False' && found;
  });
  t.regex(status.conditions[0].message, /"secret-replicator:prod" is not found/);
  t.deepEqual(status.owners[0], {
    kind: 'Group',
    name: 'oidc:org:devops:a',
    clusterRoles: ['admin', 'capsule-namespace-deleter'],
  });
  t.regex(await run('get tenant solar'), /solar\s+Active\s+0/);

  await cluster.applyObjects([role('secret-replicator:prod', 'secrets')]);
  await eventually(async () => (await tenantNamed('solar')).status.conditions[0].status === 'True');
});

test.serial('owners of each kind may create namespaces, and read nothing of the cluster', async t => {
  for (const who of [
    alice,
    '--as bob --as-group solar-users',
    '--as system:serviceaccount:tenant-system:robot --as-group projectcapsule.dev',
  ])
    t.is(await answers(`auth can-i create namespaces ${who}`), 'yes');
  for (const resource of ['namespaces', 'nodes', 'persistentvolumes', 'tenants'])
    t.is(await answers(`auth can-i get ${resource} ${alice}`), 'no');
});

test.serial('a new namespace has the bindings of every owner', async t => {
  await eventually(() => run(`create ns solar-production ${alice}`));
  await eventually(() => can('alice', 'get', 'namespaces', undefined, 'solar-production'));
  t.is(await answers(`auth can-i delete ns -n solar-production ${alice}`), 'yes');
  t.is(
    await answers('--as joe --as-group projectcapsule.dev auth can-i delete pods -n solar-production'),
    'no',
  );
  t.true(await can('joe', 'get', 'pods', 'solar-production'));
  t.true(await can('sam', 'get', 'secrets', 'solar-production'));
  const binding = await read(
    '/apis/rbac.authorization.k8s.io/v1/namespaces/solar-production/rolebindings/capsule:managed:f93a4d3523f699fb',
  );
  t.like(binding.metadata.labels, {
    'projectcapsule.dev/sample': 'true',
    'capsule.clastix.io/tenant': 'solar',
  });
  await run('create ns solar-test --as joe --as-group projectcapsule.dev');
});

test.serial("the configuration's administrators create namespaces in any tenant, by label", async t => {
  succeeded(
    await cluster.create(namespace('green-test', {'capsule.clastix.io/tenant': 'green'}), {as: 'bill'}),
  );
  await eventually(() => can('alice', 'create', 'serviceaccounts', 'green-test'));
  t.true(await can('alice', 'create', 'pods', 'green-test'));
});

test.serial(
  'an account promoted to owner creates a namespace and works in it, until the label goes',
  async t => {
    const robot = 'system:serviceaccount:green-test:gitops-reconcile';
    await run(`create sa gitops-reconcile -n green-test ${alice}`);
    await run(`label sa gitops-reconcile -n green-test owner.${promote}=true ${alice}`);
    await eventually(() => run(`create ns green-valkey --as ${robot}`));
    await eventually(() => can(robot, 'delete', 'namespaces', 'green-valkey', 'green-valkey'));
    await eventually(
      async () => succeeded(await cluster.create(pod('green-valkey', 'valkey'), {as: robot})),
      {timeout: 20_000},
    );
    await eventually(async () =>
      (await tenantNamed('green')).status.owners.some(({name}: any) => name === robot),
    );

    await run(`label sa gitops-reconcile -n green-test owner.${promote}- ${alice}`);
    await eventually(async () => !(await can(robot, 'create', 'namespaces')));
    for (const home of ['green-valkey', 'green-git'])
      await eventually(async () => !(await can(robot, 'delete', 'namespaces', home, home)));
    t.true(await can('alice', 'create', 'pods', 'green-valkey'));
  },
);

const robot = 'system:serviceaccount:solar-test:gitops-reconcile';
const promoteRobot = async () => {
  await eventually(() => run(`label sa gitops-reconcile -n solar-test ${promote}=true ${alice}`));
  await eventually(() => can(robot, 'create', 'configmaps', 'solar-production'));
};
const revoked = () => eventually(async () => !(await can(robot, 'create', 'configmaps', 'solar-production')));

test.serial("a labelled account gets the rules' roles in every namespace", async t => {
  await run(`create sa gitops-reconcile -n solar-test ${alice}`);
  await promoteRobot();
  const promotions = await eventually(() => run('get tnt solar -o jsonpath={.status.promotions}'));
  t.deepEqual(JSON.parse(promotions), [
    {
      clusterRoles: ['configmap-replicator'],
      kind: 'ServiceAccount',
      name: robot,
      targets: ['solar-production', 'solar-test'],
    },
  ]);
  t.regex(
    await run('get rolebinding -n solar-production'),
    /capsule:managed:e462bfbb753f7680\s+ClusterRole\/configmap-replicator/,
  );

  t.false(await can(robot, 'get', 'secrets', 'solar-production'));
  await run(`label sa gitops-reconcile -n solar-test super=account ${alice}`);
  await eventually(() => can(robot, 'get', 'secrets', 'solar-production'));
});

test.serial('removing the label revokes', async t => {
  await run(`label sa gitops-reconcile -n solar-test ${promote}- ${alice}`);
  await revoked();
  t.true(await eventually(async () => !(await tenantNamed('solar')).status.promotions));
});

test.serial('promote and demote wait for the webhook', async t => {
  const args = ['sa', 'gitops-reconcile', '-n', 'solar-test'];
  t.like(await cluster.capsule(['promote', ...args], {as: 'alice'}), {code: 0});
  t.true(await can(robot, 'create', 'configmaps', 'solar-production'));
  t.like(await cluster.capsule(['demote', ...args], {as: 'alice'}), {code: 0});
  t.false(await can(robot, 'create', 'configmaps', 'solar-production'));
});

test.serial('deleting the account revokes', async t => {
  await promoteRobot();
  await run(`delete sa gitops-reconcile -n solar-test ${alice}`);
  t.true(await revoked());
});

test.serial('an account that Git declares gets its roles in self-service namespaces too', async t => {
  await sync(true, [
    namespace('solar-git', {'capsule.clastix.io/tenant': 'solar'}),
    account('solar-git', 'declared', {[promote]: 'true'}),
  ]);
  await eventually(() =>
    can('system:serviceaccount:solar-git:declared', 'create', 'configmaps', 'solar-test'),
  );
  t.deepEqual(
    await items(
      '/apis/rbac.authorization.k8s.io/v1/namespaces/solar-git/rolebindings?labelSelector=capsule-gitops/managed-by=webhook',
    ),
    [],
  );
});

test.serial('turning promotion off revokes, and refuses the label', async t => {
  await run(`create sa gitops-reconcile -n solar-test ${alice}`);
  await promoteRobot();
  await sync(false);
  await revoked();
  const {stderr} = await eventually(async () => {
    const result = await kubectl(`label sa default -n solar-test ${promote}=true --dry-run=server ${alice}`);
    return result.code !== 0 && result;
  });
  t.regex(stderr, /promotion that is turned off/);
  t.deepEqual(replica.errors(), []);
});
