// What an account is due, what it holds, and the difference. Nothing here talks to a cluster.
import {compareText, type KubeObject, type StringMap} from '../../kube/object.js';
import {type LabelSelector, selects} from '../../kube/selector.js';
import {annotationKeys, labelKeys, namePrefixes, type PromotionKind} from '../../model/keys.js';
import type {TenantSettings} from '../../model/tenant-settings.js';
import {itemsOn} from '../annotations.js';
import {type AccountName, type Binding, bindsAccount, isAccount, usernameOf} from '../bindings.js';
import type {LiveTenant} from '../places.js';

export const promotionKinds = ['rules', 'owner'] as const;

/** The label that asks for a promotion, and the annotation that says `promote` has filled slots for it. */
export const marks: Record<PromotionKind, {label: string; annotation: string}> = {
  rules: {label: labelKeys.promote, annotation: annotationKeys.bound},
  owner: {label: labelKeys.promoteOwner, annotation: annotationKeys.boundAsOwner},
};

/** One tenant, as far as the caller could read it. */
export type Ground = {
  name: string;
  /** Who turns a label into bindings. With `slots`, `promote` does. */
  way: 'slots' | 'webhook' | 'capsule';
  tenant: LiveTenant | undefined;
  settings: TenantSettings | undefined;
  namespaces: KubeObject[];
  bindings: Binding[];
  /** The namespaces whose bindings the caller may not read. */
  hidden: string[];
};

export type Account = AccountName & {object: KubeObject | undefined};

/** A ClusterRole in a namespace. */
export type Right = {role: string; namespace: string};

/** An entry of `rules[].permissions.promotions`: accounts from `namespaces` get the roles in all of them. */
export type Offer = {
  field: string;
  roles: string[];
  selector: LabelSelector | undefined;
  namespaces: string[];
};

export function offersOf(
  {tenant, settings, namespaces}: Pick<Ground, 'tenant' | 'settings' | 'namespaces'>,
  kind: PromotionKind,
): Offer[] {
  const under = (selector?: LabelSelector): string[] =>
    namespaces.filter(({metadata}) => selects(selector, metadata.labels)).map(({metadata}) => metadata.name);
  if (kind === 'owner')
    return settings
      ? [{field: 'owner promotion', roles: settings.ownerRoles, selector: undefined, namespaces: under()}]
      : [];
  return (tenant?.spec.rules ?? []).flatMap(({namespaceSelector, permissions}, index) =>
    (permissions?.promotions ?? [])
      .map(({clusterRoles: roles = [], selector}) => ({
        field: `rules[${index}]`,
        roles,
        selector,
        namespaces: under(namespaceSelector),
      }))
      .filter(({roles}) => roles.length > 0),
  );
}

export function isLabelled({object}: Account, kind: PromotionKind): boolean {
  return object?.metadata.labels?.[marks[kind].label] === 'true';
}

export function isMarkedBound({object}: Account, kind: PromotionKind): boolean {
  return object?.metadata.annotations?.[marks[kind].annotation] !== undefined;
}

export function homeIn({namespaces}: Ground, name: string): KubeObject | undefined {
  return namespaces.find(({metadata}) => metadata.name === name);
}

/** Whether Git declares the account with a promotion label, and so is the only one to write it. */
export function isDeclared(ground: Ground, {namespace, name}: AccountName): boolean {
  const home = homeIn(ground, namespace);
  return home !== undefined && itemsOn(home, 'declared-accounts').includes(name);
}

/** The account's labels once it is promoted. A selector may read the promotion label too. */
export function promotedLabels({object}: Account, kind: PromotionKind): StringMap {
  return {...object?.metadata.labels, [marks[kind].label]: 'true'};
}

