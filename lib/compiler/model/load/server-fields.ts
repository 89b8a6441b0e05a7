// What a cluster, a deployer or an earlier render added to an object, and what must not go back.
import type {KubeObject, StringMap} from '../../../kube/core/object.js';
import type {ObjectMeta} from '../../../kube/core/types.js';
import {isRecord} from '../../../util/json.js';
import {annotationKeys, authoredKeys, keyPrefix, labelKeys} from '../../format/keys.js';
import {storedKey} from '../../format/namespace-data.js';

const serverFields = [
  'uid',
  'resourceVersion',
  'generation',
  'creationTimestamp',
  'managedFields',
  'selfLink',
  'deletionTimestamp',
  'deletionGracePeriodSeconds',
];
const deployerKeys = ['kubectl.kubernetes.io/last-applied-configuration', 'argocd.argoproj.io/tracking-id'];
const derivedKeys =
  /^capsule\.clastix\.io\/(?:ingress-classes|storage-classes|(?:allowed-)?registries|forbidden-namespace-(?:labels|annotations))(?:-regexp)?$/;

/** What rendering adds so that a deployer orders or keeps an object. */
const syncKeys =
  /^(?:argocd\.argoproj\.io\/(?:sync-wave|sync-options|compare-options)|kustomize\.toolkit\.fluxcd\.io\/prune)$/;

function without<T extends object>(record: T, fields: string[]): T {
  return Object.fromEntries(Object.entries(record).filter(([key]) => !fields.includes(key))) as T;
}

export function withoutKeys(metadata: ObjectMeta, drops: (key: string) => boolean): ObjectMeta {
  const result = {...metadata};
  for (const metadataField of ['labels', 'annotations'] as const) {
    const entries = metadata[metadataField];
    if (!isRecord(entries) || !Object.keys(entries).some(drops)) continue;
    const kept: StringMap = without(entries, Object.keys(entries).filter(drops));
    if (Object.keys(kept).length > 0) result[metadataField] = kept;
    else delete result[metadataField];
  }
  return result;
}

function cameFromCluster({uid, resourceVersion}: ObjectMeta): boolean {
  return Boolean(uid || resourceVersion);
}

/** An object to pass through. One that was written by hand stays as it is. */
export function asWritten(object: KubeObject): KubeObject {
  if (!cameFromCluster(object.metadata)) return object;
  return withoutServerFields({...object, metadata: without(object.metadata, ['ownerReferences'])});
}

/** An object without what only a cluster or a deployer sets, whether or not it came from one. */
export function withoutServerFields(object: KubeObject): KubeObject {
  const metadata = withoutKeys(without(object.metadata, serverFields), key => deployerKeys.includes(key));
  return {...without(object, ['status']), metadata};
}

/** A Namespace or a Capsule object, as its author would have written it. */
export function asAuthored(object: KubeObject): KubeObject {
  const isNamespace = object.kind === 'Namespace';
  const rendered = isRecord(object.metadata.labels) && labelKeys.managedBy in object.metadata.labels;
  const readBack = rendered || cameFromCluster(object.metadata);
  const drops = (key: string): boolean => {
    if (deployerKeys.includes(key)) return true;
    if (!readBack) return false;
    if (key === 'kubernetes.io/metadata.name' || (rendered && syncKeys.test(key))) return true;
    // The policies get a copy of the selector only if it came from the Tenant.
    if (key === annotationKeys.nodeSelector)
      return object.metadata.annotations?.[storedKey('node-selector')] !== undefined;
    // Our own keys stay on a Namespace: resolving it tells them from its author's.
    if (isNamespace) return derivedKeys.test(key);
    return rendered && key.startsWith(keyPrefix) && !authoredKeys.includes(key);
  };
  // Helm and Kustomize give a namespace even to what can have none. With no operator, a finalizer never ends.
  const fields = [
    ...serverFields,
    'ownerReferences',
    'generateName',
    ...(object.kind === 'TenantResource' ? [] : ['namespace']),
    ...(isNamespace && !readBack ? [] : ['finalizers']),
  ];
  return {
    ...without(object, isNamespace && readBack ? ['status', 'spec'] : ['status']),
    metadata: withoutKeys(without(object.metadata, fields), drops),
  };
}
