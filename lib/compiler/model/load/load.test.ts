import test from 'ava';
import fc from 'fast-check';
import {loadYaml, settingsYaml, tenantYaml} from '../../../../test/support/documents.js';
import {parseObjects} from '../../source/objects.js';
import {repositoryOf} from './load.js';
import {documentSchemas, fieldsOf} from './schemas.js';

const annotated = (annotations: Record<string, string>) => JSON.stringify({name: 'oil', annotations});

test('converts v1alpha1, with its annotations', t => {
  const metadata = annotated({
    'owners.capsule.clastix.io/group': 'a, b',
    'capsule.clastix.io/resource-quota-scope': 'Namespace',
    'capsule.clastix.io/allowed-image-pull-policy': 'Always,Never',
    'capsule.clastix.io/enable-node-ports': 'false',
    'capsule.clastix.io/enable-node-listing': 'alice',
    'capsule.clastix.io/enable-node-update': 'alice',
    'priorityclass.capsule.clastix.io/allowed': 'low',
    'capsule.clastix.io/forbidden-namespace-labels': 'x,y',
  });
  const spec = `owner: {kind: User, name: alice}
namespaceQuota: 3
namespacesMetadata: {additionalLabels: {a: b}}
servicesMetadata: {additionalAnnotations: {c: d}}
ingressClasses: {allowed: [internal]}
ingressHostnames: {allowed: [oil.example]}
externalServiceIPs: {allowed: []}
resourceQuotas: [{hard: {cpu: 0.5, pods: 2}}]
limitRanges: [{limits: []}]
networkPolicies: [{podSelector: {}}]`;
  t.deepEqual(loadYaml(tenantYaml(spec, {version: 'v1alpha1', metadata})).repository.tenants[0].value, {
    apiVersion: 'capsule.clastix.io/v1beta2',
    kind: 'Tenant',
    metadata: {name: 'oil'},
    spec: {
      owners: [
        {kind: 'User', name: 'alice', proxySettings: [{kind: 'Nodes', operations: ['List', 'Update']}]},
        {kind: 'Group', name: 'a'},
        {kind: 'Group', name: 'b'},
      ],
      namespaceOptions: {
        quota: 3,
        additionalMetadata: {labels: {a: 'b'}},
        forbiddenLabels: {denied: ['x', 'y']},
      },
      serviceOptions: {
        additionalMetadata: {annotations: {c: 'd'}},
        externalIPs: {allowed: []},
        allowedServices: {nodePort: false},
      },
      ingressOptions: {allowedClasses: {allowed: ['internal']}, allowedHostnames: {allowed: ['oil.example']}},
      resourceQuotas: {scope: 'Namespace', items: [{hard: {cpu: '0.5', pods: 2}}]},
      limitRanges: {items: [{limits: []}]},
      networkPolicies: {items: [{podSelector: {}}]},
      imagePullPolicies: ['Always', 'Never'],
      priorityClasses: {allowed: ['low']},
    },
  });
});

test('converts the annotations of v1beta1', t => {
  const metadata = annotated({
    'clusterrolenames.capsule.clastix.io/user.al__AT__example.com': 'view,edit',
    'clusterrolenames.capsule.clastix.io/1': 'view',
    'capsule.clastix.io/deny-wildcard': 'false',
    'capsule.clastix.io/cordon': 'true',
    'capsule.clastix.io/protected': '',
  });
  const owners =
    'owners: [{kind: User, name: Al@example.com}, {kind: Group, name: b}, {kind: User, name: c}]';
  const {repository, diagnostics} = loadYaml(tenantYaml(owners, {version: 'v1beta1', metadata}));
  t.deepEqual(diagnostics, []);
  t.deepEqual(repository.tenants[0].value.spec, {
    owners: [
      {kind: 'User', name: 'Al@example.com', clusterRoles: ['view', 'edit']},
      {kind: 'Group', name: 'b', clusterRoles: ['view']},
      {kind: 'User', name: 'c'},
    ],
    ingressOptions: {allowWildcardHostnames: true},
    cordoned: true,
    preventDeletion: true,
  });
});

