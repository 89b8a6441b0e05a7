// Two replicas under concurrent load. The limits must hold at every moment, and be reached in the end.
import test from 'ava';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {namespace, tenant} from '../support/repository.js';
import {watchShares} from '../support/webhook-shares.js';
import {ingress, pod, queries, refusal, useWebhook} from '../support/webhook.js';

const cluster = await useControlPlane();
const webhook = await useWebhook(cluster);
const {items, read, selfServe} = queries(cluster);
const user = (name: string) => ({kind: 'User', name});
const range = (length: number) => Array.from({length}, (_, i) => i);
const homes = ['farm-a', 'farm-b', 'farm-c', 'farm-d'];
const scoped = (scope: string) => ({ingressOptions: {hostnameCollisionScope: scope}});

await webhook.apply(
  [
    tenant('small', [], {namespaceOptions: {quota: 3}}),
    tenant('farm', homes, {
      owners: [user('fay')],
      resourceQuotas: {items: [{hard: {pods: '100', 'requests.cpu': '6'}}]},
    }),
    tenant('lab', ['lab-a', 'lab-b'], {
      owners: [user('lee')],
      resourceQuotas: {items: [{hard: {'requests.memory': '1Gi', 'services.nodeports': '2'}}]},
    }),
    tenant('wide', ['wide-a', 'wide-b'], scoped('Cluster')),
    tenant('own', ['own-a', 'own-b'], scoped('Tenant')),
    tenant('near', ['near-a', 'near-b'], scoped('Namespace')),
  ].map(each =>
    ['wide', 'own', 'near'].includes(each.metadata.name)
      ? {...each, spec: {...each.spec, owners: [user('ivy')]}}
      : each,
  ),
);
const replicas = [await webhook.start(), await webhook.start()];
await eventually(async () =>
  succeeded(await cluster.create(namespace('probe'), {as: 'alice', dryRun: true})),
);

test.serial('50 concurrent creates against a quota of 3 make 3', async t => {
  const made = async () =>
    (await items('/api/v1/namespaces?labelSelector=capsule.clastix.io/tenant=small')).map(
      ({metadata}) => metadata.name,
    );
  await eventually(async () => {
    await Promise.all(range(50).map(i => cluster.create(namespace(`small-${i}`), {as: 'alice'})));
    return (await made()).length >= 3;
  });
  t.is((await made()).length, 3);
  t.regex(
    refusal(await cluster.create(namespace('small-more'), {as: 'alice'})),
    /has 3 namespaces, and its quota is 3/,
  );
  for (const replica of replicas) t.true((await replica.metric('capsule_webhook_reviews_total')) > 0);

  const [first = ''] = await made();
  await eventually(async () => succeeded(await cluster.delete(namespace(first), {as: 'alice'})));
  await selfServe('small-more');
  t.is((await made()).length, 3);
});

test.serial('200 concurrent Pods never pass the budget, and retried they reach it', async t => {
  const shares = await watchShares(cluster, 'farm', 'requests.cpu');
  const container = {resources: {requests: {cpu: '100m'}}};
  const count = async () =>
    (await items('/api/v1/pods')).filter(({metadata}) => homes.includes(metadata.namespace)).length;
  // Uneven, so that an even split cannot serve them.
  let waiting = range(200).map(i => pod(homes[i % 20 < 17 ? 0 : (i % 20) - 16]!, `p${i}`, container));
  await eventually(async () => {
    const replies = await Promise.all(waiting.map(each => cluster.create(each, {as: 'fay'})));
    waiting = waiting.filter((_, i) => replies[i]!.status !== 201);
    return (await count()) >= 60;
  });
  await Promise.all(waiting.map(each => cluster.create(each, {as: 'fay'})));
  t.is(await count(), 60);
  t.is(shares.highest(), 6);

  await eventually(async () =>
    (await items('/api/v1/resourcequotas?labelSelector=capsule.clastix.io/tenant=farm')).every(
      ({metadata: {annotations}}) =>
        annotations['quota.capsule.clastix.io/used-requests.cpu'] === '6' &&
        annotations['quota.capsule.clastix.io/hard-requests.cpu'] === '6',
    ),
  );
  const {warnings, body} = await cluster.create(pod('farm-b', 'late', container), {as: 'fay'});
  t.regex(body.message, /exceeded quota/);
  t.regex(warnings.join(), /tenant farm has 0 of 6 requests.cpu left/);
});

