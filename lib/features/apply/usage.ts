// Quotas that a change would lower below what is in use.
import {annotationKeys, quotaKeys} from '../../compiler/format/keys.js';
import type {Model, ResolvedTenant} from '../../compiler/model/types.js';
import {budgetsOf} from '../../compiler/render/quota.js';
import {inScopeOf, quotaUsage} from '../../kube/admission/plugins/usage.js';
import {isKind, kinds} from '../../kube/core/kinds.js';
import type {KubeObject, TypeMeta} from '../../kube/core/object.js';
import {hasEnded} from '../../kube/core/pod.js';
import {formatQuantity, parseQuantity} from '../../kube/core/quantity.js';
import {hardOf, nanosOf} from '../../kube/core/quota.js';
import {valueAt} from '../../util/field-path.js';
import {groupBy} from '../../util/group-by.js';
import {isSame} from '../../util/json.js';
import type {DesiredAndLive} from './compare.js';
import {type Inventory, ofKind} from './inventory.js';
import type {ApplyWarning} from './plan.js';

/** Counted, with Pods, where no quota on the cluster tracks a resource yet. */
export const countedKinds: TypeMeta[] = ['PersistentVolumeClaim', 'Service'].map(kind => ({
  apiVersion: 'v1',
  kind,
}));

/** The live objects of a namespace. */
export type Contents = (namespace: string) => KubeObject[];

export function contentsOf(objects: KubeObject[]): Contents {
  const byNamespace = groupBy(objects, ({metadata}) => metadata.namespace);
  return namespace => byNamespace.get(namespace) ?? [];
}

/** No `namespace` for a budget that the webhook shares out. */
export type OverQuota = {namespace?: string; quota: string; resource: string; used: string; hard: string};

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

function excess(quota: KubeObject, namespaces: string[], contents: Contents): Omit<OverQuota, 'quota'>[] {
  return Object.entries(hardOf(quota)).flatMap(([resource, hard]) => {
    const limit = parseQuantity(hard);
    const nanos = namespaces.reduce((total, name) => total + useOf(quota, resource, contents(name)), 0n);
    return limit && nanos > limit.nanos
      ? [{resource, used: formatQuantity({...limit, nanos}), hard: String(hard)}]
      : [];
  });
}

/** The amounts of a rendered quota that change, and end below what its namespace uses. */
export function quotaBelowUse(quota: KubeObject, contents: Contents): OverQuota[] {
  const {name, namespace = '', annotations} = quota.metadata;
  const today = hardOf(
    contents(namespace).find(live => isKind(live, kinds.resourceQuota) && live.metadata.name === name),
  );
  return excess(quota, [namespace], contents)
    .filter(({resource, hard}) => nanosOf(today[resource]) !== nanosOf(hard))
    .map(found => ({namespace, quota: annotations?.[quotaKeys.budget] ?? `ResourceQuota/${name}`, ...found}));
}

/** With the webhook Git renders no shares, so a budget is held against the use of all its namespaces. */
export function budgetsBelowUse(tenant: ResolvedTenant, contents: Contents): OverQuota[] {
  return budgetsOf(tenant).flatMap(({name, field, hard, scoping, namespaces}) => {
    const quota = {apiVersion: 'v1', kind: 'ResourceQuota', metadata: {name}, spec: {hard, ...scoping}};
    return excess(quota, namespaces, contents).map(found => ({quota: field, ...found}));
  });
}

/** It goes by the use that the quotas on the cluster have counted, and only looks at the tenants that change. */
export function overQuotaWarnings(
  model: Model,
  writes: DesiredAndLive[],
  inventory: Inventory,
): ApplyWarning[] {
  const contents = contentsOf(ofKind(inventory, kinds.resourceQuota));
  const tenants = new Map(model.tenants.map(tenant => [tenant.name, tenant]));
  return writes.flatMap(({desired, live, webhook}) => {
    const isEdited = webhook && isKind(desired, kinds.tenant) && !isSame(desired['spec'], live?.['spec']);
    const tenant = isEdited ? tenants.get(desired.metadata.name) : undefined;
    const found = isKind(desired, kinds.resourceQuota) ? quotaBelowUse(desired, contents) : [];
    return [...found, ...(tenant ? budgetsBelowUse(tenant, contents) : [])].map(
      ({namespace, quota, resource, used, hard}) => ({
        message: `${namespace ? `namespace "${namespace}"` : `tenant "${desired.metadata.name}"`} uses ${used} of ${resource}, and ${quota} will allow it ${hard}: what runs goes on, but is not replaced once it is deleted`,
        fix: `raise the quota${desired.metadata.annotations?.[quotaKeys.budget] ? `, or give the namespace a larger share with the annotation ${annotationKeys.quotaShare}` : ''}`,
      }),
    );
  });
}
