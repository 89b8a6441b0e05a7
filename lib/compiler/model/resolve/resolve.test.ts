import test from 'ava';
import {
  account,
  alice,
  compiled,
  configuration,
  namespace,
  rendered,
  settings,
  tenant,
  tenantOwner,
} from '../../../../test/support/repository.js';

const solar = (spec = {}, annotations = {}) => tenant('solar', ['solar-dev'], spec, annotations);
const labelled = {'capsule.clastix.io/tenant': 'solar'};
const promote = {'projectcapsule.dev/promote': 'true'};
const promotionOn = configuration({allowServiceAccountPromotion: true});
const promoting = (clusterRoles: string[], more = {}) => ({
  permissions: {allowOwnerPromotion: false},
  rules: [{permissions: {promotions: [{clusterRoles}]}}],
  ...more,
});
const adding = (labels: object) => ({namespaceOptions: {additionalMetadata: {labels}}});
const allowing = (exp: string, rule = {}) => ({
  rules: [{...rule, enforce: {action: 'allow', workloads: {registries: [{exp}]}}}],
});
const many = Array.from({length: 21}, (_, index) => `solar-${index}`);
const nowhere = {namespaceSelector: {matchLabels: {env: 'none'}}};

const problems: [name: string, documents: object[], expected: string[]][] = [
  ['accepts a namespace that is both listed and labelled', [solar(), namespace('solar-dev', labelled)], []],
  [
    'refuses a namespace that two tenants list',
    [solar(), tenant('wind', ['solar-dev'])],
    ['error namespace-claimed'],
  ],
  [
    'refuses to list a namespace that is labelled for another tenant',
    [solar(), tenant('wind', ['x', 'y']), namespace('x', labelled)],
    ['error namespace-claimed'],
  ],
  [
    'refuses a label that names no tenant',
    [solar(), namespace('x', {'capsule.clastix.io/tenant': 'solra'})],
    ['error unknown-tenant'],
  ],
  ...['kube-public', 'default', 'capsule-gitops-system'].map((name): [string, object[], string[]] => [
    `refuses the namespace ${name}`,
    [tenant('solar', ['solar-dev', name])],
    ['error namespace-reserved'],
  ]),
  [
    'accepts a namespace that only starts like a reserved one',
    [tenant('solar', ['kubeflow', 'defaults'])],
    [],
  ],
  [
    'refuses names with no comma between them',
    [tenant('solar', ['solar-dev', 'a b'])],
    ['error namespace-name'],
  ],
  ['accepts as many namespaces as the quota', [solar({namespaceOptions: {quota: 1}})], []],
  [
    'refuses one more',
    [tenant('solar', ['a', 'b'], {namespaceOptions: {quota: 1}})],
    ['error namespace-quota'],
  ],
  [
    'refuses a name without the prefix',
    [configuration({forceTenantPrefix: true}), tenant('solar', ['solarium'])],
    ['error namespace-prefix'],
  ],
  [
    'lets a Tenant turn the prefix off',
    [configuration({forceTenantPrefix: true}), tenant('solar', ['x'], {forceTenantPrefix: false})],
    [],
  ],
  [
    'refuses a name that contains a protected match',
    [configuration({protectedNamespaceRegex: 'dev'}), solar()],
    ['error namespace-protected'],
  ],
  [
    "warns of a tenant's namespace that is shared",
    [settings({sharedNamespaces: ['solar-dev']}), solar()],
    ['warning namespace-shared'],
  ],
  ["warns of the deployer's namespace", [tenant('solar', ['argocd'])], ['warning namespace-privileged']],
  ['warns of a tenant with no namespace', [tenant('solar', [])], ['warning no-namespaces']],
  [
    'warns of a tenant that only administrators own',
    [configuration({administrators: [alice]}), solar({owners: []})],
    ['warning no-owners'],
  ],
  [
    'counts a TenantOwner as an owner',
    [solar({owners: []}), tenantOwner('carol', {'projectcapsule.dev/tenant': 'solar'})],
    [],
  ],
  ['accepts the tenant label if it is true', [solar(adding(labelled))], []],
  [
    'refuses to add a label of ours',
    [solar(adding({'capsule-gitops/tenant': 'wind'}))],
    ['error reserved-key'],
  ],
  [
    'refuses a misspelt share',
    [solar(), namespace('solar-dev', {}, {'capsule-gitops/share': '1%'})],
    ['error reserved-key'],
  ],
  [
    'refuses a cordon by label',
    [solar(), namespace('solar-dev', {'projectcapsule.dev/cordoned': 'true'})],
    ['error reserved-key'],
  ],
  [
    'warns of a label that the Tenant overrides',
    [solar(adding({a: '1'})), namespace('solar-dev', {a: '2'})],
    ['warning metadata-overridden'],
  ],
  [
    'refuses labels that never settle',
    [
      solar({
        namespaceOptions: {
          additionalMetadataList: [
            {namespaceSelector: {matchExpressions: [{key: 'a', operator: 'DoesNotExist'}]}, labels: {a: '1'}},
          ],
        },
      }),
    ],
    ['error metadata-unsettled'],
  ],
  [
    'refuses an unknown template in added metadata',
    [solar(adding({a: '{{ tenant.uid }}'}))],
    ['error template-unsupported'],
  ],
  [
    'refuses a template with a function that is not supported',
    [solar(allowing('{{ .tenant.metadata.name | kebabcase }}/.*'))],
    ['error template-unsupported'],
  ],
  [
    'refuses it in a rule that selects nothing yet',
    [solar(allowing('{{ range .x }}/.*', nowhere))],
    ['error template-unsupported'],
  ],
  [
    'refuses a template that is not closed',
    [solar(allowing('{{ .tenant.metadata.name /.*'))],
    ['error template-unsupported'],
  ],
  [
    'refuses a template that reads nothing',
    [solar(allowing('{{ .tenant.spec.data.host }}/.*'))],
    ['error template-value'],
  ],
  [
    'refuses a template that reads a prototype',
    [solar(allowing('{{ .tenant.constructor.name }}/.*'))],
    ['error template-value'],
  ],
  [
    'warns of a promotion rule while promotion is off',
    [solar(promoting(['view']))],
    ['warning promotion-off'],
  ],
  [
    'warns of a promoted account that no rule selects',
    [promotionOn, solar(), account('solar-dev', 'ci', promote)],
    ['warning promotion-unmatched'],
  ],
  [
    'warns of a promoted account outside every tenant',
    [promotionOn, solar(), account('tools', 'ci', promote)],
    ['warning promotion-outside-tenant'],
  ],
  [
    'refuses a foreign source of promotions',
    [promotionOn, solar({}, {'capsule-gitops/promote-from': 'wind-dev'})],
    ['error promote-from-unknown'],
  ],
  ['gives slots to twenty namespaces', [promotionOn, tenant('solar', many.slice(1))], []],
  ['warns past twenty', [promotionOn, tenant('solar', many)], ['warning too-many-slots']],
  [
    'does not once the sources are named',
    [promotionOn, tenant('solar', many, {}, {'capsule-gitops/promote-from': ''})],
    [],
  ],
  [
    'does not call a Tenant with a slip unknown',
    [solar({ownres: []}), namespace('x', labelled)],
    ['error unknown-field'],
  ],
];

