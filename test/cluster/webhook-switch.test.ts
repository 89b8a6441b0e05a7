// Turning the webhook on and off with apply, on a version where it also applies the defaults.
import test from 'ava';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {settings, tenant} from '../support/repository.js';
import {keepTrying, leftInHome, switchScenario} from '../support/webhook-switch.js';
import {pod, queries, refusal, useWebhook} from '../support/webhook.js';

const cluster = await useControlPlane({emulatedVersion: '1.35'});
const webhook = await useWebhook(cluster);
const {items} = queries(cluster);
const home = 'capsule-gitops-system';

const claim = (namespace: string, name = 'data', storage = '1Gi') => ({
  apiVersion: 'v1',
  kind: 'PersistentVolumeClaim',
  metadata: {name, namespace},
  spec: {accessModes: ['ReadWriteOnce'], resources: {requests: {storage}}},
});
const wind = (namespaces: string[]) =>
  tenant('wind', namespaces, {
    nodeSelector: {pool: 'a'},
    resourceQuotas: {items: [{hard: {'requests.storage': '6Gi'}}]},
  });
const two = [wind(['wind-a', 'wind-b']), claim('wind-a')];

test.serial('the first apply passes with a claim under a budget, and no replica', async t => {
  await webhook.apply(two);
  t.is((await items('/api/v1/persistentvolumeclaims')).length, 1);
  t.regex(refusal(await cluster.create(claim('wind-b', 'large', '4Gi'), {as: 'alice'})), /exceeded quota/);
  const {code, stdout} = await cluster.capsule(['doctor']);
  t.is(code, 0, stdout);
  const versions = async () =>
    [...(await items('/api/v1/resourcequotas')), ...(await items('/api/v1/namespaces'))].map(
      ({metadata}) => metadata.resourceVersion,
    );
  const before = await versions();
  await webhook.apply(two);
  t.deepEqual(await versions(), before);
});

test.serial(
  'Pods that have a default are admitted before, while and after the first replica starts',
  async t => {
    const tries = keepTrying(cluster, 'wind-a');
    await webhook.start();
    await eventually(async () => {
      const {spec} = succeeded(await cluster.create(pod('wind-a', 'bare'), {as: 'alice', dryRun: true}));
      return spec.nodeSelector.pool === 'a';
    });
    t.deepEqual(await tries.stop(), []);
  },
);

test.serial(
  'with a replica, apply passes with a claim in a new namespace, and leaves the shares to it',
  async t => {
    await eventually(async () =>
      succeeded(await cluster.create(claim('wind-b', 'large', '4Gi'), {as: 'alice'})),
    );
    await webhook.apply([wind(['wind-a', 'wind-b', 'wind-c']), claim('wind-c', 'more')]);
    t.deepEqual(
      (await items('/api/v1/resourcequotas')).map(({metadata, spec}) => [
        metadata.labels['capsule-gitops/managed-by'],
        spec.hard['requests.storage'],
      ]),
      [
        ['webhook', '1Gi'],
        ['webhook', '4Gi'],
        ['webhook', '1Gi'],
      ],
    );
  },
);

test.serial("turned off, what has no owner goes too: an earlier release's, and cert-manager's", async t => {
  await webhook.killAll();
  const own = [
    {apiVersion: 'v1', kind: 'Secret', metadata: {name: 'capsule-webhook-tls', namespace: home}},
    {
      apiVersion: 'coordination.k8s.io/v1',
      kind: 'Lease',
      metadata: {name: 'capsule-webhook', namespace: home},
    },
  ];
  for (const object of own) succeeded(await cluster.patch(object, {metadata: {ownerReferences: null}}));
  const secret = (name: string) => ({apiVersion: 'v1', kind: 'Secret', metadata: {name, namespace: home}});
  await cluster.applyObjects([secret('capsule-webhook-ca'), secret('pull')]);
  const off = [settings({}), tenant('wind', [])];
  await webhook.apply(off);
  t.deepEqual(await leftInHome(cluster), ['pull']);
  succeeded(await cluster.delete(secret('pull')));

  await cluster.applyObjects([secret('capsule-webhook-ca')]);
  t.regex(
    (await cluster.capsule(['doctor'])).stdout,
    /Secret capsule-gitops-system\/capsule-webhook-ca is left/,
  );
  await webhook.apply(off);
});

test.serial('under apply, turning it on and off stops no Pod', async t => {
  await switchScenario(t, cluster, webhook, (...documents) => webhook.apply(documents));
});

test.serial('with the placeholder image, apply warns and does not say that all is in force', async t => {
  const documents = [settings({webhook: {enabled: true}}), tenant('wind', [])];
  for (const {stderr} of [await webhook.apply(documents), await webhook.apply(documents)]) {
    t.regex(stderr, /warning: .*\[placeholder-image\][^]*The webhook is not running/);
    t.notRegex(stderr, /In force/);
  }
});

test.serial(
  'with no replica, a budget whose scopes or resources change leaves no namespace unlimited',
  async t => {
    const withBudget = (item: object) =>
      tenant('tide', ['tide-a', 'tide-b'], {resourceQuotas: {items: [item]}});
    const hard = {'requests.cpu': '6'};
    const create = async (requests: object) =>
      refusal(
        await cluster.create(pod('tide-a', 'large', {resources: {requests}}), {as: 'alice', dryRun: true}),
      );
    await webhook.apply([withBudget({hard})]);
    await webhook.apply([withBudget({hard: {...hard, 'requests.memory': '2Gi'}})]);
    t.regex(await create({cpu: '1', memory: '500Gi'}), /exceeded quota/);

    await webhook.apply([settings({}), withBudget({hard, scopes: ['Terminating']})]);
    await webhook.apply([withBudget({hard, scopes: ['Terminating']})]);
    await webhook.apply([withBudget({hard})]);
    t.regex(await create({cpu: '100'}), /has not yet got its share/);
  },
);

test.serial('apply warns where a hook would miss a kind whose resource it had to guess', async t => {
  const names = {kind: 'Goose', plural: 'geese'};
  const versions = [{name: 'v1', served: true, storage: true, schema: {openAPIV3Schema: {type: 'object'}}}];
  const spec = {group: 'farm.example.com', names, scope: 'Namespaced', versions};
  await cluster.applyObjects([
    {
      apiVersion: 'apiextensions.k8s.io/v1',
      kind: 'CustomResourceDefinition',
      metadata: {name: 'geese.farm.example.com'},
      spec,
    },
  ]);
  await cluster.collectionOf({apiVersion: 'farm.example.com/v1', kind: 'Goose'});
  const metadata = [{apiGroups: ['farm.example.com/v1'], kinds: ['Goose'], labels: {team: {default: 'x'}}}];
  const {stderr} = await webhook.apply([
    tenant('farm', ['farm-a'], {rules: [{enforce: {action: 'allow', metadata}}]}),
  ]);
  t.regex(stderr, /warning: the hook for a metadata rule misses the kind Goose, whose resource is geese/);
});
