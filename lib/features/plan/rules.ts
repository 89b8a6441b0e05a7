import {keyPrefix} from '../../compiler/format/keys.js';
import {decodeTable} from '../../compiler/format/rule-table.js';
import {decodeTenantSettings} from '../../compiler/format/tenant-settings.js';
import type {Rule, Tenant} from '../../compiler/model/types.js';
import {type KubeObject, namespaceNameLabel, type StringMap} from '../../kube/core/object.js';
import {selects} from '../../kube/core/selector.js';
import type {FieldPath} from '../../util/field-path.js';
import {isSame} from '../../util/json.js';
import {sortedUnique} from '../../util/text.js';
import {allowLists, combined, fieldEffect, listEffect, ruleEffect, ruleFieldsOf} from './effect.js';
import {changedFields, fieldChange, type FieldDifference, type IndexPair, pairUp} from './fields.js';
import type {FieldChange} from './types.js';

/** A tenant on one side of the comparison, with its Namespaces by name. */
export type Side = {tenant: Tenant | undefined; namespaces: Map<string, KubeObject>};

/** Every change to a Tenant that is not told as access or as a quota's amount. */
export function ruleChanges(before: Side, after: Side): FieldChange[] {
  if (!after.tenant) return [];
  const isWhole = (path: FieldPath): boolean => allowLists.test(path.join('.'));
  const fields = changedFields(restOf(before.tenant, after), restOf(after.tenant, after), isWhole)
    .filter(difference => isWhole(difference.path) || !meansTheSame(difference))
    .map(difference => ({...fieldChange(difference), effect: fieldEffect(difference)}));
  const changes = [...fields, ...classChanges(before, after, fields), ...enforceChanges(before, after)];
  // For a new tenant there is nothing to be wider or narrower than.
  return before.tenant ? changes : changes.map(change => ({...change, effect: undefined}));
}

const defaults = new Map<string, unknown>([
  ['cordoned', false],
  ['preventDeletion', false],
  ['permissions.allowOwnerPromotion', true],
  ['resourceQuotas.scope', 'Tenant'],
  ['namespaceOptions.managedMetadataOnly', false],
  ['ingressOptions.hostnameCollisionScope', 'Disabled'],
  ['serviceOptions.allowedServices.externalName', true],
  ['serviceOptions.allowedServices.loadBalancer', true],
  ['serviceOptions.allowedServices.nodePort', true],
]);

/** Whether each side is unset, empty or the default. */
function meansTheSame({path, before, after}: FieldDifference): boolean {
  const idle = [undefined, {}, [], defaults.get(path.join('.'))];
  // Inside a list, as in a NetworkPolicy, empty and absent can be opposites.
  return (
    !path.some(step => typeof step === 'number') &&
    [before, after].every(side => idle.some(value => isSame(side, value)))
  );
}

function restOf(tenant: Tenant | undefined, after: Side): object {
  if (!tenant) return {};
  const {owners, additionalRoleBindings, rules = [], resourceQuotas, ...rest} = tenant.spec;
  const scoping = (quota: object): object => ({...quota, hard: undefined, name: undefined});
  const own = (map: StringMap = {}): StringMap =>
    Object.fromEntries(
      Object.entries(map).filter(([key]) => !key.startsWith(keyPrefix) && key !== namespaceNameLabel),
    );
  return {
    ...rest,
    // With no namespace there is no binding to show these as access, but the first one will get them.
    ...(after.namespaces.size === 0 && {owners, additionalRoleBindings}),
    metadata: {labels: own(tenant.metadata.labels), annotations: own(tenant.metadata.annotations)},
    resourceQuotas: {scope: resourceQuotas?.scope, items: {...resourceQuotas?.items?.map(scoping)}},
    quota: Object.fromEntries(rules.flatMap(({quota = []}) => quota.map(item => [item.name, scoping(item)]))),
  };
}

/** A selector lets in other classes when their labels change, with no change to the Tenant. */
function classChanges(before: Side, after: Side, told: FieldChange[]): FieldChange[] {
  const name = [...after.namespaces.keys()].find(each => before.namespaces.has(each)) ?? '';
  const [old = [], current = []] = [before, after].map(({namespaces}) =>
    Object.entries(namespaces.get(name)?.metadata.annotations ?? {})
      .flatMap(([key, text]) => (key.startsWith(keyPrefix) ? decodeTable(text) : []))
      .filter(
        ({field, action, test}) =>
          allowLists.test(field) && field.endsWith('Classes') && action === 'allow' && test === 'is',
      ),
  );
  return sortedUnique([...old, ...current].map(({field}) => field)).flatMap(field => {
    const [was, is] = [old, current].map(rows =>
      sortedUnique(rows.flatMap(row => (row.field === field ? row.operand.split(' ') : []))),
    );
    if (isSame(was, is) || told.some(change => change.field.startsWith(field))) return [];
    return [{field, before: was, after: is, effect: listEffect(was, is)}];
  });
}

