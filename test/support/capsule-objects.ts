// A cluster in the shape that Capsule v0.14 leaves, written by hand so that no program of Capsule's is needed.

import {bindingHash} from '../../lib/compiler/format/hash.js';
import {succeeded, type TestCluster} from './control-plane.js';

const group = 'capsule.clastix.io';
const rbac = 'rbac.authorization.k8s.io';
const home = 'capsule-system';

export const operatorUser = `system:serviceaccount:${home}:capsule`;
export const operatorDeployment = {
  apiVersion: 'apps/v1',
  kind: 'Deployment',
  metadata: {name: 'capsule-controller-manager', namespace: home},
};

/** Unlike ours, Capsule's definitions have a status subresource. Their schemas do not matter here. */
function definition(kind: string) {
  const plural = `${kind.toLowerCase()}s`;
  const schema = {openAPIV3Schema: {type: 'object', 'x-kubernetes-preserve-unknown-fields': true}};
  return {
    apiVersion: 'apiextensions.k8s.io/v1',
    kind: 'CustomResourceDefinition',
    metadata: {name: `${plural}.${group}`},
    spec: {
      group,
      scope: kind === 'TenantResource' ? 'Namespaced' : 'Cluster',
      names: {kind, plural},
      versions: [{name: 'v1beta2', served: true, storage: true, subresources: {status: {}}, schema}],
    },
  };
}

function binding(metadata: object, role: string, subject: object) {
  return {
    apiVersion: `${rbac}/v1`,
    kind: 'namespace' in metadata ? 'RoleBinding' : 'ClusterRoleBinding',
    metadata,
    roleRef: {apiGroup: rbac, kind: 'ClusterRole', name: role},
    subjects: [subject],
  };
}

function namespaceRole(name: string, verbs: string[]) {
  return {
    apiVersion: `${rbac}/v1`,
    kind: 'ClusterRole',
    metadata: {name},
    rules: [{apiGroups: [''], resources: ['namespaces'], verbs}],
  };
}

/** No program answers these hooks, so they select only objects with a label that nothing has. */
function hooks(type: string) {
  const hook = {
    name: 'namespaces.projectcapsule.dev',
    admissionReviewVersions: ['v1'],
    sideEffects: 'None',
    clientConfig: {url: 'https://127.0.0.1:1/namespaces'},
    objectSelector: {matchLabels: {'example.com/unused': 'true'}},
    rules: [{apiGroups: [''], apiVersions: ['v1'], operations: ['UPDATE'], resources: ['namespaces']}],
  };
  return {
    apiVersion: 'admissionregistration.k8s.io/v1',
    kind: `${type}WebhookConfiguration`,
    metadata: {name: 'capsule'},
    webhooks: [hook],
  };
}

/** What Capsule's chart installs. */
export async function installCapsuleObjects(cluster: TestCluster): Promise<void> {
  const labels = {'app.kubernetes.io/name': 'capsule'};
  const annotations = {'meta.helm.sh/release-name': 'capsule', 'meta.helm.sh/release-namespace': home};
  const container = {
    name: 'manager',
    image: 'registry.example/capsule:v0.14.0',
    args: ['--configuration-name=default'],
  };
  await cluster.applyObjects([
    ...[
      'Tenant',
      'TenantOwner',
      'CapsuleConfiguration',
      'ResourcePool',
      'GlobalTenantResource',
      'TenantResource',
    ].map(definition),
    {apiVersion: 'v1', kind: 'Namespace', metadata: {name: home}},
    binding({name: 'capsule-manager-rolebinding'}, 'cluster-admin', {
      kind: 'ServiceAccount',
      name: 'capsule',
      namespace: home,
    }),
    {
      ...operatorDeployment,
      metadata: {...operatorDeployment.metadata, labels, annotations},
      spec: {
        replicas: 1,
        selector: {matchLabels: labels},
        template: {metadata: {labels}, spec: {serviceAccountName: 'capsule', containers: [container]}},
      },
    },
    hooks('Validating'),
    hooks('Mutating'),
    namespaceRole('capsule-namespace-deleter', ['delete']),
    namespaceRole('capsule-namespace-provisioner', ['create', 'patch']),
    binding({name: 'capsule-namespace-provisioner'}, 'capsule-namespace-provisioner', {
      kind: 'Group',
      name: 'projectcapsule.dev',
    }),
    {
      apiVersion: `${group}/v1beta2`,
      kind: 'CapsuleConfiguration',
      metadata: {name: 'default', annotations},
      spec: {
        users: [{kind: 'Group', name: 'projectcapsule.dev'}],
        allowServiceAccountPromotion: true,
        enableTLSReconciler: true,
      },
    },
  ] as any[]);
}

