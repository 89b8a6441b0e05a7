// A TenantResource reads and writes nothing outside its tenant, whichever way it makes a copy.
import test from 'ava';
import {
  configMap,
  denyAll,
  generated,
  globalResource,
  inNamespace,
  raw,
  roleBinding,
  secret,
  service,
  tenantResource,
  widget,
  widgetDefinition,
} from '../../../../test/support/replication.js';
import {
  account,
  bindingOf,
  compiled,
  rendered,
  serviceAccount,
  settings,
  tenant,
  user,
} from '../../../../test/support/repository.js';

const base = [
  tenant('solar', ['solar-dev', 'solar-prod']),
  tenant('oil', ['oil-dev'], {owners: [user('olga')]}),
  secret('theirs', {key: 'secret'}, {namespace: 'oil-dev'}),
  secret('theirs', {key: 'secret'}, {namespace: 'platform'}),
  secret('theirs', {key: 'secret'}),
];
const own = (...blocks: object[]) => tenantResource('solar-dev', 'own', blocks);
const withMetadata = (metadata: object) => configMap('x', {}, metadata);

/** The documents by which an object becomes a copy in each of the three ways. */
const ways: Record<string, (object: any) => object[]> = {
  'a raw item': object => [own(raw(object))],
  'a generator': object => [own({generators: [{template: JSON.stringify(object)}]})],
  'a reference': object => [
    inNamespace('solar-dev', object),
    own({namespacedItems: [{apiVersion: object.apiVersion, kind: object.kind, name: object.metadata.name}]}),
  ],
};

const forbidden: Record<string, object> = {
  'a kind that is not listed': service('x'),
  'a custom kind': widget('x'),
  'a listed kind in another group': {...configMap('x'), apiVersion: 'shop.example/v1'},
  'a RoleBinding': bindingOf('solar-dev', 'x', 'cluster-admin', [user('alice')]),
  'a ClusterRoleBinding': bindingOf(undefined, 'x', 'cluster-admin', [user('alice')]),
  'a token': {...secret('x', {}), type: 'kubernetes.io/service-account-token'},
  'a promotion': account('solar-dev', 'x', {'owner.projectcapsule.dev/promote': 'true'}),
  'a key of ours': withMetadata({annotations: {'capsule-gitops/kept': 'true'}}),
  "a key of Argo CD's": withMetadata({annotations: {'argocd.argoproj.io/hook': 'PreSync'}}),
  "a key of Flux's": withMetadata({labels: {'kustomize.toolkit.fluxcd.io/prune': 'disabled'}}),
  "a key of Helm's": withMetadata({annotations: {'helm.sh/hook': 'pre-install'}}),
  'a tracking label': withMetadata({labels: {'app.kubernetes.io/instance': 'other'}}),
  'the label of another tenant': withMetadata({labels: {'capsule.clastix.io/tenant': 'oil'}}),
  'a finalizer': withMetadata({finalizers: ['example.com/hold']}),
};

for (const [way, documentsFor] of Object.entries(ways)) {
  test(`${way} is copied into the tenant's namespaces alone, and changes no other part`, async t => {
    const {tenants, all} = await rendered(...base, ...documentsFor(inNamespace('oil-dev', configMap('x'))));
    t.deepEqual(tenants.get('oil'), (await rendered(...base)).tenants.get('oil'));
    t.deepEqual(
      all('ConfigMap').map(({metadata}) => metadata.namespace),
      ['solar-dev', 'solar-prod'],
    );
  });

  for (const [name, object] of Object.entries(forbidden)) {
    test(`${way} cannot be ${name}`, async t => {
      const {output, diagnostics} = await compiled(...base, ...documentsFor(object));
      t.is(output, undefined);
      t.regex(
        diagnostics.find(({severity}) => severity === 'error')?.message ?? '',
        /^TenantResource\/solar-dev\/own/,
      );
    });
  }
}

test('its NetworkPolicy locks no label of another tenant', async t => {
  const spec = {podSelector: {}, ingress: [{from: [{namespaceSelector: {matchLabels: {env: 'prod'}}}]}]};
  const {tenants} = await rendered(...base, own(raw({...denyAll, spec})));
  t.deepEqual(tenants.get('oil'), (await rendered(...base)).tenants.get('oil'));
});

test('it passes no rule that binds the owners', async t => {
  const metadata = [{kinds: ['ServiceAccount'], labels: {role: {values: [{exp: '.*'}]}}}];
  const item = {apiVersion: 'v1', kind: 'ServiceAccount', metadata: {name: 'ci', labels: {role: 'root'}}};
  for (const audience of [{kind: 'Custom', name: 'TenantOwner'}, user('alice')]) {
    const solar = tenant('solar', ['solar-dev'], {
      rules: [{audience: [audience], enforce: {action: 'deny', metadata}}],
    });
    t.like((await compiled(solar, own(raw(item)))).diagnostics, [{code: 'breaks-rule'}]);
    t.truthy((await compiled(solar, globalResource('a', [raw(item)]))).output);
  }
});

