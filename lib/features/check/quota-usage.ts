// What the manifests of one install take from the quotas, so that each is judged beside those before it.
import {labelKeys, quotaKeys} from '../../compiler/format/keys.js';
import {inScopeOf, usageOf} from '../../kube/admission/plugins/usage.js';
import {type Amounts, amountsOf, formatAmounts, sumAmounts} from '../../kube/admission/resource-lists.js';
import {usualPlural} from '../../kube/admission/review.js';
import type {ClusterState} from '../../kube/admission/types.js';
import type {KubeObject, StringMap} from '../../kube/core/object.js';
import {hardOf} from '../../kube/core/quota.js';
import type {ResourceQuota} from '../../kube/core/types.js';

/** Objects as the server holds them. With `copies` below zero they are given back. `by` names the manifest. */
export type Charge = {object: KubeObject; copies: number; by?: string};

/** The latest charge to one quota, which leads to those before it. */
type Entry = {total: Amounts; amounts: Amounts; by?: string; earlier?: Entry};

/**
 * It is never changed, since a verdict is explained only after later manifests have been charged.
 * The quotas are spread over buckets, so that a charge copies a few entries and not those of every namespace.
 */
export type QuotaUsage = readonly (ReadonlyMap<string, Entry> | undefined)[];

export const noUsage: QuotaUsage = [];

const bucketCount = 127;

function bucketOf(key: string): number {
  let bucket = 0;
  for (let index = 0; index < key.length; index++)
    bucket = (bucket * 31 + key.charCodeAt(index)) % bucketCount;
  return bucket;
}

function entryOf(usage: QuotaUsage, key: string): Entry | undefined {
  return usage[bucketOf(key)]?.get(key);
}

/** Whether the webhook moves the quota's share, so that only the tenant's budget limits a request. */
export function isMovableShare({metadata: {labels, annotations}}: KubeObject): boolean {
  return labels?.[labelKeys.managedBy] === 'webhook' && annotations?.[quotaKeys.budget] !== undefined;
}

function keyOf(quota: KubeObject): string {
  const {name, namespace, labels} = quota.metadata;
  return isMovableShare(quota) ? `tenant ${labels?.[labelKeys.tenant]}/${name}` : `${namespace}/${name}`;
}

/** Most objects take only their own count, and few quotas name that. */
function mayCount(hard: StringMap, {kind}: KubeObject, plural: string): boolean {
  return (
    /^(Pod|PersistentVolumeClaim|Service)$/.test(kind) ||
    Object.keys(hard).some(name => name.includes(plural))
  );
}

type Taken = {key: string; amounts: Amounts; by?: string};

/** What a charge takes from each quota that counts it. */
function takenBy(state: ClusterState, {object, copies, by}: Charge): Taken[] {
  const {namespace} = object.metadata;
  if (!namespace || copies === 0) return [];
  const plural = state.kindOf(object)?.resource ?? usualPlural(object.kind);
  return state.list('ResourceQuota', namespace).flatMap(quota => {
    const hard = hardOf(quota);
    if (!mayCount(hard, object, plural) || !inScopeOf(quota, object)) return [];
    const amounts: Amounts = new Map();
    for (const [resource, amount] of usageOf(object, plural))
      if (Object.hasOwn(hard, resource))
        amounts.set(resource, {...amount, nanos: amount.nanos * BigInt(copies)});
    return amounts.size > 0 ? [{key: keyOf(quota), amounts, by}] : [];
  });
}

function withTaken(usage: QuotaUsage, {key, amounts, by}: Taken): QuotaUsage {
  const [bucket, earlier] = [bucketOf(key), entryOf(usage, key)];
  const total = sumAmounts(earlier?.total ?? new Map(), amounts);
  const next = [...usage];
  next[bucket] = new Map(usage[bucket]).set(key, {total, amounts, by, earlier});
  return next;
}

export function charged(usage: QuotaUsage, state: ClusterState, charges: readonly Charge[]): QuotaUsage {
  return charges.flatMap(charge => takenBy(state, charge)).reduce(withTaken, usage);
}

export function givenBack(charges: readonly Charge[]): Charge[] {
  return charges.map(({object, copies}) => ({object, copies: -copies}));
}

/** The cluster once the charges show in its quotas. */
export function withUsage(state: ClusterState, usage: QuotaUsage): ClusterState {
  if (usage.length === 0) return state;
  const counted = (quota: ResourceQuota): ResourceQuota => {
    const total = entryOf(usage, keyOf(quota))?.total;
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
  for (let entry = entryOf(usage, keyOf(quota)); entry; entry = entry.earlier)
    if (entry.by && (entry.amounts.get(resource)?.nanos ?? 0n) > 0n) names.push(entry.by);
  return [...new Set(names.reverse())];
}
