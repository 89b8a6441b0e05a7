import {selects} from '../../../kube/core/selector.js';
import type {LabelSelector} from '../../../kube/core/types.js';
import {compareText, sortedUnique} from '../../../util/text.js';
import {labelKeys} from '../../format/keys.js';
import type {TenantSpec} from '../generated/types.js';
import type {Promotion, ResolvedNamespace, ResolvedTenant, Rule} from '../types.js';
import type {LabelledAccount} from './accounts.js';
import type {TenantContext} from './context.js';

/** An entry of `rules[].permissions.promotions`. Accounts from `namespaces` get the roles in all of them. */
export type PromotionRule = {
  field: string;
  roles: string[];
  selector: LabelSelector | undefined;
  namespaces: string[];
};

/** `selectedBy` names the namespaces that a rule selects, which Git and a cluster find in different ways. */
export function promotionRules(
  {rules = []}: Pick<TenantSpec, 'rules'>,
  selectedBy: (index: number, rule: Rule) => string[],
): PromotionRule[] {
  return rules.flatMap((rule, index) =>
    (rule.permissions?.promotions ?? []).map(({clusterRoles = [], selector}) => ({
      field: `rules[${index}]`,
      roles: clusterRoles,
      selector,
      namespaces: selectedBy(index, rule),
    })),
  );
}

/** The names of the namespaces that `spec.rules[index]` selects. */
export function namespacesUnder(index: number, namespaces: readonly ResolvedNamespace[]): string[] {
  return namespaces.filter(({rules}) => rules.some(rule => rule.index === index)).map(({name}) => name);
}

/** Which kinds of promotion are on. It warns of rules and labels that ask for one that is off. */
export function gatesOf(
  context: TenantContext,
  accounts: readonly LabelledAccount[],
): ResolvedTenant['gates'] {
  const {spec, configuration} = context;
  const open = configuration.allowServiceAccountPromotion;
  const gates = {rules: open, owner: open && spec.permissions?.allowOwnerPromotion !== false};
  const warning = {
    severity: 'warning',
    code: 'promotion-off',
    fix: open
      ? 'set spec.permissions.allowOwnerPromotion to true in the Tenant, or remove the label'
      : 'set spec.allowServiceAccountPromotion to true in the CapsuleConfiguration',
  } as const;

  const index = (spec.rules ?? []).findIndex(rule => rule.permissions?.promotions?.length);
  if (!open && index >= 0) {
    const at = ['spec', 'rules', index, 'permissions', 'promotions'];
    context.report({...warning, at, message: `rules[${index}] promotes nobody, since promotion is off`});
  }
  for (const {name, namespace, labels, manifest} of accounts) {
    for (const [label, gate] of [
      [labelKeys.promote, gates.rules],
      [labelKeys.promoteOwner, gates.owner],
    ] as const) {
      if (gate || !manifest || labels[label] !== 'true') continue;
      context.report({
        ...warning,
        at: manifest.locate(['metadata', 'labels', label]),
        message: `${label} gives ServiceAccount ${namespace}/${name} no role, since that promotion is off`,
      });
    }
  }
  return gates;
}

/** One entry for each account and set of targets, as in Capsule's `status.promotions`. */
export function promotionsOf(
  context: TenantContext,
  namespaces: readonly ResolvedNamespace[],
  accounts: readonly LabelledAccount[],
): Promotion[] {
  const rules = promotionRules(context.spec, index => namespacesUnder(index, namespaces));
  const promotions: Promotion[] = [];
  for (const {name, namespace, username, labels, manifest} of accounts) {
    if (labels[labelKeys.promote] !== 'true') continue;
    const byTargets = new Map<string, Promotion>();
    for (const {roles, selector, namespaces: targets} of rules) {
      if (roles.length === 0 || !targets.includes(namespace) || !selects(selector, labels)) continue;
      const key = targets.join();
      const clusterRoles = sortedUnique([...(byTargets.get(key)?.clusterRoles ?? []), ...roles]);
      byTargets.set(key, {kind: 'ServiceAccount', name: username, clusterRoles, targets});
    }
    promotions.push(...byTargets.values());

    if (manifest && byTargets.size === 0) {
      context.report({
        severity: 'warning',
        code: 'promotion-unmatched',
        at: manifest.locate(['metadata', 'labels', labelKeys.promote]),
        message: `no promotion rule of tenant "${context.name}" selects ServiceAccount ${namespace}/${name}, so it gets no role`,
        fix: "add an entry to rules[].permissions.promotions whose rule selects the account's namespace, and whose selector matches its labels",
      });
    }
  }
  return promotions.sort(
    (a, b) => compareText(a.name, b.name) || compareText(a.targets.join(), b.targets.join()),
  );
}
