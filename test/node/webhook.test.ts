// The webhook's two replicas in their Pods, behind their Service.
import {setTimeout as sleep} from 'node:timers/promises';
import type {ExecutionContext} from 'ava';
import {selfSigned} from '../../lib/webhook/tls/self-signed.js';
import type {Reply} from '../control-plane/request.js';
import {eventually, succeeded} from '../support/control-plane.js';
import {onNode, test} from '../support/node-tests.js';
import {idle, type NodeCluster} from '../support/node.js';
import {account, configuration, namespace, settings, tenant} from '../support/repository.js';
import {ingress, pod, queries, refusal, sumOf} from '../support/webhook.js';
import {image} from './images/names.js';

const [home, name] = ['capsule-gitops-system', 'capsule-webhook'];
const day = 86_400_000;
const [asAlice, asBob] = [{as: 'alice'}, {as: 'bob'}];
const tried = {as: 'alice', dryRun: true};

const documents = [
  settings({webhook: {enabled: true, image}}),
  configuration({allowServiceAccountPromotion: true}),
  tenant('solar', ['solar-dev', 'solar-prod'], {
    containerRegistries: {allowed: ['registry.example']},
    ingressOptions: {hostnameCollisionScope: 'Tenant'},
    resourceQuotas: {items: [{hard: {pods: '6'}}]},
    rules: [
      {enforce: {action: 'audit', workloads: {registries: [{exp: '.*/legacy:.*'}]}}},
      {permissions: {promotions: [{clusterRoles: ['view']}]}},
    ],
  }),
  // These two take the load.
  tenant('wind', ['wind-prod'], {
    owners: [{kind: 'User', name: 'bob'}],
    resourceQuotas: {items: [{hard: {pods: '100000'}}]},
  }),
  tenant('tide', ['tide-prod'], {
    owners: [{kind: 'User', name: 'carol'}],
    namespaceOptions: {quota: 100_000},
  }),
];

/** It passes admission and counts against a quota like any other, and the node need not run it. */
const gatedPod = (where: string, podName: string, container: object = {}) =>
  pod(where, podName, {...idle, ...container}, {schedulingGates: [{name: 'example.com/never'}]});

let cluster: NodeCluster;
let ask: ReturnType<typeof queries>;
const replicas = () => cluster.rolledOut(home, name);
const reachable = () => eventually(async () => succeeded(await cluster.create(namespace('probe'), tried)));

onNode(async started => {
  cluster = started;
  ask = queries(cluster);
  await cluster.applyDocuments(documents);
  await replicas();
  await reachable();
  await eventually(async () =>
    succeeded(await cluster.create(gatedPod('wind-prod', 'probe'), {...asBob, dryRun: true})),
  );
});

let serial = 0;

/** Runs `event` while owners create namespaces and Pods, and asserts that none of their requests fails. */
async function withNoFailure(t: ExecutionContext, event: () => Promise<void>) {
  // The hook for budgets admits a request that it could not be asked about, and only this count tells.
  const failedOpen = async () =>
    sumOf(await ask.read('/metrics'), 'apiserver_admission_webhook_fail_open_count');
  const before = await failedOpen();
  const failures: string[] = [];
  let over = false;
  async function repeat(pauseMs: number, send: () => Promise<Reply>) {
    let sent = 0;
    for (; !over; sent++, await sleep(pauseMs)) {
      const {status, body} = await send().catch(error => ({status: 0, body: error}));
      if (status !== 201) failures.push(`${new Date().toISOString()} ${status} ${body.message}`);
    }
    return sent;
  }
  const load = Promise.all([
    repeat(1500, () => cluster.create(namespace(`tide-${serial++}`), {as: 'carol'})),
    // Dry runs call the same hooks and leave nothing to reconcile, so they can fill the gaps.
    repeat(50, () => cluster.create(namespace(`tide-${serial++}`), {as: 'carol', dryRun: true})),
    repeat(250, () => cluster.create(gatedPod('wind-prod', `p${serial++}`), asBob)),
  ]);
  await event().finally(() => (over = true));
  const [namespaces, dryRuns, pods] = await load;
  t.log(`${namespaces} namespaces, ${dryRuns} dry runs and ${pods} Pods`);
  t.deepEqual(failures, []);
  t.is(await failedOpen(), before);
}

const leaderAmong = (pods: any[]) =>
  eventually(async () => {
    for (const each of pods) if (await cluster.metric(each, 'capsule_webhook_leader')) return each;
  });

