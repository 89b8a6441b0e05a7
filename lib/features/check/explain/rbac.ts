// A refusal by RBAC: what the user holds, which role would do, and who can grant it.
import {readOwners} from '../../../compiler/format/namespace-data.js';
import {binding} from '../../../compiler/render/rbac.js';
import {admit} from '../../../kube/admission/admit.js';
import {bindingsAllowing, bindingsOf, rulesOfRole} from '../../../kube/admission/rbac/authorize.js';
import {userNamed} from '../../../kube/admission/review.js';
import type {ClusterState} from '../../../kube/admission/types.js';
import {builtInKinds, mayBeCustomGroup} from '../../../kube/core/kinds.js';
import {type KubeObject, rbacGroup} from '../../../kube/core/object.js';
import {type AccessAttributes, ruleAllows} from '../../../kube/core/rbac.js';
import {accountOf, accountUsername} from '../../../kube/core/subjects.js';
import type {RoleBinding, RoleRef, Subject, UserInfo} from '../../../kube/core/types.js';
import {ifKnown} from '../../../util/errors.js';
import {valueAt} from '../../../util/field-path.js';
import {shellWord} from '../../../util/terminal.js';
import {orList, sortedUnique} from '../../../util/text.js';
import type {EvaluationContext} from '../results.js';
import {ruleSourceOf} from '../findings.js';
import {formatPosition} from '../format-finding.js';
import {advice, type Explanation, type Fix} from './types.js';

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
  const ofCaller = explainCaller(user);
  if (ofCaller) return ofCaller;
  if (!namespace) return clusterWide(access);

  const namespaceObject = ifKnown(() => state.get('Namespace', namespace));
  if (namespaceObject?.metadata.deletionTimestamp) return explainTerminating(namespaceObject);
  const own = bindingsOf(state, user, namespace).filter(({metadata}) => metadata.namespace);
  const held = sortedUnique(own.map(({roleRef}) => roleRef.name));
  const role = rolesFor(state, access).find(({name}) => !held.includes(name));
  const isShared = /^system:serviceaccount:[^:]+:default$/.test(user.username);
  const remarks = [
    ...(namespace === 'default' && held.length === 0
      ? ['if you meant another namespace than default, name it with -n']
      : []),
    ...(isShared
      ? [
          'every Pod that names no account runs as this one, so give the right to an account of its own; from outside a Pod, check the kubeconfig',
        ]
      : []),
    ...(held.length > 0 ? [`${user.username} holds ${held.join(', ')} there, which does not allow it`] : []),
    role
      ? `missing: a RoleBinding in ${namespace} to a role that allows it, such as ${role.name}`
      : `missing: a role that allows it; Kubernetes' own view, edit and admin do not${mayBeCustomGroup(access.group ?? '') ? ', unless the cluster adds it to them' : ''}`,
  ];
  // An owner who could write these could lift the tenant's own limits.
  if (!access.group && /^(resourcequotas|limitranges)$/.test(access.resource ?? '') && !isRead(access.verb)) {
    return {
      remarks: ["a namespace's quotas and LimitRanges are its administrators' to write"],
      fixes: [advice('leave it out of your manifests')],
      administrator: 'put it in the Tenant, under resourceQuotas or limitRanges',
    };
  }
  const rule = ruleSourceOf(context, namespaceObject, 'additionalRoleBindings');
  const where = rule
    ? `in additionalRoleBindings of Tenant ${rule.tenant}${rule.at ? `, ${formatPosition(rule.at)}` : ''}`
    : `in ${namespace}`;
  return {
    remarks,
    fixes: role && !isShared ? grantByOwner(state, namespaceObject, user, access, role) : [],
    administrator:
      role?.kind === 'ClusterRole'
        ? `bind ${role.name} ${where}`
        : `write a ClusterRole for it, and bind that ${where}`,
  };
}

const isRead = (verb: string): boolean => ['get', 'list', 'watch'].includes(verb);

/** For callers whom no new binding should help. */
function explainCaller({username}: UserInfo): Explanation | undefined {
  if (username === 'system:anonymous') {
    return {
      remarks: [
        'the server got no credentials that it accepts. A role for system:anonymous would be one for anybody',
      ],
      fixes: [
        advice(
          'log in again, or give the program a kubeconfig or token; "kubectl auth whoami" shows who you are',
        ),
      ],
    };
  }
  if (!/^system:(node:|kube-|bootstrap:|apiserver$)/.test(username)) return undefined;
  return {
    remarks: [
      "these are the credentials of one of Kubernetes' own components, whose rights are not to be widened",
    ],
    fixes: [advice('use credentials of your own, if you sent the request')],
    administrator: "check that component's credentials and Kubernetes' own bindings, if it sent the request",
  };
}

