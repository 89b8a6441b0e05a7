import test from 'ava';
import {namespace, planBetween, tenant, user} from '../../../test/support/plan.js';
import {formatPlanText} from './format-text.js';

const textBetween = async (before: object[], after: object[]) =>
  formatPlanText(await planBetween(before, after));
const dev = namespace('solar-dev');
const prod = namespace('solar-prod', 'solar', {env: 'prod'});
const budget = (cpu: string) => ({resourceQuotas: {items: [{hard: {'requests.cpu': cpu}}]}});
const registries = (action: string, ...patterns: string[]) => ({
  enforce: {action, workloads: {registries: patterns.map(exp => ({exp}))}},
});

test('tells gains before losses', async t => {
  const owners = [{...user('zoe'), clusterRoles: ['edit']}];
  t.is(
    (await textBetween([tenant(), dev, prod], [tenant({owners}), dev, prod])).split('\n\n')[0],
    `Tenant solar
  Access
    + User zoe becomes an owner
    + User zoe gains edit in solar-dev, solar-prod
    - User alice is no longer an owner
    - User alice loses admin, capsule-namespace-deleter in solar-dev, solar-prod`,
  );
});

test('a role that only changes its source is neither gained nor lost', async t => {
  const binding = {clusterRoleName: 'view', subjects: [user('bob')]};
  const plan = await planBetween(
    [tenant({additionalRoleBindings: [binding]}), dev],
    [tenant({rules: [{permissions: {bindings: [binding]}}]}), dev],
  );
  t.deepEqual(plan.tenants[0].access, []);
});

test('a default that is spelt out changes no access and no rule', async t => {
  const owners = [{...user('alice'), clusterRoles: ['admin', 'capsule-namespace-deleter']}];
  const rule = registries('deny', 'a/.*');
  const terse = tenant({rules: [{enforce: {workloads: rule.enforce.workloads}}]});
  const [{access, rules}] = (
    await planBetween([terse, dev], [tenant({owners, cordoned: false, rules: [rule]}), dev])
  ).tenants;
  t.deepEqual([access, rules], [[], []]);
});

test('a new namespace moves the shares of the others', async t => {
  const [{quotas}] = (await planBetween([tenant(budget('4')), dev], [tenant(budget('6')), dev, prod]))
    .tenants;
  t.deepEqual(
    quotas.map(({before, after, namespaces}) => [before, after, namespaces]),
    [
      ['4', '6', undefined],
      ['4', '3', ['solar-dev']],
      [undefined, '3', ['solar-prod']],
    ],
  );
});

test('warns of a namespace that is left behind, and of one that leaves the rules', async t => {
  const solar = tenant({...budget('4'), networkPolicies: {items: [{podSelector: {}}]}});
  const left = await textBetween([solar, dev, prod], [solar, dev]);
  t.regex(
    left,
    /! solar-prod is left behind: its quotas and network policies will be pruned while its workloads keep running/,
  );
  t.regex(left, /NetworkPolicy\/capsule-solar-0 is pruned/);
  t.regex(
    await textBetween([solar, dev, prod], [solar, dev, {...prod, metadata: {name: 'solar-prod'}}]),
    /! solar-prod leaves the tenant and its rules/,
  );
});

test('a namespace that moves shows under both tenants', async t => {
  const both = [tenant(), tenant({owners: [user('bob')]}, 'wind'), dev, namespace('wind-dev', 'wind')];
  const text = await textBetween([...both, prod], [...both, namespace('solar-prod', 'wind', {env: 'prod'})]);
  t.regex(
    text,
    /Tenant solar[^]*alice loses .* in solar-prod[^]*moves to tenant wind[^]*Tenant wind[^]*bob gains .* in solar-prod[^]*moves here from tenant solar/,
  );
});

test('a label that brings a rule to a namespace shows as that', async t => {
  const solar = tenant({
    rules: [{namespaceSelector: {matchLabels: {env: 'prod'}}, ...registries('deny', 'docker.io/.*')}],
  });
  const text = await textBetween([solar, dev], [solar, namespace('solar-dev', 'solar', {env: 'prod'})]);
  t.regex(text, /labels.env: unset → "prod"/);
  t.regex(text, /rules\[0\] selects other namespaces \(narrows\)\n +starts to apply in solar-dev/);
});

test('a rule put in front does not make the later ones look changed', async t => {
  const [a, b] = [registries('allow', 'a/.*'), registries('deny', 'a/b/.*')];
  const rulesOf = async (...rules: object[]) =>
    (await planBetween([tenant({rules: [a, b]}), dev], [tenant({rules}), dev])).tenants[0].rules;
  t.like(await rulesOf(registries('audit', 'c/.*'), a, b), [{field: 'rules[0]', before: undefined}]);
  const [move, ...more] = await rulesOf(b, a);
  t.deepEqual([Boolean(move.movedFrom), move.effect, more], [true, undefined, []]);
});