test('a replica runs as a user other than root, on a read-only root', async t => {
  const [replica] = await replicas();
  t.like(await cluster.exec(replica, ['stat', '-c', '%u', '/proc/1']), {code: 0, stdout: '999\n'});
  t.regex((await cluster.exec(replica, ['touch', '/tmp/file'])).stderr, /Read-only file system/);
});

test('no request fails through a renewal of the certificate', async t => {
  const secret = `/api/v1/namespaces/${home}/secrets/capsule-webhook-tls`;
  const pods = await replicas();
  const untilAllServe = (wanted: (expiry: number) => boolean) =>
    eventually(
      async () => {
        const seconds = pods.map(each =>
          cluster.metric(each, 'capsule_webhook_certificate_expiry_timestamp_seconds'),
        );
        return (await Promise.all(seconds)).every(each => wanted(each * 1000));
      },
      {timeout: 240_000, interval: 500},
    );
  const bundles = async (): Promise<string[]> => {
    const paths = ['mutating', 'validating'].map(
      type => `/apis/admissionregistration.k8s.io/v1/${type}webhookconfigurations/capsule-gitops`,
    );
    const configurations = await Promise.all(paths.map(ask.read));
    return configurations.flatMap(({webhooks}) =>
      webhooks.map(({clientConfig}: any) => atob(clientConfig.caBundle)),
    );
  };

  // In place of waiting for months, the replicas get a certificate that falls due in a few seconds.
  const aged = await selfSigned(
    `${name}.${home}.svc`,
    new Date(Date.now() - 245 * day),
    new Date(Date.now() + 120 * day + 15_000),
  );
  const trusted = btoa(aged.cert + atob((await ask.read(secret)).data['ca.crt']));
  succeeded(await cluster.request('PATCH', secret, {body: {data: {'ca.crt': trusted}}}));
  await eventually(async () => (await bundles()).every(bundle => bundle.includes(aged.cert)));
  succeeded(
    await cluster.request('PATCH', secret, {
      body: {data: {'tls.crt': btoa(aged.cert), 'tls.key': btoa(aged.key)}},
    }),
  );
  await untilAllServe(expiry => expiry < Date.now() + 121 * day);

  await withNoFailure(t, async () => {
    await untilAllServe(expiry => expiry > Date.now() + 360 * day);
    // The API server checks a certificate only on a new connection, and a change of `caBundle` makes it open one.
    const renewed = (await ask.read(secret)).data['tls.crt'];
    const data = {'ca.crt': renewed, 'previous.crt': null, 'previous.key': null};
    succeeded(await cluster.request('PATCH', secret, {body: {data}}));
    await eventually(async () => (await bundles()).every(bundle => bundle === atob(renewed)));
    await sleep(2000);
  });
});

