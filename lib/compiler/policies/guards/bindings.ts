// Whom a tenant may let in, and where its owners may use the `bind` that they get for slots.

import {rbacGroup} from '../../../kube/core/object.js';
import {sortedUnique} from '../../../util/text.js';
import {namePrefixes} from '../../format/names.js';
import {encodeCaller, type Lists} from '../../format/namespace-data.js';
import type {NamespaceContext} from '../../model/rule-kinds/rows.js';
import type {Model} from '../../model/types.js';
import {listsCaller, namespaceIn, orAdministrator} from '../callers.js';
import {cel, concat, isCreate, literal, storedList, stringMap, when} from '../cel.js';
import {resourceRule, type ValidatingPolicy} from '../policy.js';
import {onlyViolations, violation} from '../violations.js';
import {ownObjects} from './rendered.js';

export function encodeSlotRoles({tenant, namespace}: NamespaceContext): Lists {
  const holders = namespace.binders.flatMap(({role, owners}) => {
    const binders = new Set(owners.map(encodeCaller));
    return tenant.owners
      .map(encodeCaller)
      .flatMap(caller => (binders.has(caller) ? [] : [`${role}/${caller}`]));
  });
  return {
    'slot-roles': sortedUnique(namespace.binders.map(({role}) => role)),
    'slot-role-holders': sortedUnique(holders),
  };
}

export function encodeSubjectKinds({model: {settings}}: {model: Model}): Lists {
  const all = ['User', 'Group', 'ServiceAccount'] as const;
  return {'denied-subject-kinds': all.filter(kind => settings.ownersMayBind?.includes(kind) === false)};
}

const newSubjects = cel`
  // Only new subjects are judged, so that a binding made before a rule changed can still be cleaned up.
  dyn(object).?subjects.orValue([]).transformList(i, subject,
    ${isCreate} || !(subject in dyn(oldObject).?subjects.orValue([])),
    ${stringMap({
      path: `'subjects[' + string(i) + ']'`,
      kind: `subject.kind == 'Group' ? 'Group' : 'User'`,
      name: cel`subject.kind != 'ServiceAccount' ? subject.name
        : 'system:serviceaccount:' + subject.?namespace.orValue(request.namespace) + ':' + subject.name`,
    })})`;

const roleRef = 'dyn(object).roleRef';

export function subjectsGuard(): ValidatingPolicy {
  const outside = violation('subject-outside-tenant', {
    path: 'subject.path',
    value: 'subject.name',
    allowed: cel`'Bind people, accounts of the tenant, or ones that the Tenant names'
      + (variables.sharedNamespaces == [''] ? '' : ', or accounts of ' + variables.sharedNamespaces.join(', '))
      + (${namespaceIn('subject.name')} == '-' ? '' : '. An administrator can add its namespace to sharedNamespaces in Settings')`,
  });
  // An account is one in every spelling, and so is a namespace's group of them.
  const realKind = `(${namespaceIn('subject.name')} != '-' ? 'ServiceAccount' : subject.kind)`;
  const ofDeniedKind = violation('subject-kind', {
    path: 'subject.path',
    value: 'subject.name',
    argument: realKind,
    allowed: literal('An administrator can give the access in the Tenant'),
  });
  return {
    topic: 'subjects',
    description:
      "Protects tenants from each other: in a tenant's namespace, only an administrator may bind a system: group, and only an administrator or the platform a ServiceAccount from outside the tenant, or a kind of subject that ownersMayBind in Settings leaves out.",
    resources: [resourceRule(rbacGroup, ['rolebindings'])],
    bindings: ownObjects,
    variables: {
      newSubjects,
      sharedNamespaces: storedList('shared-namespaces'),
      outsideSubjects: cel`
        variables.newSubjects.filter(subject, subject.name.startsWith('system:')
          // 'system:serviceaccount:' names a user, and 'system:serviceaccounts:' a group.
          && !(subject.name.startsWith(subject.kind == 'Group' ? 'system:serviceaccounts:' : 'system:serviceaccount:')
            && ${namespaceIn('subject.name')} in variables.tenantNamespaces + variables.sharedNamespaces)
          && !(subject.kind + ' ' + subject.name in ${storedList('named-subjects')}))`,
    },
    violations: concat(
      `variables.outsideSubjects.map(subject, ${outside})`,
      `variables.newSubjects.map(subject, ${realKind} in ${storedList('denied-subject-kinds')}, ${ofDeniedKind})`,
      when(
        `size(variables.newSubjects) > 0 && ${roleRef}.name.startsWith('${namePrefixes.rbac}')`,
        `[${violation('role-reserved', {path: `'roleRef.name'`, value: `${roleRef}.name`})}]`,
      ),
    ),
    unless: orAdministrator,
    platformMay: cel`
      // The platform may bind people, and accounts from outside, but not a group such as system:authenticated.
      ${onlyViolations('subject-outside-tenant', 'subject-kind')} && variables.outsideSubjects.all(subject, ${namespaceIn('subject.name')} != '-')`,
  };
}

export function slotRolesGuard(): ValidatingPolicy {
  const notHeld = violation('role-by-promotion-only', {
    path: `'roleRef.name'`,
    value: `${roleRef}.name`,
    allowed: literal('Run kubectl capsule promote sa NAME'),
  });
  return {
    topic: 'slot-roles',
    description:
      'Protects the roles of promotion rules from owners who do not hold them: their right to bind such a role is only for promotion slots.',
    resources: [resourceRule(rbacGroup, ['rolebindings'])],
    bindings: ownObjects,
    variables: {
      newSubjects,
      holdsRole: listsCaller(
        `${storedList('slot-role-holders')}.map(line, line.startsWith(${roleRef}.name + '/'), line.split('/', 2)[1])`,
      ),
    },
    violations: when(
      cel`${roleRef}.kind == 'ClusterRole' && ${roleRef}.name in ${storedList('slot-roles')}
        && size(variables.newSubjects) > 0 && !variables.holdsRole`,
      `[${notHeld}]`,
    ),
    unless: cel`
      // For a caller without bind, RBAC itself checks that they hold every right of the role.
      !authorizer.group('${rbacGroup}').resource('clusterroles').namespace(request.namespace).name(${roleRef}.name)
        .check('bind').allowed()
      || ${orAdministrator}`,
  };
}

export function rolesGuard(): ValidatingPolicy {
  const rulesIn = (object: string): string =>
    `dyn(${object}).?rules.orValue(null) == null ? [] : dyn(${object}).rules`;
  const covers = (field: string, value: string): string =>
    `rule.?${field}.orValue([]).exists(item, item == '*' || item == '${value}')`;
  const passedOn = violation('bind-passed-on', {
    path: `'rules[' + string(i) + '].verbs'`,
    value: `'bind'`,
    allowed: literal('Remove the verb'),
  });
  return {
    topic: 'roles',
    description:
      'Protects the right to bind ClusterRoles from being copied into a Role by anyone but an administrator. The copy would outlive the promotion rule that gave it.',
    resources: [resourceRule(rbacGroup, ['roles'])],
    bindings: ownObjects,
    readsRules: false,
    variables: {roleRules: rulesIn('object'), oldRoleRules: `${isCreate} || ${rulesIn('oldObject')}`},
    violations: cel`
      variables.roleRules.transformList(i, rule,
        'bind' in rule.verbs && ${covers('apiGroups', rbacGroup)} && ${covers('resources', 'clusterroles')}
          && !(rule in variables.oldRoleRules),
        ${passedOn})`,
    unless: orAdministrator,
  };
}
