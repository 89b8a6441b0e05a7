// What a file brings for its other manifests. A dry run stores nothing, so the server never sees those.
import {clusterState, kindKey} from '../../../kube/admission/state.js';
import type {ClusterState} from '../../../kube/admission/types.js';
import {kindDefinedBy} from '../../../kube/core/kinds.js';
import {groupOf, type KubeObject} from '../../../kube/core/object.js';
import {ifKnown} from '../../../util/errors.js';
import {isRecord} from '../../../util/json.js';
import {isSupporting} from '../../check/simulated-cluster.js';

/** The Namespaces, accounts, roles, classes and definitions among the manifests that the cluster does not have yet. */
export function newObjectsIn(state: ClusterState, manifests: readonly KubeObject[]): KubeObject[] {
  return manifests.filter(object => {
    const {kind, metadata} = object;
    const defined = kind === 'CustomResourceDefinition' ? kindDefinedBy(object) : undefined;
    if (defined) return !state.kindOf(defined);
    const isNeeded = isSupporting(object) || kindKey(object) === 'Namespace';
    return isNeeded && !ifKnown(() => state.get(kind, metadata.name, metadata.namespace));
  });
}

/** The cluster once it has those that do not change who may do what. */
export function withNewObjects(state: ClusterState, objects: readonly KubeObject[]): ClusterState {
  const added = clusterState(objects.filter(isSupporting));
  return {...state, get: (...asked) => state.get(...asked) ?? added.get(...asked)};
}

/** The new Namespace or definition without which nothing can be told of a manifest. */
export function prerequisiteOf(manifest: KubeObject, objects: readonly KubeObject[]): KubeObject | undefined {
  return objects.find(object => {
    if (object.kind === 'Namespace') return object.metadata.name === manifest.metadata.namespace;
    const defined = object.kind === 'CustomResourceDefinition' ? kindDefinedBy(object) : undefined;
    return defined?.kind === manifest.kind && defined.group === groupOf(manifest.apiVersion);
  });
}

/** The object without the names of new accounts and classes, for a server that would stop at those. */
export function withoutNewNames(object: KubeObject, objects: readonly KubeObject[]): KubeObject {
  if (kindKey(object) !== 'Pod' || !isRecord(object['spec'])) return object;
  const kindsByField: Record<string, string> = {
    serviceAccountName: 'ServiceAccount',
    serviceAccount: 'ServiceAccount',
    priorityClassName: 'PriorityClass',
    runtimeClassName: 'RuntimeClass',
  };
  const entries = Object.entries(object['spec']).filter(
    ([field, value]) =>
      !objects.some(({kind, metadata}) => kind === kindsByField[field] && metadata.name === value),
  );
  return {...object, spec: Object.fromEntries(entries)};
}

/** The new role that a binding names. The server cannot judge the binding without it. */
export function newRoleOf({roleRef}: KubeObject, objects: readonly KubeObject[]): KubeObject | undefined {
  return objects.find(
    ({kind, metadata}) => isRecord(roleRef) && kind === roleRef['kind'] && metadata.name === roleRef['name'],
  );
}
