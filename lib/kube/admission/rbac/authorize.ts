import {CannotTell} from '../../../util/errors.js';
import {addTo} from '../../../util/group-by.js';
import type {KubeObject} from '../../core/object.js';
import {type AccessAttributes, ruleAllows} from '../../core/rbac.js';
import {selects} from '../../core/selector.js';
import type {PolicyRule, Role, RoleBinding, RoleRef, UserInfo} from '../../core/types.js';
import type {AdmissionRun} from '../review.js';
import {kindKey} from '../state.js';
import type {ClusterState} from '../types.js';

/** A binding whose role allows something, and the rule that does. */
export type AllowingBinding = {binding: RoleBinding; rule: PolicyRule};

const subjectIndexes = new WeakMap<readonly KubeObject[], Map<string, RoleBinding[]>>();
const aggregated = new WeakMap<readonly KubeObject[], Map<string, PolicyRule[]>>();

function bindingLists(state: ClusterState, namespace: string | undefined): (readonly RoleBinding[])[] {
  const local = namespace ? [state.list('RoleBinding', namespace)] : [];
  return [state.list('ClusterRoleBinding'), ...local] as (readonly RoleBinding[])[];
}

function bySubject(bindings: readonly RoleBinding[]): Map<string, RoleBinding[]> {
  let index = subjectIndexes.get(bindings);
  if (index) return index;
  index = new Map();
  for (const binding of bindings) {
    for (const {kind, name, namespace = binding.metadata.namespace} of binding.subjects ?? []) {
      const key =
        kind === 'ServiceAccount' ? `User system:serviceaccount:${namespace}:${name}` : `${kind} ${name}`;
      addTo(index, key, binding);
    }
  }
  subjectIndexes.set(bindings, index);
  return index;
}

/** The ClusterRoleBindings that name the user, then the namespace's RoleBindings that do. */
export function bindingsOf(state: ClusterState, user: UserInfo, namespace?: string): RoleBinding[] {
  const keys = [`User ${user.username}`, ...user.groups.map(group => `Group ${group}`)];
  const indexes = bindingLists(state, namespace).map(bySubject);
  return [...new Set(indexes.flatMap(index => keys.flatMap(key => index.get(key) ?? [])))];
}

/** With aggregation applied. Undefined if there is no such role. */
export function rulesOfRole(state: ClusterState, ref: RoleRef, namespace?: string): PolicyRule[] | undefined {
  const role: Role | undefined =
    ref.kind === 'Role' ? state.get('Role', ref.name, namespace) : state.get('ClusterRole', ref.name);
  if (!role?.aggregationRule) return role && (role.rules ?? []);

  const roles: readonly Role[] = state.list('ClusterRole');
  const cache = aggregated.get(roles) ?? new Map<string, PolicyRule[]>();
  aggregated.set(roles, cache);
  if (!cache.has(ref.name)) {
    const reached = new Set([role]);
    for (const {aggregationRule} of reached) {
      for (const selector of aggregationRule?.clusterRoleSelectors ?? []) {
        for (const other of roles) if (selects(selector, other.metadata.labels)) reached.add(other);
      }
    }
    // An aggregated role that was read from a cluster has its rules already.
    const rules = [...reached].flatMap(
      each => (each === role || !each.aggregationRule ? each.rules : []) ?? [],
    );
    cache.set(ref.name, rules);
  }
  return cache.get(ref.name);
}

/** The bindings that grant the access: to this user, or without one to anybody. */
export function bindingsAllowing(
  state: ClusterState,
  access: AccessAttributes,
  user?: UserInfo,
): AllowingBinding[] {
  const {namespace} = access;
  const bindings = user ? bindingsOf(state, user, namespace) : bindingLists(state, namespace).flat();
  return bindings.flatMap(binding => {
    const rule = rulesOfRole(state, binding.roleRef, namespace)?.find(each => ruleAllows(each, access));
    return rule ? [{binding, rule}] : [];
  });
}

/** Throws `CannotTell` if the user is bound to a role that may exist but that the state does not have. */
export function requireKnownRoles(state: ClusterState, user: UserInfo, namespace: string | undefined): void {
  for (const {roleRef} of bindingsOf(state, user, namespace)) {
    if (state.isComplete(roleRef.kind) || rulesOfRole(state, roleRef, namespace)) continue;
    throw new CannotTell(
      `"${user.username}" holds the ${roleRef.kind} "${roleRef.name}", which is not known`,
    );
  }
}

export function isPrivileged(user: UserInfo): boolean {
  return user.groups.includes('system:masters');
}

/** Throws `CannotTell` where the answer is not known. */
export function authorize(state: ClusterState, user: UserInfo, access: AccessAttributes): boolean {
  if (isPrivileged(user)) return true;
  if (state.authorize) return state.authorize(user, access);
  if (bindingsAllowing(state, access, user).length > 0) return true;
  requireKnownRoles(state, user, access.namespace);
  return false;
}

/** What the authorizer is asked about a request. The name of a new object is not in its URL. */
export function accessOf({
  request,
  resource,
  subresource,
  namespace,
  name,
  type,
}: AdmissionRun): AccessAttributes {
  const isNew = request.operation === 'CREATE' && !subresource;
  return {
    verb: request.verb ?? (request.operation === 'CONNECT' ? 'create' : request.operation.toLowerCase()),
    group: resource.group,
    resource: resource.resource,
    subresource,
    namespace: isNew && kindKey(type) === 'Namespace' ? '' : namespace,
    name: isNew ? '' : name,
  };
}

export function checkAccess(review: AdmissionRun): void {
  const {state, request, type} = review;
  const access = accessOf(review);
  if (authorize(state, request.user, access)) return;

  const {verb, group, resource, subresource, namespace} = access;
  const target = subresource ? `${resource}/${subresource}` : resource;
  // Whoever installs a kind tends to add it to the admin and edit roles. A RoleBinding to those stays in its namespace.
  const isInReach =
    Boolean(namespace) ||
    bindingsOf(state, request.user).some(
      ({roleRef}) => state.get('ClusterRole', roleRef.name)?.['aggregationRule'],
    );
  const mayBeAggregated = isInReach && !state.authorize && !request.resource && !state.kindOf(type);
  if (mayBeAggregated && !state.isComplete('ClusterRole')) {
    throw new CannotTell(`no role that is known lets "${request.user.username}" ${verb} ${target}.${group}`);
  }
  const scope = namespace ? `in the namespace "${namespace}"` : 'at the cluster scope';
  const message = `User "${request.user.username}" cannot ${verb} resource "${target}" in API group "${group}" ${scope}`;
  review.reasons.push({stage: 'rbac', message, access});
}
