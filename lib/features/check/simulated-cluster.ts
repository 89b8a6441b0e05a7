// The cluster that `check` simulates: what the repository renders, and what the other files add.
import {policyName} from '../../compiler/format/names.js';
import type {Model} from '../../compiler/model/types.js';
import {neededDefaults} from '../../compiler/policies/encode.js';
import {renderMutatingPolicy} from '../../compiler/policies/render-policy.js';
import {budgetQuota, budgetsOf} from '../../compiler/render/quota.js';
import {decode} from '../../kube/admission/decode.js';
import {clusterState, kindKey} from '../../kube/admission/state.js';
import type {ClusterState} from '../../kube/admission/types.js';
import {builtInKind} from '../../kube/core/kinds.js';
import type {KubeObject} from '../../kube/core/object.js';
import type {ResourceQuota} from '../../kube/core/types.js';
import {CannotTell} from '../../util/errors.js';
import {groupBy} from '../../util/group-by.js';

export type ClusterSources = {
  tenants?: {model: Model; objects: KubeObject[]};
  /** From `--policies`: whatever else the cluster holds. */
  clusterObjects: KubeObject[];
  manifests: KubeObject[];
  /** Where a manifest goes that names no namespace. */
  namespace: string;
};

export type SimulatedCluster = {
  state: ClusterState;
  /** The object of that identity that is on the cluster already. */
  existing(object: KubeObject): KubeObject | undefined;
  /** What a namespace holds before any manifest, as far as a quota counts it. */
  residentsOf(namespace: string): KubeObject[];
  /** Whether the files say who may do what. */
  hasRbac: boolean;
  /** Namespaces that no file declares, and that are taken to exist with no labels. */
  bareNamespaces: Set<string>;
};

/** Manifests that others refer to. Bindings, quotas and policies are not among them: they would judge themselves. */
const supporting =
  /^((Cluster)?Role|ServiceAccount|CustomResourceDefinition|(Priority|Runtime|Storage|Ingress)Class)$/;

export const isSupporting = (object: KubeObject): boolean => supporting.test(kindKey(object));

export function simulateCluster({
  tenants,
  clusterObjects: given,
  manifests,
  namespace,
}: ClusterSources): SimulatedCluster {
  const placed = (object: KubeObject): KubeObject =>
    builtInKind(object)?.namespaced && !object.metadata.namespace
      ? {...object, metadata: {...object.metadata, namespace}}
      : object;
  // It refuses only in the moment before the webhook gives a namespace its share.
  const lasting = tenants?.objects.filter(({metadata}) => metadata.name !== policyName('budget-share'));
  const present = [...(lasting ?? []), ...given.map(placed)];
  const brought = manifests
    .filter(object => isSupporting(object) || (!tenants && kindKey(object) === 'Namespace'))
    .map(placed);
  const defaults = tenants ? defaultClasses(tenants.model) : [];
  const standIns = tenants?.model.settings.webhook.enabled ? webhookStandIns(tenants.model) : [];
  const base = clusterState([...brought, ...defaults, ...standIns, ...present], {partial: true});
  const bareNamespaces = new Set<string>();
  const hasRbac = tenants !== undefined || given.some(object => /RoleBinding$/.test(kindKey(object)));

  function get(kind: string, name: string, within?: string): KubeObject | undefined {
    const found = base.get(kind, name, within);
    // Settings name the default priority class, but not its value.
    if (kind === 'PriorityClass' && defaults.some(each => each.kind === kind && each.metadata.name === name))
      return undefined;
    if (found || kind !== 'Namespace' || tenants) return found;
    bareNamespaces.add(name);
    return clusterState([{apiVersion: 'v1', kind, metadata: {name}}]).get(kind, name);
  }
  function authorize(): never {
    throw new CannotTell(
      'it asks what the caller may do, and the files hold no RoleBinding or ClusterRoleBinding',
    );
  }

  const keyOf = (object: KubeObject): string => {
    const within = base.kindOf(object)?.namespaced === false ? '' : object.metadata.namespace;
    return `${kindKey(object)}/${within ?? ''}/${object.metadata.name}`;
  };
  const byKey = new Map(present.map(object => [keyOf(object), object]));
  const byNamespace = groupBy(present, ({metadata}) => metadata.namespace);
  function residentsOf(within: string): KubeObject[] {
    const quotas = base.list('ResourceQuota', within) as ResourceQuota[];
    // A quota that was read from a cluster has counted them already.
    if (quotas.length === 0 || quotas.some(({status}) => status?.used)) return [];
    const builtIn = [
      {apiVersion: 'v1', kind: 'ConfigMap', metadata: {name: 'kube-root-ca.crt', namespace: within}},
      {apiVersion: 'v1', kind: 'ServiceAccount', metadata: {name: 'default', namespace: within}},
    ];
    return [...builtIn.filter(each => !byKey.has(keyOf(each))), ...(byNamespace.get(within) ?? [])].map(
      object => (/^(Pod|Service|PersistentVolumeClaim)$/.test(object.kind) ? decode(object).object : object),
    );
  }
  return {
    residentsOf,
    state: {...base, get, ...(!hasRbac && {authorize})},
    existing: object => byKey.get(keyOf(object)),
    hasRbac,
    bareNamespaces,
  };
}

/** Stand-ins for the default classes that Settings name and that the repository does not declare. */
function defaultClasses({classDefaults, classes}: Model): KubeObject[] {
  const marked = (kind: string, group: string, name: string): KubeObject => ({
    apiVersion: `${group}.k8s.io/v1`,
    kind,
    metadata: {name, annotations: {[`${kind.toLowerCase()}.kubernetes.io/is-default-class`]: 'true'}},
    ...(kind === 'PriorityClass' && {globalDefault: true}),
  });
  const kinds = [
    ['storage', 'StorageClass', 'storage'],
    ['ingress', 'IngressClass', 'networking'],
    ['priority', 'PriorityClass', 'scheduling'],
  ] as const;
  return kinds.flatMap(([key, kind, group]) => {
    const name = classDefaults[key];
    return name && !classes[key].some(each => each.name === name) ? [marked(kind, group, name)] : [];
  });
}

/** What the webhook does, as far as objects can stand in for it. */
function webhookStandIns(model: Model): KubeObject[] {
  // It moves unused share to where it is needed, so an idle tenant can spend its whole budget anywhere.
  const quotas = model.tenants.flatMap(tenant =>
    budgetsOf(tenant).flatMap(budget =>
      budget.namespaces.map(name => budgetQuota(tenant, budget, name, budget.hard, 'webhook')),
    ),
  );
  return [...quotas, ...neededDefaults(model).flatMap(renderMutatingPolicy)];
}