test('added metadata passes the same gate, and an ownerReference is refused', async t => {
  for (const block of [
    {
      ...raw(configMap('x')),
      additionalMetadata: {annotations: {'argocd.argoproj.io/sync-options': 'Replace=true'}},
    },
    {...raw(account('x', 'ci', {})), additionalMetadata: {labels: {'projectcapsule.dev/promote': 'true'}}},
    raw(withMetadata({ownerReferences: [{apiVersion: 'v1', kind: 'Namespace', name: 'oil-dev', uid: '1'}]})),
  ])
    t.is((await compiled(...base, own(block))).output, undefined);
});

const outside = [
  {apiVersion: 'v1', kind: 'Secret', namespace: 'oil-dev'},
  {apiVersion: 'v1', kind: 'Secret', namespace: 'platform', name: 'theirs'},
  {apiVersion: 'v1', kind: 'Secret', namespace: 'default'},
  {apiVersion: 'v1', kind: 'Secret', namespace: '{{tenant.name}}'},
  {apiVersion: 'v1', kind: 'Secret', namespace: 'oil-dev', name: 'absent'},
];
const clusterWide = [
  {apiVersion: 'capsule.clastix.io/v1beta2', kind: 'Tenant', namespace: 'solar-dev'},
  {apiVersion: 'v1', kind: 'Namespace'},
  {apiVersion: 'shop.example/v1', kind: 'Widget', namespace: 'solar-dev'},
];

test('neither a reference nor a context reads outside the tenant', async t => {
  const blocks = [
    ...outside.map(reference => ({namespacedItems: [reference]})),
    ...[...outside, ...clusterWide].map(reference => ({
      ...generated('a: b'),
      context: {resources: [reference]},
    })),
  ];
  for (const block of blocks) {
    const {diagnostics} = await compiled(
      ...base,
      widgetDefinition('Cluster'),
      inNamespace('solar-dev', widget('x')),
      own(block),
    );
    t.deepEqual(
      diagnostics.map(({code}) => code),
      ['copy-outside-tenant'],
      JSON.stringify(block),
    );
  }
});

test('with no namespace, a reference looks in its own and a context in the target, and nowhere else', async t => {
  const anywhere = {apiVersion: 'v1', kind: 'Secret'};
  for (const block of [
    {namespacedItems: [anywhere]},
    {...generated('a: b'), context: {resources: [anywhere]}},
  ])
    t.deepEqual(
      (await compiled(...base, own(block))).diagnostics.map(({code}) => code),
      ['source-missing'],
    );
});

test('it stands in a namespace that Git declares for a tenant, and has no selector for tenants', async t => {
  const codesOf = async (document: object) =>
    (await compiled(...base, document)).diagnostics.map(({code}) => code);
  t.deepEqual(await codesOf(tenantResource('platform', 'a', [])), ['replication-outside-tenant']);
  t.deepEqual(await codesOf({...own(), metadata: {name: 'a'}}), ['missing-field']);
  t.deepEqual(await codesOf(tenantResource('solar-dev', 'a', [], {scope: 'None'})), ['unknown-field']);
  t.deepEqual(await codesOf(tenantResource('solar-dev', 'a', [], {tenantSelector: {}})), ['unknown-field']);
});

test('Settings widens the kinds, and a binding then still names nobody from outside', async t => {
  const wider = settings({tenantResourceKinds: ['RoleBinding', 'Widget.shop.example']});
  const codesOf = async (object: object) =>
    (await compiled(...base, wider, own(raw(object)))).diagnostics.map(({code}) => code);
  const binding = (subject: object) => roleBinding('x', 'view', [subject]);
  for (const object of [widget('x'), binding(user('bob')), binding(serviceAccount('solar-prod', 'ci'))])
    t.deepEqual(await codesOf(object), []);
  for (const subject of [
    serviceAccount('oil-dev', 'ci'),
    user('system:serviceaccount:oil-dev:ci'),
    {kind: 'Group', name: 'system:authenticated'},
    {kind: 'Group', name: 'system:serviceaccounts'},
  ])
    t.deepEqual(await codesOf(binding(subject)), ['copy-outside-tenant']);
  t.like((await compiled(...base, settings({tenantResourceKinds: ['ClusterRole']}))).diagnostics, [
    {code: 'invalid-value'},
  ]);
});
