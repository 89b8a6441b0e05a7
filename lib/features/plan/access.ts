import {annotationKeys, labelKeys, type PromotionKind} from '../../compiler/format/keys.js';
import {namePrefixes, tenantRoleName} from '../../compiler/format/names.js';
import {isBinding, roleOf, subjectsOf} from '../../kube/core/bindings.js';
import {identityOf} from '../../kube/core/object.js';
import {formatSelector} from '../../kube/core/selector.js';
import {subjectKey} from '../../kube/core/subjects.js';
import type {LabelSelector, RoleBinding, Subject} from '../../kube/core/types.js';
import {addTo} from '../../util/group-by.js';
import {compareText, sortedUnique} from '../../util/text.js';
import {partOfObject, type PlanState} from './state.js';
import type {AccessChange, Direction, OwnerChange, PromotionChange} from './types.js';

/** Changes by tenant. The key of shared ones is undefined. */
export type ByTenant<T> = Map<string | undefined, T[]>;

type HeldRole = {tenant: string | undefined; subject: Subject; role: string; namespace: string | undefined};

function bindingsIn(state: PlanState): RoleBinding[] {
  return [...state.objects.values()].filter(isBinding);
}

/** What lets members list their namespaces and owners promote. It follows from the grants that are shown. */
function isListingBinding(state: PlanState, binding: RoleBinding): boolean {
  const ours =
    binding.metadata.name.startsWith(namePrefixes.rbac) && roleOf(binding).startsWith(namePrefixes.rbac);
  return ours && !state.written.has(identityOf(binding)) && partOfObject(state, binding) !== undefined;
}

/** Each role that each subject holds in each place, by a key that is the same on both sides. */
function grantsIn(state: PlanState): Map<string, HeldRole> {
  const grants = new Map<string, HeldRole>();
  for (const binding of bindingsIn(state).filter(each => !isListingBinding(state, each))) {
    const [tenant, role] = [partOfObject(state, binding), roleOf(binding)];
    const namespace = binding.kind === 'RoleBinding' ? (binding.metadata.namespace ?? 'default') : undefined;
    for (const subject of subjectsOf(binding))
      grants.set(JSON.stringify([subjectKey(subject), role, namespace]), {tenant, subject, role, namespace});
  }
  return grants;
}

/** What only `after` has, then what only `before` has. */
function gainsAndLosses<T>(before: Map<string, T>, after: Map<string, T>): (T & {change: Direction})[] {
  const only = (
    side: Map<string, T>,
    other: Map<string, T>,
    change: Direction,
  ): (T & {change: Direction})[] =>
    [...side]
      .filter(([key]) => !other.has(key))
      .sort(([a], [b]) => compareText(a, b))
      .map(([, item]) => ({...item, change}));
  return [...only(after, before, 'gains'), ...only(before, after, 'loses')];
}

/** Groups items that agree on `keyOf`, in the order in which they come. */
export function grouped<T>(items: T[], keyOf: (item: T) => unknown): [T, ...T[]][] {
  const groups = new Map<string, T[]>();
  for (const item of items) addTo(groups, JSON.stringify(keyOf(item)), item);
  return [...groups.values()] as [T, ...T[]][];
}

/** Joins items that differ in `one` alone, and lists those values under `many`. */
function gathered<T extends Record<One, string>, One extends string, Many extends string>(
  items: T[],
  one: One,
  many: Many,
): (Omit<T, One> & Record<Many, string[]>)[] {
  return grouped(items, item => ({...item, [one]: undefined})).map(group => {
    const {[one]: _first, ...rest} = group[0];
    return {...rest, ...({[many]: sortedUnique(group.map(item => item[one]))} as Record<Many, string[]>)};
  });
}

function byTenant<T extends {tenant: string | undefined}>(items: T[]): ByTenant<Omit<T, 'tenant'>> {
  const result: ByTenant<Omit<T, 'tenant'>> = new Map();
  for (const {tenant, ...rest} of items) addTo(result, tenant, rest);
  return result;
}

export function accessChanges(before: PlanState, after: PlanState): ByTenant<AccessChange> {
  const changes = gainsAndLosses(grantsIn(before), grantsIn(after)).map(({namespace, ...grant}) => ({
    ...grant,
    namespace: namespace ?? '',
    everywhere: namespace === undefined,
  }));
  const joined = gathered(gathered(changes, 'namespace', 'namespaces'), 'role', 'roles');
  return byTenant(
    joined.map(({tenant, change, subject, roles, namespaces, everywhere}) => ({
      tenant,
      change,
      subject,
      roles,
      namespaces: everywhere ? undefined : namespaces,
    })),
  );
}

/** The binding that lets owners read their Tenant. It is there even if the tenant has no namespace. */
function listsOwners(binding: RoleBinding): boolean {
  const tenant = binding.metadata.labels?.[labelKeys.capsuleTenant] ?? '';
  return roleOf(binding).startsWith(tenantRoleName(tenant, 'owners', ''));
}

/** Owners count apart from their roles: any owner may label a namespace and promote accounts. */
export function ownerChanges(before: PlanState, after: PlanState): ByTenant<OwnerChange> {
  const ownersIn = (state: PlanState): Map<string, {tenant: string | undefined; subject: Subject}> =>
    new Map(
      bindingsIn(state)
        .filter(binding => isListingBinding(state, binding) && listsOwners(binding))
        .flatMap(binding =>
          subjectsOf(binding).map(subject => ({tenant: partOfObject(state, binding), subject})),
        )
        .map(owner => [`${owner.tenant}/${subjectKey(owner.subject)}`, owner]),
    );
  return byTenant(gainsAndLosses(ownersIn(before), ownersIn(after)));
}

type SlotGrant = {
  tenant: string | undefined;
  kind: PromotionKind;
  selector?: string;
  role: string;
  source: string;
  namespace: string;
};

function slotsIn(state: PlanState): Map<string, SlotGrant> {
  const slots = bindingsIn(state).flatMap((binding): SlotGrant[] => {
    const {labels, annotations, namespace = ''} = binding.metadata;
    const kind = labels?.[labelKeys.slot] as PromotionKind | undefined;
    if (!kind || state.written.has(identityOf(binding))) return [];
    const stored = annotations?.[annotationKeys.slotSelector];
    const selector = (stored && formatSelector(JSON.parse(stored) as LabelSelector)) || undefined;
    const source = annotations?.[annotationKeys.slotSource] ?? '';
    return [{tenant: partOfObject(state, binding), kind, selector, role: roleOf(binding), source, namespace}];
  });
  return new Map(slots.map(slot => [JSON.stringify(slot), slot]));
}

export function promotionChanges(before: PlanState, after: PlanState): ByTenant<PromotionChange> {
  // The webhook needs no slots, so their going takes nothing away.
  if (after.settings?.webhook.enabled) return new Map();
  const changes = gainsAndLosses(slotsIn(before), slotsIn(after));
  return byTenant(
    gathered(gathered(gathered(changes, 'namespace', 'namespaces'), 'source', 'sources'), 'role', 'roles'),
  );
}
