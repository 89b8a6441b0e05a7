// The webhook makes in a self-service namespace the copies that Git renders in a declared one.
import test from 'ava';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {
  configMap,
  denyAll,
  generated,
  globalResource,
  inNamespace,
  raw,
  roleBinding,
  secret,
  tenantResource,
  widget,
  widgetDefinition,
} from '../support/replication.js';
import {namespace, rendered, tenant, user} from '../support/repository.js';
import {queries, refusal, settled, useWebhook} from '../support/webhook.js';

const cluster = await useControlPlane();
const webhook = await useWebhook(cluster);
const {can} = queries(cluster);
const as = 'alice';
const account = 'system:serviceaccount:capsule-gitops-system:capsule-webhook';
const quota = {apiVersion: 'v1', kind: 'ResourceQuota', metadata: {name: 'few'}, spec: {hard: {services: 3}}};
const auditors = roleBinding('auditors', 'view', [user('carol')]);
const solar = (...more: string[]) => tenant('solar', ['solar-git', ...more], {data: {cost: '42'}});
const sources = [namespace('platform'), inNamespace('platform', configMap('ca', {pem: 'x'}))];
const basics = (data: object = {a: '1', b: '2'}) =>
  globalResource('basics', [
    raw(denyAll, quota, auditors, configMap('settings', data), secret('pull', {password: 'a-password'})),
    {namespacedItems: [{apiVersion: 'v1', kind: 'ConfigMap', namespace: 'platform', name: 'ca'}]},
    generated('cost: {{ .tenant.spec.data.cost | quote }}', 'all: {{ join "," .tenant.status.namespaces }}'),
    {...raw(configMap('prod')), namespaceSelector: {matchLabels: {env: 'prod'}}},
  ]);
const own = tenantResource('solar-git', 'own', [raw(configMap('own'))]);
const copies = [
  denyAll,
  quota,
  auditors,
  ...['settings', 'ca', 'generated', 'own'].map(name => configMap(name)),
];

const get = (home: string, object: any) => cluster.get(inNamespace(home, object));
const exists = async (home: string, object: any) => (await get(home, object)).status === 200;
const apply = (documents: object[], more: object = {copySecrets: false}) =>
  webhook.apply([webhook.settings({webhook: more}), ...sources, ...documents]);
const create = (name: string) =>
  eventually(async () => succeeded(await cluster.create(namespace(name), {as})));
const readiness = async () =>
  succeeded(await cluster.get(solar())).status.conditions.find(({type}: any) => type === 'Ready');

await apply([solar(), basics(), own]);
const replica = await webhook.start();

test.serial('a new namespace has the same copies as a declared one, before its owner has access', async t => {
  await create('solar-new');
  await eventually(() => can(as, 'create', 'pods', 'solar-new'));
  const bindings = succeeded(
    await cluster.request('GET', '/apis/rbac.authorization.k8s.io/v1/namespaces/solar-new/rolebindings'),
  ).items;
  const firstAccess = Math.min(...bindings.map(({metadata}: any) => Number(metadata.resourceVersion)));
  for (const copy of copies) {
    const [made, declared] = [
      succeeded(await get('solar-new', copy)),
      succeeded(await get('solar-git', copy)),
    ];
    for (const field of ['data', 'spec', 'roleRef', 'subjects']) t.deepEqual(made[field], declared[field]);
    if (copy !== auditors) t.true(Number(made.metadata.resourceVersion) < firstAccess, copy.kind);
    t.regex(refusal(await cluster.delete(made, {as})), /is a copy made by|forbidden: User/);
  }
  t.false(await exists('solar-new', configMap('prod')));
});

test.serial('an owner cannot set a label that a selector reads', async t => {
  t.regex(
    refusal(await cluster.create(namespace('solar-more', {env: 'prod'}), {as})),
    /is read by a selector/,
  );
  succeeded(await cluster.patch(namespace('solar-new'), {metadata: {labels: {env: 'prod'}}}));
  await eventually(() => exists('solar-new', configMap('prod')));
});

