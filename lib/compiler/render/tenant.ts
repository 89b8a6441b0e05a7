// All objects of one tenant, by who writes them.
import type {KubeObject} from '../../kube/core/object.js';
import {subjectKey} from '../../kube/core/subjects.js';
import type {Diagnostic} from '../../util/diagnostic.js';
import type {Writer} from '../format/keys.js';
import type {Model, ResolvedTenant} from '../model/types.js';
import {bindingsByNamespace, ownersBinding, roleBinding} from './access.js';
import {copyObject} from './copies.js';
import {listingObjects, ownerRules} from './listing.js';
import {namespaceObject, tenantItems} from './namespace.js';
import {inApplyOrder} from './order.js';
import {fixedQuotas, namespaceQuotas, splitBudgets} from './quota.js';
import {subjectOf} from './rbac.js';
import {slotObjects} from './slots.js';
import {tenantObject} from './status.js';

export type TenantPart = {objects: KubeObject[]; diagnostics: Diagnostic[]};

/** What Git writes for a tenant. `warnings` are those found so far, which the Tenant carries to its owners. */
export function renderTenant(
  model: Model,
  tenant: ResolvedTenant,
  warnings: readonly Diagnostic[] = [],
): TenantPart {
  const {objects, diagnostics} = writtenBy('git', model, tenant, undefined);
  const budgets = splitBudgets(tenant);
  // With the webhook a share follows demand, so an even split that starves a namespace means nothing.
  const live = model.settings.webhook.enabled;
  diagnostics.push(...budgets.diagnostics.filter(({severity}) => !live || severity === 'error'));
  const quotas = live ? [] : fixedQuotas(tenant, budgets.splits);

  const allWarnings = [...warnings, ...diagnostics].filter(({severity}) => severity === 'warning');
  const own = tenantObject(model, tenant, allWarnings);
  const outside = tenant.outsideCopies.map(copy => copyObject(copy, 'git'));
  return {
    objects: inApplyOrder([own, ...objects, ...outside, ...quotas, ...slotObjects(tenant)]),
    diagnostics,
  };
}

/**
 * What the webhook writes for a tenant, apart from the quotas of budgets: all that `tenant`, resolved with the live
 * namespaces and accounts, needs beyond `declared`, which is the same tenant resolved without them.
 */
export function renderLive(model: Model, tenant: ResolvedTenant, declared: ResolvedTenant): TenantPart {
  const {objects, diagnostics} = writtenBy('webhook', model, tenant, declared);
  return {objects: inApplyOrder(objects), diagnostics};
}

function writtenBy(
  writer: Writer,
  model: Model,
  tenant: ResolvedTenant,
  declared: ResolvedTenant | undefined,
): TenantPart {
  const diagnostics: Diagnostic[] = [];
  const own = tenant.namespaces.filter(namespace => namespace.writer === writer);
  const names = own.map(({name}) => name);

  const owners = tenant.owners.map(subjectOf);
  const declaredOwners = new Set(declared?.owners.map(owner => subjectKey(subjectOf(owner))));
  const newOwners = owners.filter(subject => !declaredOwners.has(subjectKey(subject)));
  const grants = bindingsByNamespace(tenant);
  const declaredGrants = declared && bindingsByNamespace(declared);
  const access = tenant.namespaces.map(namespace => {
    const hashes = new Set(declaredGrants?.get(namespace.name)?.map(({hash}) => hash));
    return {
      resolved: namespace,
      namespace: namespace.name,
      grants: (grants.get(namespace.name) ?? []).filter(({hash}) => !hashes.has(hash)),
      owners: namespace.writer === writer ? owners : newOwners,
    };
  });

  const objects = [
    ...own.map(namespace => namespaceObject(model, tenant, namespace, diagnostics)),
    ...namespaceQuotas(tenant, names, writer),
    ...tenantItems(tenant, names, writer),
    ...own.flatMap(({copies}) => copies.map(copy => copyObject(copy, writer, tenant.name))),
    ...access.flatMap(({resolved, namespace, grants, owners}) => [
      ...grants.map(grant => roleBinding(tenant.name, namespace, grant, writer)),
      ...ownersBinding(tenant.name, resolved, owners, writer),
    ]),
    ...listingObjects(tenant, access, {subjects: newOwners, rules: ownerRules(model, tenant)}, writer),
  ];
  return {objects, diagnostics};
}
