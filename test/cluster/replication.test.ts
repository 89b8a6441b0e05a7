// Copies on a cluster with no webhook: guarded and still working, pruned, and known to the commands.
import test from 'ava';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {
  claim,
  configMap,
  denyAll,
  deployment,
  generated,
  globalResource,
  inNamespace,
  raw,
  roleBinding,
  secret,
  service,
  widget,
  widgetDefinition,
} from '../support/replication.js';
import {bindingOf, namespace, tenant, user} from '../support/repository.js';
import {folderOf, podOf} from '../support/tenants.js';
import {refusal} from '../support/webhook.js';

const cluster = await useControlPlane();
const as = 'alice';
const operator = 'shop:operator';
// An owner with every right in the namespace, so that only the guards stand in the way.
const solar = tenant('solar', ['solar-dev', 'solar-prod'], {
  owners: [{...user('alice'), clusterRoles: ['cluster-admin']}],
});
const limits = {
  apiVersion: 'v1',
  kind: 'LimitRange',
  metadata: {name: 'small'},
  spec: {limits: [{type: 'Container', max: {cpu: 0.5}}]},
};
const auditors = (...names: string[]) => roleBinding('auditors', 'view', names.map(user));
const dev = <T extends {metadata: object}>(object: T) => inNamespace('solar-dev', object);

const standard = (data: object = {a: '1', b: '2'}, password = 'first-password') => [
  solar,
  globalResource('basics', [
    raw(denyAll, limits, configMap('settings', data), secret('pull', {password}), auditors('carol', 'dave')),
    raw(service('web'), deployment('web', 'registry.example/web:1'), claim('data'), widget('shop')),
    {...raw(configMap('starter')), policy: {protect: false}},
    generated('tenant: {{ .tenant.metadata.name }}'),
  ]),
];
const apply = (...documents: any[]) => cluster.applyRepository(folderOf(...documents));
const live = async (object: any) => succeeded(await cluster.get(dev(object)));
const isGone = async (object: any) => (await cluster.get(dev(object))).status === 404;
const mayRead = async (name: string) =>
  (await cluster.request('GET', '/api/v1/namespaces/solar-dev/pods', {as: name})).status === 200;

await cluster.applyObjects([
  widgetDefinition(),
  bindingOf(undefined, 'operator', 'shop', [user(operator)]) as any,
]);
await cluster.applyObjects([
  {
    apiVersion: 'rbac.authorization.k8s.io/v1',
    kind: 'ClusterRole',
    metadata: {name: 'shop'},
    rules: [
      {apiGroups: ['shop.example', ''], resources: ['widgets', 'widgets/status', 'configmaps'], verbs: ['*']},
    ],
  },
]);
await cluster.collectionOf(widget('x'));
await apply(...standard());

test.serial(
  'a second apply changes nothing, and neither plan --live nor doctor sees a difference',
  async t => {
    const folder = folderOf(...standard());
    const {counts} = JSON.parse((await cluster.applyRepository(folder, ['-o', 'json'])).stdout);
    t.like(counts, {created: 0, changed: 0, pruned: 0, failed: 0});
    t.false(JSON.parse((await cluster.capsule(['plan', folder, '--live', '-o', 'json'])).stdout).changed);
    t.regex((await cluster.capsule(['doctor'])).stdout, /22 of 22 copies in place/);
  },
);

test.serial('an owner can neither change, scale nor delete a guarded copy, and learns its file', async t => {
  const words =
    /is a copy made by GlobalTenantResource\/basics.*change it in GlobalTenantResource-basics\.json/;
  for (const copy of [denyAll, configMap('settings'), widget('shop'), claim('data')].map(dev)) {
    t.regex(refusal(await cluster.patch(copy, {metadata: {finalizers: ['example.com/hold']}}, {as})), words);
    t.regex(refusal(await cluster.delete(copy, {as})), words);
  }
  const scale = (name: string) =>
    cluster.kubectl(['scale', `deployment/${name}`, '--replicas=0', '-n', 'solar-dev'], {as});
  t.regex((await scale('web')).stderr, /is a copy made by GlobalTenantResource\/basics/);
  succeeded(await cluster.create(dev(deployment('own', 'registry.example/web:1')), {as}));
  t.is((await scale('own')).code, 0);
});

