// What an account is due, what it holds, and the difference. Nothing here talks to a cluster.
import {
  annotationKeys,
  labelKeys,
  promotionKeys,
  type PromotionKind,
  promotionKinds,
} from '../../compiler/format/keys.js';
import {namePrefixes} from '../../compiler/format/names.js';
import {readList} from '../../compiler/format/namespace-data.js';
import {promotedIn, tenantIdentity} from '../../compiler/format/promotion.js';
import type {TenantSettings} from '../../compiler/format/tenant-settings.js';
import {type PromotionRule, promotionRules} from '../../compiler/model/resolve/promotions.js';
import type {LiveTenant} from '../../compiler/model/types.js';
import type {KubeObject, StringMap} from '../../kube/core/object.js';
import {selects} from '../../kube/core/selector.js';
import type {AccountName} from '../../kube/core/subjects.js';
import type {LabelSelector} from '../../kube/core/types.js';
import {bindsAccount, type LiveRoleBinding} from '../../tenancy/bindings.js';
import {compareText} from '../../util/text.js';

/** One tenant, as far as the caller could read it. */
export type TenantSnapshot = {
  name: string;
  /** Who turns a label into bindings. With `slots`, `promote` does. */
  mechanism: 'slots' | 'webhook' | 'capsule';
  tenant: LiveTenant | undefined;
  settings: TenantSettings | undefined;
  namespaces: KubeObject[];
  bindings: LiveRoleBinding[];
  /** The namespaces whose bindings the caller may not read. */
  hidden: string[];
};

export type LiveAccount = AccountName & {object: KubeObject | undefined};

/** A ClusterRole in a namespace. */
export type NamespacedRole = {role: string; namespace: string};

export function livePromotionRules(
  {tenant, settings, namespaces}: Pick<TenantSnapshot, 'tenant' | 'settings' | 'namespaces'>,
  kind: PromotionKind,
): PromotionRule[] {
  const under = (selector?: LabelSelector): string[] =>
    namespaces.filter(({metadata}) => selects(selector, metadata.labels)).map(({metadata}) => metadata.name);
  if (kind === 'owner')
    return settings
      ? [{field: 'owner promotion', roles: settings.ownerRoles, selector: undefined, namespaces: under()}]
      : [];
  const rules = promotionRules(tenant?.spec ?? {}, (_, rule) => under(rule.namespaceSelector));
  return rules.filter(({roles}) => roles.length > 0);
}

export function isLabelled({object}: LiveAccount, kind: PromotionKind): boolean {
  return object?.metadata.labels?.[promotionKeys[kind].label] === 'true';
}

export function isMarkedBound({object}: LiveAccount, kind: PromotionKind): boolean {
  return object?.metadata.annotations?.[promotionKeys[kind].annotation] !== undefined;
}

/** Without the webhook, nothing may have removed the label when the account's namespace changed its tenant. */
export function isFromOtherTenant(
  {tenant, mechanism}: TenantSnapshot,
  {object}: LiveAccount,
  kind: PromotionKind,
): boolean {
  const madeIn = object && promotedIn(object, kind);
  return (
    mechanism === 'slots' && madeIn !== undefined && tenant !== undefined && madeIn !== tenantIdentity(tenant)
  );
}

export function findNamespace({namespaces}: TenantSnapshot, name: string): KubeObject | undefined {
  return namespaces.find(({metadata}) => metadata.name === name);
}

/** Whether Git declares the account with a promotion label, and so is the only one to write it. */
export function isDeclaredInGit(snapshot: TenantSnapshot, {namespace, name}: AccountName): boolean {
  const namespaceObject = findNamespace(snapshot, namespace);
  return namespaceObject !== undefined && readList(namespaceObject, 'declared-accounts').includes(name);
}

/** The account's labels once it is promoted. A selector may read the promotion label too. */
export function promotedLabels({object}: LiveAccount, kind: PromotionKind): StringMap {
  return {...object?.metadata.labels, [promotionKeys[kind].label]: 'true'};
}