test.serial('one namespace can use the whole budget, and then another', async t => {
  const whole = {resources: {requests: {memory: '1Gi'}}};
  const dry = await cluster.create(pod('lab-a', 'big', whole), {as: 'lee', dryRun: true});
  t.regex(dry.warnings.join(), /a dry run moves no quota/);
  t.is(
    (await read('/api/v1/namespaces/lab-a/resourcequotas/capsule-lab-0')).spec.hard['requests.memory'],
    '512Mi',
  );

  await eventually(async () => succeeded(await cluster.create(pod('lab-a', 'big', whole), {as: 'lee'})));
  t.regex(refusal(await cluster.create(pod('lab-b', 'big', whole), {as: 'lee'})), /exceeded quota/);
  succeeded(await cluster.delete(pod('lab-a', 'big'), {as: 'lee'}));
  await selfServe('lab-c', 'lee');
  await eventually(async () => succeeded(await cluster.create(pod('lab-c', 'big', whole), {as: 'lee'})));
});

test.serial('an update that takes more quota gets it too', async t => {
  const service = {
    apiVersion: 'v1',
    kind: 'Service',
    metadata: {name: 'web', namespace: 'lab-b'},
    spec: {
      ports: [
        {name: 'a', port: 80},
        {name: 'b', port: 81},
      ],
    },
  };
  succeeded(await cluster.create(service, {as: 'lee'}));
  const {spec} = await eventually(async () =>
    succeeded(await cluster.patch(service, {spec: {type: 'NodePort'}}, {as: 'lee'})),
  );
  t.is(spec.type, 'NodePort');
});

test.serial(
  'a count that comes with a new share cannot undercut a fresh charge, but can an old one',
  async t => {
    const path = '/api/v1/namespaces/lab-a/resourcequotas/capsule-lab-0/status';
    const write = (status: object, manager: string, dryRun = false) =>
      cluster.request('PATCH', `${path}?fieldManager=${manager}`, {body: {status}, dryRun});
    const recount = () =>
      write({hard: {'requests.memory': '7'}, used: {'requests.memory': '0'}}, 'controller', true);
    let charges = 0;
    const message = await eventually(async () => {
      succeeded(await write({used: {'requests.memory': String(++charges)}}, 'admission'));
      return refusal(await recount());
    });
    t.regex(message, /may miss requests that are being stored/);
    await eventually(async () => succeeded(await recount()));
  },
);

test.serial('of Ingresses that race for a hostname, one wins', async t => {
  for (const round of range(10)) {
    const host = `race-${round}.example`;
    const send = () =>
      Promise.all(
        range(6).map(i =>
          cluster.create(ingress(i % 2 ? 'wide-a' : 'wide-b', `r${round}-${i}`, host), {as: 'ivy'}),
        ),
      );
    const winners = await eventually(async () => (await send()).filter(({status}) => status === 201).length);
    t.is(winners, 1);
  }
});

test.serial('each scope reaches as far as it says', async t => {
  const make = (home: string, name: string, host: string, path?: string) =>
    cluster.create(ingress(home, name, host, path), {as: 'ivy'});
  succeeded(await make('near-a', 'one', 'a.example'));
  t.regex(refusal(await make('near-a', 'two', 'a.example')), /already used by Ingress near-a\/one/);
  succeeded(await make('near-a', 'two', 'a.example', '/other'));
  succeeded(await make('near-b', 'one', 'a.example'));
  succeeded(await make('own-a', 'one', 'a.example'));
  t.regex(refusal(await make('own-b', 'one', 'a.example')), /already used by Ingress own-a\/one/);
  await eventually(async () =>
    /already used by another tenant/.test(
      refusal(await cluster.create(ingress('wide-a', 'one', 'a.example'), {as: 'ivy', dryRun: true})),
    ),
  );

  t.regex(
    refusal(
      await cluster.patch(
        ingress('near-a', 'two', ''),
        {spec: ingress('', '', 'a.example').spec},
        {as: 'ivy'},
      ),
    ),
    /already used/,
  );
  succeeded(await cluster.delete(ingress('own-a', 'one', ''), {as: 'ivy'}));
  await eventually(async () => succeeded(await make('own-b', 'one', 'a.example')), {timeout: 30_000});
});

test.serial('a dry run claims nothing', async t => {
  succeeded(await cluster.create(ingress('wide-a', 'dry', 'dry.example'), {as: 'ivy', dryRun: true}));
  t.is((await cluster.create(ingress('wide-b', 'wet', 'dry.example'), {as: 'ivy'})).status, 201);
});
