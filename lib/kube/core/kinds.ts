import {nearest} from '../../util/spelling.js';
import {groupOf, type KubeObject, type TypeMeta} from './object.js';
import type {CustomResourceDefinitionSpec} from './types.js';

/** A kind as API discovery describes it. `version` is the preferred one. */
export type KindInfo = TypeMeta & {
  group: string;
  version: string;
  kind: string;
  resource: string;
  namespaced: boolean;
  shortNames: string[];
};

type KindRow = [kind: string, resource: string, namespaced: boolean, ...shortNames: string[]];
const [namespaced, cluster] = [true, false];

const table: Record<string, KindRow[]> = {
  v1: [
    ['Binding', 'bindings', namespaced],
    ['ComponentStatus', 'componentstatuses', cluster, 'cs'],
    ['ConfigMap', 'configmaps', namespaced, 'cm'],
    ['Endpoints', 'endpoints', namespaced, 'ep'],
    ['Event', 'events', namespaced, 'ev'],
    ['LimitRange', 'limitranges', namespaced, 'limits'],
    ['Namespace', 'namespaces', cluster, 'ns'],
    ['Node', 'nodes', cluster, 'no'],
    ['PersistentVolumeClaim', 'persistentvolumeclaims', namespaced, 'pvc'],
    ['PersistentVolume', 'persistentvolumes', cluster, 'pv'],
    ['Pod', 'pods', namespaced, 'po'],
    ['PodTemplate', 'podtemplates', namespaced],
    ['ReplicationController', 'replicationcontrollers', namespaced, 'rc'],
    ['ResourceQuota', 'resourcequotas', namespaced, 'quota'],
    ['Secret', 'secrets', namespaced],
    ['ServiceAccount', 'serviceaccounts', namespaced, 'sa'],
    ['Service', 'services', namespaced, 'svc'],
  ],
  'admissionregistration.k8s.io/v1': [
    ['MutatingAdmissionPolicy', 'mutatingadmissionpolicies', cluster],
    ['MutatingAdmissionPolicyBinding', 'mutatingadmissionpolicybindings', cluster],
    ['MutatingWebhookConfiguration', 'mutatingwebhookconfigurations', cluster],
    ['ValidatingAdmissionPolicy', 'validatingadmissionpolicies', cluster],
    ['ValidatingAdmissionPolicyBinding', 'validatingadmissionpolicybindings', cluster],
    ['ValidatingWebhookConfiguration', 'validatingwebhookconfigurations', cluster],
  ],
  'apiextensions.k8s.io/v1': [
    ['CustomResourceDefinition', 'customresourcedefinitions', cluster, 'crd', 'crds'],
  ],
  'apiregistration.k8s.io/v1': [['APIService', 'apiservices', cluster]],
  'apps/v1': [
    ['ControllerRevision', 'controllerrevisions', namespaced],
    ['DaemonSet', 'daemonsets', namespaced, 'ds'],
    ['Deployment', 'deployments', namespaced, 'deploy'],
    ['ReplicaSet', 'replicasets', namespaced, 'rs'],
    ['StatefulSet', 'statefulsets', namespaced, 'sts'],
  ],
  'authentication.k8s.io/v1': [
    ['SelfSubjectReview', 'selfsubjectreviews', cluster],
    ['TokenReview', 'tokenreviews', cluster],
  ],
  'authorization.k8s.io/v1': [
    ['LocalSubjectAccessReview', 'localsubjectaccessreviews', namespaced],
    ['SelfSubjectAccessReview', 'selfsubjectaccessreviews', cluster],
    ['SelfSubjectRulesReview', 'selfsubjectrulesreviews', cluster],
    ['SubjectAccessReview', 'subjectaccessreviews', cluster],
  ],
  'autoscaling/v2': [['HorizontalPodAutoscaler', 'horizontalpodautoscalers', namespaced, 'hpa']],
  'batch/v1': [
    ['CronJob', 'cronjobs', namespaced, 'cj'],
    ['Job', 'jobs', namespaced],
  ],
  'certificates.k8s.io/v1': [['CertificateSigningRequest', 'certificatesigningrequests', cluster, 'csr']],
  'coordination.k8s.io/v1': [['Lease', 'leases', namespaced]],
  'discovery.k8s.io/v1': [['EndpointSlice', 'endpointslices', namespaced]],
  'events.k8s.io/v1': [['Event', 'events', namespaced, 'ev']],
  'flowcontrol.apiserver.k8s.io/v1': [
    ['FlowSchema', 'flowschemas', cluster],
    ['PriorityLevelConfiguration', 'prioritylevelconfigurations', cluster],
  ],
  'networking.k8s.io/v1': [
    ['IngressClass', 'ingressclasses', cluster],
    ['Ingress', 'ingresses', namespaced, 'ing'],
    ['IPAddress', 'ipaddresses', cluster, 'ip'],
    ['NetworkPolicy', 'networkpolicies', namespaced, 'netpol'],
    ['ServiceCIDR', 'servicecidrs', cluster],
  ],
  'node.k8s.io/v1': [['RuntimeClass', 'runtimeclasses', cluster]],
  'policy/v1': [['PodDisruptionBudget', 'poddisruptionbudgets', namespaced, 'pdb']],
  'rbac.authorization.k8s.io/v1': [
    ['ClusterRoleBinding', 'clusterrolebindings', cluster],
    ['ClusterRole', 'clusterroles', cluster],
    ['RoleBinding', 'rolebindings', namespaced],
    ['Role', 'roles', namespaced],
  ],
  'resource.k8s.io/v1': [
    ['DeviceClass', 'deviceclasses', cluster],
    ['ResourceClaim', 'resourceclaims', namespaced],
    ['ResourceClaimTemplate', 'resourceclaimtemplates', namespaced],
    ['ResourceSlice', 'resourceslices', cluster],
  ],
  'scheduling.k8s.io/v1': [['PriorityClass', 'priorityclasses', cluster, 'pc']],
  'storage.k8s.io/v1': [
    ['CSIDriver', 'csidrivers', cluster],
    ['CSINode', 'csinodes', cluster],
    ['CSIStorageCapacity', 'csistoragecapacities', namespaced],
    ['StorageClass', 'storageclasses', cluster, 'sc'],
    ['VolumeAttachment', 'volumeattachments', cluster],
    ['VolumeAttributesClass', 'volumeattributesclasses', cluster, 'vac'],
  ],
};

