// The webhook as a process: down, restarted, cut off, turned on and off. And what it does beside admission.
import {X509Certificate} from 'node:crypto';
import {setTimeout as sleep} from 'node:timers/promises';
import {connect} from 'node:tls';
import test from 'ava';
import {selfSigned} from '../../lib/webhook/tls/self-signed.js';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {configuration, namespace, rendered, settings, tenant} from '../support/repository.js';
import {
  ingress,
  pod,
  queries,
  refusal,
  type Replica,
  settled,
  useWebhook,
  writesOf,
} from '../support/webhook.js';

const cluster = await useControlPlane();
const webhook = await useWebhook(cluster);
const {can, items, namespaceNamed, read, selfServe} = queries(cluster);
const asAlice = {as: 'alice'};
const tried = {as: 'alice', dryRun: true};
const home = '/api/v1/namespaces/capsule-gitops-system';
const flags = ['--lease-seconds', '6'];

const solar = {
  containerRegistries: {allowed: ['registry.example']},
  storageClasses: {allowed: ['plain'], matchLabels: {tier: 'fast'}},
  resourceQuotas: {items: [{hard: {pods: '10'}}]},
  rules: [
    {enforce: {action: 'audit', workloads: {registries: [{exp: '.*/legacy:.*'}]}}},
    {permissions: {promotions: [{clusterRoles: ['view']}]}},
  ],
};
const documents = (namespaces = ['solar-dev', 'solar-prod'], more: object = {}) => [
  configuration({allowServiceAccountPromotion: true}),
  tenant('solar', namespaces, {...solar, ...more}),
];
const guarded = {ingressOptions: {hostnameCollisionScope: 'Tenant'}};
const claim = (name: string, spec: object = {}) => ({
  apiVersion: 'v1',
  kind: 'PersistentVolumeClaim',
  metadata: {name, namespace: 'solar-dev'},
  spec: {
    accessModes: ['ReadWriteOnce'],
    resources: {requests: {storage: '1Gi'}},
    storageClassName: 'plain',
    ...spec,
  },
});
const volume = (name: string, labels: object = {}) => ({
  apiVersion: 'v1',
  kind: 'PersistentVolume',
  metadata: {name, labels},
  spec: {
    accessModes: ['ReadWriteOnce'],
    capacity: {storage: '1Gi'},
    storageClassName: 'plain',
    csi: {driver: 'disk.example', volumeHandle: name},
  },
});
const servedBy = ({port}: Replica) =>
  new Promise<X509Certificate>((resolve, reject) => {
    const socket = connect({host: '127.0.0.1', port, rejectUnauthorized: false}, () => {
      resolve(socket.getPeerX509Certificate()!);
      socket.end();
    }).on('error', reject);
  });
const reachable = () => eventually(async () => succeeded(await cluster.create(namespace('probe'), tried)));
let replica: Replica;

test.serial('turned on, it adopts the quotas in place and binds what promote had bound', async t => {
  await webhook.apply([settings({}), ...documents()]);
  await eventually(
    async () => (await cluster.capsule(['promote', 'sa', 'default', '-n', 'solar-dev'], asAlice)).code === 0,
  );
  const quota = '/api/v1/namespaces/solar-dev/resourcequotas/capsule-solar-0';
  const before = await read(quota);

  const {stdout, stderr} = await webhook.apply(documents(undefined, guarded));
  t.regex(stdout + stderr, /the webhook binds them/);
  t.is((await cluster.create(pod('solar-dev', 'early'), tried)).status, 201);

  replica = await webhook.start(flags);
  await eventually(
    async () => (await namespaceNamed('solar-dev')).metadata.annotations['capsule-gitops/live-shares'],
  );
  t.is((await cluster.create(pod('solar-dev', 'early'), tried)).status, 201);
  const after = await read(quota);
  t.deepEqual(
    [after.metadata.uid, after.spec.hard, after.metadata.labels['capsule-gitops/managed-by']],
    [before.metadata.uid, {pods: '5'}, 'webhook'],
  );
  await eventually(() => can('system:serviceaccount:solar-dev:default', 'get', 'pods', 'solar-prod'));
});

test.serial('a class that is made later is allowed by its label', async t => {
  const fast = {
    apiVersion: 'storage.k8s.io/v1',
    kind: 'StorageClass',
    metadata: {name: 'nvme', labels: {tier: 'fast'}},
    provisioner: 'disk.example',
  };
  const attempt = () => cluster.create(claim('disk', {storageClassName: 'nvme'}), tried);
  t.regex(refusal(await attempt()), /storageClasses/);
  succeeded(await cluster.create(fast));
  await eventually(async () => succeeded(await attempt()));
  succeeded(await cluster.patch(fast, {metadata: {labels: {tier: 'slow'}}}));
  await eventually(async () => refusal(await attempt()));
});

