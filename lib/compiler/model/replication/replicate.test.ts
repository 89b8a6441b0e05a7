import {Readable} from 'node:stream';
import test from 'ava';
import fc from 'fast-check';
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
  tenantResource,
  widget,
  widgetDefinition,
} from '../../../../test/support/replication.js';
import {
  account,
  compiled,
  namespace,
  rendered,
  settings,
  tenant,
  user,
} from '../../../../test/support/repository.js';
import {compile} from '../../compile.js';

const labelled = (object: any, labels: object) => ({...object, metadata: {...object.metadata, labels}});
const solar = labelled(tenant('solar', ['solar-dev'], {data: {cost: 'a: b'}}), {energy: 'renewable'});
const base = [
  solar,
  namespace('solar-prod', {'capsule.clastix.io/tenant': 'solar', env: 'prod'}),
  tenant('oil', ['oil-dev'], {owners: [user('olga')]}),
];
const places = (objects: any[]) => objects.map(({metadata}) => `${metadata.namespace}/${metadata.name}`);
const viewers = (name = 'viewers') => ({
  ...roleBinding(name, 'view', [{kind: 'Group', name: 'auditors'}]),
});

test('selectors choose the tenants and their namespaces', async t => {
  const {all} = await rendered(
    ...base,
    globalResource('a', [raw(configMap('everywhere'))]),
    globalResource('b', [raw(configMap('renewable'))], {
      tenantSelector: {matchLabels: {energy: 'renewable'}},
    }),
    globalResource('c', [raw(configMap('by-name'))], {
      tenantSelector: {matchLabels: {'kubernetes.io/metadata.name': 'oil'}},
    }),
    globalResource('d', [{...raw(configMap('prod')), namespaceSelector: {matchLabels: {env: 'prod'}}}]),
  );
  t.deepEqual(places(all('ConfigMap')), [
    'oil-dev/by-name',
    'oil-dev/everywhere',
    'solar-dev/everywhere',
    'solar-dev/renewable',
    'solar-prod/everywhere',
    'solar-prod/prod',
    'solar-prod/renewable',
  ]);
});

test('placeholders are replaced in keys, values and added metadata, and other braces stay with a warning', async t => {
  const item = configMap(
    '{{tenant.name}}-info',
    {'{{ namespace }}.txt': '{{tenant.name}} ${HOME} {{ $labels.pod }}'},
    {namespace: 'elsewhere', labels: {team: 'own'}},
  );
  const {one, diagnostics} = await rendered(
    ...base,
    globalResource('info', [{...raw(item), additionalMetadata: {labels: {team: '{{tenant.name}}'}}}]),
  );
  const copy = one('ConfigMap', 'solar-info', 'solar-prod');
  t.deepEqual(copy.data, {'solar-prod.txt': 'solar ${HOME} {{ $labels.pod }}'});
  t.is(copy.metadata.labels.team, 'solar');
  t.deepEqual(one('ConfigMap', 'oil-info', 'oil-dev').data, {'oil-dev.txt': 'oil ${HOME} {{ $labels.pod }}'});
  t.deepEqual(
    diagnostics.map(({code}) => code),
    ['no-effect', 'unknown-placeholder'],
  );
});

test('the scopes Tenant and None keep the namespace as written, and render into the right part', async t => {
  const {shared, tenants} = await rendered(
    ...base,
    globalResource('per-tenant', [raw(inNamespace('argocd', configMap('{{tenant.name}}')))], {
      scope: 'Tenant',
    }),
    globalResource(
      'once',
      [raw(inNamespace('monitoring', configMap('shared')), inNamespace('oil-dev', configMap('for-oil')))],
      {scope: 'None'},
    ),
  );
  const maps = (objects: any[] = []) => places(objects.filter(({kind}) => kind === 'ConfigMap'));
  t.deepEqual(maps(shared), ['monitoring/shared']);
  t.deepEqual(maps(tenants.get('solar')), ['argocd/solar']);
  t.deepEqual(maps(tenants.get('oil')), ['argocd/oil', 'oil-dev/for-oil']);
});

