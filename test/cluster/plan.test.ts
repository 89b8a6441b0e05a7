import {cpSync} from 'node:fs';
import {join} from 'node:path';
import test from 'ava';
import {folderWith, projectRoot} from '../support/cli.js';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {namespace, tenant, user} from '../support/plan.js';

const cluster = await useControlPlane();

const rbac = 'rbac.authorization.k8s.io';
const spec = {
  owners: [user('alice'), user('bob')],
  containerRegistries: {allowed: ['old.io', 'new.io']},
  resourceQuotas: {items: [{hard: {'requests.cpu': '4'}}]},
  networkPolicies: {items: [{podSelector: {}}]},
  rules: [{permissions: {promotions: [{clusterRoles: ['view']}]}}],
};
const others = {
  'gate.json': {
    apiVersion: 'capsule.clastix.io/v1beta2',
    kind: 'CapsuleConfiguration',
    metadata: {name: 'default'},
    spec: {allowServiceAccountPromotion: true},
  },
  'dev.json': namespace('solar-dev'),
  'secret.json': {
    apiVersion: 'v1',
    kind: 'Secret',
    metadata: {name: 's', namespace: 'solar-dev'},
    stringData: {a: 'b'},
  },
  'limits.json': {
    apiVersion: 'v1',
    kind: 'LimitRange',
    metadata: {name: 'own', namespace: 'solar-dev'},
    spec: {limits: [{type: 'Container', max: {cpu: 8.5}}]},
  },
};
const repository = (changes = {}, files: object = {'prod.json': namespace('solar-prod')}) =>
  folderWith({'solar.json': tenant({...spec, ...changes}), ...others, ...files});