test.serial(
  'a Service gets its EndpointSlice, a Deployment its Pods, and an operator writes status',
  async t => {
    const listed = async (path: string) => succeeded(await cluster.request('GET', path)).items.length > 0;
    await eventually(() => listed('/apis/discovery.k8s.io/v1/namespaces/solar-dev/endpointslices'));
    await eventually(() => listed('/api/v1/namespaces/solar-dev/pods?labelSelector=app=web'));
    const shop = dev(widget('shop'));
    succeeded(
      await cluster.request('PATCH', `${await cluster.pathOf(shop)}/status`, {
        body: {status: {ready: true}},
        as: operator,
      }),
    );
    t.regex(refusal(await cluster.patch(shop, {spec: {size: 2}}, {as: operator})), /is a copy/);
  },
);

test.serial('a copied claim is bound to its volume, and goes when an administrator deletes it', async t => {
  const claimRef = {namespace: 'solar-prod', name: 'data'};
  const spec = {
    accessModes: ['ReadWriteOnce'],
    capacity: {storage: '1Gi'},
    hostPath: {path: '/data'},
    claimRef,
  };
  succeeded(
    await cluster.create({apiVersion: 'v1', kind: 'PersistentVolume', metadata: {name: 'disk'}, spec} as any),
  );
  const data = inNamespace('solar-prod', claim('data'));
  await eventually(async () => (await cluster.get(data)).body.status.phase === 'Bound');
  succeeded(await cluster.delete(data));
  await eventually(async () => (await cluster.get(data)).status === 404);

  const {code, stdout} = await cluster.capsule(['doctor']);
  t.is(code, 1);
  t.regex(
    stdout.replace(/\s+/g, ' '),
    /copy PersistentVolumeClaim "data" of GlobalTenantResource\/basics is missing in solar-prod/,
  );
});

test.serial("nobody takes a missing copy's name, and the name of another kind is free", async t => {
  t.regex(
    refusal(await cluster.create(inNamespace('solar-prod', claim('data')), {as})),
    /kept for a copy made by GlobalTenantResource\/basics/,
  );
  succeeded(await cluster.create(inNamespace('solar-prod', configMap('data')), {as}));
  succeeded(await cluster.delete(dev(configMap('settings'))));
  t.regex(refusal(await cluster.create(dev(configMap('settings')), {as: operator})), /kept for a copy/);
});

test.serial("an unguarded copy is the owner's to change, until the next apply", async t => {
  succeeded(await cluster.patch(dev(configMap('starter')), {data: {key: 'mine'}}, {as}));
  await apply(...standard());
  t.deepEqual((await live(configMap('starter'))).data, {key: 'value'});
});

test.serial('describe lists the copies, and check and explain-deny know a copied LimitRange', async t => {
  const {stdout} = await cluster.capsule(['describe', 'namespace', 'solar-dev'], {as});
  t.regex(stdout, /NetworkPolicy\/default-deny +from GlobalTenantResource\/basics/);
  t.regex(stdout.replace(/\s+/g, ' '), /ConfigMap\/starter from GlobalTenantResource\/basics, not guarded/);

  const big = podOf('solar-dev', 'registry.example/web:1');
  Object.assign(big.spec.containers[0]!, {resources: {limits: {cpu: '1'}}});
  t.regex(refusal(await cluster.create(big, {as})), /maximum cpu usage per Container is 500m/);
  const stdin = JSON.stringify(big);
  const offline = await cluster.capsule(
    ['check', '-f', '-', '--tenants', folderOf(...standard()), '--as', as],
    {
      stdin,
    },
  );
  const online = await cluster.capsule(['explain-deny', '-f', '-'], {stdin, as});
  for (const {code, stdout} of [offline, online]) {
    t.is(code, 1);
    t.regex(stdout, /GlobalTenantResource-basics\.json/);
  }
});

test.serial("plan says each change once, and never a Secret's value", async t => {
  const folder = folderOf(...standard({a: '3'}, 'second-password'));
  const {stdout} = await cluster.capsule(['plan', folder, '--live']);
  t.is(stdout.match(/ConfigMap\/settings/g)?.length, 1);
  t.regex(stdout, /Secret\/pull changes in solar-dev, solar-prod/);
  const hidden = ['first-password', 'second-password'].flatMap(text => [
    text,
    Buffer.from(text).toString('base64'),
  ]);
  for (const flags of [[], ['--diff'], ['-o', 'json'], ['-o', 'markdown']]) {
    const all = JSON.stringify(await cluster.capsule(['plan', folder, '--live', ...flags]));
    t.true(all.includes('pull'));
    t.false(hidden.some(text => all.includes(text)));
  }

  await cluster.applyRepository(folder);
  t.deepEqual((await live(configMap('settings'))).data, {a: '3'});
});

