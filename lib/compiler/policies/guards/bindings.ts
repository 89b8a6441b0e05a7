// Whom a tenant may let in, and where its owners may use the `bind` that they get for slots.
import {rbacGroup, type StringMap} from '../../../kube/core/object.js';
import {sortedUnique} from '../../../util/text.js';
import {namePrefixes} from '../../format/keys.js';
import type {NamespaceContext} from '../../model/rule-kinds/rows.js';
import {entryFor, isAdministrator, listsCaller, namespaceIn, tenantNamespaces} from '../callers.js';
import {annotation, bind, cel, concat, isCreate, lines, when, words} from '../cel.js';
import {finding, resourceRule, type ValidatingPolicy} from '../policy.js';
import {ownObjects} from './rendered.js';

/** The roles on which some owner gets `bind`, and as `<role>/<entry>` the owners who hold them outright. */
export function encodeSlotRoles({tenant, namespace}: NamespaceContext): StringMap {
  const holders = namespace.binders.flatMap(({role, owners}) => {
    const binders = new Set(owners.map(entryFor));
    return tenant.owners.map(entryFor).flatMap(entry => (binders.has(entry) ? [] : [`${role}/${entry}`]));
  });
  return {
    'slot-roles': sortedUnique(namespace.binders.map(({role}) => role)).join('\n'),
    'slot-role-holders': sortedUnique(holders).join('\n'),
  };
}

/** Only new subjects are judged, so that a binding made before a rule changed can still be cleaned up. */
const newSubjects = cel`
  dyn(object).?subjects.orValue([]).transformList(i, subject,
    ${isCreate} || !(subject in dyn(oldObject).?subjects.orValue([])),
    [string(i), subject.kind == 'Group' ? 'Group' : 'User', string(subject.kind != 'ServiceAccount' ? subject.name
      : 'system:serviceaccount:' + subject.?namespace.orValue(request.namespace) + ':' + subject.name)])`;

export function subjectsGuard(): ValidatingPolicy {
  const foreign = finding({
    path: `'subjects[' + subject[0] + ']'`,
    value: 'subject[2]',
    field: `'RoleBinding subjects'`,
    problem: `'is outside the tenant'`,
    allowed: cel`'Bind people, accounts of the tenant, or ones that the Tenant names'
      + (${annotation('shared-namespaces')} == '' ? '' : ', or accounts of ' + ${words('shared-namespaces')}.join(', '))`,
  });
  const ourRole = finding({
    path: `'roleRef.name'`,
    value: 'dyn(object).roleRef.name',
    field: `'rendered objects'`,
    problem: `'is a role that only rendered bindings may use'`,
    allowed: `''`,
  });
  // `system:serviceaccount:` names a user, and `system:serviceaccounts:` a group.
  const spelling = `subject[2].startsWith(subject[1] == 'Group' ? 'system:serviceaccounts:' : 'system:serviceaccount:')`;
  return {
    topic: 'subjects',
    resources: [resourceRule(rbacGroup, ['rolebindings'])],
    bindings: ownObjects,
    variables: {subjects: newSubjects, namespaces: concat(tenantNamespaces, words('shared-namespaces'))},
    findings: concat(
      cel`variables.subjects.map(subject, subject[2].startsWith('system:')
        && !(${spelling} && ${namespaceIn('subject[2]')} in variables.namespaces)
        && !(subject[1] + ' ' + subject[2] in ${lines('named-subjects')}), ${foreign})`,
      when(
        `size(variables.subjects) > 0 && dyn(object).roleRef.name.startsWith('${namePrefixes.rbac}')`,
        `[${ourRole}]`,
      ),
    ),
    unless: isAdministrator,
  };
}

/** Those who hold a role need no `bind` to grant it, so this refuses only callers who have `bind` and are no holders. */
export function slotRolesGuard(): ValidatingPolicy {
  const role = 'dyn(object).roleRef';
  const holders = cel`${lines('slot-role-holders')}
    .map(line, line.startsWith(${role}.name + '/'), line.split('/', 2)[1])`;
  const mayBind = cel`
    authorizer.group('${rbacGroup}').resource('clusterroles').namespace(request.namespace).name(${role}.name)
      .check('bind').allowed()`;
  const report = finding({
    path: `'roleRef.name'`,
    value: `${role}.name`,
    field: `'promotion'`,
    problem: `'is a role that you do not hold, and may grant by promotion alone'`,
    allowed: `'Run kubectl capsule promote sa NAME'`,
  });
  return {
    topic: 'slot-roles',
    resources: [resourceRule(rbacGroup, ['rolebindings'])],
    bindings: ownObjects,
    findings: when(
      cel`${role}.kind == 'ClusterRole' && ${role}.name in ${lines('slot-roles')}
        && size(${newSubjects}) > 0 && !${listsCaller(holders)}`,
      `[${report}]`,
    ),
    unless: `!${mayBind} || ${isAdministrator}`,
  };
}

/** A Role that copies the `bind` would keep it after the promotion rule, and so the guard above, has gone. */
export function rolesGuard(): ValidatingPolicy {
  const covers = (field: string, value: string): string =>
    `rule.?${field}.orValue([]).exists(item, item == '*' || item == '${value}')`;
  const report = finding({
    path: `'rules[' + string(i) + '].verbs'`,
    value: `'bind'`,
    field: `'promotion'`,
    problem: `'would pass on the right to grant ClusterRoles'`,
    allowed: `'Remove the verb'`,
  });
  return {
    topic: 'roles',
    resources: [resourceRule(rbacGroup, ['roles'])],
    bindings: ownObjects,
    readsRules: 'false',
    findings: bind(
      'before',
      `(${isCreate} || dyn(oldObject).?rules.orValue(null) == null ? [] : dyn(oldObject).rules)`,
      cel`(dyn(object).?rules.orValue(null) == null ? [] : dyn(object).rules).transformList(i, rule,
        'bind' in rule.verbs && ${covers('apiGroups', rbacGroup)} && ${covers('resources', 'clusterroles')}
        && !(rule in before), ${report})`,
    ),
    unless: isAdministrator,
  };
}
