import {setTimeout as sleep} from 'node:timers/promises';
import test from 'ava';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {configuration, namespace, tenant} from '../support/repository.js';
import {pod, queries, refusal, useWebhook} from '../support/webhook.js';

const cluster = await useControlPlane();
const webhook = await useWebhook(cluster);
const {can, items, namespaceNamed, read, selfServe, tenantNamed} = queries(cluster);
const tenantLabel = 'capsule.clastix.io/tenant';
const user = (name: string) => ({kind: 'User', name});

const solarSpec = {
  containerRegistries: {allowed: ['registry.example']},
  namespaceOptions: {additionalMetadata: {labels: {team: 'sun'}}, forbiddenLabels: {denied: ['billing']}},
  resourceQuotas: {scope: 'Namespace', items: [{hard: {pods: '5'}}]},
  limitRanges: {items: [{limits: [{type: 'Container', max: {cpu: '1'}}]}]},
  networkPolicies: {
    items: [
      {
        podSelector: {},
        ingress: [
          {
            from: [
              {namespaceSelector: {matchLabels: {'kubernetes.io/metadata.name': 'gateway'}}},
              {namespaceSelector: {matchLabels: {zone: 'edge'}}},
            ],
          },
        ],
      },
    ],
  },
  rules: [
    {
      namespaceSelector: {matchLabels: {env: 'prod'}},
      permissions: {bindings: [{clusterRoleName: 'view', subjects: [user('auditor')]}]},
    },
  ],
};
const others = [
  configuration({protectedNamespaceRegex: '-system$'}),
  tenant('wind', [], {
    owners: [user('bob'), {kind: 'ServiceAccount', name: 'system:serviceaccount:ci:deployer'}],
    forceTenantPrefix: true,
  }),
  tenant('wind-farm', [], {owners: [user('bob')]}),
  tenant('frozen', [], {owners: [user('carol')], cordoned: true}),
  tenant('strict', [], {
    owners: [{kind: 'Group', name: 'pedants'}],
    namespaceOptions: {requiredMetadata: {labels: {'cost-center': '^[0-9]+$'}}},
    rules: [
      {enforce: {action: 'allow', metadata: [{kinds: ['Namespace'], labels: {tier: {default: 'basic'}}}]}},
    ],
  }),
];
const sync = (solar: object = {}, declared = ['solar-prod'], more: object[] = []) =>
  webhook.apply([
    webhook.settings({sharedNamespaces: ['monitoring']}),
    tenant('solar', declared, {...solarSpec, ...solar}),
    ...others,
    ...more,
  ]);

await sync();
const replica = await webhook.start();
const pedant = {user: 'pat', groups: ['pedants']};
const attempt = (as: any, object: any) => cluster.create(object, {as, dryRun: true});
await eventually(async () => succeeded(await attempt('alice', namespace('first'))));

test.serial('a namespace is born with its rules, and access comes after its limits', async t => {
  const {code, stderr} = await cluster.kubectl(['create', 'namespace', 'solar-lab'], {as: 'alice'});
  t.is(code, 0, stderr);
  await eventually(() => can('alice', 'create', 'pods', 'solar-lab'));

  const {metadata} = await namespaceNamed('solar-lab');
  t.like(metadata.labels, {[tenantLabel]: 'solar', 'capsule-gitops/managed-by': 'webhook', team: 'sun'});
  t.is(metadata.selfLink, undefined);
  const versions = async (path: string) =>
    (await items(path)).map(({metadata}) => Number(metadata.resourceVersion));
  const limits = [
    ...(await versions('/api/v1/namespaces/solar-lab/resourcequotas')),
    ...(await versions('/api/v1/namespaces/solar-lab/limitranges')),
    ...(await versions('/apis/networking.k8s.io/v1/namespaces/solar-lab/networkpolicies')),
  ];
  t.is(limits.length, 3);
  t.true(
    Math.max(...limits) <
      Math.min(...(await versions('/apis/rbac.authorization.k8s.io/v1/namespaces/solar-lab/rolebindings'))),
  );

  await eventually(async () => succeeded(await attempt('alice', pod('solar-lab', 'good'))));
  t.regex(
    refusal(await attempt('alice', pod('solar-lab', 'bad', {image: 'evil.example/x'}))),
    /containerRegistries/,
  );
  t.false(await can('bob', 'get', 'pods', 'solar-lab'));
  t.false(await can('alice', 'patch', 'namespaces'));
});

