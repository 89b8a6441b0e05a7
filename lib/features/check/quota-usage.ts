// What the manifests of one install take from the quotas, so that each is judged beside those before it.
import {labelKeys, quotaKeys} from '../../compiler/format/keys.js';
import {inScopeOf, usageOf} from '../../kube/admission/plugins/usage.js';
import {type Amounts, amountsOf, formatAmounts, sumAmounts} from '../../kube/admission/resource-lists.js';
import {usualPlural} from '../../kube/admission/review.js';
import type {ClusterState} from '../../kube/admission/types.js';
import type {KubeObject} from '../../kube/core/object.js';
import {hardOf} from '../../kube/core/quota.js';
import type {ResourceQuota} from '../../kube/core/types.js';

/** Objects as the server holds them. With `copies` below zero they are given back. `by` names the manifest. */
export type Charge = {object: KubeObject; copies: number; by?: string};

/** The latest charge to one quota, which leads to those before it. */
type Entry = {total: Amounts; amounts: Amounts; by?: string; earlier?: Entry};

/** It is never changed, since a verdict is explained only after later manifests have been charged. */
export type QuotaUsage = ReadonlyMap<string, Entry>;

export const noUsage: QuotaUsage = new Map();

/** Whether the webhook moves the quota's share, so that only the tenant's budget limits a request. */
export function isMovableShare({metadata: {labels, annotations}}: KubeObject): boolean {
  return labels?.[labelKeys.managedBy] === 'webhook' && annotations?.[quotaKeys.budget] !== undefined;
}

function keyOf(quota: KubeObject): string {
  const {name, namespace, labels} = quota.metadata;
  return isMovableShare(quota) ? `tenant ${labels?.[labelKeys.tenant]}/${name}` : `${namespace}/${name}`;
}

export function charged(usage: QuotaUsage, state: ClusterState, charges: readonly Charge[]): QuotaUsage {
  const changed = new Map<string, Entry>();
  for (const {object, copies, by} of charges) {
    const {namespace} = object.metadata;
    for (const quota of namespace && copies !== 0 ? state.list('ResourceQuota', namespace) : []) {
      if (!inScopeOf(quota, object)) continue;
      const limited = [...usageOf(object, state.kindOf(object)?.resource ?? usualPlural(object.kind))].filter(
        ([resource]) => Object.hasOwn(hardOf(quota), resource),
      );
      if (limited.length === 0) continue;
      const amounts: Amounts = new Map(
        limited.map(([resource, amount]) => [resource, {...amount, nanos: amount.nanos * BigInt(copies)}]),
      );
      const earlier = changed.get(keyOf(quota)) ?? usage.get(keyOf(quota));
      changed.set(keyOf(quota), {
        total: sumAmounts(earlier?.total ?? new Map(), amounts),
        amounts,
        by,
        earlier,
      });
    }
  }
  if (changed.size === 0) return usage;
  const next = new Map(usage);
  for (const [key, entry] of changed) next.set(key, entry);
  return next;
}

export function givenBack(charges: readonly Charge[]): Charge[] {
  return charges.map(({object, copies}) => ({object, copies: -copies}));
}

/** The cluster once the charges show in its quotas. */
export function withUsage(state: ClusterState, usage: QuotaUsage): ClusterState {
  if (usage.size === 0) return state;
  const counted = (quota: ResourceQuota): ResourceQuota => {
    const total = usage.get(keyOf(quota))?.total;
    if (!total) return quota;
    const used = sumAmounts(amountsOf(quota.status?.used), total);
    for (const [resource, amount] of used) if (amount.nanos < 0n) used.set(resource, {...amount, nanos: 0n});
    return {...quota, status: {...quota.status, used: formatAmounts(used)}};
  };
  return {
    ...state,
    list(kind, namespace) {
      const objects = state.list(kind, namespace);
      return kind === 'ResourceQuota' ? (objects as ResourceQuota[]).map(counted) : objects;
    },
  };
}

/** The manifests that take this resource from a quota, in their order. */
export function takersOf(usage: QuotaUsage, quota: KubeObject, resource: string): string[] {
  const names: string[] = [];
  for (let entry = usage.get(keyOf(quota)); entry; entry = entry.earlier)
    if (entry.by && (entry.amounts.get(resource)?.nanos ?? 0n) > 0n) names.push(entry.by);
  return [...new Set(names.reverse())];
}
