import {compareText} from '../../util/text.js';
import {builtInKind, kindDefinedBy, type KindInfo} from '../core/kinds.js';
import {groupOf, type KubeObject} from '../core/object.js';
import type {CustomResourceDefinitionSpec} from '../core/types.js';
import {decode} from './decode.js';
import bootstrap from './generated/bootstrap.json' with {type: 'json'};
import type {StructuralSchema} from './shapes.js';
import type {ClusterState} from './types.js';

/** The objects of one kind in one namespace, decoded when first asked for. */
type ObjectList = {written: Map<string, KubeObject>; decoded: Map<string, KubeObject>; sorted?: KubeObject[]};

const none: readonly KubeObject[] = [];

/** How `ClusterState` names a kind: `RoleBinding`, or `Tenant.capsule.clastix.io`. */
export function kindKey(type: {apiVersion: string; kind: string}): string {
  return builtInKind(type) ? type.kind : `${type.kind}.${groupOf(type.apiVersion)}`;
}

/**
 * A cluster that holds these objects on top of what every cluster starts with: Kubernetes' own roles,
 * bindings and priority classes. Of two objects with one identity the later counts.
 * `partial` says that they are a repository and not a whole cluster, which may hold more classes,
 * accounts, roles and kinds.
 */
export function clusterState(objects: Iterable<KubeObject>, {partial = false} = {}): ClusterState {
  const lists = new Map<string, ObjectList>();
  const customKinds = new Map<string, KindInfo>();
  const all = [...(bootstrap as KubeObject[]), ...objects];
  for (const object of all) {
    const info = object.kind === 'CustomResourceDefinition' ? kindDefinedBy(object) : undefined;
    if (info) customKinds.set(`${info.kind}.${info.group}`, info);
  }
  const kindOf: ClusterState['kindOf'] = type => builtInKind(type) ?? customKinds.get(kindKey(type));
  for (const object of all) {
    const namespace = kindOf(object)?.namespaced === false ? '' : (object.metadata.namespace ?? '');
    const key = `${kindKey(object)}/${namespace}`;
    const list = lists.get(key) ?? {written: new Map(), decoded: new Map()};
    list.written.set(object.metadata.name, object);
    lists.set(key, list);
  }

  function take(list: ObjectList | undefined, name: string): KubeObject | undefined {
    const written = list?.written.get(name);
    if (written && !list?.decoded.has(name)) {
      list?.decoded.set(name, decode(written, crdSchemaOf(state, written)).object);
    }
    return list?.decoded.get(name);
  }

  const state: ClusterState = {
    kindOf,
    isComplete: () => !partial,
    get: (kind, name, namespace = '') => take(lists.get(`${kind}/${namespace}`), name),
    list(kind, namespace = '') {
      const list = lists.get(`${kind}/${namespace}`);
      if (!list) return none;
      list.sorted ??= [...list.written.keys()].sort(compareText).flatMap(name => take(list, name) ?? []);
      return list.sorted;
    },
  };
  return state;
}

export function crdOf(
  state: ClusterState,
  {group, resource}: KindInfo,
): CustomResourceDefinitionSpec | undefined {
  return state.get('CustomResourceDefinition', `${resource}.${group}`)?.['spec'] as
    CustomResourceDefinitionSpec | undefined;
}

/** The schema of a custom resource, if the state has its definition. */
export function crdSchemaOf(state: ClusterState, object: KubeObject): StructuralSchema | undefined {
  const info = builtInKind(object) ? undefined : state.kindOf(object);
  const versions = info && crdOf(state, info)?.versions;
  return versions?.find(({name}) => object.apiVersion.endsWith(`/${name}`))?.schema?.openAPIV3Schema;
}
