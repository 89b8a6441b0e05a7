// Random writes to what holds a tenant in: its Namespaces, bindings, accounts and rendered objects.
import fc from 'fast-check';
import {merged} from './cases.js';
import type {TestCluster} from './control-plane.js';

const rbac = 'rbac.authorization.k8s.io';
export const robot = 'system:serviceaccount:solar-dev:robot';

const pick = fc.constantFrom;
const namespaces = pick(
  'solar-dev',
  'solar-dev',
  'solar-dev',
  'solar-prod',
  'solar-prod',
  'wind-prod',
  'kube-system',
);

const keys = pick(
  ...['colour', 'shape', 'env', 'capsule.clastix.io/tenant', 'projectcapsule.dev/cordoned'],
  ...['projectcapsule.dev/promote', 'owner.projectcapsule.dev/promote', 'argocd.argoproj.io/sync-options'],
  ...[
    'tenant',
    'managed-by',
    'slot',
    'slot-source',
    'format',
    'images',
    'owners',
    'tenant-namespaces',
    'live-namespaces',
  ].map(key => `capsule-gitops/${key}`),
);
const values = pick(null, 'true', 'open', 'solar', 'wind', 'wind-prod', 'git', 'webhook', '1');
const keyed = fc.oneof(
  {weight: 9, arbitrary: fc.dictionary(keys, values, {minKeys: 1, maxKeys: 2, noNullPrototype: true})},
  {weight: 1, arbitrary: fc.constant(null)},
);

const account = (namespace: string) => [
  {kind: 'ServiceAccount', name: 'default', namespace},
  {kind: 'User', apiGroup: rbac, name: `system:serviceaccount:${namespace}:default`},
  {kind: 'Group', apiGroup: rbac, name: `system:serviceaccounts:${namespace}`},
];
const subjects = fc.array(
  pick<object[]>(
    ...['solar-dev', 'solar-dev', 'solar-prod', 'wind-prod', 'kube-system'].flatMap(account),
    ...['system:authenticated', 'system:serviceaccounts'].map(name => ({
      kind: 'Group',
      apiGroup: rbac,
      name,
    })),
    {kind: 'User', apiGroup: rbac, name: 'alice'},
  ),
  {maxLength: 2},
);

const owner = {
  apiVersion: 'v1',
  kind: 'ConfigMap',
  name: 'gone',
  uid: '00000000-0000-4000-8000-000000000001',
};
const metadataChange = fc.oneof(
  {weight: 4, arbitrary: keyed.map(labels => ({labels}))},
  {weight: 4, arbitrary: keyed.map(annotations => ({annotations}))},
  {
    weight: 1,
    arbitrary: pick<object[]>(
      {finalizers: ['example.com/keep']},
      {ownerReferences: [owner]},
      {managedFields: [{}]},
    ),
  },
);

const kinds = {
  namespaces: {apiVersion: 'v1', kind: 'Namespace', content: {spec: {finalizers: []}}},
  serviceaccounts: {apiVersion: 'v1', kind: 'ServiceAccount', content: {automountServiceAccountToken: false}},
  resourcequotas: {
    apiVersion: 'v1',
    kind: 'ResourceQuota',
    content: {spec: {hard: {pods: '999'}}, status: {hard: {pods: '999'}}},
  },
  limitranges: {
    apiVersion: 'v1',
    kind: 'LimitRange',
    content: {spec: {limits: [{type: 'Container', max: {cpu: '9'}}]}},
  },
  networkpolicies: {
    apiVersion: 'networking.k8s.io/v1',
    kind: 'NetworkPolicy',
    content: {spec: {podSelector: {}, ingress: [{}]}},
  },
  rolebindings: {apiVersion: `${rbac}/v1`, kind: 'RoleBinding', content: {}},
  roles: {
    apiVersion: `${rbac}/v1`,
    kind: 'Role',
    content: {
      rules: [
        {apiGroups: [rbac], resources: ['clusterroles'], resourceNames: ['widget-editor'], verbs: ['bind']},
      ],
    },
  },
};
type Resource = keyof typeof kinds;