export function kindInfo(
  apiVersion: string,
  ...[kind, resource, namespaced, ...shortNames]: KindRow
): KindInfo {
  return {
    apiVersion,
    group: groupOf(apiVersion),
    version: versionOf(apiVersion),
    kind,
    resource,
    namespaced,
    shortNames,
  };
}

/** Every kind that Kubernetes 1.36 serves by default, the core group first. */
export const builtInKinds: readonly KindInfo[] = Object.entries(table).flatMap(([apiVersion, rows]) =>
  rows.map(row => kindInfo(apiVersion, ...row)),
);

const byGroupAndKind = new Map(builtInKinds.map(info => [`${info.group}/${info.kind}`, info]));

function builtIn(kind: string): KindInfo {
  const info = builtInKinds.find(each => each.kind === kind);
  if (!info) throw new Error(`Kubernetes has no kind ${kind}`);
  return info;
}

const capsuleVersion = 'capsule.clastix.io/v1beta2';

/** The kinds that the code names. A request for one of them needs no discovery first. */
export const kinds = {
  namespace: builtIn('Namespace'),
  pod: builtIn('Pod'),
  service: builtIn('Service'),
  configMap: builtIn('ConfigMap'),
  secret: builtIn('Secret'),
  serviceAccount: builtIn('ServiceAccount'),
  persistentVolume: builtIn('PersistentVolume'),
  resourceQuota: builtIn('ResourceQuota'),
  limitRange: builtIn('LimitRange'),
  networkPolicy: builtIn('NetworkPolicy'),
  deployment: builtIn('Deployment'),
  lease: builtIn('Lease'),
  role: builtIn('Role'),
  roleBinding: builtIn('RoleBinding'),
  clusterRole: builtIn('ClusterRole'),
  clusterRoleBinding: builtIn('ClusterRoleBinding'),
  storageClass: builtIn('StorageClass'),
  ingressClass: builtIn('IngressClass'),
  priorityClass: builtIn('PriorityClass'),
  runtimeClass: builtIn('RuntimeClass'),
  deviceClass: builtIn('DeviceClass'),
  gatewayClass: kindInfo('gateway.networking.k8s.io/v1', 'GatewayClass', 'gatewayclasses', cluster),
  crd: builtIn('CustomResourceDefinition'),
  validatingPolicy: builtIn('ValidatingAdmissionPolicy'),
  validatingPolicyBinding: builtIn('ValidatingAdmissionPolicyBinding'),
  mutatingPolicy: builtIn('MutatingAdmissionPolicy'),
  mutatingPolicyBinding: builtIn('MutatingAdmissionPolicyBinding'),
  validatingWebhooks: builtIn('ValidatingWebhookConfiguration'),
  mutatingWebhooks: builtIn('MutatingWebhookConfiguration'),
  tenant: kindInfo(capsuleVersion, 'Tenant', 'tenants', cluster),
  tenantOwner: kindInfo(capsuleVersion, 'TenantOwner', 'tenantowners', cluster),
  configuration: kindInfo(capsuleVersion, 'CapsuleConfiguration', 'capsuleconfigurations', cluster),
};

