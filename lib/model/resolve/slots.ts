import {compareText, sortedUnique} from '../../kube/object.js';
import {keysReadBy} from '../../kube/selector.js';
import {annotationKeys} from '../keys.js';
import type {ResolvedTenant, Slot} from '../types.js';
import {promotionRules} from './promotions.js';
import type {HoldsRole} from './roles.js';
import {listIn, type Scope} from './scope.js';

/** Slots grow with the square of a tenant's namespaces, so past this many the Tenant must name the sources. */
export const mostImplicitSources = 20;

/** Fills in the `slots` and `binders` of a tenant's namespaces. */
export function addSlots(scope: Scope, tenant: ResolvedTenant, holds: HoldsRole): void {
  const stated = statedSources(scope, tenant);
  if (scope.settings.webhook.enabled) return;

  const names = tenant.namespaces.map(({name}) => name);
  const ownerRule = {
    roles: scope.configuration.promotionClusterRoles,
    selector: undefined,
    namespaces: names,
  };
  const rules = [
    ...(tenant.gates.owner ? [{kind: 'owner' as const, ...ownerRule}] : []),
    ...(tenant.gates.rules ? promotionRules(tenant.spec, tenant.namespaces) : []).map(rule => ({
      kind: 'rules' as const,
      ...rule,
    })),
  ];
  if (rules.length === 0) return;
  if (!stated && names.length > mostImplicitSources) {
    scope.report({
      severity: 'warning',
      code: 'too-many-slots',
      at: ['metadata', 'name'],
      message: `tenant "${tenant.name}" has over ${mostImplicitSources} namespaces, so its owners can promote accounts only through Git`,
      fix: `name the namespaces that hold such accounts in the Tenant's annotation ${annotationKeys.promoteFrom} (empty for none), or enable the webhook`,
    });
    return;
  }

  const sources = new Set(stated ?? names);
  const slotsIn = new Map(names.map(name => [name, new Map<string, Slot>()]));
  for (const {kind, roles, selector: written, namespaces} of rules) {
    const selector = keysReadBy(written).length > 0 ? written : undefined;
    for (const source of namespaces.filter(name => sources.has(name))) {
      for (const role of roles) {
        const slot = {kind, role, source, selector};
        const key = JSON.stringify(slot);
        for (const target of namespaces) slotsIn.get(target)?.set(key, slot);
      }
    }
  }

  for (const namespace of tenant.namespaces) {
    const slots = [...(slotsIn.get(namespace.name) ?? [])].sort(([a], [b]) => compareText(a, b));
    namespace.slots = slots.map(([, slot]) => slot);
    namespace.binders = sortedUnique(namespace.slots.map(({role}) => role))
      .map(role => ({
        role,
        owners: tenant.owners
          .filter(owner => !holds(owner.clusterRoles, role))
          .map(({kind, name}) => ({kind, name})),
      }))
      .filter(({owners}) => owners.length > 0);
  }
}

function statedSources(scope: Scope, tenant: ResolvedTenant): string[] | undefined {
  const annotation = scope.source.value.metadata.annotations?.[annotationKeys.promoteFrom];
  if (annotation === undefined) return undefined;
  const sources = listIn(annotation);
  for (const source of sources.filter(source => !tenant.namespaces.some(({name}) => name === source))) {
    scope.report({
      severity: 'error',
      code: 'promote-from-unknown',
      at: ['metadata', 'annotations', annotationKeys.promoteFrom],
      message: `${annotationKeys.promoteFrom} names "${source}", which is no namespace of tenant "${tenant.name}"`,
      fix: 'correct the name, or remove it',
    });
  }
  return sources;
}