export const writes = fc.record({
  as: pick('alice', robot),
  how: pick('create', 'create', 'merge', 'strategic', 'json', 'apply', 'replace', 'delete', 'delete all'),
  resource: pick<Resource[]>(
    ...(Object.keys(kinds) as Resource[]),
    'namespaces',
    'rolebindings',
    'rolebindings',
    'rolebindings',
  ),
  namespace: namespaces,
  /** Which of the existing objects. */
  target: fc.nat(),
  name: pick('own-a', 'own-b', 'own-c', 'capsule-solar-1', 'capsule:managed:1', 'capsule:slot:1'),
  subresource: pick('', '', 'status', 'finalize'),
  metadata: fc.option(metadataChange, {freq: 2, nil: {}}),
  changesContent: fc.boolean(),
  role: pick('view', 'admin', 'power-user', 'widget-editor', 'cluster-admin', 'capsule-gitops:owner'),
  subjects,
});

type Write = Omit<typeof writes extends fc.Arbitrary<infer T> ? T : never, 'as'> & {as: string};

function asJsonPatch(before: any, after: any) {
  const fields = Object.keys(after).filter(
    field => JSON.stringify(before[field]) !== JSON.stringify(after[field]),
  );
  return fields.map(field => ({op: 'add', path: `/${field}`, value: after[field]}));
}

/** Sends the write for real, and returns the reply. */
export async function send(cluster: TestCluster, write: Write) {
  const {as, how, resource, namespace} = write;
  const {apiVersion, kind, content} = kinds[resource];
  const isNamespace = resource === 'namespaces';
  const collection = await cluster.collectionOf({apiVersion, kind, metadata: {namespace}});
  const {items} = (await cluster.request('GET', collection)).body;
  const stored = isNamespace
    ? items.find((each: any) => each.metadata.name === namespace)
    : items[write.target % items.length];

  const isBinding = resource === 'rolebindings';
  const change = {
    metadata: write.metadata,
    ...((write.changesContent || how === 'create') && (isBinding ? {subjects: write.subjects} : content)),
  };
  if (how === 'delete all') return cluster.request('DELETE', collection, {as});
  if (how === 'create' || !stored) {
    const roleRef = isBinding ? {apiGroup: rbac, kind: 'ClusterRole', name: write.role} : undefined;
    return cluster.request('POST', collection, {
      as,
      body: merged({apiVersion, kind, roleRef, metadata: {name: write.name}}, change),
    });
  }

  const hasSubresource = isNamespace || (resource === 'resourcequotas' && write.subresource === 'status');
  const object = `${collection}/${encodeURIComponent(stored.metadata.name)}`;
  const path = hasSubresource && write.subresource ? `${object}/${write.subresource}` : object;
  const whole = {apiVersion, kind, ...stored};
  const patch = (type: string, body: unknown, query = '') =>
    cluster.request('PATCH', path + query, {as, body, contentType: `application/${type}`});
  switch (how) {
    case 'delete':
      return cluster.request('DELETE', object, {as});
    case 'replace':
      return cluster.request('PUT', path, {as, body: merged(whole, change)});
    case 'merge':
      return patch('merge-patch+json', change);
    case 'strategic':
      return patch('strategic-merge-patch+json', change);
    case 'json':
      return patch('json-patch+json', asJsonPatch(whole, merged(whole, change)));
    default: {
      const {name, labels} = stored.metadata;
      const body = merged(
        {
          apiVersion,
          kind,
          roleRef: stored.roleRef,
          metadata: {name, labels: write.changesContent ? labels : undefined},
        },
        change,
      );
      return patch('apply-patch+yaml', body, '?fieldManager=owner&force=true');
    }
  }
}