test('a source is copied without the labels that found it, and not into its own namespace', async t => {
  const source = configMap(
    'shared',
    {a: '{{namespace}}'},
    {namespace: 'solar-dev', labels: {copy: 'yes', keep: 'this'}},
  );
  const byLabel = {apiVersion: 'v1', kind: 'ConfigMap', selector: {matchLabels: {copy: 'yes'}}};
  const {all, one} = await rendered(
    ...base,
    source,
    globalResource('copy', [{namespacedItems: [byLabel, {...byLabel, namespace: 'solar-dev'}]}]),
  );
  t.deepEqual(places(all('ConfigMap')), ['oil-dev/shared', 'solar-dev/shared', 'solar-prod/shared']);
  t.deepEqual(one('ConfigMap', 'shared', 'solar-dev'), source);
  const copy = one('ConfigMap', 'shared', 'oil-dev');
  t.deepEqual(
    [copy.metadata.labels.copy, copy.metadata.labels.keep, copy.data],
    [undefined, 'this', source.data],
  );
});

test('a source with no namespace counts as in default, and a Secret is rendered as data', async t => {
  const reference = {apiVersion: 'v1', kind: 'Secret', name: 'pull', namespace: 'default'};
  const {one} = await rendered(
    ...base,
    secret('pull', {token: 'abc'}),
    globalResource('pull', [{namespacedItems: [reference]}]),
  );
  t.like(one('Secret', 'pull', 'oil-dev'), {type: 'Opaque', data: {token: 'YWJj'}, stringData: undefined});
});

test('a generator sees the tenant, its roles, the namespace and its context', async t => {
  const block = {
    ...generated(
      'cost: {{ .tenant.spec.data.cost | quote }}',
      'env: {{ index .namespace.metadata.labels "env" | default "none" }}',
      'owners: {{ range .tenant.rbac }}{{ .Kind }}/{{ .Name }}={{ join "+" .Roles }}{{ end }}',
      'namespaces: {{ join "," .tenant.status.namespaces }}',
      'tenants: {{ range .all }}{{ .metadata.name }};{{ end }}',
    ),
    context: {resources: [{apiVersion: 'capsule.clastix.io/v1beta2', kind: 'Tenant', index: 'all'}]},
  };
  const {one} = await rendered(
    ...base,
    globalResource('info', [block], {tenantSelector: {matchLabels: {energy: 'renewable'}}}),
  );
  t.deepEqual(one('ConfigMap', 'generated', 'solar-prod').data, {
    cost: 'a: b',
    env: 'prod',
    owners: 'User/alice=admin+capsule-namespace-deleter',
    namespaces: 'solar-dev,solar-prod',
    tenants: 'oil;solar;',
  });
  t.is(one('ConfigMap', 'generated', 'solar-dev').data.env, 'none');
});

test('labels that a selector, a template or a copied NetworkPolicy reads are kept for administrators', async t => {
  const peer = {
    ...denyAll,
    spec: {podSelector: {}, ingress: [{from: [{namespaceSelector: {matchLabels: {ingress: 'yes'}}}]}]},
  };
  const {one} = await rendered(
    ...base,
    globalResource('a', [
      {...raw(peer), namespaceSelector: {matchLabels: {env: 'prod'}}},
      generated('tier: {{ index .namespace.metadata.labels "tier" | default "low" }}'),
    ]),
  );
  t.is(
    one('Namespace', 'oil-dev').metadata.annotations['capsule-gitops/selector-labels'],
    'env ingress tier',
  );
});

test('a Namespace lists its copies in format 2, and one without any stays in format 1', async t => {
  const {one} = await rendered(
    ...base,
    globalResource('a', [{...raw(denyAll), namespaceSelector: {matchLabels: {env: 'prod'}}}]),
  );
  t.like(one('Namespace', 'solar-prod').metadata.annotations, {
    'capsule-gitops/copies': 'networking.k8s.io/NetworkPolicy/default-deny guarded v1 GlobalTenantResource/a',
    'capsule-gitops/format': '2',
  });
  t.is(one('Namespace', 'solar-dev').metadata.annotations['capsule-gitops/format'], '1');
});