test.serial('a name that was taken first is reported: a limit is replaced whole, and data stays', async t => {
  const mine = {finalizers: ['example.com/hold'], labels: {mine: 'yes'}};
  const policy = {...denyAll, metadata: {name: 'late'}};
  succeeded(
    await cluster.create(
      dev({...policy, metadata: {name: 'late', ...mine}, spec: {podSelector: {}, ingress: [{}]}}),
      {as},
    ),
  );
  succeeded(await cluster.create(dev(configMap('late', {own: 'data'})), {as}));

  const folder = folderOf(...standard(), globalResource('late', [raw(policy, configMap('late'))]));
  for (const {stderr} of [
    await cluster.capsule(['plan', folder, '--live']),
    await cluster.applyRepository(folder),
  ]) {
    t.regex(stderr, /NetworkPolicy solar-dev\/late exists already/);
    t.regex(stderr, /ConfigMap solar-dev\/late exists already/);
  }
  const replaced = await live(policy);
  t.deepEqual(
    [replaced.spec, replaced.metadata.finalizers, replaced.metadata.labels.mine],
    [denyAll.spec, undefined, undefined],
  );
  t.deepEqual((await live(configMap('late'))).data, {own: 'data'});

  succeeded(await cluster.delete(dev(configMap('late')), {as}));
  await cluster.applyRepository(folder);
  t.deepEqual((await live(configMap('late'))).data, {key: 'value'});
});

test.serial("an object that the owner's own Flux deployed is not overwritten either", async t => {
  const path = `${await cluster.pathOf(dev(secret('db', {})))}?fieldManager=kustomize-controller`;
  succeeded(
    await cluster.request('PATCH', path, {
      body: dev(secret('db', {own: 'x'})),
      contentType: 'application/apply-patch+yaml',
      as,
    }),
  );
  const {stderr} = await apply(...standard(), globalResource('db', [raw(secret('db', {ours: 'y'}))]));
  t.regex(stderr, /Secret solar-dev\/db exists already/);
  t.deepEqual(Object.keys((await live(secret('db', {}))).data), ['own']);
});

test.serial(
  'a copy keeps nothing of its owner when it becomes guarded, and is made again if it was immutable',
  async t => {
    const items = [configMap('open'), configMap('frozen')];
    const documents = (protect: boolean) => [
      ...standard(),
      globalResource('open', [{...raw(...items), policy: {protect}}]),
    ];
    await apply(...documents(false));
    const {uid} = succeeded(await cluster.create(dev(configMap('parent')), {as})).metadata;
    const metadata = {
      finalizers: ['example.com/hold'],
      ownerReferences: [{apiVersion: 'v1', kind: 'ConfigMap', name: 'parent', uid}],
    };
    succeeded(await cluster.patch(dev(items[0]!), {metadata, data: {more: 'mine'}}, {as}));
    succeeded(await cluster.patch(dev(items[1]!), {immutable: true, data: {key: 'mine'}}, {as}));
    await apply(...documents(true));
    for (const item of items)
      t.like(await live(item), {
        metadata: {finalizers: undefined, ownerReferences: undefined},
        immutable: undefined,
        data: {key: 'value', more: undefined},
      });
  },
);

test.serial("a copy that fails in one tenant holds back no other tenant's release", async t => {
  const full = tenant('full', ['full-dev'], {
    resourceQuotas: {scope: 'Namespace', items: [{hard: {services: '0'}}]},
  });
  const others = globalResource('more', [raw(service('more'))], {
    tenantSelector: {matchLabels: {'kubernetes.io/metadata.name': 'full'}},
  });
  await apply(solar, full, tenant('wind', ['wind-dev']));
  const {code, stderr} = await cluster.capsule([
    'apply',
    folderOf(solar, full, others, namespace('wind-dev')),
    '--yes',
  ]);
  t.is(code, 1);
  t.regex(stderr, /exceeded quota/);
  t.is(
    succeeded(await cluster.get(namespace('wind-dev'))).metadata.labels['capsule-gitops/tenant'],
    undefined,
  );
});

