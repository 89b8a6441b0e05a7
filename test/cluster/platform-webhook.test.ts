// The webhook's own objects beside the platform. cert-manager.test.ts has the real cert-manager.
import test from 'ava';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {clusterRights} from '../support/platform.js';
import {namespace, settings, tenant} from '../support/repository.js';
import {useWebhook} from '../support/webhook.js';

const exempt = 'system:serviceaccount:knative:controller';
const system = 'capsule-gitops-system';
const cluster = await useControlPlane();
const webhook = await useWebhook(cluster);
await cluster.applyObjects([
  ...clusterRights(
    'injector',
    'get,patch validatingwebhookconfigurations.admissionregistration.k8s.io',
    'create,patch,delete configmaps',
    'patch secrets',
  ),
  ...clusterRights(exempt, 'create pods'),
]);
const solar = tenant('solar', ['solar-dev'], {containerRegistries: {allowed: ['registry.example']}});
await webhook.apply([webhook.settings({exempt: [exempt]}), solar]);
await webhook.start();
const as = {as: 'injector', dryRun: true};

test.serial('the platform injects a caBundle, and changes nothing else of a hook', async t => {
  const path = '/apis/admissionregistration.k8s.io/v1/validatingwebhookconfigurations/capsule-gitops';
  const status = async (field: string, value: unknown) => {
    const body = [{op: 'add', path: field, value}];
    return (await cluster.request('PATCH', path, {...as, body, contentType: 'application/json-patch+json'}))
      .status;
  };
  t.is(await status('/webhooks/0/clientConfig/caBundle', 'b3RoZXI='), 200);
  t.is(await status('/webhooks/0/clientConfig/url', 'https://127.0.0.1:1/other'), 403);
  t.is(await status('/webhooks/0/failurePolicy', 'Ignore'), 403);
  t.is(await status('/webhooks/0/matchConditions', []), 403);
  t.is(await status('/webhooks', []), 403);
});

test.serial('a Secret that the first release stored gets the mark, and is guarded again', async t => {
  const secret = {
    apiVersion: 'v1',
    kind: 'Secret',
    metadata: {name: 'capsule-webhook-tls', namespace: system},
  };
  const {data} = succeeded(await cluster.patch(secret, {metadata: {annotations: null}}));
  await eventually(async () => (await cluster.patch(secret, {data: {more: 'eA=='}}, as)).status === 403);
  t.deepEqual(succeeded(await cluster.get(secret)).data, data);
});

test.serial(
  "a new namespace gets the exempt list, and neither the platform's keys nor an exempt account",
  async t => {
    const create = (name: string, labels = {}) =>
      cluster.create(namespace(name, labels) as any, {as: 'alice'});
    const made = await eventually(async () => succeeded(await create('solar-new')));
    t.is(made.metadata.annotations['capsule-gitops/exempt'], exempt);
    t.regex(
      (await create('solar-aks', {'control-plane': 'true'})).body.message,
      /could switch off every admission webhook/,
    );
    t.regex((await create('knative')).body.message, /exempts from the rules/);
  },
);

test.serial("the webhook keeps the platform's finalizer and keys when it changes an object", async t => {
  const applyWith = (policyTypes: string[]) =>
    webhook.apply([
      webhook.settings({exempt: [exempt]}),
      {...solar, spec: {...solar.spec, networkPolicies: {items: [{podSelector: {}, policyTypes}]}}},
    ]);
  const policy = {
    apiVersion: 'networking.k8s.io/v1',
    kind: 'NetworkPolicy',
    metadata: {name: 'capsule-solar-0', namespace: 'solar-new'},
  };
  const added = {
    metadata: {finalizers: ['example.com/keep'], labels: {seen: 'true'}, annotations: {id: '1'}},
  };
  await cluster.applyObjects(clusterRights('cni', 'patch networkpolicies.networking.k8s.io'));
  await applyWith(['Ingress']);
  await eventually(async () => succeeded(await cluster.patch(policy, added, {as: 'cni'})));
  await applyWith(['Ingress', 'Egress']);
  const changed = await eventually(async () => {
    const live = succeeded(await cluster.get(policy));
    return live.spec.policyTypes.length === 2 && live;
  });
  t.like(changed, added);
});

test.serial(
  'turning the webhook off prunes its objects of any release, and no copy of their labels',
  async t => {
    const config = {
      apiVersion: 'v1',
      kind: 'ConfigMap',
      metadata: {name: 'capsule-webhook', namespace: system},
    };
    const {labels, annotations} = succeeded(await cluster.get(config)).metadata;
    const copy = {...config, metadata: {name: 'copy', namespace: system, labels, annotations}};
    succeeded(await cluster.create(copy, {as: 'injector'}));
    t.is((await cluster.delete(copy, as)).status, 200);
    t.is((await cluster.delete(config, as)).status, 403);

    succeeded(await cluster.patch(config, {metadata: {annotations: null}}));
    await webhook.killAll();
    await webhook.apply([settings({}), solar]);
    t.deepEqual([(await cluster.get(config)).status, (await cluster.get(copy)).status], [404, 200]);
  },
);