for (const [name, item, block, spec, isKept] of [
  ['a ConfigMap is pruned', configMap('x'), {}, {}, false],
  ['a claim stays', claim('x'), {}, {}, true],
  ['a custom kind stays', widget('x'), {}, {}, true],
  ['pruningOnDelete: true prunes a claim', claim('x'), {}, {pruningOnDelete: true}, false],
  ['deletion: Remove prunes a custom kind', widget('x'), {policy: {deletion: 'Remove'}}, {}, false],
  ['pruningOnDelete: false keeps a ConfigMap', configMap('x'), {}, {pruningOnDelete: false}, true],
  [
    'deletion: Orphan keeps a ConfigMap',
    configMap('x'),
    {policy: {deletion: 'Orphan'}},
    {pruningOnDelete: true},
    true,
  ],
  [
    'a policy that is silent on deletion leaves pruningOnDelete: false in force',
    configMap('x'),
    {policy: {protect: true}},
    {pruningOnDelete: false},
    true,
  ],
] as const) {
  test(name, async t => {
    const {one} = await rendered(...base, globalResource('a', [{...raw(item), ...block}], spec));
    const {annotations} = one(item.kind, 'x', 'oil-dev').metadata;
    t.is(annotations['argocd.argoproj.io/sync-options']?.includes('Prune=false') ?? false, isKept);
    t.is('kustomize.toolkit.fluxcd.io/prune' in annotations, isKept);
  });
}

test('a waived kind is left out unread', async t => {
  const broken = {...globalResource('a', [raw(configMap('x'))]), spec: {nonsense: true}};
  const {objects} = await rendered(...base, settings({waive: ['GlobalTenantResource']}), broken);
  t.deepEqual(objects, (await rendered(...base)).objects);
});