test.serial('a claim gets only volumes of its tenant', async t => {
  await reachable();
  succeeded(await cluster.create(volume('free')));
  succeeded(await cluster.create(claim('first'), asAlice));
  await eventually(
    async () =>
      (await read('/api/v1/persistentvolumes/free')).metadata.labels?.['capsule.clastix.io/tenant'] ===
      'solar',
  );

  succeeded(await cluster.create(claim('pending', {resources: {requests: {storage: '1Ti'}}}), asAlice));
  await cluster.applyObjects([
    volume('theirs', {'capsule.clastix.io/tenant': 'wind'}),
    volume('bare'),
  ] as any);
  for (const volumeName of ['theirs', 'bare', 'absent'])
    t.regex(
      refusal(await cluster.create(claim('named', {volumeName}), tried)),
      /not a PersistentVolume of this tenant/,
    );
  t.regex(
    refusal(await cluster.patch(claim('pending'), {spec: {volumeName: 'theirs'}}, tried)),
    /not a PersistentVolume of this tenant/,
  );
  t.is((await cluster.create(claim('named', {volumeName: 'free'}), tried)).status, 201);
  const {spec} = succeeded(
    await cluster.create(
      claim('picky', {selector: {matchLabels: {'capsule.clastix.io/tenant': 'wind'}}}),
      tried,
    ),
  );
  t.deepEqual(spec.selector, {
    matchExpressions: [{key: 'capsule.clastix.io/tenant', operator: 'In', values: ['solar']}],
  });
});

test.serial('an audit match leaves an Event, unless it is a dry run', async t => {
  const legacy = {image: 'registry.example/legacy:1'};
  succeeded(await cluster.create(pod('solar-dev', 'dry', legacy), tried));
  succeeded(await cluster.create(pod('solar-dev', 'fine'), asAlice));
  const {metadata} = succeeded(await cluster.create(pod('solar-dev', 'old', legacy), asAlice));
  const events = await eventually(async () => {
    const found = await items('/api/v1/namespaces/solar-dev/events?fieldSelector=reason=NamespaceRuleAudit');
    return found.length > 0 && found;
  });
  t.deepEqual(
    events.map(({involvedObject}) => involvedObject.uid),
    [metadata.uid],
  );
  t.regex(events[0].message, /^alice: .*legacy:1.*rules\[0\]/);
});

test.serial('a settled cluster sees no write but the Lease, even from a new leader', async t => {
  await selfServe('solar-lab');
  await settled(replica);

  const second = await webhook.start(flags);
  t.is(await second.metric('capsule_webhook_leader'), 0);
  await replica.stop();
  t.deepEqual(replica.errors(), []);
  replica = second;
  await eventually(async () => (await replica.metric('capsule_webhook_reconciles_total')) >= 2);
  await sleep(2000);
  t.deepEqual(await writesOf(replica), []);
});

test.serial('a budget follows a change of its amount and of its scopes', async t => {
  const specs = async () => (await items('/api/v1/resourcequotas')).map(({spec}) => spec);
  await webhook.apply(
    documents(undefined, {
      ...guarded,
      resourceQuotas: {items: [{hard: {pods: '30'}, scopes: ['NotTerminating']}]},
    }),
  );
  await eventually(async () => {
    const found = await specs();
    return (
      found.every(({scopes}) => scopes) && found.reduce((sum, {hard}) => sum + Number(hard.pods), 0) === 30
    );
  });
  t.is((await specs()).length, 3);
});

test.serial('it renews a certificate that nears its end, and trusts both meanwhile', async t => {
  const old = await selfSigned(
    '127.0.0.1',
    new Date(Date.now() - 86_400_000),
    new Date(Date.now() + 86_400_000),
  );
  const data = {'tls.crt': btoa(old.cert), 'tls.key': btoa(old.key), 'ca.crt': btoa(old.cert)};
  succeeded(await cluster.request('PATCH', `${home}/secrets/capsule-webhook-tls`, {body: {data}}));
  const bundle = await eventually(async () => {
    const {webhooks} = await read(
      '/apis/admissionregistration.k8s.io/v1/mutatingwebhookconfigurations/capsule-gitops',
    );
    const text = atob(webhooks[0].clientConfig.caBundle);
    return text.includes(old.cert) && text !== old.cert && text;
  });
  t.true(Date.parse(new X509Certificate(bundle).validTo) > Date.now() + 300 * 86_400_000);
  t.is((await servedBy(replica)).fingerprint, new X509Certificate(old.cert).fingerprint);
  await reachable();
});

test.serial('its watches survive a restart of the API server, which expires their versions', async t => {
  const lists = await replica.metric('capsule_webhook_lists_total');
  await cluster.restartApiServer();
  await selfServe('solar-after');
  t.true((await replica.metric('capsule_webhook_lists_total')) > lists);
  t.is((await replica.probe('/readyz')).status, 200);
});