type Numbered = {index: number; rule: Rule};

/** The rules without their quotas, and without the bindings that show as access. */
function enforcing({tenant}: Side, after: Side): Numbered[] {
  return (tenant?.spec.rules ?? []).flatMap((rule, index) => {
    const {namespaceSelector, audience} = rule;
    // Spelt out, since the default is the opposite of what a list suggests.
    const enforce = rule.enforce && {action: 'deny' as const, ...rule.enforce};
    const isInUse = [...after.namespaces.keys()].some(name => applies(after, rule, name));
    const [promotions, bindings] = [
      rule.permissions?.promotions,
      isInUse ? undefined : rule.permissions?.bindings,
    ];
    const permissions = (promotions ?? bindings) && {promotions, bindings};
    return enforce || permissions ? [{index, rule: {namespaceSelector, audience, enforce, permissions}}] : [];
  });
}

function applies({namespaces}: Side, rule: Rule | undefined, name: string): boolean {
  const labels = {...namespaces.get(name)?.metadata.labels, [namespaceNameLabel]: name};
  return rule !== undefined && selects(rule.namespaceSelector, labels);
}

function enforceChanges(before: Side, after: Side): FieldChange[] {
  const [old, current] = [enforcing(before, after), enforcing(after, after)];
  const [oldRules, newRules] = [old.map(({rule}) => rule), current.map(({rule}) => rule)];
  const isMoved = (a: Rule, b: Rule): boolean =>
    newRules.some(rule => isSame(a, rule)) || oldRules.some(rule => isSame(b, rule));
  const related = (a: Rule, b: Rule): boolean =>
    !isMoved(a, b) &&
    (a.enforce || b.enforce ? ruleFieldsOf(a).some(field => ruleFieldsOf(b).includes(field)) : true);
  const pairs = pairUp(oldRules, newRules, related);
  const moves = joinMoves(pairs, oldRules, newRules);

  const staying = [...after.namespaces.keys()].filter(name => before.namespaces.has(name));
  const [wasClosed, isClosed] = [before, after].map(
    ({tenant}) => tenant && decodeTenantSettings(tenant)?.unmatched !== 'admit',
  );

  return pairs.flatMap((pair): FieldChange[] => {
    const [from, to] = [old[pair.from ?? -1], current[pair.to ?? -1]];
    const field = `rules[${(to ?? from)?.index}]`;
    const starts = staying.filter(
      name => !applies(before, from?.rule, name) && applies(after, to?.rule, name),
    );
    const stops = staying.filter(
      name => applies(before, from?.rule, name) && !applies(after, to?.rule, name),
    );
    const edited = !isSame(from?.rule, to?.rule);
    const reach = {
      starts: starts.length > 0 ? starts : undefined,
      stops: stops.length > 0 ? stops : undefined,
    };
    if (moves.has(pair)) return [{field, movedFrom: `rules[${from?.index}]`, ...reach}];
    if (!edited && starts.length + stops.length === 0) return [];

    const effects = staying.flatMap(name => {
      const was = applies(before, from?.rule, name) ? from?.rule : undefined;
      const is = applies(after, to?.rule, name) ? to?.rule : undefined;
      if (isSame(was?.enforce, is?.enforce) && isSame(was?.audience, is?.audience)) return [];
      const others: [Rule[], Rule[]] = [
        oldRules.filter(rule => rule !== from?.rule && applies(before, rule, name)),
        newRules.filter(rule => rule !== to?.rule && applies(after, rule, name)),
      ];
      return [ruleEffect(was, is, {others, closed: wasClosed === isClosed ? isClosed : undefined})];
    });
    const [oldValue, newValue] = edited ? [from?.rule, to?.rule] : [];
    return [{field, before: oldValue, after: newValue, effect: combined(effects), ...reach}];
  });
}

/** Joins a removed rule with an equal added one, in place, and returns the pairs so made. */
function joinMoves(pairs: IndexPair[], before: Rule[], after: Rule[]): Set<IndexPair> {
  const moves = new Set<IndexPair>();
  for (const added of pairs.filter(({from}) => from === undefined)) {
    const index = pairs.findIndex(
      ({from, to}) => to === undefined && isSame(before[from ?? -1], after[added.to ?? -1]),
    );
    if (index < 0) continue;
    added.from = pairs.splice(index, 1)[0]?.from;
    moves.add(added);
  }
  return moves;
}