const reference = (more: object) => ({namespacedItems: [{apiVersion: 'v1', kind: 'Secret', ...more}]});
const refusals: [name: string, code: string, words: RegExp, ...documents: object[]][] = [
  [
    'a source that is not in Git',
    'source-missing',
    /ExternalSecret/,
    globalResource('a', [reference({name: 'pull', optional: true})]),
  ],
  ['a frozen replication', 'not-supported', /^cordoned/, globalResource('a', [], {cordoned: true})],
  ['adoption', 'not-supported', /settings\.adopt/, globalResource('a', [], {settings: {adopt: true}})],
  ['a merge', 'not-supported', /policy\.creation/, globalResource('a', [{policy: {creation: 'Merge'}}])],
  ['a condition', 'not-supported', /policy\.condition/, globalResource('a', [{policy: {condition: 'true'}}])],
  [
    'a uid',
    'template-value',
    /\.tenant\.metadata\.uid/,
    globalResource('a', [generated('a: {{ .tenant.metadata.uid }}')]),
  ],
  [
    'the live classes',
    'template-value',
    /status\.classes/,
    globalResource('a', [generated('a: {{ .tenant.status.classes }}')]),
  ],
  [
    'an impure function, even where nothing is selected',
    'template-unsupported',
    /now/,
    globalResource('a', [generated('a: {{ now }}')], {tenantSelector: {matchLabels: {no: 'one'}}}),
  ],
  [
    'a value that would become structure',
    'template-value',
    /quote/,
    globalResource('a', [generated('a: {{ .tenant.spec.data.cost }}')], {
      tenantSelector: {matchLabels: {energy: 'renewable'}},
    }),
  ],
  [
    'a Namespace',
    'not-supported',
    /Namespace cannot be a copy/,
    globalResource('a', [raw(namespace('{{tenant.name}}-more'))], {scope: 'Tenant'}),
  ],
  [
    'a Capsule kind',
    'not-supported',
    /Tenant cannot be a copy/,
    globalResource('a', [raw(tenant('more', []))], {scope: 'None'}),
  ],
  [
    'the default ServiceAccount',
    'not-supported',
    /Kubernetes makes/,
    globalResource('a', [raw(account('x', 'default', {}))]),
  ],
  [
    'a promotion label',
    'reserved-key',
    /promotion/,
    globalResource('a', [raw(account('x', 'ci', {'projectcapsule.dev/promote': 'true'}))]),
  ],
  [
    'a key of ours',
    'reserved-key',
    /guarded/,
    globalResource('a', [
      {...raw(configMap('x')), additionalMetadata: {labels: {'capsule-gitops/slot': 'rules'}}},
    ]),
  ],
  [
    'two items for one object',
    'duplicate-object',
    /never merged/,
    globalResource('a', [raw(configMap('x'))]),
    globalResource('b', [raw(configMap('x'))]),
  ],
  [
    'one name for every tenant',
    'duplicate-object',
    /same item/,
    globalResource('a', [raw(inNamespace('argocd', configMap('x')))], {scope: 'Tenant'}),
  ],
  [
    'the name of a manifest',
    'duplicate-object',
    /also defined at/,
    inNamespace('oil-dev', configMap('x')),
    globalResource('a', [raw(configMap('x'))]),
  ],
  [
    "the name of a Tenant's item",
    'name-taken',
    /kept for/,
    globalResource('a', [raw({...denyAll, metadata: {name: 'capsule-{{tenant.name}}-0'}})]),
  ],
  [
    'a binding that is never pruned',
    'not-supported',
    /never pruned/,
    globalResource('a', [raw(viewers())], {pruningOnDelete: false}),
  ],
  [
    'a binding with no subject',
    'missing-field',
    /no subjects/,
    globalResource('a', [raw({...viewers(), subjects: []})]),
  ],
  [
    'no namespace outside the scope Namespace',
    'missing-field',
    /states its own/,
    globalResource('a', [raw(configMap('x'))], {scope: 'None'}),
  ],
  [
    'a slip in a NetworkPolicy',
    'unknown-field',
    /write policyTypes/,
    globalResource('a', [raw({...denyAll, spec: {podSelector: {}, policyType: ['Egress']}})]),
  ],
  [
    'a version that no cluster serves',
    'unknown-version',
    /write v1/,
    globalResource('a', [raw({...secret('x', {}), apiVersion: 'v1beta1'})]),
  ],
  [
    'an old version of another kind',
    'unserved-version',
    /apps\/v1/,
    globalResource('a', [raw({...deployment('x', 'a/b:1'), apiVersion: 'apps/v1beta2'})]),
  ],
  [
    'a list',
    'not-supported',
    /not one object/,
    globalResource('a', [raw({apiVersion: 'v1', kind: 'List', metadata: {name: 'x'}, items: []})]),
  ],
  ['a type that is no text', 'wrong-type', /type/, globalResource('a', [raw({...secret('x', {}), type: 5})])],
  [
    'a slip in a Service',
    'invalid-object',
    /write ports/,
    globalResource('a', [raw(service('web', {port: []}))]),
  ],
  [
    'a binding of the wrong shape',
    'wrong-type',
    /roleRef/,
    settings({tenantResourceKinds: ['RoleBinding']}),
    tenantResource('oil-dev', 'a', [raw({...viewers(), roleRef: 5})]),
  ],
  [
    'a slip in a block that selects nothing',
    'unknown-kind',
    /write ConfigMap/,
    globalResource('a', [
      {...raw({...configMap('x'), kind: 'Configmap'}), namespaceSelector: {matchLabels: {no: 'one'}}},
    ]),
  ],
  [
    'a number in a ConfigMap',
    'wrong-type',
    /quote/,
    globalResource('a', [generated('size: {{ .tenant.status.size }}')]),
  ],
  [
    'an item with no name',
    'missing-field',
    /metadata\.name/,
    globalResource('a', [raw({apiVersion: 'v1', kind: 'ConfigMap'})]),
  ],
  [
    'a document that is no object',
    'missing-field',
    /a copy needs this/,
    globalResource('a', [{generators: [{template: 'kind: ConfigMap'}]}]),
  ],
  [
    'a dependency that is missing',
    'unknown-dependency',
    /GlobalTenantResource\/b/,
    globalResource('a', [], {dependsOn: [{name: 'b'}]}),
  ],
  [
    'a cycle',
    'dependency-cycle',
    /cycle/,
    globalResource('a', [], {dependsOn: [{name: 'b'}]}),
    globalResource('b', [], {dependsOn: [{name: 'a'}]}),
  ],
  [
    'a cluster-wide kind for each namespace, with the webhook',
    'not-supported',
    /scope: Tenant/,
    settings({webhook: {enabled: true, image: 'a/b:1'}}),
    widgetDefinition('Cluster'),
    globalResource('a', [raw(widget('{{namespace}}'))]),
  ],
];
for (const [name, code, words, ...documents] of refusals) {
  test(`refuses ${name}`, async t => {
    const {output, diagnostics} = await compiled(...base, ...documents);
    t.is(output, undefined);
    const errors = diagnostics.filter(({severity}) => severity === 'error');
    t.deepEqual([...new Set(errors.map(each => each.code))], [code]);
    t.regex(`${errors[0]?.message}\n${errors[0]?.fix}`, words);
  });
}

