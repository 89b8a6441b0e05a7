// What lint and the YAML reader say, held against kubectl and the API server.
import {join} from 'node:path';
import test from 'ava';
import {crds} from '../../lib/compiler/model/crds.js';
import {loadRepository} from '../../lib/compiler/model/load/load.js';
import {parseYaml} from '../../lib/compiler/source/yaml.js';
import {folderWith, projectRoot} from '../support/cli.js';
import {eventually, useControlPlane} from '../support/control-plane.js';
import {loadYaml, settingsYaml, tenantYaml} from '../support/documents.js';
import {checkInputCase, inputCases} from '../support/inputs.js';

const cluster = await useControlPlane();
await cluster.applyObjects(crds);

for (const row of inputCases.filter(({needsKubectl}) => needsKubectl)) {
  test(`${row.name}: ${row.outcome}`, t => checkInputCase(t, row, cluster.envFor()));
}

test('a Kustomize folder keeps its Settings, and its problems their lines', async t => {
  const folder = folderWith({
    'kustomization.yaml': 'resources: [teams/solar.yaml]\nnamespace: argocd',
    'capsule.yaml': settingsYaml('{waive: [hostnameCollisionScope]}'),
    'unlisted.yaml': 'a: [',
    'teams/solar.yaml': tenantYaml('ingressOptions: {hostnameCollisionScope: Tenant}\ncordonned: true'),
  });
  const {diagnostics} = JSON.parse((await cluster.capsule(['lint', folder, '-o', 'json'])).stdout);
  t.deepEqual(
    diagnostics.map(({code, at}: any) => [code, at]),
    [['unknown-field', {file: join(folder, 'teams/solar.yaml'), line: 6, column: 3}]],
  );
});

test('a Kustomize build that fails says why', async t => {
  const {code, stdout, stderr} = await cluster.capsule([
    'render',
    folderWith({'kustomization.yaml': 'resources: [gone.yaml]'}),
  ]);
  t.deepEqual([code, stdout], [1, '']);
  t.regex(stderr, /gone\.yaml.*\[kustomize-failed\]/);
});

test('values mean what they mean to kubectl', async t => {
  const scalars =
    `y Y yes yEs n N No NO on On oN off OFF true True tRue ~ null Null nULL = 0 -0 +1 010 -010 08 0_8 0o17 0O17 0x1F 0X1f
    -0x1f 0b11 0B11 -0b11 0b2 0x 1_000 1__0 1_ _1 1.0 1. .5 -.5 +.5 ._5 .5_5 1_0.5 1e3 1E+3 1e 1.5e-3 1e999 1,000 1.2.3 . .. -a
    2024-01-01 2024-01-01T10:00:00Z 12:30 1:2:3 190:20:30.15 500m 1Gi inf NaN .infinity << a#b a:b 9007199254740991`.split(
      /\s+/,
    );
  const snippets = [
    ...scalars,
    '!!str 1',
    '!!int "2"',
    '!!float 3',
    '!!bool "yes"',
    '!!binary aGk=',
    '!custom 4',
    '!custom [1]',
    '{yes: 1, 010: 2, "no": 3, 1.5: 4}',
    '{a, b: , c: 1}',
    '[a, b,]',
    '"\\u00e9\\x41\\t\\N\\_"',
    "'it''s'",
    '"a\nb\n\n c"',
    "'a\n b'",
    'a\n    b',
    '|\n    a\n     b\n',
    '>-\n    a\n    b\n\n    c',
    '|+\n    a\n',
    '[a,\nb]',
    'a \t# b',
    '&m {a: 1, b: 1}',
    '{<<: *m, b: 2}',
    '{<<: [{a: 2}, *m]}',
    '{<<: *m, <<: {c: 3}}',
    '{"<<": *m}',
    '{a: 1, <<: *m}',
  ];
  const text = `apiVersion: example.com/v1\nkind: Probe\nmetadata: {name: a}\nspec:\n${snippets.map((snippet, n) => `  v${n}: ${snippet}\n`).join('')}`;
  const {stdout, stderr} = await cluster.kubectl(['label', '--local', '-f', '-', 'a=b', '-o', 'json'], {
    stdin: text,
  });
  const {documents, diagnostics} = parseYaml(text, 'a.yaml');
  t.deepEqual([stderr, diagnostics], ['', []]);
  const bySnippet = ({spec}: any) =>
    Object.fromEntries(snippets.map((snippet, n) => [snippet, spec[`v${n}`]]));
  t.deepEqual(bySnippet(documents[0].value), bySnippet(JSON.parse(stdout)));
});

