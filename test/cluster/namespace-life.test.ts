// An owner creates, applies and deletes namespaces with plain kubectl and Helm.
import anyTest from 'ava';
import {deletionRoleName} from '../../lib/compiler/format/names.js';
import {lastApplied} from '../../lib/kube/core/object.js';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {folderOf} from '../support/owners.js';
import {helmBinary, helmFixture} from '../support/proxy.js';
import {namespace, tenant, user} from '../support/repository.js';
import {queries, refusal, useWebhook} from '../support/webhook.js';

const test = anyTest.serial;
const cluster = await useControlPlane({users: ['alice', 'bob']});
const {can, namespaceNamed, selfServe} = queries(cluster);
const webhook = await useWebhook(cluster);
const documents = [
  tenant('solar', ['solar-prod'], {
    namespaceOptions: {forbiddenLabels: {denied: ['billing']}},
    rules: [
      {
        namespaceSelector: {matchLabels: {tier: 'gold'}},
        enforce: {action: 'deny', services: {types: ['NodePort']}},
      },
    ],
  }),
  namespace('solar-dev', {'capsule.clastix.io/tenant': 'solar', env: 'dev'}),
  tenant('wind', [], {owners: [user('bob')]}),
];
await webhook.apply(documents);
await webhook.start();
await selfServe('solar-first');

const asAlice = {as: 'alice'};
const apply = (manifest: object, flags: string[] = []) =>
  cluster.kubectl(['apply', '-f', '-', ...flags], {as: 'alice', stdin: JSON.stringify(manifest)});
const proxied = (command: string[], options = {}) =>
  cluster.kubectl(['capsule', 'proxy', '--', ...command], {as: 'alice', ...options});

test('kubectl apply changes a Namespace that was synced server-side, and a sync keeps the change', async t => {
  const note = 'a "quoted" \\ text, {"labels":{"env":"x"}} é <b>\n';
  t.like(await apply(namespace('solar-dev', {team: 'a', old: 'x'}, {note})), {code: 0});
  t.like(await apply(namespace('solar-dev', {team: 'b'}, {note})), {code: 0, stderr: ''});
  await webhook.apply(documents);
  t.like((await namespaceNamed('solar-dev')).metadata, {
    labels: {team: 'b', env: 'dev', old: undefined},
    annotations: {note},
  });

  t.regex(
    (await apply({...namespace('solar-dev'), metadata: {name: 'solar-dev'}})).stderr,
    /with labels: \{\} if none is left/,
  );
  t.like(await apply(namespace('solar-dev')), {code: 0, stderr: ''});
  t.like((await namespaceNamed('solar-dev')).metadata.labels, {team: undefined, env: 'dev'});

  const generated = await cluster.kubectl([
    'create',
    'namespace',
    'solar-dev',
    '--dry-run=client',
    '-o',
    'json',
  ]);
  const manifest = JSON.parse(generated.stdout);
  t.like(await apply({...manifest, metadata: {...manifest.metadata, labels: {team: 'c'}}}), {
    code: 0,
    stderr: '',
  });
});

test('its annotation may name no key that the owner may not change', async t => {
  const labels = {tier: 'gold', billing: 'x', 'openshift.io/run-level': '0'};
  succeeded(
    await cluster.request('PATCH', '/api/v1/namespaces/solar-dev?fieldManager=platform', {
      body: {metadata: {labels}},
    }),
  );
  for (const [key, value] of Object.entries({...labels, env: 'dev', 'capsule.clastix.io/tenant': 'solar'})) {
    const {stderr} = await apply(namespace('solar-dev', {[key]: value}));
    t.regex(stderr, key === 'billing' ? /billing/ : /is read by the next sync.*Keep your manifest to/, key);
  }

  const record = (metadata: string, more = '') =>
    `{"apiVersion":"v1","kind":"Namespace","metadata":{${metadata},"name":"solar-dev"}${more}}`;
  const write = (text: string, query = '') =>
    cluster.request('PATCH', `/api/v1/namespaces/solar-dev${query}`, {
      body: {metadata: {annotations: {[lastApplied]: text}}},
      as: 'alice',
      dryRun: true,
    });
  succeeded(await write(record('"labels":{"team":"c"}')));
  // The largest that owners may write stays within the cost limit.
  succeeded(await write(record(`"annotations":{"note":"${'x'.repeat(31 * 1024)}"}`)));
  for (const text of [
    record(String.raw`"labels":{"\u0065nv":"dev"}`),
    record('"labels": {"env":"dev"}'),
    record('"labels":{"team":"c"},"labels":{"env":"dev"}'),
    record('"labels":{"env":null}'),
    record('"labels":null'),
    // No JSON, so that the next client-side sync would fail.
    record('"labels":{"team":"c",}'),
    record('"labels":{"team":"c""other":"d"}'),
    record('"labels":{"team":"c"}"annotations":{}'),
    record(String.raw`"annotations":{"note":"\q"}`),
    record('"annotations":{"note":"a\nb"}'),
    record('"annotations":{"capsule-gitops/format":"1"}'),
    record('"finalizers":["example.com/keep"]'),
    record('"labels":{}', ',"spec":{"finalizers":["kubernetes"]}'),
  ])
    t.regex(refusal(await write(text)), /is read by the next sync/, text);

  const {uid} = (await namespaceNamed('default')).metadata;
  succeeded(
    await cluster.request('PATCH', '/api/v1/namespaces/solar-dev?fieldManager=operator', {
      body: {metadata: {ownerReferences: [{apiVersion: 'v1', kind: 'Namespace', name: 'default', uid}]}},
    }),
  );
  for (const manager of ['platform', 'operator'])
    t.regex(
      refusal(await write(record('"labels":{"team":"c"}'), `?fieldManager=${manager}`)),
      /is read by the next sync/,
      manager,
    );
});