test.serial('it has rights only on the kinds in use, and on Secrets only if Settings says so', async t => {
  t.true(await can(account, 'create', 'configmaps', 'solar-new'));
  for (const resource of ['secrets', 'services']) t.false(await can(account, 'get', resource, 'solar-new'));
  t.false(await exists('solar-new', secret('pull', {})));
  const settings = succeeded(await get('capsule-gitops-system', configMap('capsule-webhook')));
  t.notRegex(JSON.stringify(settings), /a-password/);

  await apply([solar(), basics(), own], {copySecrets: true});
  await eventually(() => exists('solar-new', secret('pull', {})));
});

test.serial(
  'it follows a change, puts back a deleted copy, and then writes nothing; apply leaves its bindings',
  async t => {
    const documents = [solar(), basics({a: '3'}), own];
    await apply(documents, {copySecrets: true});
    await eventually(
      async () => JSON.stringify((await get('solar-new', configMap('settings'))).body.data) === '{"a":"3"}',
    );
    succeeded(await cluster.delete(inNamespace('solar-new', denyAll)));
    await eventually(() => exists('solar-new', denyAll));
    await settled(replica);
    const {uid} = succeeded(await get('solar-new', auditors)).metadata;
    await apply(documents, {copySecrets: true});
    t.is(succeeded(await get('solar-new', auditors)).metadata.uid, uid);
    t.deepEqual(replica.errors(), []);
  },
);

test.serial(
  'a sync that changes a Tenant and its selector together makes no copy again, and gives back no access',
  async t => {
    const labelled = (tier: string) => ({...solar(), metadata: {...solar().metadata, labels: {tier}}});
    const documents = (tier: string, name: string) => [
      labelled(tier),
      basics(),
      own,
      globalResource('tier', [raw(configMap('tier'), roleBinding('tier', 'view', [user(name)]))], {
        tenantSelector: {matchLabels: {tier}},
      }),
    ];
    await apply(documents('gold', 'dave'), {copySecrets: true});
    await eventually(() => can('dave', 'get', 'pods', 'solar-new'));
    const {uid} = await eventually(async () => succeeded(await get('solar-new', configMap('tier'))).metadata);

    // The first half of a sync: the Tenant is there, and the webhook's Secrets are not yet.
    const {one} = await rendered(
      webhook.settings({webhook: {copySecrets: true}}),
      ...sources,
      ...documents('premium', 'erin'),
    );
    const {labels, annotations} = one('Tenant', 'solar').metadata;
    const key = 'capsule-gitops/replications-digest';
    succeeded(await cluster.patch(solar(), {metadata: {labels, annotations: {[key]: annotations[key]}}}));
    await eventually(async () => /from another sync/.test((await readiness()).message ?? ''));
    succeeded(await cluster.delete(inNamespace('solar-new', roleBinding('tier', 'view', []))));
    await settled(replica);
    t.false(await can('dave', 'get', 'pods', 'solar-new'));
    t.regex(refusal(await cluster.delete(inNamespace('solar-new', configMap('tier')), {as})), /is a copy/);

    await apply(documents('premium', 'erin'), {copySecrets: true});
    await eventually(() => can('erin', 'get', 'pods', 'solar-new'));
    t.is(succeeded(await get('solar-new', configMap('tier'))).metadata.uid, uid);
  },
);