test.serial('it shows in the status and in list namespaces', async t => {
  const {status} = await eventually(async () => {
    const found = await tenantNamed('solar');
    return found.status?.size === 2 && found;
  });
  t.like(status, {state: 'Active', namespaces: ['solar-lab', 'solar-prod']});
  t.like(status.conditions[0], {type: 'Ready', status: 'True'});
  await eventually(async () =>
    /solar-lab[^]*solar-prod/.test((await cluster.capsule(['list', 'namespaces'], {as: 'alice'})).stdout),
  );
});

test.serial('kubectl capsule create namespace returns when the namespace is usable', async t => {
  const {code, stderr} = await cluster.capsule(['create', 'namespace', 'turbine', '--tenant', 'wind-farm'], {
    as: 'bob',
  });
  t.is(code, 0, stderr);
  t.true(await can('bob', 'create', 'pods', 'turbine'));
});

const assigned: [string, any, object, string][] = [
  ['their only tenant', 'alice', namespace('anything'), 'solar'],
  ['the label', 'bob', namespace('wind-x', {[tenantLabel]: 'wind-farm'}), 'wind-farm'],
  ['the prefix', 'bob', namespace('wind-x'), 'wind'],
  ['the longest prefix', 'bob', namespace('wind-farm-x'), 'wind-farm'],
  ['a generated name', 'bob', {...namespace(''), metadata: {generateName: 'wind-'}}, 'wind'],
  ['a group', pedant, namespace('exact', {'cost-center': '12'}), 'strict'],
];
for (const [by, as, object, expected] of assigned) {
  test.serial(`the tenant comes from ${by}`, async t => {
    t.is(succeeded(await attempt(as, object)).metadata.labels[tenantLabel], expected);
  });
}

const refused: [string, any, object, RegExp][] = [
  ["another's tenant", 'alice', namespace('x', {[tenantLabel]: 'wind'}), /you own no tenant "wind"/],
  ['a name that fits none of several tenants', 'bob', namespace('x'), /several tenants \(wind, wind-farm\)/],
  ['a missing prefix', 'bob', namespace('x', {[tenantLabel]: 'wind'}), /must start with "wind-"/],
  ['a protected name', 'alice', namespace('my-system'), /protectedNamespaceRegex/],
  ["a name of Kubernetes'", 'alice', namespace('kube-mine'), /kube-\*/],
  ['an invalid name', 'alice', namespace('Upper'), /not a valid name/],
  ['a shared namespace', 'alice', namespace('monitoring'), /sharedNamespaces/],
  ["the home of another tenant's owner", 'alice', namespace('ci'), /kept for another purpose/],
  [
    "a name that another tenant's network policy trusts",
    'bob',
    namespace('gateway', {[tenantLabel]: 'wind-farm'}),
    /kept for another purpose/,
  ],
  ['a name that is taken', 'alice', namespace('solar-prod'), /already exists/],
  ['a cordoned tenant', 'carol', namespace('x'), /cordoned/],
  ['a label that selects rules', 'alice', namespace('x', {env: 'prod'}), /read by a selector/],
  [
    "a label that another tenant's network policy trusts",
    'bob',
    namespace('wind-x', {zone: 'edge'}),
    /read by a selector/,
  ],
  ['a forbidden label', 'alice', namespace('x', {billing: 'none'}), /forbiddenLabels/],
  ['another value for a label of the Tenant', 'alice', namespace('x', {team: 'moon'}), /set from Git/],
  ['rules of their own', 'alice', namespace('x', {}, {'capsule-gitops/owners': 'User eve'}), /reserved/],
  ['a live annotation', 'alice', namespace('x', {}, {'capsule-gitops/live-owners': 'eve'}), /reserved/],
  ["Argo CD's keys", 'alice', namespace('x', {}, {'argocd.argoproj.io/tracking-id': 'x'}), /reserved/],
  [
    'an ownerReference',
    'alice',
    {
      ...namespace('x'),
      metadata: {name: 'x', ownerReferences: [{apiVersion: 'v1', kind: 'Node', name: 'n', uid: '1'}]},
    },
    /ownerReferences/,
  ],
  ['missing required metadata', pedant, namespace('x'), /cost-center.*must be set/],
  ['a caller who owns nothing', 'mallory', namespace('x'), /cannot create resource "namespaces"/],
];
for (const [what, as, object, message] of refused) {
  test.serial(`refuses ${what}`, async t => {
    t.regex(refusal(await attempt(as, object)), message);
  });
}

test.serial("an owner's own metadata is kept, and a rule's default fills in", async t => {
  const labels = async (more: object) =>
    succeeded(await attempt(pedant, namespace('x', {'cost-center': '1', ...more}))).metadata.labels;
  t.like(await labels({mine: 'yes'}), {mine: 'yes', tier: 'basic'});
  t.like(await labels({tier: 'gold'}), {tier: 'gold'});
});

