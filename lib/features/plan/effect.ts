// Whether a change admits more or less. A wrong word would mislead a reviewer, so in doubt there is none.
import {allRuleKinds, ruleKinds} from '../../compiler/model/rule-kinds/index.js';
import {actionOf} from '../../compiler/model/rule-kinds/rows.js';
import type {RuleField} from '../../compiler/model/rule-kinds/types.js';
import type {Rule} from '../../compiler/model/types.js';
import {valueAt} from '../../util/field-path.js';
import {isRecord, isSame} from '../../util/json.js';
import type {FieldDifference} from './fields.js';
import type {Effect} from './types.js';

function opposite(effect: Effect | undefined): Effect | undefined {
  return effect && (effect === 'widens' ? 'narrows' : 'widens');
}

/** The effect that all parts share, if they do. */
export function combined(effects: (Effect | undefined)[]): Effect | undefined {
  return new Set(effects).size === 1 ? effects[0] : undefined;
}

function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

/** For a list of what is allowed. */
export function listEffect(before: unknown, after: unknown): Effect | undefined {
  const within = (part: unknown, all: unknown): boolean =>
    listOf(part).every(item => listOf(all).some(other => isSame(item, other)));
  const [kept, nothingNew] = [within(before, after), within(after, before)];
  return kept === nothingNew ? undefined : kept ? 'widens' : 'narrows';
}

/** Fields that restrict once they are present, even if empty. */
export const allowLists =
  /^(containerRegistries|(storage|priority|runtime|device)Classes|(ingress|gateway)Options\.allowedClasses|ingressOptions\.allowedHostnames|serviceOptions\.externalIPs)$/;

/** For a field of the Tenant's spec outside `rules`, whose meaning has changed. */
export function fieldEffect({path, before, after}: FieldDifference): Effect | undefined {
  const [field, parent, last] = [path.join('.'), path.slice(0, -1).join('.'), path.at(-1)];
  const presence = before === undefined ? 'widens' : after === undefined ? 'narrows' : undefined;

  // A default changes requests, and so can get one admitted or refused.
  if (allowLists.test(field))
    return valueAt(before ?? after, ['default']) === undefined ? opposite(presence) : undefined;
  if (allowLists.test(parent))
    return last === 'allowed' ? listEffect(before, after) : last === 'allowedRegex' ? presence : undefined;
  if (/^\w+Options\.forbidden(Labels|Annotations)$/.test(parent))
    return opposite(last === 'denied' ? listEffect(before, after) : presence);
  if (/^namespaceOptions\.requiredMetadata\.\w+$/.test(parent)) return opposite(presence);
  if (parent === 'serviceOptions.allowedServices' || field === 'permissions.allowOwnerPromotion')
    return after === false ? 'narrows' : 'widens';

  switch (field) {
    case 'cordoned':
    case 'preventDeletion':
      return after === true ? 'narrows' : 'widens';
    case 'ingressOptions.allowWildcardHostnames':
      return after === true ? 'widens' : before === true ? 'narrows' : undefined;
    case 'namespaceOptions.quota':
      return Number(after ?? Infinity) > Number(before ?? Infinity) ? 'widens' : 'narrows';
    case 'imagePullPolicies':
      // An empty list allows all.
      if (listOf(before).length > 0 && listOf(after).length > 0) return listEffect(before, after);
      return opposite(listEffect(before, after));
    default:
      return undefined;
  }
}

/** One entry for each value, so that a longer `exact` list shows as more entries. */
function entriesOf(rule: Rule | undefined, field: RuleField): unknown[] {
  const written = rule?.enforce && ruleKinds[field].list?.entries(rule.enforce);
  return (written ?? []).flatMap(entry => {
    if (!isRecord(entry) || entry['negate'] || !Array.isArray(entry['exact'])) return [entry];
    const {exact, exp, ...rest} = entry;
    return [...listOf(exact).map(value => ({...rest, exact: [value]})), ...(exp ? [{...rest, exp}] : [])];
  });
}

/** The kinds of rule that it uses. Each is decided apart from the others. */
export function ruleFieldsOf({enforce}: Rule): RuleField[] {
  return allRuleKinds.flatMap(([field, kind]) => (enforce && kind.isUsedBy(enforce) ? [field] : []));
}

/** Whom and what a rule binds, within a namespace. */
function reachOf({audience, enforce}: Rule): unknown {
  return {audience, targets: enforce?.workloads?.targets, types: enforce?.ingress?.types};
}

export type OtherRules = {
  /** The other rules that apply in the namespace, before the change and after it. */
  others: [Rule[], Rule[]];
  /** Whether a value that no rule matches is refused where an allow applies. Undefined if that changes too. */
  closed: boolean | undefined;
};

/** The effect in one namespace of a rule that starts to apply, stops, or changes. */
export function ruleEffect(
  before: Rule | undefined,
  after: Rule | undefined,
  around: OtherRules,
): Effect | undefined {
  const sides = [before, after].filter(rule => rule !== undefined);
  const [rule] = sides;
  // What a template expands to may change with it.
  if (!rule || JSON.stringify(sides).includes('{{')) return undefined;
  if (
    sides.some(
      side => actionOf(side.enforce) !== actionOf(rule.enforce) || !isSame(reachOf(side), reachOf(rule)),
    )
  )
    return undefined;

  const changed = [...new Set(sides.flatMap(ruleFieldsOf))].filter(
    field => !isSame(valueAt(before?.enforce, field.split('.')), valueAt(after?.enforce, field.split('.'))),
  );
  return combined(
    changed.map(field => {
      if (!ruleKinds[field].list) return undefined;
      const [old, current] = [entriesOf(before, field), entriesOf(after, field)];
      const growth = listEffect(old, current);
      if (actionOf(rule.enforce) === 'deny') return opposite(growth);
      if (actionOf(rule.enforce) !== 'allow') return undefined;

      // An entry's pull policy binds only while that entry is the first to match.
      const plain = ![...old, ...current].some(entry => valueAt(entry, ['policy']) !== undefined);
      if (old.length > 0 && current.length > 0) return plain ? growth : undefined;
      const adding = combined(
        around.others.map(others => addedAllow(rule, field, others, plain, around.closed)),
      );
      return old.length === 0 ? adding : opposite(adding);
    }),
  );
}

/** The first allow closes a list, and a further one is an exception to it. */
function addedAllow(
  rule: Rule,
  field: RuleField,
  others: Rule[],
  plain: boolean,
  closed: boolean | undefined,
): Effect | undefined {
  const deciding = others.filter(
    other => actionOf(other.enforce) !== 'audit' && entriesOf(other, field).length > 0,
  );
  if (deciding.length === 0) return closed ? 'narrows' : undefined;
  const alreadyClosed = deciding.some(
    other => actionOf(other.enforce) === 'allow' && isSame(reachOf(other), reachOf(rule)),
  );
  return plain && alreadyClosed ? 'widens' : undefined;
}
