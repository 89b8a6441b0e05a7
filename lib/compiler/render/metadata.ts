// The labels and annotations that rendered objects share.
import type {KubeObject, StringMap} from '../../kube/core/object.js';
import type {ObjectMeta} from '../../kube/core/types.js';
import {labelKeys, type Writer} from '../format/keys.js';
import {writtenBy} from '../format/ownership.js';
import {splitCommaList} from '../model/resolve/context.js';
import {pruneProtection} from '../model/resolve/metadata.js';

export const argoKeys = {
  wave: 'argocd.argoproj.io/sync-wave',
  syncOptions: 'argocd.argoproj.io/sync-options',
  compareOptions: 'argocd.argoproj.io/compare-options',
} as const;

/**
 * A wave waits for health, which a tenant can withhold, so only shared objects get an earlier one. The CRDs follow
 * the policies: a tenant's own Application fails its dry run without them, and so grants nothing too early.
 */
export const waves = {policies: '-2', definitions: '-1'} as const;

/** Argo CD then keeps the object when its Application is deleted. */
export const undeletable: StringMap = {[argoKeys.syncOptions]: 'Delete=false'};

/** Adds `pruneProtection`. The object's other options for Argo CD stay. */
export function withPruneProtection(annotations: StringMap = {}): StringMap {
  const result = {...annotations, ...pruneProtection};
  for (const key of [argoKeys.compareOptions, argoKeys.syncOptions]) {
    const others = splitCommaList(annotations[key]).filter(
      option => !/^(Prune=|Delete=|IgnoreExtraneous$)/.test(option),
    );
    result[key] = [result[key], ...others].join();
  }
  return result;
}

export function tenantLabels(tenant: string, writer: Writer): StringMap {
  return {
    [labelKeys.managedBy]: writer,
    [labelKeys.capsuleTenant]: tenant,
    [labelKeys.projectTenant]: tenant,
  };
}

/** Leaves out what is empty, as the API server would. */
export function objectMeta(
  name: string,
  namespace: string | undefined,
  labels: StringMap,
  annotations?: StringMap,
): ObjectMeta {
  const metadata: ObjectMeta = namespace === undefined ? {name, labels} : {name, namespace, labels};
  if (annotations && Object.keys(annotations).length > 0) metadata.annotations = annotations;
  return metadata;
}

/** A copy with Git's marker, and with those of `annotations` that the object does not set itself. */
export function withManagedBy(object: KubeObject, annotations: StringMap = {}): KubeObject {
  const {name, namespace, labels = {}, annotations: own, ...rest} = writtenBy('git', object).metadata;
  return {...object, metadata: {...objectMeta(name, namespace, labels, {...annotations, ...own}), ...rest}};
}