test("a copy is judged by its tenant's rules, and the Pods of a workload too", async t => {
  const rules = [
    {
      enforce: {
        action: 'deny',
        services: {types: ['NodePort']},
        workloads: {registries: [{exp: 'bad\\.example/.*'}]},
      },
    },
    {
      enforce: {
        action: 'deny',
        metadata: [{kinds: ['ConfigMap'], labels: {debug: {values: [{exact: ['on']}]}}}],
      },
    },
  ];
  const codesFor = async (item: object) =>
    (
      await compiled(tenant('strict', ['one', 'two'], {rules}), globalResource('a', [raw(item)]))
    ).diagnostics.map(({code}) => code);
  t.deepEqual(await codesFor(service('web', {type: 'NodePort'})), ['breaks-rule']);
  t.deepEqual(await codesFor(deployment('web', 'bad.example/web:1')), ['breaks-rule']);
  t.deepEqual(await codesFor(configMap('x', {}, {labels: {debug: 'on'}})), ['breaks-rule']);
  for (const item of [service('web'), deployment('web', 'good.example/web:1'), configMap('x')])
    t.deepEqual(await codesFor(item), []);
});

test('a mistake in a template is reported once, at its line of the file', async t => {
  const text = `${base.map(each => JSON.stringify(each)).join('\n---\n')}
---
apiVersion: capsule.clastix.io/v1beta2
kind: GlobalTenantResource
metadata: {name: a}
spec:
  resources:
    - generators:
        - missingKey: error
          template: |
            apiVersion: v1
            kind: ConfigMap
            metadata:
              name: {{ .tenant.spec.nothing }}
`;
  const {diagnostics} = await compile(['-'], {stdin: Readable.from([Buffer.from(text)]), env: {}});
  t.deepEqual(
    diagnostics.map(({code, at}) => [code, at.line]),
    [['template-value', text.trimEnd().split('\n').length]],
  );
});

test("no message holds a Secret's value", async t => {
  const items = [
    secret('a', {pin: 912_837}),
    {...secret('b', {}), data: {key: '912837!'}},
    secret('c', {a: '{{912837}}', 'b:912837': null}),
  ];
  const {diagnostics} = await compiled(...base, globalResource('a', [raw(...items)]));
  t.is(diagnostics.length, 4);
  t.notRegex(JSON.stringify(diagnostics), /912837/);
});

test('the order of the documents changes no byte', async t => {
  const documents = [
    ...base,
    settings({webhook: {enabled: true, image: 'a/b:1'}}),
    inNamespace('platform', configMap('one')),
    inNamespace('platform', configMap('two')),
    globalResource('a', [
      raw(denyAll, viewers()),
      {namespacedItems: [{apiVersion: 'v1', kind: 'ConfigMap', namespace: 'platform'}]},
    ]),
    tenantResource('solar-dev', 'b', [generated('a: b')]),
  ];
  const expected = JSON.stringify((await rendered(...documents)).objects);
  for (const shuffled of fc.sample(fc.shuffledSubarray(documents, {minLength: documents.length}), {
    seed: 3,
    numRuns: 5,
  }))
    t.is(JSON.stringify((await rendered(...shuffled)).objects), expected);
});
