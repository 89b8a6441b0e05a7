// Labels, annotations and names by which Git, the policies and the webhook talk. They are a released format.
import {sortedUnique} from '../../util/text.js';
import {keyPrefix, liveKeyPrefix, namePrefixes} from './keys.js';

/** Hooks and policies select by these, so that other namespaces never depend on the webhook. */
export const hookLabels = {
  /** On a Namespace that draws on a tenant-wide budget. */
  budgets: `${keyPrefix}budgets`,
  /** On a Namespace whose Ingresses may not collide. */
  hostnames: `${keyPrefix}hostnames`,
  /** On a binding of `selfServiceRole`. */
  selfService: `${keyPrefix}self-service`,
} as const;

export const webhookKeys = {
  /** On a Tenant: the namespaces that Git declares, and as `<namespace>/<name>` its promoted accounts. */
  declared: `${keyPrefix}declared`,
  /** On a Namespace: the `shareTokens` that it needs. */
  budgets: `${keyPrefix}budgets`,
  /** On a Namespace: the `shareTokens` that are in force. */
  liveShares: `${liveKeyPrefix}shares`,
  /** On a self-service Namespace, until Git has taken it over: its tenant. */
  assigned: `${liveKeyPrefix}assigned`,
  /** On the quota of a budget: the share that waiting requests need, as JSON. */
  wanted: `${keyPrefix}wanted`,
  /** On the quota of a budget: which leader may change it. */
  term: `${keyPrefix}term`,
  /** On the webhook's other objects: a digest of what it last wrote. */
  digest: `${keyPrefix}digest`,
} as const;

/** Grants `create` on namespaces together with `selfServiceRight`, so nobody holds the one without the other. */
export const selfServiceRole = `${namePrefixes.rbac}self-service`;

/** A right on no real resource. It tells a tenant's owner from a caller who may create namespaces anyway. */
export const selfServiceRight = {group: 'capsule-gitops', resource: 'self-service', verb: 'use'} as const;

/**
 * What the hook writes to `metadata.selfLink` of a Namespace that it has assigned. The API server clears that field
 * in what a client creates, and again before it stores, so only admission can set it and nobody can copy it.
 */
export const assignedMark = `${keyPrefix}assigned`;

const countedByName = ['configmaps', 'secrets', 'resourcequotas', 'replicationcontrollers', 'services'];

/** The API resources, as `<resource>[.<group>]`, whose objects count toward one entry of a quota. */
export function resourcesCountedBy(quotaResource: string): string[] {
  if (quotaResource.startsWith('count/')) return [quotaResource.slice('count/'.length)];
  if (countedByName.includes(quotaResource)) return [quotaResource];
  if (/^services\.(nodeports|loadbalancers)$/.test(quotaResource)) return ['services'];
  if (/(^|\.storageclass\.storage\.k8s\.io\/)(persistentvolumeclaims|requests\.storage)$/.test(quotaResource))
    return ['persistentvolumeclaims'];
  if (quotaResource.endsWith('.deviceclass.resource.k8s.io/devices'))
    return ['resourceclaims.resource.k8s.io'];
  return ['pods'];
}

/** `<quota>:<API resource>` for all that these quotas limit, space-separated. */
export function shareTokens(quotas: {name: string; hard: object}[]): string {
  const tokens = quotas.flatMap(({name, hard}) =>
    Object.keys(hard).flatMap(entry => resourcesCountedBy(entry).map(resource => `${name}:${resource}`)),
  );
  return sortedUnique(tokens).join(' ');
}