/** What the Tenant gives the account once it is promoted. Undefined if the caller cannot know. */
export function rolesDue(
  snapshot: TenantSnapshot,
  account: LiveAccount,
  kind: PromotionKind,
): NamespacedRole[] | undefined {
  if (!snapshot.tenant || (kind === 'owner' && !snapshot.settings)) return undefined;
  if (snapshot.settings?.gates[kind] === false) return [];
  const labels = promotedLabels(account, kind);
  return uniqueRoles(
    livePromotionRules(snapshot, kind)
      .filter(({namespaces, selector}) => namespaces.includes(account.namespace) && selects(selector, labels))
      .flatMap(({roles, namespaces}) =>
        roles.flatMap(role => namespaces.map(namespace => ({role, namespace}))),
      ),
  );
}

export function slotKindOf({metadata}: LiveRoleBinding): PromotionKind | undefined {
  if (!metadata.name.startsWith(namePrefixes.slot)) return undefined;
  return promotionKinds.find(kind => kind === metadata.labels?.[labelKeys.slot]);
}

function slotAccepts(
  {metadata: {annotations = {}}}: LiveRoleBinding,
  account: LiveAccount,
  kind: PromotionKind,
): boolean {
  if (annotations[annotationKeys.slotSource] !== account.namespace) return false;
  try {
    const selector = JSON.parse(annotations[annotationKeys.slotSelector] ?? '{}') as LabelSelector;
    return selects(selector, promotedLabels(account, kind));
  } catch {
    return false;
  }
}

/** The slots that the account has to enter, stay in and leave, so as to be promoted or not. */
export function planSlots(
  {bindings}: Pick<TenantSnapshot, 'bindings'>,
  account: LiveAccount,
  kind: PromotionKind,
  promoted: boolean,
): Record<'enter' | 'stay' | 'leave', LiveRoleBinding[]> {
  const plan = {
    enter: [] as LiveRoleBinding[],
    stay: [] as LiveRoleBinding[],
    leave: [] as LiveRoleBinding[],
  };
  for (const slot of bindings.filter(binding => slotKindOf(binding) === kind)) {
    const inside = bindsAccount(slot, account);
    if (promoted && slotAccepts(slot, account, kind)) plan[inside ? 'stay' : 'enter'].push(slot);
    else if (inside) plan.leave.push(slot);
  }
  return plan;
}

/** The bindings that Git, the webhook or Capsule keep for the account alone, for whatever reason. */
export function managedBindings(
  {bindings}: Pick<TenantSnapshot, 'bindings'>,
  account: AccountName,
): LiveRoleBinding[] {
  return bindings.filter(
    binding =>
      binding.metadata.name.startsWith(namePrefixes.binding) &&
      binding.subjects?.length === 1 &&
      bindsAccount(binding, account),
  );
}

export function namespacedRoleOf({roleRef, metadata}: LiveRoleBinding): NamespacedRole {
  return {role: roleRef.name, namespace: metadata.namespace};
}

const keyOf = ({role, namespace}: NamespacedRole): string => `${role}/${namespace}`;

/** Sorted by role, then namespace. */
export function uniqueRoles<T extends NamespacedRole>(rights: T[]): T[] {
  return [...new Map(rights.map(right => [keyOf(right), right])).values()].sort(
    (a, b) => compareText(a.role, b.role) || compareText(a.namespace, b.namespace),
  );
}

export function rolesExcept(rights: NamespacedRole[], others: NamespacedRole[]): NamespacedRole[] {
  const keys = new Set(others.map(keyOf));
  return uniqueRoles(rights.filter(right => !keys.has(keyOf(right))));
}

export type PromotionStatus = {
  held: NamespacedRole[];
  /** Due, and not held. */
  missing: NamespacedRole[];
  /** Held through a slot, and no longer due. */
  stale: NamespacedRole[];
};

export function promotionStatusOf(
  snapshot: TenantSnapshot,
  account: LiveAccount,
  kind: PromotionKind,
): PromotionStatus {
  const promoted = isLabelled(account, kind);
  const {stay, leave} = planSlots(snapshot, account, kind, promoted);
  const due = promoted ? rolesDue(snapshot, account, kind) : [];
  const managed = managedBindings(snapshot, account).map(namespacedRoleOf);
  const inSlots = [...stay, ...leave].map(namespacedRoleOf);
  const held = uniqueRoles([
    ...inSlots,
    ...(due ? rolesExcept(managed, rolesExcept(managed, due)) : managed),
  ]);
  return {
    held,
    missing: rolesExcept(due ?? [], held).filter(({namespace}) => !snapshot.hidden.includes(namespace)),
    stale: rolesExcept(leave.map(namespacedRoleOf), stay.map(namespacedRoleOf)),
  };
}