test.serial(
  "revoke names the file behind a copied binding, and an unguarded one counts as Git's too",
  async t => {
    const open = globalResource('open', [
      {...raw(roleBinding('open', 'view', [user('olga')])), policy: {protect: false}},
    ]);
    await apply([solar(), basics(), own, open], {copySecrets: true});
    await eventually(() => can('olga', 'get', 'pods', 'solar-new'));
    await settled(replica);
    for (const [name, file] of [
      ['carol', 'basics'],
      ['olga', 'open'],
    ] as const) {
      const {code, stdout, stderr} = await cluster.capsule([
        'revoke',
        'user',
        name,
        '--tenant',
        'solar',
        '--yes',
      ]);
      t.is(code, 1);
      t.true((stdout + stderr).includes(`GlobalTenantResource-${file}.json`));
      t.true(await can(name, 'get', 'pods', 'solar-new'));
    }
    t.notRegex((await apply([solar(), basics(), own], {copySecrets: true})).stderr, /olga.*keeps/);
    await eventually(async () => !(await can('olga', 'get', 'pods', 'solar-new')));
  },
);

test.serial(
  "a kept copy of the scope Tenant in a self-service namespace is not the owner's to delete",
  async t => {
    const kept = inNamespace('solar-new', configMap('kept'));
    await apply(
      [
        solar(),
        basics(),
        own,
        globalResource('kept', [raw(kept)], {scope: 'Tenant', pruningOnDelete: false}),
      ],
      {copySecrets: true},
    );
    t.regex(refusal(await cluster.delete(kept, {as})), /is a copy/);
  },
);

test.serial('when it may no longer copy Secrets, those that it copied go', async t => {
  await apply([solar(), basics(), own]);
  await eventually(async () => !(await exists('solar-new', secret('pull', {}))));
  t.true(await exists('solar-git', secret('pull', {})));
});

test.serial(
  'while a copy cannot be made, a new namespace gets no access, and the status says why',
  async t => {
    const documents = [
      solar(),
      basics(),
      own,
      globalResource('shop', [{...raw(widget('shop')), policy: {deletion: 'Remove'}}], {}),
    ];
    await t.throwsAsync(apply(documents, {copySecrets: true}), {message: /no kind Widget/});
    await create('solar-late');
    await eventually(async () => /Widget/.test((await readiness()).message ?? ''));
    t.false(await can(as, 'create', 'pods', 'solar-late'));
    t.true(await can(as, 'create', 'pods', 'solar-new'));

    await cluster.applyObjects([widgetDefinition()]);
    await eventually(() => can(as, 'create', 'pods', 'solar-late'));
    t.true(await exists('solar-late', widget('shop')));
  },
);

test.serial('Git takes a namespace over with its copies in place', async t => {
  const {uid} = succeeded(await get('solar-late', configMap('settings'))).metadata;
  await apply([solar('solar-late'), basics(), own], {copySecrets: true});
  await eventually(
    async () =>
      !succeeded(await cluster.get(namespace('solar-late'))).metadata.annotations[
        'capsule-gitops/live-assigned'
      ],
  );
  await apply([solar('solar-late'), basics({a: '1'}), own], {copySecrets: true});
  const {metadata, data} = succeeded(await get('solar-late', configMap('settings')));
  t.deepEqual([metadata.uid, metadata.ownerReferences, data], [uid, undefined, {a: '1'}]);
});

test.serial('turning it off leaves the copies of a self-service namespace', async t => {
  await webhook.apply([{...webhook.settings(), spec: {}}, ...sources, solar('solar-late'), basics(), own]);
  for (const copy of copies) t.true(await exists('solar-new', copy), copy.kind);
  t.false(await exists('capsule-gitops-system', secret('capsule-webhook-replications-0', {})));
  await webhook.killAll();
  await apply([solar('solar-late'), basics(), own]);
  await webhook.start(['--lease-seconds', '3']);
});

test.serial(
  'when the last replication goes, so do its copies, though the rights on their kinds go too',
  async t => {
    await apply([solar('solar-late')]);
    for (const copy of [...copies, secret('pull', {})])
      await eventually(async () => !(await exists('solar-new', copy)));
    t.false(await can(account, 'create', 'configmaps', 'solar-new'));
    t.true(await can(as, 'create', 'pods', 'solar-new'));
  },
);