test.serial('it follows edits of the Tenant, and keeps what its owner set', async t => {
  succeeded(await cluster.patch(namespace('solar-lab'), {metadata: {labels: {mine: 'yes'}}}, {as: 'alice'}));
  await sync({
    owners: [user('dora')],
    containerRegistries: undefined,
    namespaceOptions: undefined,
    limitRanges: undefined,
  });
  await eventually(
    async () =>
      (await can('dora', 'create', 'pods', 'solar-lab')) && !(await can('alice', 'get', 'pods', 'solar-lab')),
  );
  await eventually(async () =>
    succeeded(await attempt('dora', pod('solar-lab', 'any', {image: 'evil.example/x'}))),
  );
  await eventually(async () => (await items('/api/v1/namespaces/solar-lab/limitranges')).length === 0);
  const {labels} = (await namespaceNamed('solar-lab')).metadata;
  t.deepEqual([labels.mine, labels.team], ['yes', undefined]);
  await sync();
  await eventually(() => can('alice', 'create', 'pods', 'solar-lab'));
});

test.serial('a quota is made anew when its scopes change', async t => {
  const scoped = (scopes: string[]) => [
    tenant('scoped', [], {
      owners: [user('sue')],
      resourceQuotas: {scope: 'Namespace', items: [{hard: {pods: '5'}, scopes}]},
    }),
  ];
  const scopes = async () =>
    (await read('/api/v1/namespaces/batch/resourcequotas/capsule-scoped-0')).spec.scopes;
  await sync({}, undefined, scoped(['Terminating']));
  await selfServe('batch', 'sue');
  t.deepEqual(await scopes(), ['Terminating']);
  await sync({}, undefined, scoped(['NotTerminating']));
  await eventually(async () => String(await scopes()) === 'NotTerminating');
});

test.serial('a label from an administrator selects rules', async t => {
  t.false(await can('auditor', 'get', 'pods', 'solar-lab'));
  succeeded(await cluster.patch(namespace('solar-lab'), {metadata: {labels: {env: 'prod'}}}));
  await eventually(() => can('auditor', 'get', 'pods', 'solar-lab'));
});

test.serial('what an administrator deletes or alters comes back', async t => {
  const quota = {
    apiVersion: 'v1',
    kind: 'ResourceQuota',
    metadata: {name: 'capsule-solar-0', namespace: 'solar-lab'},
  };
  const limits = {...quota, kind: 'LimitRange'};
  succeeded(await cluster.patch(quota, {spec: {hard: {pods: '99'}}}));
  succeeded(await cluster.delete(limits));
  await eventually(
    async () =>
      succeeded(await cluster.get(quota)).spec.hard.pods === '5' && succeeded(await cluster.get(limits)),
  );
  t.regex(
    refusal(
      await cluster.delete(
        {...quota, apiVersion: 'networking.k8s.io/v1', kind: 'NetworkPolicy'},
        {as: 'alice'},
      ),
    ),
    /rendered/,
  );
});

test.serial('accounts of a self-service namespace can be bound in a declared one', async t => {
  const binding = {
    apiVersion: 'rbac.authorization.k8s.io/v1',
    kind: 'RoleBinding',
    metadata: {name: 'lab', namespace: 'solar-prod'},
    roleRef: {apiGroup: 'rbac.authorization.k8s.io', kind: 'ClusterRole', name: 'view'},
    subjects: [{kind: 'ServiceAccount', name: 'default', namespace: 'solar-lab'}],
  };
  t.is((await attempt('alice', binding)).status, 201);
});

test.serial('declaring it in Git hands it over with no gap', async t => {
  let watching = true;
  t.teardown(() => void (watching = false));
  const gaps = (async () => {
    const found = [];
    for (; watching; await sleep(20)) {
      if (!(await can('alice', 'create', 'pods', 'solar-lab'))) found.push('access');
      if (!(await can('alice', 'get', 'namespaces', undefined, 'solar-lab'))) found.push('listing');
      if ((await attempt('alice', pod('solar-lab', 'bad', {image: 'evil.example/x'}))).status < 300)
        found.push('rules');
    }
    return found;
  })();
  await sync({}, ['solar-prod', 'solar-lab']);
  const ours = '?labelSelector=capsule-gitops/managed-by=webhook,capsule.clastix.io/tenant=solar';
  await eventually(
    async () => !(await namespaceNamed('solar-lab')).metadata.annotations['capsule-gitops/live-assigned'],
  );
  for (const kind of ['rolebindings', 'clusterroles'])
    await eventually(
      async () => (await items(`/apis/rbac.authorization.k8s.io/v1/${kind}${ours}`)).length === 0,
    );
  watching = false;
  t.deepEqual(await gaps, []);
  t.regex(refusal(await cluster.delete(namespace('solar-lab'), {as: 'alice'})), /came from Git/);

  await sync({resourceQuotas: {scope: 'Namespace', items: [{hard: {secrets: '5'}}]}}, [
    'solar-prod',
    'solar-lab',
  ]);
  t.deepEqual((await read('/api/v1/namespaces/solar-lab/resourcequotas/capsule-solar-0')).spec.hard, {
    secrets: '5',
  });
});