/** A validating or mutating admission policy, or a binding of one. */
export function isPolicyOrBinding({kind}: Pick<TypeMeta, 'kind'>): boolean {
  return /^(Validating|Mutating)AdmissionPolicy(Binding)?$/.test(kind);
}

export function versionOf(apiVersion: string): string {
  return apiVersion.slice(apiVersion.indexOf('/') + 1);
}

export function apiVersionOf({group, version}: {group: string; version: string}): string {
  return group ? `${group}/${version}` : version;
}

/** Whatever the version. */
export function builtInKind({apiVersion, kind}: TypeMeta): KindInfo | undefined {
  return byGroupAndKind.get(`${groupOf(apiVersion)}/${kind}`);
}

/** The API version of the built-in kind with this name, whatever its group. */
export function builtInApiVersion(kind: string): string | undefined {
  return builtInKinds.find(each => each.kind === kind)?.apiVersion;
}

/** A custom resource's group has a dot in it, and is none of Kubernetes' own. */
export function mayBeCustomGroup(group: string): boolean {
  return group.includes('.') && !builtInKinds.some(each => each.group === group);
}

/** Reads a word as kubectl does: `deploy`, `Deployment`, `deployments.apps` or `deployments.v1.apps`. */
export function kindNamed(word: string, kinds: readonly KindInfo[] = builtInKinds): KindInfo | undefined {
  const [name = '', ...rest] = word.toLowerCase().split('.');
  const qualifier = rest.join('.');
  return kinds.find(
    ({group, version, kind, resource, shortNames}) =>
      [resource, kind.toLowerCase(), ...shortNames].includes(name) &&
      ['', group, `${version}.${group}`].includes(qualifier),
  );
}

/** The kind that a CustomResourceDefinition defines, unless it is incomplete. */
export function kindDefinedBy(crd: KubeObject): KindInfo | undefined {
  const {group, scope, names, versions} = (crd['spec'] ?? {}) as Partial<CustomResourceDefinitionSpec>;
  const version = Array.isArray(versions) ? (versions.find(v => v?.storage) ?? versions[0])?.name : undefined;
  if (!group || !version || !names?.kind || !names.plural) return undefined;
  return kindInfo(
    `${group}/${version}`,
    names.kind,
    names.plural,
    scope !== 'Cluster',
    ...(names.shortNames ?? []),
  );
}

export function kindsDefinedIn(objects: readonly KubeObject[]): KindInfo[] {
  return objects.flatMap(
    object => (object.kind === 'CustomResourceDefinition' && kindDefinedBy(object)) || [],
  );
}

/** The kind that was meant, if one of Kubernetes' own API versions has a close one and not this one. */
export function nearestKind({apiVersion, kind}: TypeMeta): string | undefined {
  const kinds = builtInKinds.filter(info => apiVersionOf(info) === apiVersion).map(info => info.kind);
  return kinds.includes(kind) ? undefined : nearest(kind, kinds);
}

/** The API version that was meant, for one of Kubernetes' own kinds in a group that cannot have it. */
export function intendedApiVersion(type: TypeMeta): string | undefined {
  // Other projects reuse Kubernetes' kinds, but in groups of their own.
  if (builtInKind(type) || mayBeCustomGroup(groupOf(type.apiVersion))) return undefined;
  return builtInApiVersion(type.kind);
}

export function isKind(object: TypeMeta, {apiVersion, kind}: TypeMeta): boolean {
  return object.kind === kind && groupOf(object.apiVersion) === groupOf(apiVersion);
}

export function versionPath(apiVersion: string): string {
  return `${groupOf(apiVersion) ? '/apis' : '/api'}/${apiVersion.split('/').map(encodeURIComponent).join('/')}`;
}
