// Who a caller is to a tenant: the annotations that say so, and the CEL that reads them.
import type {StringMap} from '../../kube/core/object.js';
import type {Subject} from '../../kube/core/types.js';
import {sortedUnique} from '../../util/text.js';
import {annotationKeys, webhookName, webhookNamespace} from '../format/keys.js';
import type {NamespaceContext} from '../model/rule-kinds/rows.js';
import type {Identity, ResolvedTenant, Rule} from '../model/types.js';
import {cel, hasAnnotation, lines, when, words} from './cel.js';

const accountPrefix = 'system:serviceaccount:';
const accountGroupPrefix = 'system:serviceaccounts:';

export const username = 'request.userInfo.username';
export const groups = 'request.userInfo.?groups.orValue([])';

/** Costs a third of what an expression may, so ask it last. Messages cannot ask it at all. */
export const isAdministrator =
  "authorizer.group('capsule.clastix.io').resource('tenants').check('update').allowed()";

export const isKubernetes = cel`
  (${username} in ['system:kube-controller-manager', 'system:kube-scheduler', 'system:apiserver']
    || ${username}.startsWith('${accountPrefix}kube-system:')
    || (${username}.startsWith('system:node:') && 'system:nodes' in ${groups}))`;

export const isCleaningUp = cel`
  (request.operation == 'DELETE' && ${isKubernetes}
    && namespaceObject != null && has(namespaceObject.metadata.deletionTimestamp))`;

/** Whether a list with an item `User <name>` or `Group <name>` for each entry holds the caller. */
export function listsCaller(entries: string): string {
  return cel`${entries}.exists(entry,
    entry == 'User ' + ${username} || (entry.startsWith('Group ') && entry.substring(6) in ${groups}))`;
}

export const isOwner = `(${listsCaller(lines('owners'))} || ${username} in ${words(annotationKeys.liveOwners)})`;

export const tenantNamespaces = `(${words('tenant-namespaces')} + ${words(annotationKeys.liveNamespaces)})`;

/** The namespace in the username of a ServiceAccount, or in the name of a group of them. Else `-`. */
export function namespaceIn(name: string): string {
  return cel`(${name}.matches('^system:serviceaccount(s:[^:]+|:[^:]+:[^:]+)$') ? ${name}.split(':')[2] : '-')`;
}

export const isTenantAccount = cel`
  (${username}.startsWith('${accountPrefix}') && ${namespaceIn(username)} in ${tenantNamespaces})`;

/** The fields, such as `rules[2]`, whose audience holds the caller. */
export const audiences = when(
  hasAnnotation('audiences'),
  cel`${lines('audiences')}.map(line, line.split(' ', 3)).map(a,
    a[1] == 'User' ? a[2] == ${username}
    : a[1] == 'Group' ? a[2] in ${groups}
    : a[2] == 'owners' ? ${isOwner}
    : ${isTenantAccount}, a[0])`,
);

export function entryFor({kind, name, namespace}: Subject): string {
  if (kind === 'Group') return `Group ${name}`;
  return `User ${kind === 'ServiceAccount' && namespace ? `${accountPrefix}${namespace}:${name}` : name}`;
}

function audienceEntries(
  {model}: NamespaceContext,
  {kind, name}: NonNullable<Rule['audience']>[number],
): string[] {
  if (kind !== 'Custom') return [entryFor({kind, name})];
  const custom: Record<string, string[]> = {
    Administrator: model.configuration.administrators.map(entryFor),
    Controller: [`User ${accountPrefix}${webhookNamespace}:${webhookName}`],
    TenantOwner: ['Tenant owners'],
    CapsuleUser: ['Tenant owners', 'Tenant accounts', ...model.configuration.users.map(entryFor)],
  };
  return custom[name] ?? [];
}

/** The accounts and `system:` names that the Tenant itself binds, which its owners may therefore bind too. */
function namedSubjects({owners, spec}: ResolvedTenant): string[] {
  const bindings = [
    ...(spec.additionalRoleBindings ?? []),
    ...(spec.rules ?? []).flatMap(rule => rule.permissions?.bindings ?? []),
  ];
  const subjects: (Subject | Identity)[] = [...owners, ...bindings.flatMap(binding => binding.subjects)];
  return sortedUnique(subjects.map(entryFor).filter(entry => /^\w+ system:/.test(entry)));
}

export const isNamedAccount = cel`
  ${lines('named-subjects')}.exists(entry, entry == 'User ' + ${username}
    || (entry.startsWith('Group ${accountGroupPrefix}') && entry.substring(6) in ${groups}))`;

export function encodeCallers(context: NamespaceContext): StringMap {
  const {model, tenant, namespace} = context;
  const audienceLines = namespace.rules.flatMap(({index, rule}) =>
    (rule.enforce ? (rule.audience ?? []) : [])
      .flatMap(audience => audienceEntries(context, audience))
      .map(entry => `rules[${index}] ${entry}`),
  );
  // The webhook lists what it makes in an annotation of its own, so that Git's has one writer.
  const siblings = tenant.namespaces.filter(({writer}) => writer === 'git' || namespace.writer === 'webhook');
  return {
    audiences: [...new Set(audienceLines)].join('\n'),
    owners: sortedUnique(tenant.owners.map(entryFor)).join('\n'),
    'named-subjects': namedSubjects(tenant).join('\n'),
    'tenant-namespaces': siblings.map(({name}) => name).join(' '),
    'shared-namespaces': sortedUnique(model.settings.sharedNamespaces).join(' '),
  };
}