const effects: [object, object, string | undefined][] = [
  [{}, {containerRegistries: {allowed: ['a']}}, 'narrows'],
  [{containerRegistries: {allowed: ['a']}}, {containerRegistries: {allowed: ['b', 'a']}}, 'widens'],
  [{containerRegistries: {allowed: ['a']}}, {containerRegistries: {allowed: ['b']}}, undefined],
  [{containerRegistries: {allowedRegex: 'a'}}, {containerRegistries: {allowedRegex: 'a|b'}}, undefined],
  [{imagePullPolicies: ['Always']}, {imagePullPolicies: []}, 'widens'],
  [{imagePullPolicies: ['Always', 'Never']}, {imagePullPolicies: ['Never']}, 'narrows'],
  [{}, {serviceOptions: {allowedServices: {nodePort: false}}}, 'narrows'],
  [{serviceOptions: {forbiddenLabels: {denied: ['a']}}}, {}, 'widens'],
  [{namespaceOptions: {quota: 3}}, {namespaceOptions: {quota: 10}}, 'widens'],
  [{}, {rules: [registries('allow', 'a/.*')]}, 'narrows'],
  [
    {rules: [registries('allow', 'a/.*')]},
    {rules: [registries('allow', 'a/.*'), registries('allow', 'b/.*')]},
    'widens',
  ],
  [
    {rules: [registries('deny', 'a/.*')]},
    {rules: [registries('deny', 'a/.*'), registries('allow', 'a/b/.*')]},
    undefined,
  ],
  [{rules: [registries('deny', 'a/.*')]}, {rules: [registries('deny', 'a/.*', 'b/.*')]}, 'narrows'],
];
for (const [before, after, effect] of effects) {
  test(`${JSON.stringify(before)} to ${JSON.stringify(after)} ${effect ?? 'is not certain'}`, async t => {
    const [{rules}] = (await planBetween([tenant(before), dev], [tenant(after), dev])).tenants;
    t.deepEqual(
      rules.map(change => change.effect),
      [effect],
    );
  });
}

test('a class that a selector now picks widens the tenant', async t => {
  const solar = tenant({storageClasses: {matchLabels: {tier: 'open'}}});
  const storage = (name: string, tier: string) => ({
    apiVersion: 'storage.k8s.io/v1',
    kind: 'StorageClass',
    metadata: {name, labels: {tier}},
    provisioner: 'x',
  });
  const text = await textBetween(
    [solar, dev, storage('a', 'open'), storage('b', 'shut')],
    [solar, dev, storage('a', 'open'), storage('b', 'open')],
  );
  t.regex(text, /storageClasses: \["a"\] → \["a", "b"\] \(widens\)/);
});

test('shows what owners will be able to hand out', async t => {
  const gate = {
    apiVersion: 'capsule.clastix.io/v1beta2',
    kind: 'CapsuleConfiguration',
    metadata: {name: 'default'},
    spec: {allowServiceAccountPromotion: true},
  };
  const rules = [{permissions: {promotions: [{clusterRoles: ['cluster-admin']}]}}];
  t.regex(
    await textBetween([gate, tenant(), dev], [gate, tenant({rules}), dev]),
    /\+ owners can promote accounts of solar-dev to cluster-admin in solar-dev/,
  );
});

test('a binding that passes through is access too, whatever it calls itself', async t => {
  const binding = {
    apiVersion: 'rbac.authorization.k8s.io/v1',
    kind: 'ClusterRoleBinding',
    metadata: {name: 'harmless', labels: {'capsule.clastix.io/tenant': 'solar'}},
    roleRef: {apiGroup: 'rbac.authorization.k8s.io', kind: 'ClusterRole', name: 'cluster-admin'},
    subjects: [user('mallory')],
  };
  t.regex(
    await textBetween([tenant(), dev], [tenant(), dev, binding]),
    /^Shared\n {2}Access\n {4}\+ User mallory gains cluster-admin in the whole cluster/,
  );
});

test('a change of Settings is told once, as shared', async t => {
  const settings = {apiVersion: 'capsule-gitops/v1', kind: 'Settings', spec: {unmatched: 'admit'}};
  const solar = tenant({rules: [registries('allow', 'a/.*')]});
  t.regex(
    await textBetween([solar, dev], [settings, solar, dev]),
    /Settings\n {4}~ unmatched: "deny" → "admit" \(widens\)/,
  );
});

test('a grant that no namespace has yet still shows', async t => {
  const wind = (name: string) => tenant({owners: [{...user(name), clusterRoles: [`${name}-role`]}]}, 'wind');
  const bindings = [{clusterRoleName: 'cluster-admin', subjects: [user('mallory')]}];
  const rules = [{namespaceSelector: {matchLabels: {env: 'later'}}, permissions: {bindings}}];
  const text = await textBetween([tenant(), dev, wind('bob')], [tenant({rules}), dev, wind('carol')]);
  t.regex(text, /rules\[0\]: unset → .*cluster-admin.*mallory/);
  t.regex(text, /User carol becomes an owner[^]*owners\[0\].clusterRoles: \["bob-role"\] → \["carol-role"\]/);
});

test('shows a hand-written binding as access, even under a name and a role like those of our own', async t => {
  const binding = (name: string, role: string, labels = {}) => ({
    apiVersion: 'rbac.authorization.k8s.io/v1',
    kind: 'RoleBinding',
    metadata: {name, namespace: 'solar-dev', labels},
    roleRef: {apiGroup: 'rbac.authorization.k8s.io', kind: 'ClusterRole', name: role},
    subjects: [user('mallory')],
  });
  for (const [name, role] of [
    ['helpers', 'edit'],
    ['capsule-gitops:helpers', 'capsule-gitops:namespace-owner'],
  ]) {
    const text = await textBetween([tenant(), dev], [tenant(), dev, binding(name, role)]);
    t.true(text.includes(`+ User mallory gains ${role} in solar-dev`), text);
    t.true(text.includes(`+ RoleBinding/${name} in solar-dev is added`), text);
  }
});