for (const [name, documents, expected] of problems) {
  test(name, async t => {
    const {diagnostics, output} = await compiled(...documents);
    t.deepEqual(
      diagnostics.map(({severity, code}) => `${severity} ${code}`),
      expected,
    );
    t.is(
      output === undefined,
      expected.some(problem => problem.startsWith('error')),
    );
  });
}

async function resolved(...documents: object[]) {
  return (await rendered(...documents)).model.tenants[0];
}

test('checks a rule and a label again once their templates are expanded', async t => {
  const messages = async (...documents: object[]) =>
    (await compiled(...documents)).diagnostics
      .map(({severity, message}) => `${severity}: ${message}`)
      .join('\n');
  t.regex(
    await messages(solar({data: {host: '(?=x)'}, ...allowing('{{ .tenant.spec.data.host }}/.*')})),
    /^error: .*RE2/,
  );
  t.regex(
    await messages(solar(adding({home: '{{ namespace }}/x'}))),
    /^error: .*"solar-dev\/x" is not a valid label value/,
  );
});

test('keeps owners as declared when the Tenant is their only source', async t => {
  const {owners} = await resolved(solar({owners: [{kind: 'User', name: 'zoe', clusterRoles: []}, alice]}));
  t.deepEqual(owners, [
    {kind: 'User', name: 'zoe', clusterRoles: []},
    {...alice, clusterRoles: ['admin', 'capsule-namespace-deleter']},
  ]);
});

