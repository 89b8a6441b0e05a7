// Who a caller is to a tenant: the stored lists that say so, and the CEL that reads them.

import type {Subject} from '../../kube/core/types.js';
import {sortedUnique} from '../../util/text.js';
import {webhookName, webhookNamespace} from '../format/names.js';
import {encodeCaller, type Lists} from '../format/namespace-data.js';
import {bindingsNamedBy} from '../model/bindings.js';
import type {NamespaceContext} from '../model/rule-kinds/rows.js';
import type {ResolvedTenant, Rule} from '../model/types.js';
import {cel, hasStored, storedList, subresource, when} from './cel.js';
import type {Variables} from './policy.js';

export const username = 'request.userInfo.username';
const groups = 'request.userInfo.?groups.orValue([])';

/** An authorizer check costs a third of an expression's cost limit, so put it last. A message cannot use one. */
export const isAdministrator = cel`
  authorizer.group('capsule.clastix.io').resource('tenants').check('update').allowed()`;

export const orAdministrator = cel`
  // An administrator is whoever may update Tenants.
  ${isAdministrator}`;

export const notAnAdministrator = {'not-an-administrator': `!${isAdministrator}`};

/** For a match condition. Other CEL reads `variables.isKubernetes`. */
export const isKubernetes = cel`
  (${username} in ['system:kube-controller-manager', 'system:kube-scheduler', 'system:apiserver']
    || ${username}.startsWith('system:serviceaccount:kube-system:')
    || (${username}.startsWith('system:node:') && 'system:nodes' in ${groups}))`;

/** Whether a list of callers, each `User <name>` or `Group <name>`, holds this one. */
export function listsCaller(callers: string): string {
  return cel`${callers}.exists(caller,
    caller == 'User ' + ${username} || (caller.startsWith('Group ') && caller.substring(6) in ${groups}))`;
}

/** The namespace in the username of a ServiceAccount, or in the name of a group of them. Else `-`. */
export function namespaceIn(name: string): string {
  return cel`(${name}.matches('^system:serviceaccount(s:[^:]+|:[^:]+:[^:]+)$') ? ${name}.split(':')[2] : '-')`;
}

function mayEverywhere(verb: string): string {
  return `authorizer.group(request.resource.group).resource(request.resource.resource).subresource(${subresource}).check(${verb}).allowed()`;
}

export const callerVariables: Variables = {
  isPlatform: cel`
    // The platform is whoever may make this very request in every namespace, and is not part of this tenant.
    // Tenants can only make RoleBindings, so such a right is always an administrator's decision.
    !variables.isOwner && !variables.isTenantAccount
    && (${mayEverywhere(`request.operation == 'CONNECT' ? 'create' : request.operation.lowerAscii()`)}
      || (request.operation in ['UPDATE', 'DELETE']
        && ${mayEverywhere(`request.operation == 'UPDATE' ? 'patch' : 'deletecollection'`)}))`,
  isExempt: cel`
    // Settings exempts this caller from the rules. That never holds for the tenant's own owners and accounts.
    ${hasStored('exempt')} && ${username} in ${storedList('exempt')} && !variables.isOwner && !variables.isTenantAccount`,
  isKubernetes,
  isCleaningUp: cel`
    // Kubernetes empties a namespace that is being deleted.
    request.operation == 'DELETE' && variables.isKubernetes
    && namespaceObject != null && has(namespaceObject.metadata.deletionTimestamp)`,
  isOwner: `${listsCaller(storedList('owners'))} || ${username} in ${storedList('live-owners')}`,
  tenantNamespaces: `${storedList('tenant-namespaces')} + ${storedList('live-namespaces')}`,
  isTenantAccount: `${username}.startsWith('system:serviceaccount:') && ${namespaceIn(username)} in variables.tenantNamespaces`,
  isNamedAccount: cel`
    // The Tenant itself binds this ServiceAccount, or a group of accounts that it is in.
    ${storedList('named-subjects')}.exists(caller, caller == 'User ' + ${username}
      || (caller.startsWith('Group system:serviceaccounts:') && caller.substring(6) in ${groups}))`,
  audiences: cel`
    // The rules, such as rules[2], whose audience holds the caller. A line is [rule, kind, name].
    ${when(
      hasStored('audiences'),
      cel`${storedList('audiences')}.map(line, line.split(' ', 3)).map(line,
        line[1] == 'User' ? line[2] == ${username}
          : line[1] == 'Group' ? line[2] in ${groups}
          : line[2] == 'owners' ? variables.isOwner
          : variables.isTenantAccount,
        line[0])`,
    )}`,
};

function callersIn({model}: NamespaceContext, {kind, name}: NonNullable<Rule['audience']>[number]): string[] {
  if (kind !== 'Custom') return [encodeCaller({kind, name})];
  const custom: Record<string, string[]> = {
    Administrator: model.configuration.administrators.map(encodeCaller),
    Controller: [encodeCaller({kind: 'ServiceAccount', namespace: webhookNamespace, name: webhookName})],
    TenantOwner: ['Tenant owners'],
    CapsuleUser: ['Tenant owners', 'Tenant accounts', ...model.configuration.users.map(encodeCaller)],
  };
  return custom[name] ?? [];
}

/** The accounts and `system:` names that the Tenant itself binds, which its owners may therefore bind too. */
function namedSubjects({owners, spec}: ResolvedTenant): string[] {
  const subjects: Subject[] = [...owners, ...bindingsNamedBy(spec).flatMap(binding => binding.subjects)];
  return sortedUnique(subjects.map(encodeCaller).filter(caller => /^\w+ system:/.test(caller)));
}

export function encodeCallers(context: NamespaceContext): Lists {
  const {model, tenant, namespace} = context;
  const audiences = namespace.rules.flatMap(({index, rule}) =>
    (rule.enforce ? (rule.audience ?? []) : [])
      .flatMap(audience => callersIn(context, audience))
      .map(caller => `rules[${index}] ${caller}`),
  );
  // The webhook lists the namespaces that it makes in an annotation of its own, so that Git's has one writer.
  const siblings = tenant.namespaces.filter(({writer}) => writer === 'git' || namespace.writer === 'webhook');
  return {
    audiences: [...new Set(audiences)],
    owners: sortedUnique(tenant.owners.map(encodeCaller)),
    'named-subjects': namedSubjects(tenant),
    'tenant-namespaces': siblings.map(({name}) => name),
    'shared-namespaces': sortedUnique(model.settings.sharedNamespaces),
    exempt: sortedUnique(model.settings.exempt ?? []),
  };
}
