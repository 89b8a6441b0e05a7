import {keysReadBy} from '../../../kube/core/selector.js';
import {compareText, sortedUnique} from '../../../util/text.js';
import {annotationKeys} from '../../format/keys.js';
import type {Slot} from '../../format/names.js';
import type {ResolvedTenant} from '../types.js';
import {splitCommaList, type TenantContext} from './context.js';
import {namespacesUnder, promotionRules} from './promotions.js';
import type {RoleCoverage} from './roles.js';

/** Slots grow with the square of a tenant's namespaces, so past this many the Tenant must name the sources. */
export const mostImplicitSources = 20;

/** Fills in the `slots` and `binders` of a tenant's namespaces. */
export function addSlots(context: TenantContext, tenant: ResolvedTenant, holds: RoleCoverage): void {
  const stated = statedSources(context, tenant);
  if (context.settings.webhook.enabled) return;

  const names = tenant.namespaces.map(({name}) => name);
  const ownerRule = {
    roles: context.configuration.promotionClusterRoles,
    selector: undefined,
    namespaces: names,
  };
  const rules = [
    ...(tenant.gates.owner ? [{kind: 'owner' as const, ...ownerRule}] : []),
    ...(tenant.gates.rules
      ? promotionRules(tenant.spec, index => namespacesUnder(index, tenant.namespaces))
      : []
    ).map(rule => ({
      kind: 'rules' as const,
      ...rule,
    })),
  ];
  if (rules.length === 0) return;
  if (!stated && names.length > mostImplicitSources) {
    context.report({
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

function statedSources(context: TenantContext, tenant: ResolvedTenant): string[] | undefined {
  const annotation = context.source.value.metadata.annotations?.[annotationKeys.promoteFrom];
  if (annotation === undefined) return undefined;
  const sources = splitCommaList(annotation);
  for (const source of sources.filter(source => !tenant.namespaces.some(({name}) => name === source))) {
    context.report({
      severity: 'error',
      code: 'promote-from-unknown',
      at: ['metadata', 'annotations', annotationKeys.promoteFrom],
      message: `${annotationKeys.promoteFrom} names "${source}", which is no namespace of tenant "${tenant.name}"`,
      fix: 'correct the name, or remove it',
    });
  }
  return sources;
}