/** A Tenant with one User as its owner, and what Capsule's operator would make of it in each namespace. */
export async function addCapsuleTenant(
  cluster: TestCluster,
  name: string,
  spec: any,
  namespaces: Record<string, object>,
): Promise<void> {
  const type = {apiVersion: `${group}/v1beta2`, kind: 'Tenant'};
  const finalizers = ['controller.projectcapsule.dev/finalize'];
  const tenant = succeeded(await cluster.create({...type, metadata: {name, finalizers}, spec} as any));
  const ownerReferences = [{...type, name, uid: tenant.metadata.uid}];
  const owner = {apiGroup: rbac, ...spec.owners[0]};
  const added = spec.namespaceOptions?.additionalMetadata;

  for (const [namespace, labels] of Object.entries(namespaces)) {
    const generated = (objectName: string) => ({
      name: objectName,
      namespace,
      ownerReferences,
      labels: {[`${group}/tenant`]: name, 'projectcapsule.dev/managed-by': 'controller'},
    });
    const copies = (apiVersion: string, kind: string, items: object[] = []) =>
      items.map((item, index) => ({
        apiVersion,
        kind,
        metadata: generated(`capsule-${name}-${index}`),
        spec: item,
      }));
    const metadata = {
      name: namespace,
      ownerReferences,
      labels: {...labels, ...added?.labels, [`${group}/tenant`]: name},
      annotations: spec.containerRegistries && {
        [`${group}/allowed-registries`]: spec.containerRegistries.allowed.join(),
      },
    };
    const objects = [
      {apiVersion: 'v1', kind: 'Namespace', metadata},
      binding(generated(`capsule:managed:${bindingHash('admin', [owner])}`), 'admin', owner),
      // Older releases of Capsule named a binding by its place in the Tenant.
      binding(generated(`capsule-${name}-1-capsule-namespace-deleter`), 'capsule-namespace-deleter', owner),
      ...copies('v1', 'ResourceQuota', spec.resourceQuotas?.items),
      ...copies('networking.k8s.io/v1', 'NetworkPolicy', spec.networkPolicies?.items),
    ];
    for (const object of objects) succeeded(await cluster.create(object as any));
  }
  const names = Object.keys(namespaces);
  const status = {
    state: 'Active',
    size: names.length,
    namespaces: names,
    spaces: names.map(space => ({name: space, metadata: added})),
  };
  succeeded(await cluster.request('PATCH', `${await cluster.pathOf(tenant)}/status`, {body: {status}}));
}

/** A replication, and these copies as Capsule's operator would apply them and list them in its status. */
export async function addCapsuleReplication(
  cluster: TestCluster,
  replication: any,
  copies: any[],
): Promise<void> {
  const {apiVersion, kind, metadata, spec} = replication;
  const live = succeeded(
    await cluster.create({
      ...replication,
      metadata: {...metadata, finalizers: ['controller.projectcapsule.dev/finalize']},
      spec: {pruningOnDelete: true, resyncPeriod: '60s', cordoned: false, ...spec},
    }),
  );
  const marks = {
    'projectcapsule.dev/created-by': 'replications',
    'projectcapsule.dev/managed-by': 'replications',
    [`${group}/managed-by`]: 'solar',
  };
  const ownerReferences = metadata.namespace
    ? undefined
    : [{apiVersion, kind, name: metadata.name, uid: live.metadata.uid}];
  for (const copy of copies) {
    const body = {
      ...copy,
      metadata: {...copy.metadata, ownerReferences, labels: {...copy.metadata.labels, ...marks}},
    };
    const path = `${await cluster.pathOf(copy)}?fieldManager=replication`;
    succeeded(await cluster.request('PATCH', path, {body, contentType: 'application/apply-patch+yaml'}));
  }
  const processedItems = copies.map(({kind, metadata: {name, namespace}}) => ({
    version: 'v1',
    kind,
    name,
    namespace,
  }));
  succeeded(
    await cluster.request('PATCH', `${await cluster.pathOf(live)}/status`, {
      body: {status: {processedItems}},
    }),
  );
}