async function plan(folder: string) {
  const {code, stdout, stderr} = await cluster.capsule(['plan', folder, '--live', '-o', 'json']);
  if (code !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

const podSpec = (image: string) => ({
  containers: [{name: 'c', image, resources: {requests: {cpu: '500m', memory: '1Gi'}}}],
});
const pod = (name: string, image: string) => ({
  apiVersion: 'v1',
  kind: 'Pod',
  metadata: {name, namespace: 'solar-dev'},
  spec: podSpec(image),
});
const narrower = {containerRegistries: {allowed: ['new.io']}};

test.serial('on an empty cluster all is new, and after an apply nothing is', async t => {
  t.like((await plan(repository())).tenants, [{name: 'solar', change: 'added'}]);
  await cluster.applyRepository(repository());
  t.is((await cluster.capsule(['plan', repository(), '--live', '--diff'])).stdout, 'No changes.\n');
});

test.serial('what owners do on the cluster is no change', async t => {
  const template = {metadata: {labels: {app: 'web'}}, spec: podSpec('old.io/web')};
  const objects = [
    {apiVersion: 'v1', kind: 'ServiceAccount', metadata: {name: 'ci', namespace: 'solar-dev'}},
    {
      apiVersion: 'apps/v1',
      kind: 'Deployment',
      metadata: {name: 'web', namespace: 'solar-dev'},
      spec: {selector: {matchLabels: {app: 'web'}}, template},
    },
    pod('bare', 'old.io/bare'),
    pod('fine', 'new.io/fine'),
    {
      apiVersion: `${rbac}/v1`,
      kind: 'RoleBinding',
      metadata: {name: 'mine', namespace: 'solar-dev'},
      roleRef: {apiGroup: rbac, kind: 'ClusterRole', name: 'admin'},
      subjects: [user('bob'), user('carol')],
    },
  ];
  for (const object of objects)
    await eventually(async () => succeeded(await cluster.create(object, {as: 'bob'})));
  t.is((await cluster.kubectl(['label', 'namespace', 'solar-dev', 'team=web'], {as: 'bob'})).code, 0);
  t.is((await cluster.capsule(['promote', 'sa', 'ci', '-n', 'solar-dev'], {as: 'bob'})).code, 0);
  const quota = {
    apiVersion: 'v1',
    kind: 'ResourceQuota',
    metadata: {name: 'capsule-solar-0', namespace: 'solar-dev'},
  };
  await eventually(async () => (await cluster.get(quota)).body.status.used['requests.cpu'] === '1500m');

  t.is((await cluster.capsule(['plan', repository(), '--live', '--exit-code'])).code, 0);
});

test.serial('lists the workloads that the new rules would refuse', async t => {
  const {refused} = (await plan(repository(narrower))).tenants[0].live;
  t.deepEqual(
    refused.map(({kind, name, already}: any) => [kind, name, already]),
    [
      ['Deployment', 'web', false],
      ['Pod', 'bare', false],
    ],
  );
  t.regex(refused[0].reasons[0], /old.io.*containerRegistries/);
});

test.serial('lists quotas below their use, tracked today or not', async t => {
  const hard = {'requests.cpu': '2', 'requests.memory': '4Gi', pods: '6'};
  const {overQuota} = (await plan(repository({resourceQuotas: {items: [{hard}]}}))).tenants[0].live;
  const where = {namespace: 'solar-dev', quota: 'resourceQuotas.items[0]'};
  t.deepEqual(overQuota, [
    {...where, resource: 'requests.cpu', used: '1500m', hard: '1'},
    {...where, resource: 'requests.memory', used: '3Gi', hard: '2Gi'},
  ]);
});

test.serial('lists the binding that a removed owner made for themselves', async t => {
  const {stillGranted} = (await plan(repository({owners: [user('alice')]}))).tenants[0].live;
  t.deepEqual(stillGranted, [{namespace: 'solar-dev', binding: 'mine', subject: user('bob'), role: 'admin'}]);
});

test.serial('dropping a promotion rule names the accounts that were promoted live', async t => {
  const {stdout} = await cluster.capsule(['plan', repository({rules: []}), '--live']);
  t.regex(stdout, /- ServiceAccount solar-dev\/ci loses view in solar-dev, solar-prod/);
});

test.serial('the server then refuses what the plan said, and a namespace is left behind once', async t => {
  const next = repository(narrower, {});
  t.like((await plan(next)).tenants[0].namespaces, [{name: 'solar-prod', change: 'left-behind'}]);
  await cluster.applyRepository(next);
  await eventually(
    async () => (await cluster.create(pod('again', 'old.io/bare'), {dryRun: true})).status === 403,
  );
  succeeded(await cluster.create(pod('again', 'new.io/fine'), {dryRun: true}));

  const {changed, tenants} = await plan(next);
  t.false(changed);
  t.like(tenants, [
    {
      change: 'none',
      live: {
        refused: [
          {name: 'web', already: true},
          {name: 'bare', already: true},
        ],
      },
    },
  ]);
});

test.serial('with the webhook, self-service namespaces are judged and count toward a budget', async t => {
  const own = {apiVersion: 'v1', kind: 'Namespace', metadata: {name: 'solar-own'}};
  succeeded(await cluster.create(own));
  await eventually(async () =>
    succeeded(
      await cluster.create({...pod('', 'old.io/own'), metadata: {name: 'own', namespace: 'solar-own'}}),
    ),
  );
  const labels = {
    'capsule.clastix.io/tenant': 'solar',
    'capsule-gitops/tenant': 'solar',
    'capsule-gitops/managed-by': 'webhook',
  };
  succeeded(await cluster.patch(own, {metadata: {labels}}));

  const settings = {
    apiVersion: 'capsule-gitops/v1',
    kind: 'Settings',
    spec: {webhook: {enabled: true, image: 'example.com/capsule-gitops:1'}},
  };
  const budget = {resourceQuotas: {items: [{hard: {'requests.cpu': '1800m'}}]}};
  const {live} = (await plan(repository({...narrower, ...budget}, {'capsule.json': settings}))).tenants[0];
  t.true(live.refused.some(({namespace}: any) => namespace === 'solar-own'));
  t.deepEqual(live.overQuota, [
    {quota: 'resourceQuotas.items[0]', resource: 'requests.cpu', used: '2', hard: '1800m'},
  ]);
});

test.serial('an owner is told what they may not read', async t => {
  const {code, stdout, stderr} = await cluster.capsule(['plan', repository(), '--live'], {as: 'alice'});
  t.deepEqual([code, stdout], [2, '']);
  t.regex(stderr, /cannot list/);
});

test.serial('after plain kubectl apply of the example there is no change', async t => {
  const example = folderWith();
  cpSync(join(projectRoot, 'examples'), example, {recursive: true});
  await cluster.applyRepository(example);
  const {stdout} = await cluster.capsule(['render', example]);
  t.is((await cluster.kubectl(['apply', '-f', '-'], {stdin: stdout})).code, 0);
  t.is((await cluster.capsule(['plan', example, '--live', '--diff'])).stdout, 'No changes.\n');
});
