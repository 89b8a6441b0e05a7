// Which names are not free for a self-service namespace, since whoever took one would gain someone's trust.

import {declaredNamesOf, tenantLabelOf, writerOf} from '../compiler/format/ownership.js';
import type {TenantStatus} from '../compiler/model/generated/types.js';
import type {LiveTenant} from '../compiler/model/types.js';
import type {WebhookConfig} from '../compiler/render/webhook/config.js';
import {kinds} from '../kube/core/kinds.js';
import {peerNamesOf} from '../kube/core/network-policy.js';
import type {KubeObject} from '../kube/core/object.js';
import {namespaceOfSubject} from '../kube/core/subjects.js';
import type {Subject} from '../kube/core/types.js';
import {subjectsNamedBy} from '../tenancy/subjects.js';
import type {WebhookCache} from './state.js';

/**
 * The namespaces that a Tenant declares or trusts by name, whether or not they exist. Whoever else created one would
 * become its owner through a ServiceAccount, get past its network policies, or plant objects where it will work.
 */
export function namespacesNamedBy(tenant: LiveTenant): string[] {
  const subjects: Subject[] = [...subjectsNamedBy(tenant), ...(tenant.status?.owners ?? [])];
  return [
    ...(declaredNamesOf(tenant) ?? []),
    ...subjects.flatMap(subject => namespaceOfSubject(subject) ?? []),
    ...(tenant.spec?.networkPolicies?.items ?? []).flatMap(peerNamesOf),
  ];
}

/** The latest first. While the leader is down, a deleted namespace is still among the present ones. */
export function namesEverHeld(status: TenantStatus = {}): string[] {
  return [...(status.namespaces ?? []), ...(status.formerNamespaces ?? [])];
}

/** The tenant whose people could have made the object, or for which the webhook did. */
function tenantBehind({namespaces, tenants}: WebhookCache, object: KubeObject): LiveTenant | undefined {
  const {namespace} = object.metadata;
  const labelled =
    namespace === undefined ? (writerOf(object) ? object : undefined) : namespaces.get(namespace);
  return labelled && tenants.get(tenantLabelOf(labelled));
}

function objectsTrusting({trusting}: WebhookCache, name: string): KubeObject[] {
  return trusting.flatMap(informer => informer.find(name));
}

export function isTrustedByTenant(state: WebhookCache, name: string, tenant: string): boolean {
  return objectsTrusting(state, name).some(object => tenantBehind(state, object)?.metadata.name === tenant);
}

/** Whether the name is kept from this tenant. What stands in a tenant keeps a name only from the others. */
export function isNameKept(
  state: WebhookCache,
  {reservedNames = []}: WebhookConfig,
  name: string,
  tenant: string,
): boolean {
  const keeps = (object: KubeObject): boolean => {
    const holder = tenantBehind(state, object);
    if (!holder) return true;
    // The guard lets owners bind only their own tenant's accounts, but a NetworkPolicy of theirs may name anything.
    const isOwnName = object.kind !== kinds.networkPolicy.kind || namesEverHeld(holder.status).includes(name);
    return holder.metadata.name !== tenant && isOwnName;
  };
  return (
    reservedNames.includes(name) ||
    state.tenants.find(`namespace/${name}`).some(other => other.metadata.name !== tenant) ||
    objectsTrusting(state, name).some(keeps)
  );
}