const peer = (text: string) => `{ingress: [{from: [${text}]}]}`;
const port = (text: string) => `{egress: [{ports: [${text}]}]}`;
const limit = (text: string, type = 'Container') => `{limits: [{type: ${type}, ${text}}]}`;
const scoped = (text: string, hard = 'pods: 1') =>
  `{hard: {${hard}}, scopeSelector: {matchExpressions: [{${text}}]}}`;

const copied = [
  {
    field: 'resourceQuotas',
    apiVersion: 'v1',
    kind: 'ResourceQuota',
    specs: [
      ...[
        'cpu: 0.5',
        'cpu: -1',
        'pods: 1.5',
        'pods: 1k',
        'storage: 1Gi',
        'requests.storage: 1Gi',
        'limits.storage: 1',
        'gpu: 1',
        'deployments: 1',
        'count/deployments.apps: 1',
        'count/pods: 0.5',
        'requests.example.com/gpu: 1',
        'hugepages-2Mi: 2Mi',
        'limits.hugepages-2Mi: 2Mi',
        'fast.storageclass.storage.k8s.io/requests.storage: 1Gi',
        'memory: 1GB',
        'memory: 1e3',
        'memory: 1K',
        'a/b/c: 1',
      ].map(hard => `{hard: {${hard}}}`),
      '{hard: {pods: 1}, scopes: [BestEffort]}',
      '{hard: {cpu: 1}, scopes: [BestEffort]}',
      '{hard: {cpu: 1, count/pods: 1}, scopes: [NotBestEffort, Terminating]}',
      '{hard: {services: 1}, scopes: [Terminating]}',
      '{hard: {requests.ephemeral-storage: 1}, scopes: [NotTerminating]}',
      '{hard: {pods: 1}, scopes: [Terminating, NotTerminating]}',
      scoped('scopeName: PriorityClass, operator: In, values: [a]'),
      scoped('scopeName: PriorityClass, operator: In'),
      scoped('scopeName: Terminating, operator: DoesNotExist'),
      scoped('scopeName: VolumeAttributesClass, operator: Exists'),
      scoped('scopeName: VolumeAttributesClass, operator: Exists', 'requests.storage: 1'),
    ],
  },
  {
    field: 'limitRanges',
    apiVersion: 'v1',
    kind: 'LimitRange',
    specs: [
      ...[
        'min: {cpu: 1}, max: {cpu: 1000m}',
        'min: {cpu: 2}, max: {cpu: 1}',
        'defaultRequest: {cpu: 2}, default: {cpu: 1}',
      ].map(text => limit(text)),
      ...[
        'default: {cpu: 2}, max: {cpu: 1}',
        'min: {cpu: 1}, default: {cpu: 0}',
        'max: {storage: 1}',
        'max: {requests.cpu: 1}',
      ].map(text => limit(text)),
      ...[
        'maxLimitRequestRatio: {cpu: 0.5}',
        'maxLimitRequestRatio: {cpu: 2}, min: {cpu: 1}, max: {cpu: 2}',
      ].map(text => limit(text)),
      limit('maxLimitRequestRatio: {cpu: 3}, min: {cpu: 1}, max: {cpu: 2}'),
      limit('default: {example.com/gpu: 2}, defaultRequest: {example.com/gpu: 1}'),
      limit('max: {example.com/gpu: 2}, min: {example.com/gpu: 1}'),
      limit('max: {example.com/gpu: 2}'),
      limit('max: {example.com/gpu: 2}, defaultRequest: {example.com/gpu: 1}'),
      limit('default: {hugepages-2Mi: 2Mi}, defaultRequest: {hugepages-2Mi: 2Mi}'),
      limit('default: {cpu: 1}', 'Pod'),
      limit('max: {cpu: 1}', 'Pod'),
      limit('max: {cpu: 1}', 'PersistentVolumeClaim'),
      limit('max: {storage: 1Gi}', 'PersistentVolumeClaim'),
      '{limits: [{type: Pod}, {type: Pod}]}',
    ],
  },
  {
    field: 'networkPolicies',
    apiVersion: 'networking.k8s.io/v1',
    kind: 'NetworkPolicy',
    specs: [
      ...[
        '{}',
        '{podSelector: {}}',
        '{podSelector: {}, ipBlock: {cidr: 10.0.0.0/8}}',
        '{namespaceSelector: {matchLabels: {a: "b c"}}}',
      ].map(peer),
      ...[
        '0.0.0.0/0',
        '10.0.0.1',
        '10.0.0.1/8',
        '010.0.0.0/8',
        '10.0.0.0/33',
        '::/0',
        '2001:db8::/32',
        '2001:db8::1/32',
        '::ffff:a00:0/104',
      ].map(cidr => peer(`{ipBlock: {cidr: "${cidr}"}}`)),
      ...['10.1.0.0/16', '10.0.0.0/8', '11.0.0.0/16', 'a00::/16'].map(cidr =>
        peer(`{ipBlock: {cidr: 10.0.0.0/8, except: ["${cidr}"]}}`),
      ),
      ...[
        '{port: 53, protocol: UDP}',
        '{port: 0}',
        '{port: "53"}',
        '{port: dns}',
        '{port: 80-90}',
        '{port: a--b}',
        '{protocol: tcp}',
      ].map(port),
      ...['{port: 1, endPort: 2}', '{port: 2, endPort: 1}', '{port: dns, endPort: 2}', '{endPort: 2}'].map(
        port,
      ),
      '{policyTypes: [Ingress, Egress, Egress]}',
    ],
  },
];

