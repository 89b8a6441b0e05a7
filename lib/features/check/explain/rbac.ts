// A refusal by RBAC: what the user holds, which role would do, and who can grant it.
import {readOwners} from '../../../compiler/format/namespace-data.js';
import {binding} from '../../../compiler/render/rbac.js';
import {admit} from '../../../kube/admission/admit.js';
import {bindingsAllowing, bindingsOf, rulesOfRole} from '../../../kube/admission/rbac/authorize.js';
import {userNamed} from '../../../kube/admission/review.js';
import type {ClusterState} from '../../../kube/admission/types.js';
import {type KubeObject, rbacGroup} from '../../../kube/core/object.js';
import {type AccessAttributes, ruleAllows} from '../../../kube/core/rbac.js';
import {accountOf, accountUsername} from '../../../kube/core/subjects.js';
import type {RoleBinding, RoleRef, Subject, UserInfo} from '../../../kube/core/types.js';
import {ifKnown} from '../../../util/errors.js';
import {shellWord} from '../../../util/terminal.js';
import {orList, sortedUnique} from '../../../util/text.js';
import type {EvaluationContext} from '../check.js';
import {ruleSourceOf} from '../findings.js';
import {formatPosition} from '../format-finding.js';
import type {Explanation, Fix} from './types.js';

const stockRoles = ['view', 'edit', 'admin'];
const mostNamed = 5;

/** Such as `create pods/exec "api" in solar-dev`. */
export function formatAccessAttributes({
  verb,
  group,
  resource,
  subresource,
  name,
  namespace,
  path,
}: AccessAttributes): string {
  const target = path ?? `${resource}${group ? `.${group}` : ''}${subresource ? `/${subresource}` : ''}`;
  return `${verb} ${target}${name ? ` "${name}"` : ''} ${namespace ? `in ${namespace}` : 'across the cluster'}`;
}

export function explainAccess(
  context: EvaluationContext,
  user: UserInfo,
  access: AccessAttributes,
): Explanation {
  // Other users' rights matter here too, so they are read from the bindings and not asked of the server.
  // A role that we may not read counts as granting nothing.
  const isComplete = (kind: string): boolean => kind.endsWith('Role') || context.state.isComplete(kind);
  const state = {...context.state, isComplete, authorize: undefined, rulesOf: undefined};
  const {namespace} = access;
  if (!namespace) return clusterWide(access);

  const namespaceObject = ifKnown(() => state.get('Namespace', namespace));
  const own = bindingsOf(state, user, namespace).filter(({metadata}) => metadata.namespace);
  const held = sortedUnique(own.map(({roleRef}) => roleRef.name));
  const role = rolesFor(state, access).find(({name}) => !held.includes(name));
  const remarks = [
    ...(namespace === 'default' && held.length === 0
      ? ['if you meant another namespace than default, name it with -n']
      : []),
    ...(held.length > 0 ? [`${user.username} holds ${held.join(', ')} there, which does not allow it`] : []),
    role
      ? `missing: a RoleBinding in ${namespace} to a role that allows it, such as ${role.name}`
      : "missing: a role that allows it; Kubernetes' own view, edit and admin do not",
  ];
  const rule = ruleSourceOf(context, namespaceObject, 'additionalRoleBindings');
  const where = rule
    ? `in additionalRoleBindings of Tenant ${rule.tenant}${rule.at ? `, ${formatPosition(rule.at)}` : ''}`
    : `in ${namespace}`;
  return {
    remarks,
    fixes: role ? grantByOwner(state, namespaceObject, user, access, role) : [],
    administrator:
      role?.kind === 'ClusterRole'
        ? `bind ${role.name} ${where}`
        : `write a ClusterRole for it, and bind that ${where}`,
  };
}