test('where the Namespace is synced client-side it is refused, and the way out works', async t => {
  const {metadata} = await namespaceNamed('solar-prod');
  const synced = namespace('solar-prod', metadata.labels, metadata.annotations);
  t.like(await cluster.kubectl(['apply', '-f', '-'], {stdin: JSON.stringify(synced)}), {code: 0});

  const removal = {metadata: {annotations: {[lastApplied]: null}}};
  t.regex(
    refusal(await cluster.patch(synced, removal, asAlice)),
    /next sync.*--server-side --field-manager=NAME/,
  );
  const mine = namespace('solar-prod', {team: 'a'});
  t.regex((await apply(mine)).stderr, /--server-side --field-manager=NAME/);
  t.like(await apply(mine, ['--server-side', '--field-manager=alice']), {code: 0});
  t.is((await namespaceNamed('solar-prod')).metadata.labels.team, 'a');
});

for (const [name, flags] of [
  ['solar-client', []],
  ['solar-server', ['--server-side']],
] as const) {
  test(`kubectl ${['apply', ...flags].join(' ')} through the proxy creates a namespace and what is in it`, async t => {
    const items = [
      namespace(name, {team: 'a'}),
      {apiVersion: 'v1', kind: 'ConfigMap', metadata: {name: 'app', namespace: name}},
    ];
    const stdin = JSON.stringify({apiVersion: 'v1', kind: 'List', items});
    for (const round of ['first', 'again']) {
      const {code, stderr} = await proxied(['kubectl', 'apply', '-f', '-', ...flags], {stdin});
      t.is(code, 0, `${round}: ${stderr}`);
    }
    t.like((await namespaceNamed(name)).metadata.labels, {team: 'a', 'capsule.clastix.io/tenant': 'solar'});

    const theirs = await proxied(['kubectl', 'apply', '-f', '-', ...flags], {
      as: 'bob',
      stdin: JSON.stringify(namespace(name, {team: 'b'})),
    });
    t.regex(theirs.stderr, /already exists|forbidden/);
    t.is((await namespaceNamed(name)).metadata.labels.team, 'a');
  });
}

(helmBinary ? test : test.skip)('helm install --create-namespace works through the proxy', async t => {
  const {chart, env} = helmFixture();
  const {code, stderr} = await proxied(
    [helmBinary!, 'install', 'app', chart, '-n', 'solar-helm', '--create-namespace'],
    {env},
  );
  t.is(code, 0, stderr);
  succeeded(await cluster.request('GET', '/api/v1/namespaces/solar-helm/configmaps/app', asAlice));
});

test('kubectl delete returns, and the name is kept from others for as long as the owner may read it', async t => {
  const names = ['solar-first', 'solar-client'];
  t.like(await cluster.kubectl(['delete', 'namespace', ...names], asAlice), {code: 0, stderr: ''});
  t.is((await cluster.get(namespace('solar-client'))).status, 404);

  const take = () => cluster.create(namespace('solar-client'), {as: 'bob', dryRun: true});
  const mayRead = () => can('alice', 'watch', 'namespaces', undefined, 'solar-client');
  const grant =
    '/apis/rbac.authorization.k8s.io/v1/clusterrolebindings/capsule-gitops:tenant:solar:live-deleted:solar-client';
  // However slow the machine, the name is never free while the grant stands.
  await eventually(async () => (await take()).status === 201, {interval: 1000});
  t.is((await cluster.request('GET', grant)).status, 404);
  await eventually(async () => !(await mayRead()));
});

test('the right to read a deleted namespace does not outlast the webhook', async t => {
  const name = 'solar-server';
  const mayRead = () => can('alice', 'get', 'namespaces', undefined, name);
  // The finalizer keeps the namespace, and so the right, for as long as the test needs.
  succeeded(await cluster.patch(namespace(name), {metadata: {finalizers: ['example.com/hold']}}));
  succeeded(await cluster.delete(namespace(name), asAlice));
  const paths = ['clusterroles', 'clusterrolebindings'].map(
    resource => `/apis/rbac.authorization.k8s.io/v1/${resource}/${deletionRoleName('solar', name)}`,
  );
  const statuses = () => Promise.all(paths.map(async path => (await cluster.request('GET', path)).status));
  await eventually(async () => String(await statuses()) === '200,200');
  t.true(await eventually(mayRead));

  await webhook.killAll();
  await cluster.applyRepository(folderOf({all: {apiVersion: 'v1', kind: 'List', items: documents}}));
  t.deepEqual(await statuses(), [404, 404]);
});
