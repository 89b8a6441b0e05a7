import {quotaKeys} from '../../../compiler/format/keys.js';
import type {ResolvedTenant} from '../../../compiler/model/types.js';
import {budgetsOf} from '../../../compiler/render/quota.js';
import {inScopeOf, quotaUsage} from '../../../kube/admission/plugins/usage.js';
import {isKind, kinds} from '../../../kube/core/kinds.js';
import type {KubeObject, TypeMeta} from '../../../kube/core/object.js';
import {formatQuantity, parseQuantity} from '../../../kube/core/quantity.js';
import {valueAt} from '../../../util/field-path.js';
import {isSame} from '../../../util/json.js';
import {hardOf, nanosOf} from '../quotas.js';
import type {LiveFindings} from '../types.js';
import {hasEnded} from './workloads.js';

/** Counted, with Pods, where no quota on the cluster tracks a resource yet. */
export const countedKinds: TypeMeta[] = ['PersistentVolumeClaim', 'Service'].map(kind => ({
  apiVersion: 'v1',
  kind,
}));

/** The live objects of a namespace. */
export type Contents = (namespace: string) => KubeObject[];

type OverQuota = LiveFindings['overQuota'];

function useOf(quota: KubeObject, resource: string, contents: KubeObject[]): bigint {
  const scoping = (each: KubeObject): unknown => ({...(each['spec'] as object), hard: undefined});
  const tracked = contents
    .filter(live => isKind(live, kinds.resourceQuota) && isSame(scoping(live), scoping(quota)))
    .map(live => nanosOf(valueAt(live, ['status', 'used', resource]) as string | undefined))
    .find(used => used !== undefined);
  if (tracked !== undefined) return tracked;
  return contents
    .filter(live => !hasEnded(live) && inScopeOf(quota, live))
    .reduce((total, live) => total + (quotaUsage(live).get(resource)?.nanos ?? 0n), 0n);
}

function excess(
  quota: KubeObject,
  namespaces: string[],
  contents: Contents,
): Omit<OverQuota[number], 'quota'>[] {
  return Object.entries(hardOf(quota)).flatMap(([resource, hard]) => {
    const limit = parseQuantity(hard);
    const nanos = namespaces.reduce((total, name) => total + useOf(quota, resource, contents(name)), 0n);
    return limit && nanos > limit.nanos
      ? [{resource, used: formatQuantity({...limit, nanos}), hard: String(hard)}]
      : [];
  });
}

/** The amounts of a rendered quota that change, and end below what its namespace uses. */
export function quotaBelowUse(quota: KubeObject, contents: Contents): OverQuota {
  const {name, namespace = '', annotations} = quota.metadata;
  const today = hardOf(
    contents(namespace).find(live => isKind(live, kinds.resourceQuota) && live.metadata.name === name),
  );
  return excess(quota, [namespace], contents)
    .filter(({resource, hard}) => nanosOf(today[resource]) !== nanosOf(hard))
    .map(found => ({namespace, quota: annotations?.[quotaKeys.budget] ?? `ResourceQuota/${name}`, ...found}));
}

/** With the webhook Git renders no shares, so a budget is held against the use of all its namespaces. */
export function budgetsBelowUse(tenant: ResolvedTenant, contents: Contents): OverQuota {
  return budgetsOf(tenant).flatMap(({name, field, hard, scoping, namespaces}) => {
    const quota = {apiVersion: 'v1', kind: 'ResourceQuota', metadata: {name}, spec: {hard, ...scoping}};
    return excess(quota, namespaces, contents).map(found => ({quota: field, ...found}));
  });
}
