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
} from '../../../test/support/repository.js';
import {resolve} from '../model/resolve/resolve.js';
import {renderLive} from './tenant.js';

const rbac = 'rbac.authorization.k8s.io';
const promotionOn = configuration({allowServiceAccountPromotion: true});
const promoting = {
  permissions: {allowOwnerPromotion: false},
  rules: [{permissions: {promotions: [{clusterRoles: ['releaser'], selector: {matchLabels: {team: 'ci'}}}]}}],
};
const promoted = {'projectcapsule.dev/promote': 'true', team: 'ci'};
const configMap = (name: string, namespace: string) => ({
  apiVersion: 'v1',
  kind: 'ConfigMap',
  metadata: {name, namespace},
});

test('puts policies before access, and a namespace and its quota before its bindings', async t => {
  const {objects, tenants} = await rendered(
    tenant('solar', ['a'], {resourceQuotas: {items: [{hard: {pods: 1}}]}}),
  );
  const kinds = objects.map(({kind}) => kind);
  t.true(kinds.lastIndexOf('ValidatingAdmissionPolicyBinding') < kinds.indexOf('Namespace'));
  t.deepEqual(
    [...new Set(tenants.get('solar')!.map(({kind}) => kind))],
    ['Tenant', 'Namespace', 'ResourceQuota', 'ClusterRole', 'ClusterRoleBinding', 'RoleBinding'],
  );
});

test('marks what it makes, and gives an earlier wave to shared objects alone', async t => {
  const {objects, tenants, all} = await rendered(promotionOn, tenant('solar', ['a'], promoting));
  for (const {metadata} of objects) t.is(metadata.labels?.['capsule-gitops/managed-by'], 'git');
  for (const {metadata} of tenants.get('solar')!)
    t.is(metadata.annotations?.['argocd.argoproj.io/sync-wave'], undefined);
  for (const {metadata} of [...all('ValidatingAdmissionPolicyBinding'), ...all('CustomResourceDefinition')]) {
    t.true(Number(metadata.annotations['argocd.argoproj.io/sync-wave']) < 0);
    t.is(metadata.annotations['argocd.argoproj.io/sync-options'], 'Delete=false');
  }
});

test("keeps every Namespace from being pruned, and keeps its author's other options", async t => {
  const options = {'argocd.argoproj.io/sync-options': 'Prune=confirm, Validate=false'};
  const {all} = await rendered(
    tenant('solar', ['a']),
    namespace('a', {}, options),
    namespace('tools', {}, options),
  );
  t.is(all('Namespace').length, 2);
  for (const {metadata} of all('Namespace')) {
    t.like(metadata.annotations, {
      'argocd.argoproj.io/sync-options': 'Prune=false,Delete=false,Validate=false',
      'argocd.argoproj.io/compare-options': 'IgnoreExtraneous',
      'kustomize.toolkit.fluxcd.io/prune': 'disabled',
    });
  }
});

test('passes other objects through, into the part of their namespace', async t => {
  const {shared, tenants} = await rendered(
    tenant('solar', ['a']),
    configMap('in', 'a'),
    configMap('out', 'tools'),
  );
  t.deepEqual(
    shared.filter(({kind}) => kind === 'ConfigMap'),
    [configMap('out', 'tools')],
  );
  t.deepEqual(
    tenants.get('solar')!.filter(({kind}) => kind === 'ConfigMap'),
    [configMap('in', 'a')],
  );
});

test('refuses an object that has the name of a rendered one', async t => {
  const taken = {
    apiVersion: 'v1',
    kind: 'ResourceQuota',
    metadata: {name: 'capsule-solar-0', namespace: 'a'},
  };
  const {diagnostics} = await compiled(
    tenant('solar', ['a'], {resourceQuotas: {items: [{hard: {pods: 1}}]}}),
    taken,
  );
  t.deepEqual(
    diagnostics.map(({code}) => code),
    ['name-taken'],
  );
});

test("lets the repository define Capsule's roles itself", async t => {
  const own = {
    apiVersion: `${rbac}/v1`,
    kind: 'ClusterRole',
    metadata: {name: 'capsule-namespace-deleter'},
    rules: [],
  };
  const {all} = await rendered(tenant('solar', ['a']), own);
  t.deepEqual(
    all('ClusterRole').filter(({metadata}) => metadata.name === own.metadata.name),
    [own],
  );
});

