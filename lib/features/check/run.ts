// What one run of `check` knows before it judges the first manifest.
import {labelKeys} from '../../compiler/format/keys.js';
import type {ResolvedTenant} from '../../compiler/model/types.js';
import type {Sourced} from '../../compiler/source/objects.js';
import {decode} from '../../kube/admission/decode.js';
import {kindKey} from '../../kube/admission/state.js';
import type {ClusterState} from '../../kube/admission/types.js';
import {dependentsOf} from '../../kube/admission/workloads.js';
import {identityOf, type KubeObject} from '../../kube/core/object.js';
import type {UserInfo} from '../../kube/core/types.js';
import {Refusal} from '../../util/errors.js';
import {type Made, resourceNameOf} from './custom-kinds.js';
import type {Charge} from './quota-usage.js';
import {claimsOf, replicasOf} from './rollout.js';
import type {ClusterSources, SimulatedCluster} from './simulated-cluster.js';
import {unjudgedPolicies} from './unjudged-policies.js';

export type CheckInput = Pick<ClusterSources, 'tenants' | 'clusterObjects'> & {
  manifests: Sourced<KubeObject>[];
  /** Earlier revisions. A manifest that has one here is an update. */
  old: Sourced<KubeObject>[];
  namespace?: string;
  user?: UserInfo;
  /** Judges each manifest as if the others took no quota. */
  separately?: boolean;
  /** `warn` admits an unknown field, as Helm 3 does. */
  validate?: 'strict' | 'warn';
};

export type Manifest = {source: Sourced<KubeObject>; object: KubeObject};

/** What all the manifests of one run are judged by. Its cluster gains the limits that they bring. */
export type Run = {
  input: CheckInput;
  cluster: SimulatedCluster;
  old: Map<string, KubeObject>;
  tenantOf(object: KubeObject): ResolvedTenant | undefined;
  /** Whoever applies the namespaced manifests applies the cluster-scoped ones beside them. */
  applier?: ResolvedTenant;
  /** The custom resources that owners are taken to hold. */
  assumedRights: Set<string>;
  /** The claims that exist, or that another manifest creates, as `namespace/name`. */
  claims: Set<string>;
  doubts: Omit<Made, 'requests'>;
};

export function startRun(
  input: CheckInput,
  cluster: SimulatedCluster,
  manifests: Manifest[],
  earlier: KubeObject[],
): Run {
  const {tenants, clusterObjects} = input;
  const tenantsByNamespace = new Map(
    tenants?.model.tenants.flatMap(tenant => tenant.namespaces.map(({name}) => [name, tenant] as const)),
  );
  const tenantOf = ({apiVersion, kind, metadata}: KubeObject): ResolvedTenant | undefined =>
    kindKey({apiVersion, kind}) === 'Namespace'
      ? (tenantsByNamespace.get(metadata.name) ??
        tenants?.model.tenants.find(({name}) => name === metadata.labels?.[labelKeys.capsuleTenant]))
      : tenantsByNamespace.get(metadata.namespace ?? '');
  const objects = manifests.map(({object}) => object);

  return {
    input,
    cluster,
    old: pairOld(earlier, objects),
    tenantOf,
    applier: tenantsByNamespace.get(input.namespace ?? 'default') ?? objects.map(tenantOf).find(Boolean),
    assumedRights: new Set(
      objects.filter(object => isOpenKind(input, cluster.state, object)).map(resourceNameOf),
    ),
    claims: claimsIn(objects, earlier),
    doubts: unjudgedPolicies(clusterObjects, tenants?.objects),
  };
}

/** Whoever installs a custom kind says who may write it, and that is seldom in a repository of tenants. */
export function isOpenKind({user}: CheckInput, state: ClusterState, object: KubeObject): boolean {
  return !user && !state.kindOf(object) && object.metadata.namespace !== undefined;
}

function claimsIn(manifests: KubeObject[], earlier: KubeObject[]): Set<string> {
  const ofSets = earlier
    .filter(object => kindKey(object) === 'StatefulSet' && replicasOf(object) > 0)
    .flatMap(object => dependentsOf(decode(object).object).flatMap(claimsOf));
  const written = [...manifests, ...earlier].filter(({kind}) => kind === 'PersistentVolumeClaim');
  return new Set([...ofSets, ...written].map(({metadata}) => `${metadata.namespace}/${metadata.name}`));
}

/** What takes quota before the first manifest does. The Pods of earlier revisions are replaced, so they do not. */
export function initialCharges({cluster, old}: Run, manifests: Manifest[], isHelm: boolean): Charge[] {
  const namespaces = [...new Set(manifests.flatMap(({object}) => object.metadata.namespace ?? []))];
  const earlier = manifests
    .flatMap(({object}) => old.get(identityOf(object)) ?? [])
    .map(each => decode(each).object);
  const claims = earlier.flatMap(each => (replicasOf(each) > 0 ? dependentsOf(each).flatMap(claimsOf) : []));
  const release = {apiVersion: 'v1', kind: 'Secret', metadata: {name: '', namespace: namespaces[0]}};
  return [
    ...[...namespaces.flatMap(cluster.residentsOf), ...earlier, ...claims].map(object => ({
      object,
      copies: 1,
    })),
    ...(isHelm ? [{object: release, copies: 1, by: "Helm's record of the release"}] : []),
  ];
}

function pairOld(earlier: KubeObject[], manifests: KubeObject[]): Map<string, KubeObject> {
  const old = new Map(earlier.map(object => [identityOf(object), object]));
  if (old.size > 0 && !manifests.some(object => old.has(identityOf(object)))) {
    throw new Refusal(
      'no object in --old has the kind, namespace and name of a manifest',
      'give the earlier revision of the same objects, or leave out --old',
    );
  }
  return old;
}
