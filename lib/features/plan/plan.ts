import type {KubeObject} from '../../kube/core/object.js';
import {addTo} from '../../util/group-by.js';
import {sortedUnique} from '../../util/text.js';
import {accessChanges, ownerChanges, promotionChanges} from './access.js';
import {copyChanges} from './copies.js';
import {changedFields, fieldChange} from './fields.js';
import {namespaceChanges} from './namespaces.js';
import {changedObjects, objectChanges} from './objects.js';
import {shareChanges, statedChanges} from './quotas.js';
import {ruleChanges, type Side} from './rules.js';
import type {PlanState} from './state.js';
import type {FieldChange, Plan, TenantPlan} from './types.js';

/**
 * What it means to go from one state to another. It is read off the objects, which are what a sync applies.
 * The tenants in `also` get an entry even if nothing changes for them.
 */
export function planOf(before: PlanState, after: PlanState, also: Iterable<string> = []): Plan {
  const pairs = changedObjects(before, after);
  const objects = objectChanges(pairs, before, after);
  const copies = copyChanges(pairs);
  const access = accessChanges(before, after);
  const owners = ownerChanges(before, after);
  const promotions = promotionChanges(before, after);
  const namespaces = namespaceChanges(before, after);
  const shares = shareChanges(before, after);
  const [oldSide, newSide] = [sidesOf(before), sidesOf(after)];

  const changed = new Set(
    [...objects.keys(), ...namespaces.keys(), ...access.keys()].filter(name => name !== undefined),
  );
  const tenants = sortedUnique([...changed, ...also]).map((name): TenantPlan => {
    const [old, current] = [oldSide(name), newSide(name)];
    return {
      name,
      change: !changed.has(name) ? 'none' : !current.tenant ? 'removed' : !old.tenant ? 'added' : 'changed',
      owners: owners.get(name) ?? [],
      access: access.get(name) ?? [],
      promotions: promotions.get(name) ?? [],
      namespaces: namespaces.get(name) ?? [],
      rules: ruleChanges(old, current),
      quotas: [...statedChanges(old.tenant, current.tenant), ...(shares.get(name) ?? [])],
      objects: objects.get(name) ?? [],
    };
  });
  const settings = objects.size > 0 ? settingChanges(before, after) : [];
  return {
    changed: objects.size > 0,
    tenants,
    shared: {access: access.get(undefined) ?? [], settings, objects: objects.get(undefined) ?? []},
    ...(copies.length > 0 && {copies}),
  };
}

function sidesOf(state: PlanState): (tenant: string) => Side {
  const namespaces = new Map<string, [string, KubeObject][]>();
  for (const [name, {tenant, object}] of state.namespaces) addTo(namespaces, tenant, [name, object]);
  return name => ({tenant: state.tenants.get(name), namespaces: new Map(namespaces.get(name))});
}

function settingChanges(before: PlanState, after: PlanState): FieldChange[] {
  if (!before.settings || !after.settings) return [];
  return changedFields({...before.settings, kubeMinor: 0}, {...after.settings, kubeMinor: 0}).map(
    difference => ({
      ...fieldChange(difference),
      effect:
        difference.path[0] === 'unmatched'
          ? difference.after === 'admit'
            ? 'widens'
            : 'narrows'
          : undefined,
    }),
  );
}