test.serial('a namespace that leaves Git is not taken back', async t => {
  await sync();
  await eventually(async () => (await tenantNamed('solar')).status.size === 1);
  t.deepEqual(await items('/apis/rbac.authorization.k8s.io/v1/namespaces/solar-lab/rolebindings'), []);
});

test.serial(
  'an administrator makes a self-service namespace with two labels, or a plain one with none',
  async t => {
    succeeded(await cluster.create(namespace('plain')));
    succeeded(
      await cluster.create(
        namespace('gift', {[tenantLabel]: 'solar', 'capsule-gitops/managed-by': 'webhook'}),
      ),
    );
    await eventually(() => can('alice', 'create', 'pods', 'gift'));
    await eventually(async () =>
      /containerRegistries/.test(
        refusal(await attempt('alice', pod('gift', 'bad', {image: 'evil.example/x'}))),
      ),
    );
    t.deepEqual(Object.keys((await namespaceNamed('plain')).metadata.labels), [
      'kubernetes.io/metadata.name',
    ]);
  },
);

test.serial('its owner can delete it', async t => {
  await selfServe('short-lived');
  t.is((await cluster.delete(namespace('short-lived'), {as: 'alice'})).status, 200);
  await eventually(async () => !(await tenantNamed('solar')).status.namespaces.includes('short-lived'));
});

test.serial('a Tenant that is protected from deletion loses its access when it leaves Git', async t => {
  await sync({}, undefined, [tenant('lasting', [], {owners: [user('lena')], preventDeletion: true})]);
  await selfServe('archive', 'lena');
  await sync();
  await eventually(async () => !(await can('lena', 'get', 'pods', 'archive')));
  t.truthy(await tenantNamed('lasting'));
});

test.serial('removing the Tenant removes the access and keeps the namespace with its rules', async t => {
  await webhook.apply(others);
  await eventually(async () => !(await can('alice', 'get', 'pods', 'gift')));
  t.is((await items('/api/v1/namespaces/gift/resourcequotas')).length, 1);
  t.regex(
    refusal(await cluster.create(pod('gift', 'bad', {image: 'evil.example/x'}), {dryRun: true})),
    /containerRegistries/,
  );
  t.deepEqual(replica.errors(), []);
});

test.serial(
  "with no hook registered, nobody forges a tenant's namespace, and outsiders keep plain ones",
  async t => {
    const rbac = 'rbac.authorization.k8s.io';
    const grant = {apiVersion: `${rbac}/v1`, metadata: {name: 'creators'}};
    await cluster.applyObjects([
      {
        ...grant,
        kind: 'ClusterRole',
        rules: [{apiGroups: [''], resources: ['namespaces'], verbs: ['create', 'patch']}],
      },
      {
        ...grant,
        kind: 'ClusterRoleBinding',
        roleRef: {apiGroup: rbac, kind: 'ClusterRole', name: 'creators'},
        subjects: [user('operator'), user('carol')],
      },
    ]);
    await eventually(async () => succeeded(await attempt('operator', namespace('own'))));
    const {labels, annotations} = succeeded(await attempt('bob', namespace('wind-copy'))).metadata;

    succeeded(
      await cluster.request(
        'DELETE',
        '/apis/admissionregistration.k8s.io/v1/mutatingwebhookconfigurations/capsule-gitops',
      ),
    );
    await eventually(async () => /not assigned/.test(refusal(await attempt('bob', namespace('wind-copy')))));
    const forged = {
      ...namespace(''),
      metadata: {name: 'wind-copy', labels, annotations, selfLink: 'capsule-gitops/assigned'},
    };
    for (const as of ['bob', 'operator'])
      t.regex(refusal(await attempt(as, forged)), /capsule-gitops-self-service/);
    for (const as of ['carol', 'operator']) {
      const options = {as, body: forged, dryRun: true, contentType: 'application/apply-patch+yaml'};
      t.regex(
        refusal(await cluster.request('PATCH', '/api/v1/namespaces/wind-copy?fieldManager=x', options)),
        /capsule-gitops-self-service/,
      );
    }
    t.is((await attempt('operator', namespace('own'))).status, 201);
  },
);