test("makes one binding of a grant that is named twice, and lets no owner's label replace the marker", async t => {
  const {all} = await rendered(
    tenant('solar', ['a'], {
      owners: [
        {...alice, clusterRoles: ['admin'], labels: {from: 'owner', 'capsule.clastix.io/tenant': 'wind'}},
      ],
      additionalRoleBindings: [
        {clusterRoleName: 'admin', subjects: [{...alice, apiGroup: rbac}], annotations: {from: 'list'}},
      ],
    }),
  );
  const bindings = all('RoleBinding').filter(({roleRef}) => roleRef.name === 'admin');
  t.is(bindings.length, 1);
  t.like(bindings[0].metadata, {
    labels: {from: 'owner', 'capsule.clastix.io/tenant': 'solar'},
    annotations: {from: 'list'},
  });
});

test('never grants a read with an empty list of names, which would be every name', async t => {
  const {tenants} = await rendered(tenant('solar', []), tenant('wind', ['a']));
  const rules = [...tenants.values()].flat().flatMap(({rules}: any) => rules ?? []);
  t.true(rules.length > 0);
  for (const {resourceNames} of rules) t.true(resourceNames.length > 0);
});

test('lists for an account with no namespace only the namespace that it is in', async t => {
  const additionalRoleBindings = [
    {clusterRoleName: 'view', subjects: [{kind: 'ServiceAccount', name: 'default'}]},
  ];
  const {all, one} = await rendered(tenant('solar', ['a', 'b'], {owners: [], additionalRoleBindings}));
  const seen = all('ClusterRoleBinding').map(({subjects, roleRef}) => [
    subjects[0].namespace,
    ...one('ClusterRole', roleRef.name).rules[0].resourceNames,
  ]);
  t.deepEqual(seen.sort(), [
    ['a', 'a'],
    ['b', 'b'],
  ]);
});

test("renders a slot with no subjects, and bind only inside the slot's namespace", async t => {
  const {all, one} = await rendered(promotionOn, tenant('solar', ['a'], promoting));
  const [slot] = all('RoleBinding').filter(({metadata}) => metadata.name.startsWith('capsule:slot:'));
  t.false('subjects' in slot);
  t.deepEqual(slot.metadata.annotations, {
    'capsule-gitops/slot-source': 'a',
    'capsule-gitops/slot-selector': '{"matchLabels":{"team":"ci"}}',
  });
  const name = 'capsule-gitops:tenant:solar:bind:releaser';
  t.like(one('ClusterRole', name).rules, [{verbs: ['bind'], resourceNames: ['releaser']}]);
  t.like(one('RoleBinding', name, 'a').subjects, [alice]);
  t.falsy(all('ClusterRoleBinding').find(({roleRef}) => roleRef.name === name));
});

test('renames a slot when its selector or its tenant changes, so that its subjects go', async t => {
  const slotOf = async (name: string, spec: object) =>
    (await rendered(promotionOn, tenant(name, ['a'], spec)))
      .all('RoleBinding')
      .find(({subjects}) => !subjects).metadata.name;
  const wider = {...promoting, rules: [{permissions: {promotions: [{clusterRoles: ['releaser']}]}}]};
  t.is(
    new Set([await slotOf('solar', promoting), await slotOf('solar', wider), await slotOf('wind', promoting)])
      .size,
    3,
  );
});

test('changes the digest when only the status changes', async t => {
  const tenantWith = async (...more: object[]) =>
    (await rendered(tenant('solar', ['a']), ...more)).one('Tenant', 'solar');
  const [before, after] = [
    await tenantWith(),
    await tenantWith(namespace('b', {'capsule.clastix.io/tenant': 'solar'})),
  ];
  t.deepEqual(after.spec, before.spec);
  t.not(
    after.metadata.annotations['capsule-gitops/status-digest'],
    before.metadata.annotations['capsule-gitops/status-digest'],
  );
});

