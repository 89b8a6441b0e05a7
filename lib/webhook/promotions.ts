// A promotion belongs to the tenant in which it was made. A label does not say which that was, so each Namespace does.

import {readDeclaredAccess} from '../compiler/format/declared-access.js';
import {promotionKeys, type PromotionKind, promotionKinds, webhookKeys} from '../compiler/format/keys.js';
import {readList} from '../compiler/format/namespace-data.js';
import {declaredNamesOf} from '../compiler/format/ownership.js';
import {promotedIn, promotionKeysOn, tenantIdentity} from '../compiler/format/promotion.js';
import type {LiveTenant} from '../compiler/model/types.js';
import type {KubeObject} from '../kube/core/object.js';

/** What a Namespace says in place of a `tenantIdentity` once its Tenant has left Git. */
export const noTenant = 'none';

export function isDeclaredAccount(tenant: KubeObject, {metadata: {namespace, name}}: KubeObject): boolean {
  return declaredNamesOf(tenant)?.includes(`${namespace}/${name}`) ?? false;
}

/** Whether the labels in the namespace are known to have been set while it was this Tenant's. */
export function hasOwnLabels(tenant: LiveTenant, {metadata}: KubeObject): boolean {
  const recorded = metadata.annotations?.[webhookKeys.promotedIn];
  if (recorded !== undefined) return recorded === tenantIdentity(tenant);
  // Format 1 recorded nothing, and neither does a cluster without the webhook, so their promotions stay.
  // Once the webhook has written a status, a namespace that is not in it has come from elsewhere.
  return !tenant.status?.conditions || (tenant.status.namespaces ?? []).includes(metadata.name);
}

/** The kinds of promotion that the account has a label for, and that are not this tenant's to honour. */
export function endedPromotionsOf(
  tenant: LiveTenant,
  namespace: KubeObject,
  account: KubeObject,
): PromotionKind[] {
  const {name, labels = {}} = account.metadata;
  const recorded = namespace.metadata.annotations?.[webhookKeys.promotedIn];
  const isDeclared = isDeclaredAccount(tenant, account);
  const manifest = isDeclared
    ? readDeclaredAccess(namespace).find(each => each.kind === 'ServiceAccount' && each.name === name)
    : undefined;
  return promotionKinds.filter(kind => {
    const {label} = promotionKeys[kind];
    if (!(label in labels) || (isDeclared && (manifest?.grants.includes(label) ?? true))) return false;
    if (recorded === noTenant) return true;
    if (!isDeclared && readList(namespace, 'live-ignored-accounts').includes(name)) return true;
    if (recorded === tenantIdentity(tenant)) return false;
    const madeIn = promotedIn(account, kind);
    return madeIn === undefined ? !hasOwnLabels(tenant, namespace) : madeIn !== tenantIdentity(tenant);
  });
}

export function withoutEndedPromotions(
  tenant: LiveTenant,
  namespace: KubeObject,
  account: KubeObject,
): KubeObject {
  const ended = promotionKeysOn(account, endedPromotionsOf(tenant, namespace, account)).labels;
  const labels = Object.entries(account.metadata.labels ?? {}).filter(([key]) => !ended.includes(key));
  return ended.length > 0
    ? {...account, metadata: {...account.metadata, labels: Object.fromEntries(labels)}}
    : account;
}
