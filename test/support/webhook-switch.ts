// Turning the webhook on and off under a tenant that is at work, whichever tool syncs.
import {setTimeout as sleep} from 'node:timers/promises';
import type {ExecutionContext} from 'ava';
import {eventually, succeeded, type TestCluster} from './control-plane.js';
import {settings, tenant} from './repository.js';
import {watchShares} from './webhook-shares.js';
import {pod, queries, refusal, type Webhook} from './webhook.js';

const home = 'namespaces/capsule-gitops-system';

/** Sends a dry run of a small Pod again and again. `stop` gives the refusals. */
export function keepTrying(cluster: TestCluster, namespace: string) {
  const refusals: string[] = [];
  let stopped = false;
  const trying = (async () => {
    while (!stopped) {
      const small = pod(namespace, 'small', {resources: {requests: {cpu: '0'}}}, {nodeSelector: {pool: 'a'}});
      const {status, body} = await cluster.create(small, {as: 'alice', dryRun: true});
      if (status !== 201) refusals.push(body.message);
      await sleep(25);
    }
  })();
  return {
    async stop() {
      stopped = true;
      await trying;
      return refusals;
    },
  };
}

/** What is in the webhook's namespace, apart from what Kubernetes puts in every one. */
export async function leftInHome(cluster: TestCluster): Promise<string[]> {
  const paths = [
    `/api/v1/${home}/secrets`,
    `/api/v1/${home}/configmaps`,
    `/apis/coordination.k8s.io/v1/${home}/leases`,
  ];
  const lists = await Promise.all(paths.map(queries(cluster).items));
  return lists
    .flatMap(list => list.map(({metadata}) => metadata.name))
    .filter(name => name !== 'kube-root-ca.crt');
}

export async function switchScenario(
  t: ExecutionContext,
  cluster: TestCluster,
  webhook: Webhook,
  sync: (settings: object, tenant: object) => Promise<unknown>,
) {
  const {items, namespaceNamed, selfServe} = queries(cluster);
  const solar = (namespaces: string[]) =>
    tenant('solar', namespaces, {
      namespaceOptions: {quota: 9},
      resourceQuotas: {items: [{hard: {'requests.cpu': '6'}}, {hard: {'count/pods': '90', services: '9'}}]},
    });
  const two = solar(['solar-dev', 'solar-prod']);
  const create = (namespace: string, name: string, cpu: string) =>
    cluster.create(pod(namespace, name, {resources: {requests: {cpu}}}), {as: 'alice'});
  const uids = async () =>
    (await items('/api/v1/namespaces/solar-dev/resourcequotas')).map(({metadata}) => metadata.uid);

  await sync(settings({}), two);
  await eventually(async () => succeeded(await create('solar-dev', 'first', '1')));
  await eventually(async () => succeeded(await create('solar-prod', 'first', '1')));
  const [before, shares] = [await uids(), await watchShares(cluster, 'solar', 'requests.cpu')];
  const tries = keepTrying(cluster, 'solar-prod');

  // On, with no replica: the fixed shares hold, and they limit.
  await sync(webhook.settings(), two);
  t.is((await create('solar-dev', 'second', '1')).status, 201);
  t.regex(refusal(await create('solar-dev', 'large', '2')), /exceeded quota/);

  // A namespace that comes now has its share, or waits for one. It is never unlimited.
  await sync(webhook.settings(), solar(['solar-dev', 'solar-prod', 'solar-new']));
  await eventually(async () =>
    /exceeded quota|has not yet got its share/.test(refusal(await create('solar-new', 'large', '3'))),
  );

  const replica = await webhook.start();
  await eventually(async () => succeeded(await create('solar-dev', 'large', '2')));
  await eventually(async () => succeeded(await create('solar-new', 'first', '1')));
  t.false('capsule-gitops/live-fixed-shares' in (await namespaceNamed('solar-dev')).metadata.annotations);
  await selfServe('solar-lab');
  t.true((await leftInHome(cluster)).length >= 4);
  succeeded(await cluster.delete(pod('solar-dev', 'large')));
  await eventually(async () => {
    const quotas = await items('/api/v1/namespaces/solar-dev/resourcequotas');
    return quotas[0].status.used['requests.cpu'] === '2';
  });
  t.is(shares.highest(), 6);
  t.deepEqual(replica.errors(), []);

  // Off, while the replica still runs.
  await sync(settings({}), solar(['solar-dev', 'solar-prod', 'solar-new']));
  await eventually(async () => (await leftInHome(cluster)).length === 0);
  await webhook.killAll();
  t.like((await items('/api/v1/namespaces/solar-dev/resourcequotas'))[0], {
    metadata: {labels: {'capsule-gitops/managed-by': 'git'}},
    spec: {hard: {'requests.cpu': '2'}},
  });
  t.deepEqual(await uids(), before);
  t.deepEqual(await tries.stop(), []);
}