test('picks TenantOwners by each kind of selector, and never one without labels', async t => {
  const people = [
    tenantOwner('a', {team: 'x'}),
    tenantOwner('b', {team: 'y'}),
    tenantOwner('c', {site: 'z'}),
    tenantOwner('d', {}),
  ];
  const picked = async (selector: object) => {
    const {owners} = await resolved(solar({owners: [], permissions: {matchOwners: [selector]}}), ...people);
    return owners.map(({name}) => name).join('');
  };
  const by = (operator: string, values?: string[]) => ({matchExpressions: [{key: 'team', operator, values}]});
  t.is(await picked({}), 'abc');
  t.is(await picked({matchLabels: {team: 'y'}}), 'b');
  t.is(await picked(by('In', ['y', 'x'])), 'ab');
  t.is(await picked(by('NotIn', ['x'])), 'bc');
  t.is(await picked(by('Exists')), 'ab');
  t.is(await picked(by('DoesNotExist')), 'c');
});

test('lets the first added value win, and lets added labels select', async t => {
  const {namespaces} = await resolved(
    solar({
      namespaceOptions: {
        additionalMetadata: {labels: {tier: 'gold'}},
        additionalMetadataList: [
          {labels: {tier: 'tin', home: '{{ tenant.name }}.{{namespace}}'}},
          {namespaceSelector: {matchLabels: {tier: 'gold'}}, labels: {home: 'later', backup: 'daily'}},
          {...nowhere, labels: {never: 'set'}},
        ],
      },
      ...allowing('harbor/.*', {namespaceSelector: {matchLabels: {backup: 'daily'}}}),
    }),
  );
  t.deepEqual(namespaces[0].labels, {
    ...labelled,
    'kubernetes.io/metadata.name': 'solar-dev',
    tier: 'gold',
    home: 'solar.solar-dev',
    backup: 'daily',
  });
  t.is(namespaces[0].rules.length, 1);
});

test('writes the defaults and managed values of metadata rules into the Namespace', async t => {
  const labels = {
    kept: {default: 'no'},
    filled: {default: 'yes'},
    team: {managed: '{{$.tenant.metadata.name}}'},
  };
  const {namespaces} = await resolved(
    solar({rules: [{enforce: {action: 'allow', metadata: [{kinds: ['Namespace'], labels}]}}]}),
    namespace('solar-dev', {kept: 'yes'}),
  );
  t.like(namespaces[0].labels, {kept: 'yes', filled: 'yes', team: 'solar'});
});

test('renders a managed value whatever its audience, and warns of a default that has one', async t => {
  const rule = (labels: object, more = {}) => ({
    ...more,
    enforce: {action: 'allow', metadata: [{kinds: ['Namespace'], labels}]},
  });
  const audience = [{kind: 'Custom', name: 'TenantOwner'}];
  const rules = [
    rule({both: {managed: 'all'}}),
    rule({both: {managed: 'some'}, locked: {managed: 'yes'}, unset: {default: 'x'}}, {audience}),
  ];
  const {model, diagnostics} = await rendered(solar({rules}));
  t.like(model.tenants[0].namespaces[0].labels, {both: 'all', locked: 'yes', unset: undefined});
  t.deepEqual(
    diagnostics.map(({code}) => code),
    ['namespace-default-unused'],
  );
});

test('expands the templates that read a value, once', async t => {
  const exp =
    '{{ .tenant.spec.data.host }}/ {{- $.namespace.metadata.name -}} /{{ index .namespace.metadata.labels "example.com/env" }}/.*';
  const {namespaces} = await resolved(
    solar({data: {host: 'harbor'}, ...allowing(exp)}),
    namespace('solar-dev', {'example.com/env': 'dev'}),
  );
  t.is(namespaces[0].rules[0].rule.enforce?.workloads?.registries?.[0].exp, 'harbor/solar-dev/dev/.*');
});