for (const {field, apiVersion, kind, specs} of copied) {
  test(`lint takes a ${kind} if and only if the API server does`, async t => {
    const ours: Record<string, boolean> = {};
    const theirs: Record<string, boolean> = {};
    for (const text of specs) {
      ours[text] = loadYaml(tenantYaml(`${field}: {items: [${text}]}`)).repository.tenants.length === 1;
      const object = {
        apiVersion,
        kind,
        metadata: {name: 'a', namespace: 'default'},
        spec: parseYaml(text, '').documents[0].value,
      };
      theirs[text] = (await cluster.create(object, {dryRun: true})).status === 201;
    }
    t.deepEqual(ours, theirs);
  });
}

test('the CRDs store every field as it was given', async t => {
  const folders = ['access', 'fields', 'guards', 'rules'].map(suite => `${suite}/tenants`);
  for (const folder of [...folders, 'inputs/v1alpha1']) {
    const {repository} = await loadRepository([join(projectRoot, 'testdata/cases', folder)], process);
    for (const source of [...repository.tenants, ...repository.tenantOwners, repository.configuration]) {
      if (!source) continue;
      const value = {...source.value, metadata: {name: 'probe'}};
      t.deepEqual((await cluster.create(value, {dryRun: true})).body.spec, value.spec);
    }
  }
});

test('what kubectl gets from a cluster renders as the files did', async t => {
  const folder = folderWith({
    'solar.yaml': tenantYaml(
      'owners: [{kind: User, name: alice}]\nnodeSelector: {pool: a}\nnamespaceOptions: {quota: 3}\ncontainerRegistries: {allowed: [quay.io]}\npreventDeletion: true',
      {
        metadata: '{name: solar, annotations: {capsule-gitops/namespaces: solar-dev}}',
      },
    ),
  });
  const rendered = await cluster.capsule(['render', folder]);
  // Plain kubectl, which adds an annotation of its own.
  t.like(await cluster.kubectl(['apply', '-f', '-'], {stdin: rendered.stdout}), {code: 0});
  const table = await eventually(async () => (await cluster.kubectl(['get', 'tnt'])).stdout);
  t.regex(
    table,
    /^NAME +STATE +NAMESPACE QUOTA +NAMESPACE COUNT +NODE SELECTOR +AGE\nsolar +Active +3 +1 +\{"pool":"a"\}/,
  );

  const {stdout} = await cluster.kubectl([
    'get',
    'tenant/solar',
    'namespace/solar-dev',
    '-o',
    'yaml',
    '--show-managed-fields',
  ]);
  t.deepEqual(await cluster.capsule(['render', folderWith({'solar.yaml': stdout})]), rendered);
});
