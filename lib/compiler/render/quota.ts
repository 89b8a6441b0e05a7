// A tenant's budgets, their split over namespaces, and the ResourceQuotas that hold the shares.
import type {KubeObject, StringMap} from '../../kube/core/object.js';
import type {Diagnostic} from '../../util/diagnostic.js';
import type {FieldPath} from '../../util/field-path.js';
import {itemLabels, quotaAnnotation, quotaKeys, type Writer} from '../format/keys.js';
import {itemName, ruleQuotaName} from '../format/names.js';
import {namespacesUnder} from '../model/resolve/promotions.js';
import type {ResolvedTenant} from '../model/types.js';
import {objectMeta, tenantLabels} from './metadata.js';
import {storedAmounts, withoutEmpty} from '../model/server-defaults.js';
import {splitBudget, statedShares} from './shares.js';

/** A quota that holds for several namespaces together. */
export type Budget = {
  /** What a share calls it: the index of an item, or the name of a rule's quota. */
  id: string;
  /** The name of its ResourceQuota in each namespace. */
  name: string;
  /** Such as `resourceQuotas.items[0]` or `rules[2].quota[0]`. */
  field: string;
  path: FieldPath;
  /** In canonical spelling. */
  hard: StringMap;
  /** The rest of the ResourceQuota's spec: `scopes` and `scopeSelector`. */
  scoping: object;
  labels: StringMap;
  /** Sorted. */
  namespaces: string[];
};

/** `shares` maps each namespace of the budget to its `hard`. */
export type Split = {budget: Budget; shares: Map<string, StringMap>};

export function budgetsOf(tenant: ResolvedTenant): Budget[] {
  const {resourceQuotas, rules = []} = tenant.spec;
  const ofRules = rules.flatMap(({quota = []}, ruleIndex) =>
    quota.map(({name, hard, ...scoping}, index): Budget => ({
      id: name,
      name: ruleQuotaName(tenant.name, name),
      field: `rules[${ruleIndex}].quota[${index}]`,
      path: ['spec', 'rules', ruleIndex, 'quota', index],
      hard: storedAmounts(hard),
      scoping: withoutEmpty(scoping),
      labels: {[itemLabels.ruleQuota]: name},
      namespaces: namespacesUnder(ruleIndex, tenant.namespaces),
    })),
  );
  return [...(resourceQuotas?.scope === 'Namespace' ? [] : itemsOf(tenant)), ...ofRules];
}

function itemsOf(tenant: ResolvedTenant): Budget[] {
  return (tenant.spec.resourceQuotas?.items ?? []).map(({hard, ...scoping}, index) => ({
    id: String(index),
    name: itemName(tenant.name, index),
    field: `resourceQuotas.items[${index}]`,
    path: ['spec', 'resourceQuotas', 'items', index],
    hard: storedAmounts(hard),
    scoping: withoutEmpty(scoping),
    labels: {[itemLabels.resourceQuota]: String(index)},
    namespaces: tenant.namespaces.map(({name}) => name),
  }));
}

/** Every budget with its shares: those that Namespaces state, and the rest split evenly. */
export function splitBudgets(tenant: ResolvedTenant): {splits: Split[]; diagnostics: Diagnostic[]} {
  const diagnostics: Diagnostic[] = [];
  const budgets = budgetsOf(tenant);
  const stated = statedShares(tenant, budgets, diagnostics);
  const splits = budgets.map(budget => ({budget, shares: splitBudget(tenant, budget, stated, diagnostics)}));
  return {splits, diagnostics};
}

/** The ResourceQuota that holds one namespace's share of a budget. */
export function budgetQuota(
  tenant: Pick<ResolvedTenant, 'name'>,
  budget: Budget,
  namespace: string,
  hard: StringMap,
  writer: Writer,
): KubeObject {
  const annotations: StringMap = {
    [quotaKeys.budget]: budget.field,
    [quotaKeys.splitOver]: String(budget.namespaces.length),
  };
  for (const [resource, amount] of Object.entries(budget.hard))
    annotations[quotaAnnotation('hard', resource)] = amount;
  return resourceQuota(tenant.name, {...budget, hard}, namespace, writer, annotations);
}

/** The ResourceQuotas that hold the fixed shares of these budgets. */
export function fixedQuotas(tenant: ResolvedTenant, splits: Split[]): KubeObject[] {
  return splits.flatMap(({budget, shares}) =>
    [...shares].map(([namespace, hard]) => budgetQuota(tenant, budget, namespace, hard, 'git')),
  );
}

/** The ResourceQuotas of `scope: Namespace`, which each namespace gets whole. */
export function namespaceQuotas(
  tenant: ResolvedTenant,
  namespaces: readonly string[],
  writer: Writer,
): KubeObject[] {
  if (tenant.spec.resourceQuotas?.scope !== 'Namespace') return [];
  return itemsOf(tenant).flatMap(item =>
    namespaces.map(name => resourceQuota(tenant.name, item, name, writer)),
  );
}

function resourceQuota(
  tenant: string,
  {name, labels, hard, scoping}: Budget,
  namespace: string,
  writer: Writer,
  annotations?: StringMap,
): KubeObject {
  return {
    apiVersion: 'v1',
    kind: 'ResourceQuota',
    metadata: objectMeta(name, namespace, {...tenantLabels(tenant, writer), ...labels}, annotations),
    spec: Object.keys(hard).length > 0 ? {hard, ...scoping} : scoping,
  };
}