function clusterWide({verb, group, resource}: AccessAttributes): Explanation {
  const instead: Record<string, string> = {
    'list namespaces': '"kubectl capsule list namespaces" shows yours without that right',
    'create namespaces':
      'a tenant gets a namespace through Git: see "kubectl capsule create namespace --help"',
    'list tenants': '"kubectl capsule list tenants" shows yours without that right',
  };
  const isTenancy = group ? group === 'capsule.clastix.io' : resource === 'namespaces';
  const hint = isTenancy ? instead[`${verb} ${resource}`] : undefined;
  // Whoever may write these passes every guard, so granting that is no advice to give.
  const isForGit = isTenancy && !['get', 'list', 'watch'].includes(verb);
  return {
    remarks: [
      'missing: a ClusterRoleBinding, since no RoleBinding reaches beyond its namespace',
      ...(hint ? [hint] : []),
    ],
    administrator: isForGit
      ? 'make the change in Git'
      : 'bind a ClusterRole that allows it with a ClusterRoleBinding',
  };
}

/** Those that allow the access: the namespace's own Roles, then the least of the stock roles, then others bound here. */
function rolesFor(state: ClusterState, access: AccessAttributes): RoleRef[] {
  const {namespace} = access;
  const refs = [
    ...state.list('Role', namespace).map(({metadata}) => ({kind: 'Role', name: metadata.name})),
    ...stockRoles.map(name => ({kind: 'ClusterRole', name})),
    ...(state.list('RoleBinding', namespace) as RoleBinding[]).map(({roleRef}) => roleRef),
  ];
  return refs.filter(
    ref =>
      !ref.name.startsWith('capsule-') &&
      rulesOfRole(state, ref, namespace)?.some(rule => ruleAllows(rule, access)),
  );
}

function subjectFor({username}: UserInfo): Subject {
  const account = accountOf({kind: 'User', name: username}, '');
  return account ? {kind: 'ServiceAccount', ...account} : {apiGroup: rbacGroup, kind: 'User', name: username};
}

/** The binding is tried as each person who might make it, against RBAC and the tenant's guards. */
function grantByOwner(
  state: ClusterState,
  namespaceObject: KubeObject | undefined,
  user: UserInfo,
  access: AccessAttributes,
  role: RoleRef,
): Fix[] {
  const {namespace = ''} = access;
  const subject = subjectFor(user);
  const name = `${subject.name}-${role.name}`.toLowerCase().replace(/[^a-z0-9.-]+/g, '-');
  const object = {
    ...binding({name, namespace}, role.name, [subject]),
    roleRef: {apiGroup: rbacGroup, kind: role.kind, name: role.name},
  };

  const writers = bindingsAllowing(state, {
    verb: 'create',
    group: rbacGroup,
    resource: 'rolebindings',
    namespace,
  }).flatMap(grant => (grant.binding.metadata.namespace ? (grant.binding.subjects ?? []) : []));
  // Whoever may not read the bindings still finds the owners on the Namespace.
  const isHidden = !state.isComplete('RoleBinding') && writers.length === 0;
  const owners = namespaceObject && isHidden ? readOwners(namespaceObject) : [];
  const able = [...writers, ...owners].slice(0, 4 * mostNamed).flatMap(each => {
    const account = accountOf(each, namespace);
    const sender =
      each.kind === 'Group'
        ? userNamed('member', [each.name])
        : userNamed(account ? accountUsername(account) : each.name);
    const {outcome} = admit(state, {operation: 'CREATE', object, user: sender, authorized: isHidden});
    return outcome === 'allowed' ? [each.kind === 'Group' ? `the group ${each.name}` : sender.username] : [];
  });
  if (able.length === 0) return [];

  const whom = subject.namespace
    ? `--serviceaccount=${subject.namespace}:${subject.name}`
    : `--user=${subject.name}`;
  const words = [
    'kubectl',
    'create',
    'rolebinding',
    name,
    `--${role.kind.toLowerCase()}=${role.name}`,
    whom,
    '-n',
    namespace,
  ];
  const names = orList(sortedUnique(able).slice(0, mostNamed));
  const who = isHidden ? `an owner who holds admin (${names})` : names;
  return [{text: `have ${who} run: ${words.map(shellWord).join(' ')}`, changes: []}];
}
