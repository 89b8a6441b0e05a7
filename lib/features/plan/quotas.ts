import {quotaKeys} from '../../compiler/format/keys.js';
import type {Tenant} from '../../compiler/model/types.js';
import {storedAmounts} from '../../compiler/model/server-defaults.js';
import {isKind, kinds} from '../../kube/core/kinds.js';
import {identityOf, type KubeObject, type StringMap} from '../../kube/core/object.js';
import {hardOf, nanosOf} from '../../kube/core/quota.js';
import {addTo} from '../../util/group-by.js';
import {sortedUnique} from '../../util/text.js';
import {type ByTenant, grouped} from './access.js';
import {partOfObject, type PlanState} from './state.js';
import type {QuotaChange} from './types.js';

function amountChanges(field: string, before: StringMap = {}, after: StringMap = {}): QuotaChange[] {
  return sortedUnique([...Object.keys(before), ...Object.keys(after)])
    .map(resource => ({field, resource, before: before[resource], after: after[resource]}))
    .filter(change => nanosOf(change.before) !== nanosOf(change.after));
}

function isLowered({before, after}: QuotaChange): boolean {
  const [old, current] = [nanosOf(before), nanosOf(after)];
  return old !== undefined && current !== undefined && current < old;
}

/** A rule's quota goes by its name, which stays when the rule moves. */
function statedIn(tenant: Tenant | undefined): Map<string, {field: string; hard: StringMap}> {
  const stated = new Map<string, {field: string; hard: StringMap}>();
  for (const [index, {hard}] of (tenant?.spec.resourceQuotas?.items ?? []).entries())
    stated.set(`item ${index}`, {field: `resourceQuotas.items[${index}]`, hard: storedAmounts(hard)});
  for (const [rule, {quota = []}] of (tenant?.spec.rules ?? []).entries())
    for (const [index, {name, hard}] of quota.entries())
      stated.set(name, {field: `rules[${rule}].quota[${index}]`, hard: storedAmounts(hard)});
  return stated;
}

/** The amounts that a Tenant states. */
export function statedChanges(before: Tenant | undefined, after: Tenant | undefined): QuotaChange[] {
  if (!after) return [];
  const [old, current] = [statedIn(before), statedIn(after)];
  return [...new Map([...old, ...current])].flatMap(([key, {field}]) =>
    amountChanges(field, old.get(key)?.hard, current.get(key)?.hard),
  );
}

/** The shares of budgets, in the namespaces that a tenant has after the change. */
export function shareChanges(before: PlanState, after: PlanState): ByTenant<QuotaChange> {
  // The webhook sets shares by demand, so Git says nothing of them.
  if (after.settings?.webhook.enabled) return new Map();
  const sharesIn = (state: PlanState): [string, {state: PlanState; quota: KubeObject}][] =>
    [...state.objects.values()]
      .filter(
        object => isKind(object, kinds.resourceQuota) && object.metadata.annotations?.[quotaKeys.budget],
      )
      .map(quota => [identityOf(quota), {state, quota}]);

  const changes = [...new Map([...sharesIn(before), ...sharesIn(after)])].flatMap(
    ([identity, {state, quota}]) => {
      const {namespace = '', annotations} = quota.metadata;
      const tenant = partOfObject(state, quota);
      if (after.namespaces.get(namespace)?.tenant !== tenant) return [];
      const [old, current] = [before, after].map(({objects}) => hardOf(objects.get(identity)));
      return amountChanges(annotations?.[quotaKeys.budget] ?? '', old, current).map(change => ({
        tenant,
        namespace,
        change,
      }));
    },
  );
  const result: ByTenant<QuotaChange> = new Map();
  for (const group of grouped(changes, ({tenant, change}) => [tenant, change]))
    addTo(result, group[0].tenant, {
      ...group[0].change,
      ...(isLowered(group[0].change) && {lowered: true}),
      namespaces: sortedUnique(group.map(({namespace}) => namespace)),
    });
  return result;
}