function explainTerminating(namespace: KubeObject): Explanation {
  const conditions = (valueAt(namespace, ['status', 'conditions']) ?? []) as {
    status: string;
    message?: string;
  }[];
  return {
    remarks: [
      `the namespace ${namespace.metadata.name} is Terminating: Kubernetes deletes its RoleBindings, and takes no new one`,
      ...conditions.flatMap(({status, message}) => (status === 'True' && message ? [message] : [])),
    ],
    administrator:
      'end what still holds the namespace, such as a finalizer; once it is gone it can be made again',
  };
}

function clusterWide({verb, group, resource, subresource, path}: AccessAttributes): Explanation {
  if (verb === 'impersonate') {
    return {
      remarks: ['whoever may impersonate any user or group has every right on the cluster'],
      fixes: [advice('send the request as yourself: leave out --as, or "as" in the kubeconfig')],
      administrator:
        'allow it for that one name, with resourceNames, if the caller is to have all its rights',
    };
  }
  if (!group && resource === 'nodes' && subresource === 'proxy') {
    return {
      remarks: ["even to get nodes/proxy is to run commands in every tenant's Pods"],
      fixes: [advice('turn off the part of the program that reaches kubelets through the API server')],
      administrator: 'run that program as part of the platform, outside the tenants',
    };
  }
  const instead: Record<string, string> = {
    'list namespaces': '"kubectl capsule list namespaces" shows yours without that right',
    'create namespaces':
      'a tenant gets a namespace through Git: see "kubectl capsule create namespace --help"',
    'list tenants': '"kubectl capsule list tenants" shows yours without that right',
  };
  const isTenancy = group ? group === 'capsule.clastix.io' : resource === 'namespaces';
  const hint = isTenancy ? instead[`${verb} ${resource}`] : undefined;
  const isNamespaced = builtInKinds.some(
    each => each.namespaced && each.group === group && each.resource === resource,
  );
  const isWrite = !isRead(verb) && path === undefined;
  const ownWay = isNamespaced
    ? 'ask in one namespace: with -n in place of -A, or by the setting that limits the program to its own'
    : isWrite &&
      !isTenancy &&
      `leave it out${group === rbacGroup ? ', or use a Role and a RoleBinding' : ''}; a chart often has a value for that`;
  // A right to write across the cluster reaches every tenant, so granting one is no advice to give.
  const forWrite = isTenancy
    ? 'make the change in Git'
    : "make that change, such as through the tenants' repository";
  return {
    remarks: [
      'missing: a ClusterRoleBinding, since no RoleBinding reaches beyond its namespace',
      ...(hint ? [hint] : []),
    ],
    ...(ownWay && {fixes: [advice(ownWay)]}),
    administrator: isWrite
      ? forWrite
      : `bind a ClusterRole that allows it with a ClusterRoleBinding${isNamespaced ? ', which reaches into every tenant' : ''}`,
  };
}

/** Those that allow the access: the namespace's own Roles, then the least of the stock roles, then others bound here. */
function rolesFor(state: ClusterState, access: AccessAttributes): RoleRef[] {
  const {namespace} = access;
  const bindings = state.list('RoleBinding', namespace) as RoleBinding[];
  // A role that was written for a program holds whatever that program needs, and changes with it.
  const isOfProgram = ({kind, name}: RoleRef): boolean => {
    if (kind === 'ClusterRole' && stockRoles.includes(name)) return false;
    const holders = bindings.flatMap(({roleRef, subjects = []}) =>
      roleRef.kind === kind && roleRef.name === name ? subjects : [],
    );
    return (
      name.startsWith('system:') ||
      (holders.length > 0 &&
        holders.every(each => each.kind === 'ServiceAccount' || each.name.startsWith('system:')))
    );
  };
  const refs = [
    ...state.list('Role', namespace).map(({metadata}) => ({kind: 'Role', name: metadata.name})),
    ...stockRoles.map(name => ({kind: 'ClusterRole', name})),
    ...bindings.map(({roleRef}) => roleRef),
  ];
  return refs.filter(
    ref =>
      !/^capsule-|^cluster-admin$/.test(ref.name) &&
      !isOfProgram(ref) &&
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