test.serial('while it is down, rules hold and only the requests that need it fail', async t => {
  await webhook.killAll();
  t.is((await cluster.create(pod('solar-prod', 'good'), asAlice)).status, 201);
  t.regex(
    refusal(await cluster.create(pod('solar-lab', 'bad', {image: 'evil.example/x'}), tried)),
    /containerRegistries/,
  );
  t.is((await cluster.create(claim('dynamic'), tried)).status, 201);
  t.is(
    (await cluster.patch(namespace('solar-lab'), {metadata: {labels: {mine: 'yes'}}}, asAlice)).status,
    200,
  );
  t.is((await cluster.delete(namespace('solar-after'), asAlice)).status, 200);
  t.is((await cluster.create(namespace('plain'))).status, 201);
  t.is((await cluster.create(ingress('plain', 'web', 'a.example'))).status, 201);
  t.is((await cluster.delete(namespace('plain'))).status, 200);

  for (const object of [
    namespace('solar-new'),
    ingress('solar-dev', 'web', 'a.example'),
    claim('named', {volumeName: 'free'}),
  ]) {
    const message = refusal(await cluster.create(object, tried));
    t.regex(message, /failed calling webhook/);
    t.notRegex(message, /deadline|timeout exceeded/i);
  }

  await webhook.apply(documents(['solar-dev', 'solar-prod', 'solar-next'], guarded));
  t.regex(refusal(await cluster.create(pod('solar-next', 'unlimited'), tried)), /has not yet got its share/);
  t.is(
    (
      await cluster.create(
        {apiVersion: 'v1', kind: 'ConfigMap', metadata: {name: 'c', namespace: 'solar-next'}},
        tried,
      )
    ).status,
    201,
  );
});

test.serial('a reconciler that cannot get on fails its probe and gives up the Lease', async t => {
  const role = {
    apiVersion: 'rbac.authorization.k8s.io/v1',
    kind: 'ClusterRole',
    metadata: {name: 'capsule-gitops:webhook'},
  };
  const {rules} = succeeded(await cluster.get(role));
  succeeded(
    await cluster.patch(role, {
      rules: rules.map((rule: any) => ({
        ...rule,
        resources: rule.resources.filter((each: string) => each !== 'limitranges'),
      })),
    }),
  );
  const stuck = await webhook.start([...flags, '--stall-seconds', '2']);
  const {text} = await eventually(async () => {
    const answer = await stuck.probe('/healthz');
    return answer.status === 503 && answer;
  });
  t.regex(text, /stalled.*LimitRange/);
  await eventually(async () => (await stuck.metric('capsule_webhook_leader')) === 0);
  succeeded(await cluster.patch(role, {rules}));

  replica = await webhook.start(flags);
  await stuck.kill();
  await eventually(async () => succeeded(await cluster.create(pod('solar-next', 'limited'), asAlice)));
  t.is((await replica.probe('/healthz')).status, 200);
});

test.serial('turned off, it names what stays behind, and Git has the quotas again', async t => {
  const {stdout, stderr} = await webhook.apply([settings({}), ...documents()]);
  t.regex(stdout + stderr, /namespace "solar-lab" was made through the webhook/);
  t.regex(stdout + stderr, /solar-dev\/default was promoted through the webhook/);
  t.false(await can('alice', 'create', 'namespaces'));
  t.true(await can('alice', 'create', 'pods', 'solar-lab'));
  t.truthy(await namespaceNamed('solar-lab'));
  const {metadata, spec} = await read('/api/v1/namespaces/solar-dev/resourcequotas/capsule-solar-0');
  t.deepEqual([metadata.labels['capsule-gitops/managed-by'], spec.hard], ['git', {pods: '5'}]);
  await webhook.killAll();
});

test.serial('the workload is accepted, and its Pods pass the restricted profile', async t => {
  const inCluster = [settings({webhook: {enabled: true, image: 'harbor.example/hook:1'}}), ...documents()];
  await webhook.apply(inCluster);
  await eventually(async () => (await items(`${home}/pods`)).length === 2);
  const {stdout, stderr} = await webhook.apply(inCluster);
  t.regex(stdout + stderr, /^Up to date/);
  t.is((await items('/apis/policy/v1/namespaces/capsule-gitops-system/poddisruptionbudgets')).length, 1);
});

test.serial(
  "with cert-manager it serves the Secret's certificate and writes neither that nor a hook",
  async t => {
    const {objects} = await rendered(
      webhook.settings({webhook: {certificate: 'cert-manager'}}),
      ...documents(),
    );
    const role = objects.filter(
      ({kind, metadata}) =>
        metadata.namespace === 'capsule-gitops-system' && ['ConfigMap', 'Role'].includes(kind),
    );
    await cluster.applyObjects(role);
    const issued = await selfSigned(
      '127.0.0.1',
      new Date(Date.now() - 86_400_000),
      new Date(Date.now() + 86_400_000),
    );
    const data = {'tls.crt': btoa(issued.cert), 'tls.key': btoa(issued.key)};
    succeeded(
      await cluster.request('POST', `${home}/secrets`, {
        body: {metadata: {name: 'capsule-webhook-tls'}, data},
      }),
    );
    replica = await webhook.start(flags, {injected: false});
    t.is((await servedBy(replica)).fingerprint, new X509Certificate(issued.cert).fingerprint);
    t.notRegex((await replica.probe('/metrics')).text, /writes_total.*(Secret|WebhookConfiguration)/);
  },
);
