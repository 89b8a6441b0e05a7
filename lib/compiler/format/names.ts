// The names of the objects that we store. A later release finds its objects by them, so they never change.

import {createHash} from 'node:crypto';
import {groupOf, type KubeObject, rbacGroup} from '../../kube/core/object.js';
import type {LabelSelector} from '../../kube/core/types.js';
import {hashOf} from './hash.js';
import type {PromotionKind} from './keys.js';

/** Names that nobody but an administrator may take in a tenant's namespace. */
export const namePrefixes = {
  binding: 'capsule:managed:',
  slot: 'capsule:slot:',
  /** Our own ClusterRoles, Roles and their bindings. */
  rbac: 'capsule-gitops:',
} as const;

/** The webhook's namespace, and the name of its ServiceAccount there. */
export const webhookNamespace = 'capsule-gitops-system';

export const webhookName = 'capsule-webhook';

/** The webhook's own rights, and their bindings. */
export const webhookRole = `${namePrefixes.rbac}webhook`;

/** Grants `create` on namespaces together with `selfServiceRight`, so nobody holds the one without the other. */
export const selfServiceRole = `${namePrefixes.rbac}self-service`;

/** A right on no real resource. It tells a tenant's owner from a caller who may create namespaces anyway. */
export const selfServiceRight = {group: 'capsule-gitops', resource: 'self-service', verb: 'use'} as const;

export function policyName(topic: string): string {
  return `capsule-gitops-${topic}`;
}

/** The binding of the cordon policy that `cordon` makes for one tenant. */
export function cordonBindingName(tenant: string): string {
  return policyName(`cordon-tenant-${tenant}`);
}

/** The Lease that one `apply` at a time holds. Its namespace always exists, takes writes on every cloud, and is no tenant's. */
export const applyLease = {namespace: 'default', name: 'capsule-gitops-apply'};

/** Lets owners label and annotate a namespace. It is only ever bound inside one. */
export const ownerRole = `${namePrefixes.rbac}namespace-owner`;

/** The name of a ClusterRole of one tenant, and of its bindings. No tenant's name has a colon. */
export function tenantRoleName(tenant: string, ...parts: string[]): string {
  return `${namePrefixes.rbac}tenant:${tenant}:${parts.join(':')}`;
}

/** The name of the ClusterRole, and of its binding, by which owners see the deletion of a namespace through. */
export function deletionRoleName(tenant: string, namespace: string): string {
  return tenantRoleName(tenant, 'live-deleted', namespace);
}

/** The namespace, if this is a `deletionRoleName`. */
export function namespaceOfDeletionRole(name: string): string | undefined {
  const [, , tenant = '', , namespace = ''] = name.split(':');
  return name === deletionRoleName(tenant, namespace) ? namespace : undefined;
}

/** The name of the ResourceQuota, LimitRange or NetworkPolicy for an item of the Tenant. */
export function itemName(tenant: string, index: number): string {
  return `capsule-${tenant}-${index}`;
}

/** The name of both hook configurations. */
export const hooksName = 'capsule-gitops';

export const certificateSecret = `${webhookName}-tls`;

export function replicationsSecret(index: number): string {
  return `${webhookName}-replications-${index}`;
}

export const takeoverLockName = 'capsule-gitops-takeover';

/** A change to anything that the slot stands for gives it a new name, so the old one is pruned with its subjects. */
export function slotName(tenant: string, {kind, role, source, selector}: Slot): string {
  return namePrefixes.slot + hashOf([tenant, kind, role, source, selector ? JSON.stringify(selector) : '']);
}

/** A RoleBinding that owners fill with accounts from `source`. */
export type Slot = {kind: PromotionKind; role: string; source: string; selector: LabelSelector | undefined};

/** A released format: by this line a later run knows the file as ours. */
export const renderedHeader =
  '# Rendered by capsule-gitops. The next render overwrites or removes this file.';

export function isOurPolicy(name: string): boolean {
  return name.startsWith(policyName(''));
}

/** The name of the ResourceQuota for a quota in `rules`, as Capsule computes it. */
export function ruleQuotaName(tenant: string, quota: string): string {
  return `capsule-global-quota-${createHash('sha256').update(`${tenant}-${quota}`).digest('hex').slice(0, 20)}`;
}

/** The name of one hook in those configurations. A hook that runs a policy has the policy's topic. */
export function hookName(topic: string): string {
  return `${topic}.webhook.${hooksName}`;
}

/** The names of the quotas, LimitRanges and NetworkPolicies of Tenants. Valid both as RE2 and in JavaScript. */
export const itemNamePattern = '^capsule-(.+-[0-9]+|global-quota-.+)$';

/** Whether an object of this kind and name could be rendered from a Tenant, now or later. */
export function isReservedName({apiVersion, kind, metadata: {name}}: KubeObject): boolean {
  if (groupOf(apiVersion) === rbacGroup)
    return Object.values(namePrefixes).some(prefix => name.startsWith(prefix));
  if (groupOf(apiVersion) === 'admissionregistration.k8s.io') return name.startsWith(hooksName);
  return (
    ['LimitRange', 'NetworkPolicy', 'ResourceQuota'].includes(kind) && new RegExp(itemNamePattern).test(name)
  );
}