test.serial(
  'a copied definition is there before a copy of its kind, and is pruned if the repository says so',
  async t => {
    const definition = JSON.parse(JSON.stringify(widgetDefinition()).replaceAll('idget', 'hatsit'));
    const items = [definition, dev({...widget('x'), kind: 'Whatsit'})];
    await apply(solar, globalResource('whatsits', [raw(...items)], {scope: 'None', pruningOnDelete: true}));
    t.false(await isGone(items[1]));
    await apply(solar);
    await eventually(async () => (await cluster.get(definition)).status === 404);
  },
);

test.serial('a manifest that becomes a copy is taken over in place', async t => {
  await apply(...standard(), dev(configMap('moved', {old: '1', same: '2'})));
  const {uid} = (await live(configMap('moved'))).metadata;
  const {stderr} = await apply(
    ...standard(),
    globalResource('moved', [raw(configMap('moved', {same: '2'}))]),
  );
  t.notRegex(stderr, /exists already/);
  t.like(await live(configMap('moved')), {metadata: {uid}, data: {same: '2', old: undefined}});
});

test.serial('a copy whose kind the cluster lacks holds up no revocation', async t => {
  await eventually(() => mayRead('dave'));
  const [tenantDocument, basics] = structuredClone(standard()) as any[];
  basics.spec.resources[0].rawItems[4] = auditors('carol');
  const unknown = globalResource('unknown', [raw({...widget('x'), kind: 'Gadget'})]);
  const {code, stderr} = await cluster.capsule(['apply', folderOf(tenantDocument, basics, unknown), '--yes']);
  t.is(code, 1);
  t.regex(stderr, /no kind Gadget/);
  await eventually(async () => !(await mayRead('dave')));
  t.true(await mayRead('carol'));
});

test.serial('a copy that stays passes to the tenant once its Namespace no longer lists it', async t => {
  const shop = inNamespace('solar-prod', widget('shop'));
  const namespace = {apiVersion: 'v1', kind: 'Namespace', metadata: {name: 'solar-prod'}};
  // As after a sync by Argo CD, which leaves such a copy as it is.
  succeeded(await cluster.patch(namespace, {metadata: {annotations: {'capsule-gitops/copies': null}}}));
  await eventually(async () =>
    /no longer rendered/.test(refusal(await cluster.patch(shop, {spec: {size: 2}}, {as}))),
  );
  succeeded(await cluster.patch(shop, {metadata: {labels: {'capsule-gitops/managed-by': null}}}, {as}));
  succeeded(await cluster.delete(shop, {as}));
  t.regex(refusal(await cluster.delete(inNamespace('solar-prod', denyAll), {as})), /is a copy/);
});

test.serial("an owner's object that poses as a copy makes no apply ask", async t => {
  const folder = folderOf(...standard());
  await cluster.applyRepository(folder);
  const marks = {
    labels: {'capsule-gitops/copy': 'git'},
    annotations: {'capsule-gitops/copy': 'ConfigMap/solar-dev/posing'},
  };
  succeeded(await cluster.create(dev(configMap('posing', {}, marks)), {as}));
  const {metadata} = await live(configMap('starter'));
  succeeded(
    await cluster.create(
      dev(configMap('clone', {}, {labels: metadata.labels, annotations: metadata.annotations})),
      {as},
    ),
  );
  t.is((await cluster.capsule(['apply', folder])).code, 0);
  t.false(await isGone(configMap('clone')));
});

test.serial(
  'when the replication goes, its copies are pruned, apart from claims and custom kinds',
  async t => {
    const {stderr} = await apply(solar);
    t.regex(
      stderr.replace(/\s+/g, ' '),
      /PersistentVolumeClaim solar-dev\/data and 1 more like it are no longer rendered/,
    );
    for (const copy of [
      denyAll,
      limits,
      configMap('settings'),
      configMap('starter'),
      secret('pull', {}),
      service('web'),
      deployment('web', ''),
      auditors(),
    ])
      t.true(await isGone(copy), copy.kind);
    for (const copy of [claim('data'), widget('shop')]) succeeded(await cluster.delete(dev(copy), {as}));
    t.notRegex(
      (await cluster.kubectl(['get', 'clusterroles', '-o', 'name'])).stdout,
      /capsule-gitops:copies/,
    );
  },
);