test('no request fails through a rolling restart, and a replica logs only JSON from start to end', async t => {
  const old = await replicas();
  const logs = Promise.all(
    old.map(({metadata}) => cluster.printed(['logs', '--follow', '-n', home, metadata.name])),
  );
  await withNoFailure(t, async () => {
    await cluster.printed(['rollout', 'restart', '-n', home, `deployment/${name}`]);
    const fresh = await replicas();
    t.false(fresh.some(each => old.some(({metadata}) => metadata.uid === each.metadata.uid)));
  });
  for (const log of await logs) {
    const lines = log.trimEnd().split('\n');
    t.deepEqual(
      lines.filter(line => !/^\{"time":"[^"]+","level":"(info|warn)",/.test(line)),
      [],
    );
    const entries = lines.map(line => JSON.parse(line));
    t.deepEqual(
      entries.flatMap(({warning}) => warning ?? []),
      [],
    );
    t.is(entries.at(-1).message, 'stopped');
  }
});

test('no request fails through an eviction of the leader, and the other replica cannot be evicted meanwhile', async t => {
  const pods = await replicas();
  const leader = await leaderAmong(pods);
  const other = pods.find(each => each !== leader);
  const evict = ({metadata}: any) =>
    cluster.request('POST', `/api/v1/namespaces/${home}/pods/${metadata.name}/eviction`, {
      body: {apiVersion: 'policy/v1', kind: 'Eviction', metadata: {name: metadata.name}},
    });
  await eventually(
    async () =>
      (await ask.read(`/apis/policy/v1/namespaces/${home}/poddisruptionbudgets/${name}`)).status
        .disruptionsAllowed,
  );

  await withNoFailure(t, async () => {
    // As in a drain, no replacement can start on the node.
    await cluster.printed(['cordon', leader.spec.nodeName]);
    t.is((await evict(leader)).status, 201);
    await leaderAmong([other]);
    t.regex(refusal(await evict(other)), /disruption budget/);
    await cluster.printed(['uncordon', leader.spec.nodeName]);
    await replicas();
  });
  t.deepEqual(
    (await replicas()).map(({status}) => status.containerStatuses[0].restartCount),
    [0, 0],
  );
});

const deployer = account('solar-dev', 'deployer', {'projectcapsule.dev/promote': 'true'});
const deployerReads = () => ask.can('system:serviceaccount:solar-dev:deployer', 'get', 'pods', 'solar-prod');
const claim = (spec: object) => ({
  apiVersion: 'v1',
  kind: 'PersistentVolumeClaim',
  metadata: {name: 'disk', namespace: 'solar-dev'},
  spec: {accessModes: ['ReadWriteOnce'], resources: {requests: {storage: '1Gi'}}, ...spec},
});

async function scaleTo(count: number) {
  await cluster.printed(['scale', '-n', home, `deployment/${name}`, `--replicas=${count}`]);
  await replicas();
}

test('with both replicas gone, only the requests that need them fail, and at once', async t => {
  await ask.selfServe('solar-lab');
  succeeded(await cluster.create(deployer, asAlice));
  await eventually(deployerReads);
  await scaleTo(0);
  // Until kube-proxy has caught up, a call still goes to the address of a Pod that is gone.
  await eventually(async () =>
    /connection refused|no endpoints/.test(refusal(await cluster.create(namespace('probe'), tried))),
  );

  for (const object of [
    namespace('solar-new'),
    ingress('solar-dev', 'web', 'a.example'),
    claim({volumeName: 'free'}),
    claim({selector: {matchLabels: {tier: 'fast'}}}),
  ])
    t.regex(
      refusal(await cluster.create(object, asAlice)),
      /failed calling webhook.*(connection refused|no endpoints)/,
    );

  t.is((await cluster.create(claim({}), asAlice)).status, 201);
  t.is((await cluster.create(namespace('plain'))).status, 201);
  t.is((await cluster.create(ingress('plain', 'web', 'a.example'))).status, 201);
  t.is((await cluster.delete(namespace('plain'))).status, 200);
});

test('with both replicas gone, rules, guards and access hold', async t => {
  for (const where of ['solar-dev', 'solar-lab']) {
    t.true(await ask.can('alice', 'create', 'pods', where));
    t.regex(
      refusal(await cluster.create(gatedPod(where, 'bad', {image: 'other.example/app:1'}), tried)),
      /containerRegistries/,
    );
    const moved = {metadata: {labels: {'capsule.clastix.io/tenant': 'wind'}}};
    t.regex(refusal(await cluster.patch(namespace(where), moved, asAlice)), /capsule-gitops-namespaces/);
  }
});

test("with both replicas gone, a Pod runs within its namespace's share, and an audit rule only warns", async t => {
  const quotas = await ask.items('/api/v1/resourcequotas?fieldSelector=metadata.name=capsule-solar-0');
  const [{metadata, status}] = quotas.toSorted((a, b) => b.status.hard.pods - a.status.hard.pods);
  const where = metadata.namespace;

  const audited = await cluster.create(gatedPod(where, 'old', {image: 'registry.example/legacy:1'}), asAlice);
  t.is(audited.status, 201);
  t.regex(audited.warnings.join(), /legacy:1/);
  for (let count = 1; count < Number(status.hard.pods); count++)
    succeeded(await cluster.create(pod(where, `p${count}`, idle), asAlice));
  t.regex(refusal(await cluster.create(pod(where, 'over', idle), asAlice)), /exceeded quota/);

  await eventually(
    async () => (await ask.read(`/api/v1/namespaces/${where}/pods/p1`)).status.phase === 'Running',
  );
  t.deepEqual(
    await ask.items(`/api/v1/namespaces/${where}/events?fieldSelector=reason=NamespaceRuleAudit`),
    [],
  );
});

test('a promotion label that is removed meanwhile revokes once the replicas return', async t => {
  succeeded(
    await cluster.patch(deployer, {metadata: {labels: {'projectcapsule.dev/promote': null}}}, asAlice),
  );
  t.true(await deployerReads());
  await scaleTo(2);
  await eventually(async () => !(await deployerReads()));
  await ask.selfServe('solar-new');
});