test('a problem in a converted field is shown where it was written', t => {
  const spec =
    'owner: {kind: User, name: a}\nnamespacesMetadata:\n  additionalLabels:\n    ok: a\n    bad: a b';
  const metadata = annotated({'priorityclass.capsule.clastix.io/allowed-regex': '('});
  const {diagnostics} = loadYaml(tenantYaml(spec, {version: 'v1alpha1', metadata}));
  t.deepEqual(
    diagnostics.map(({code, at}) => `${code} ${at.line}:${at.column}`),
    ['invalid-label 9:7', 'invalid-pattern 3:40'],
  );
});

test('a refused item hides no other problem, and shifts no position', t => {
  const {repository, diagnostics} = loadYaml(
    tenantYaml('owners:\n- {kind: Robot, name: a}\n- {kind: ServiceAccount, name: b}'),
  );
  t.deepEqual(
    diagnostics.map(({code, at}) => `${code} ${at.line}`),
    ['invalid-value 6', 'invalid-identity 7'],
  );
  t.deepEqual(repository.tenants, []);
});

const object = (apiVersion: string, kind: string, metadata = '{name: a}', rest = '') =>
  `apiVersion: ${apiVersion}\nkind: ${kind}\nmetadata: ${metadata}\n${rest}`;
const configuration = (name: string, spec = '{}') =>
  object('capsule.clastix.io/v1beta2', 'CapsuleConfiguration', `{name: ${name}}`, `spec: ${spec}`);
const owner = 'owners: [{kind: User, name: a}]';

const slips: [name: string, text: string, code: string, words: string][] = [
  [
    'a misspelled group',
    object('capsule.clastics.io/v1beta2', 'Tenant'),
    'unknown-version',
    'capsule.clastix.io/v1beta2',
  ],
  ['a version that does not exist', object('capsule.clastix.io/v1', 'Tenant'), 'unknown-version', 'v1beta2'],
  ['a Tenant with no group', object('v1beta2', 'Tenant'), 'unknown-version', 'v1beta2'],
  ['a misspelled kind', object('capsule.clastix.io/v1beta2', 'Tennant'), 'unknown-kind', 'write Tenant'],
  [
    'a slip in the kind of another group',
    object('networking.k8s.io/v1', 'Networkpolicy'),
    'unknown-kind',
    'write NetworkPolicy',
  ],
  ['a Deployment in the core group', object('v1', 'Deployment'), 'unknown-version', 'write apps/v1'],
  ['a group with no version', object('batch', 'Job'), 'unknown-version', 'write batch/v1'],
  ['a group cut short', object('rbac/v1', 'Role'), 'unknown-version', 'write rbac.authorization.k8s.io/v1'],
  [
    'a group that is gone',
    object('extensions/v1beta1', 'Ingress'),
    'unknown-version',
    'networking.k8s.io/v1',
  ],
  [
    'a kind of another built-in group',
    object('storage.k8s.io/v1', 'PersistentVolume'),
    'unknown-version',
    'write v1',
  ],
  ['a Namespace in lower case', object('v1', 'namespace'), 'unknown-kind', 'write Namespace'],
  [
    'labels outside metadata',
    object('v1', 'Namespace', '{name: a}', 'labels: {a: b}'),
    'unknown-field',
    'metadata.labels',
  ],
  [
    'the tenant as an annotation',
    object('v1', 'Namespace', '{name: a, annotations: {capsule.clastix.io/tenant: b}}'),
    'unknown-key',
    'the label',
  ],
  [
    'a misspelled annotation of ours',
    tenantYaml(owner, {metadata: annotated({'capsule-gitops/namespace': 'a'})}),
    'unknown-key',
    'capsule-gitops/namespaces',
  ],
  [
    'a new field in an old version',
    tenantYaml('cordoned: true', {version: 'v1beta1'}),
    'unknown-field',
    'v1beta2',
  ],
  [
    'an old annotation in the new version',
    tenantYaml(owner, {metadata: annotated({'capsule.clastix.io/cordon': 'true'})}),
    'no-effect',
    'spec.cordoned',
  ],
  [
    'roles for nobody',
    tenantYaml(owner, {
      version: 'v1beta1',
      metadata: annotated({'clusterrolenames.capsule.clastix.io/user.b': 'view'}),
    }),
    'invalid-value',
    'no owner',
  ],
  [
    'one tenant in two versions',
    `${tenantYaml(owner)}---\n${tenantYaml(owner, {version: 'v1beta1'})}`,
    'duplicate-object',
    'capsule.yaml:3',
  ],
  [
    'two configurations',
    `${configuration('a')}\n---\n${configuration('b')}`,
    'duplicate-object',
    'one CapsuleConfiguration',
  ],
  [
    'a deleter that would replace a built-in role',
    configuration('a', '{rbac: {deleter: admin}}'),
    'invalid-name',
    'replace admin',
  ],
  [
    'a label that is not text',
    object('v1', 'ConfigMap', '{name: a, labels: {a: true}}'),
    'wrong-type',
    'quote',
  ],
  ['a generated name', object('batch/v1', 'Job', '{generateName: a-}'), 'missing-field', 'fixed name'],
  ['a Tenant of absurd size', tenantYaml(`owners: [${'a,'.repeat(50_000)}]`), 'too-large', '50000'],
  ['an unquoted version', settingsYaml('{kubeVersion: 1.40}'), 'wrong-type', 'quote'],
  ['an old version', settingsYaml('{kubeVersion: "1.32"}'), 'kube-version', '1.33'],
  [
    'a webhook without TLS',
    settingsYaml('{webhook: {url: "http://hook.example"}}'),
    'invalid-value',
    'https',
  ],
];