test('makes a slot for each role and source, in each target of the rule', async t => {
  const prod = {
    namespaceSelector: {matchLabels: {env: 'prod'}},
    permissions: {promotions: [{clusterRoles: ['edit']}]},
  };
  const spec = promoting(['view']);
  const {namespaces} = await resolved(
    promotionOn,
    tenant(
      'solar',
      ['a', 'b', 'c'],
      {...spec, rules: [...spec.rules, ...spec.rules, prod]},
      {'capsule-gitops/promote-from': 'a,b'},
    ),
    namespace('b', {env: 'prod'}),
    namespace('c', {env: 'prod'}),
  );
  t.deepEqual(
    namespaces.map(({slots}) => slots.map(({role, source}) => `${role}<${source}`).join(' ')),
    ['view<a view<b', 'edit<b view<a view<b', 'edit<b view<a view<b'],
  );
});

const role = (name: string, verbs: string[], more = {}, labels = {}) => ({
  apiVersion: 'rbac.authorization.k8s.io/v1',
  kind: 'ClusterRole',
  metadata: {name, labels},
  rules: [{apiGroups: [''], resources: ['configmaps'], verbs, ...more}],
});
const roles = [
  role('reader', ['get']),
  role('writer', ['get', 'update']),
  role('anything', ['*']),
  role('one-reader', ['get'], {resourceNames: ['one']}),
  role('part-of-edit', ['delete'], {}, {'rbac.authorization.k8s.io/aggregate-to-edit': 'true'}),
];

for (const [held, wanted, holds] of [
  ['custom', 'custom', true],
  ['admin', 'view', true],
  ['edit', 'admin', false],
  ['cluster-admin', 'custom', true],
  ['admin', 'custom', false],
  ['writer', 'reader', true],
  ['reader', 'writer', false],
  ['anything', 'writer', true],
  ['writer', 'anything', false],
  ['reader', 'one-reader', true],
  ['one-reader', 'reader', false],
  ['admin', 'part-of-edit', true],
  ['view', 'part-of-edit', false],
] as const) {
  test(`an owner with ${held} ${holds ? 'needs no' : 'gets'} bind on ${wanted}`, async t => {
    const spec = promoting([wanted], {owners: [{...alice, clusterRoles: [held]}]});
    const {namespaces} = await resolved(promotionOn, solar(spec), ...roles);
    t.deepEqual(namespaces[0].binders, holds ? [] : [{role: wanted, owners: [alice]}]);
  });
}

test('finds classes, their defaults and the labels that network policies read', async t => {
  const storage = (name: string, annotations = {}) => ({
    apiVersion: 'storage.k8s.io/v1',
    kind: 'StorageClass',
    metadata: {name, annotations},
    provisioner: 'x',
  });
  const from = [{namespaceSelector: {matchLabels: {...labelled, ingress: 'true'}}}];
  const {model} = await rendered(
    settings({clusterDefaults: {ingressClass: 'nginx'}}),
    solar({networkPolicies: {items: [{podSelector: {}, ingress: [{from}]}]}}),
    storage('slow', {'storageclass.kubernetes.io/is-default-class': 'true'}),
    storage('fast'),
  );
  t.deepEqual(
    model.classes.storage.map(({name}) => name),
    ['fast', 'slow'],
  );
  t.deepEqual(model.classDefaults, {storage: 'slow', ingress: 'nginx'});
  t.deepEqual(model.networkLabels, ['ingress']);
});

for (const label of ['projectcapsule.dev/promote', 'owner.projectcapsule.dev/promote']) {
  test(`only "true" in ${label} promotes an account`, async t => {
    for (const value of ['true', 'false', 'True', '']) {
      const allowed = promoting(['view'], {permissions: {allowOwnerPromotion: true}});
      const {all} = await rendered(promotionOn, solar(allowed), account('solar-dev', 'ci', {[label]: value}));
      const isBound = all('RoleBinding').some(({subjects = []}) =>
        subjects.some(({name}: any) => name === 'ci'),
      );
      t.is(isBound, value === 'true', value);
    }
  });
}