/** What the Tenant gives the account once it is promoted. Undefined if the caller cannot know. */
export function rightsOffered(ground: Ground, account: Account, kind: PromotionKind): Right[] | undefined {
  if (!ground.tenant || (kind === 'owner' && !ground.settings)) return undefined;
  if (ground.settings?.gates[kind] === false) return [];
  const labels = promotedLabels(account, kind);
  return distinct(
    offersOf(ground, kind)
      .filter(({namespaces, selector}) => namespaces.includes(account.namespace) && selects(selector, labels))
      .flatMap(({roles, namespaces}) =>
        roles.flatMap(role => namespaces.map(namespace => ({role, namespace}))),
      ),
  );
}

export function slotKindOf({metadata}: Binding): PromotionKind | undefined {
  if (!metadata.name.startsWith(namePrefixes.slot)) return undefined;
  return promotionKinds.find(kind => kind === metadata.labels?.[labelKeys.slot]);
}

function takes({metadata: {annotations = {}}}: Binding, account: Account, kind: PromotionKind): boolean {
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
  {bindings}: Pick<Ground, 'bindings'>,
  account: Account,
  kind: PromotionKind,
  promoted: boolean,
): Record<'enter' | 'stay' | 'leave', Binding[]> {
  const plan = {enter: [] as Binding[], stay: [] as Binding[], leave: [] as Binding[]};
  for (const slot of bindings.filter(binding => slotKindOf(binding) === kind)) {
    const inside = bindsAccount(slot, account);
    if (promoted && takes(slot, account, kind)) plan[inside ? 'stay' : 'enter'].push(slot);
    else if (inside) plan.leave.push(slot);
  }
  return plan;
}

/** The bindings that Git, the webhook or Capsule keep for the account alone, for whatever reason. */
export function managedBindings({bindings}: Pick<Ground, 'bindings'>, account: AccountName): Binding[] {
  return bindings.filter(
    binding =>
      binding.metadata.name.startsWith(namePrefixes.binding) &&
      binding.subjects?.length === 1 &&
      bindsAccount(binding, account),
  );
}

/** The roles that the Tenant gives the account by name, which no demotion takes. */
export function rolesByName({tenant}: Ground, account: AccountName): string[] {
  const {owners = [], additionalRoleBindings = [], rules = []} = tenant?.spec ?? {};
  const bindings = [...additionalRoleBindings, ...rules.flatMap(rule => rule.permissions?.bindings ?? [])];
  return [
    ...owners
      .filter(({name}) => name === usernameOf(account))
      .flatMap(({clusterRoles}) => clusterRoles ?? []),
    ...bindings
      .filter(({subjects}) => subjects.some(subject => isAccount(subject, account.namespace, account)))
      .map(({clusterRoleName}) => clusterRoleName),
  ];
}

export function rightOf({roleRef, metadata}: Binding): Right {
  return {role: roleRef.name, namespace: metadata.namespace};
}

const keyOf = ({role, namespace}: Right): string => `${role}/${namespace}`;

/** Sorted by role, then namespace. */
export function distinct<T extends Right>(rights: T[]): T[] {
  return [...new Map(rights.map(right => [keyOf(right), right])).values()].sort(
    (a, b) => compareText(a.role, b.role) || compareText(a.namespace, b.namespace),
  );
}

export function without(rights: Right[], others: Right[]): Right[] {
  const keys = new Set(others.map(keyOf));
  return distinct(rights.filter(right => !keys.has(keyOf(right))));
}

export type Standing = {
  held: Right[];
  /** Due, and not held. */
  missing: Right[];
  /** Held through a slot, and no longer due. */
  stale: Right[];
};

export function standingOf(ground: Ground, account: Account, kind: PromotionKind): Standing {
  const promoted = isLabelled(account, kind);
  const {stay, leave} = planSlots(ground, account, kind, promoted);
  const due = promoted ? rightsOffered(ground, account, kind) : [];
  const managed = managedBindings(ground, account).map(rightOf);
  const inSlots = [...stay, ...leave].map(rightOf);
  const held = distinct([...inSlots, ...(due ? without(managed, without(managed, due)) : managed)]);
  return {
    held,
    missing: without(due ?? [], held).filter(({namespace}) => !ground.hidden.includes(namespace)),
    stale: without(leave.map(rightOf), stay.map(rightOf)),
  };
}