for (const [name, text, code, words] of slips) {
  test(`names ${name}`, t => {
    const {diagnostics} = loadYaml(text);
    t.deepEqual(
      diagnostics.map(diagnostic => diagnostic.code),
      [code],
    );
    t.true(`${diagnostics[0].message} ${diagnostics[0].fix}`.includes(words), JSON.stringify(diagnostics));
  });
}

test("another project's Tenant passes through", t => {
  const {repository, diagnostics} = loadYaml(
    object('minio.min.io/v2', 'Tenant', '{name: a}', 'spec: {script: "${HOME}", x: null}'),
  );
  t.deepEqual(diagnostics, []);
  t.deepEqual(repository.others[0].value['spec'], {script: '${HOME}', x: null});
});

test('the version of a cluster overrides that of the Settings', t => {
  const {documents} = parseObjects(settingsYaml('{kubeVersion: "1.36"}'), 'capsule.yaml');
  t.like(repositoryOf(documents, {kubeVersion: 'v1.34.2-eks-1a2b'}).repository.settings, {
    kubeVersion: '1.34',
    kubeMinor: 34,
  });
});

test('any JSON in any field gives diagnostics, never a crash, and the input stays as it was', t => {
  const value = fc.oneof(
    fc.jsonValue({maxDepth: 2}),
    fc.constantFrom('User', 'allow', '*', '(', 'Pod', '10.0.0.0/8', 1, true, [], {}),
  );
  const documents = documentSchemas.map(({apiVersion, kind, schema}) =>
    fc
      .array(
        fc.tuple(
          fc.constantFrom(
            ...fieldsOf(schema)
              .map(({path}) => path)
              .filter(path => /^(spec|metadata\.)/.test(path)),
          ),
          value,
        ),
        {maxLength: 12},
      )
      .map(fields => {
        const root: any = {apiVersion, kind, metadata: {name: 'a'}};
        for (const [path, item] of fields) {
          const steps = path.replaceAll('[]', '.0').replaceAll('<key>', 'cpu').split('.');
          let holder = root;
          for (const [place, step] of steps.slice(0, -1).entries()) {
            if (typeof holder[step] !== 'object' || !holder[step])
              holder[step] = steps[place + 1] === '0' ? [] : {};
            holder = holder[step];
          }
          holder[steps.at(-1)!] = structuredClone(item);
        }
        return JSON.stringify(root);
      }),
  );
  fc.assert(
    fc.property(fc.oneof(...documents), text => {
      const read = parseObjects(
        `${settingsYaml('{kubeVersion: "1.33"}')}---\n${text}`,
        'a.json',
      ).documents.reverse();
      const before = JSON.stringify(read);
      const {diagnostics} = repositoryOf(read);
      return diagnostics.every(({at, fix}) => at.line >= 1 && fix !== '') && JSON.stringify(read) === before;
    }),
    {seed: 1, numRuns: 1500},
  );
  t.pass();
});