test("puts a tenant's warnings on its Tenant alone", async t => {
  const {all} = await rendered(tenant('solar', []), tenant('wind', ['a']));
  t.deepEqual(
    all('Tenant').map(({metadata}) => metadata.annotations['capsule-gitops/warnings']),
    ['tenant "solar" has no namespace, so its owners have nowhere to work [no-namespaces]', undefined],
  );
});

test('refuses a Namespace whose annotations would leave its owners no room', async t => {
  const codesAt = async (kib: number) =>
    (
      await compiled(tenant('solar', ['a']), namespace('a', {}, {note: 'x'.repeat(kib * 1024)}))
    ).diagnostics.map(({code}) => code);
  t.deepEqual(await codesAt(90), []);
  t.true((await codesAt(97)).includes('rules-too-large'));
});

test("fills in the server's defaults", async t => {
  const {one} = await rendered(
    tenant('solar', ['a'], {
      limitRanges: {items: [{limits: [{type: 'Container', max: {cpu: 0.5}, min: {memory: '1024Mi'}}]}]},
      networkPolicies: {items: [{ingress: [], egress: [{ports: [{port: 53}], to: []}]}]},
    }),
  );
  t.deepEqual(one('LimitRange', 'capsule-solar-0').spec.limits, [
    {
      type: 'Container',
      max: {cpu: '500m'},
      min: {memory: '1Gi'},
      default: {cpu: '500m'},
      defaultRequest: {cpu: '500m', memory: '1Gi'},
    },
  ]);
  t.deepEqual(one('NetworkPolicy', 'capsule-solar-0').spec, {
    podSelector: {},
    policyTypes: ['Ingress', 'Egress'],
    egress: [{ports: [{port: 53, protocol: 'TCP'}]}],
  });
});

test('takes its own Tenant and Namespace back as input', async t => {
  const first = await rendered(tenant('solar', ['a'], {cordoned: true}), namespace('a', {env: 'prod'}));
  const second = await rendered(first.one('Tenant', 'solar'), first.one('Namespace', 'a'));
  t.deepEqual(second.diagnostics, []);
  t.deepEqual(second.tenants, first.tenants);
});

const withWebhook = [
  settings({webhook: {enabled: true, image: 'registry.example/capsule-gitops:1'}}),
  promotionOn,
  tenant('solar', ['a'], {
    ...promoting,
    resourceQuotas: {items: [{hard: {pods: 4}}]},
    limitRanges: {items: [{limits: [{type: 'Pod', max: {cpu: 1}}]}]},
  }),
  account('a', 'declared', promoted),
];

test('leaves status, budgets and slots to the webhook', async t => {
  const {one, all} = await rendered(...withWebhook);
  t.false('status' in one('Tenant', 'solar'));
  t.deepEqual(all('ResourceQuota'), []);
  t.deepEqual(
    all('RoleBinding', 'a')
      .filter(({roleRef}) => roleRef.name === 'releaser')
      .map(({subjects}) => subjects[0].name),
    ['declared'],
  );
});

test('gives the webhook what the live namespaces and accounts need, and nothing that Git writes', async t => {
  const {model, objects} = await rendered(...withWebhook);
  const live = resolve(model.repository, {
    namespaces: [namespace('own', {'capsule.clastix.io/tenant': 'solar', mine: 'yes'}) as any],
    accounts: [account('a', 'live', promoted) as any],
  }).model;
  const extra: any[] = renderLive(live, live.tenants[0], model.tenants[0]).objects;

  const idOf = ({kind, metadata}: any) => `${kind}/${metadata.namespace ?? ''}/${metadata.name}`;
  t.deepEqual(
    extra.map(idOf).filter(id => objects.map(idOf).includes(id)),
    [],
  );
  t.true(extra.every(({metadata}) => metadata.labels['capsule-gitops/managed-by'] === 'webhook'));
  t.true(extra.map(idOf).includes('LimitRange/own/capsule-solar-0'));
  t.is(extra[0].metadata.labels.mine, undefined);
  t.deepEqual(
    extra
      .filter(({roleRef}) => roleRef?.name === 'releaser')
      .map(({metadata, subjects}) => `${metadata.namespace}:${subjects[0].name}`)
      .sort(),
    ['a:live', 'own:declared', 'own:live'],
  );
  t.deepEqual(renderLive(model, model.tenants[0], model.tenants[0]).objects, []);
});
