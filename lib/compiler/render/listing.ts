// The grants behind `list namespaces` and the proxy: rights by name, which a SelfSubjectRulesReview then lists.
import {type KubeObject, rbacGroup} from '../../kube/core/object.js';
import {subjectKey} from '../../kube/core/subjects.js';
import type {PolicyRule, Subject} from '../../kube/core/types.js';
import {addTo} from '../../util/group-by.js';
import {compareText, sortedUnique} from '../../util/text.js';
import {grantsRule} from '../format/grants.js';
import {hashOf} from '../format/hash.js';
import type {Writer} from '../format/keys.js';
import {cordonBindingName, deletionRoleName, tenantRoleName} from '../format/names.js';
import type {Model, ResolvedTenant} from '../model/types.js';
import {policyNames} from '../policies/registry.js';
import type {BindingContent} from './access.js';
import {objectMeta, tenantLabels} from './metadata.js';
import {binding, clusterRole, subjectOf} from './rbac.js';

const admissionGroup = 'admissionregistration.k8s.io';

/** What one writer grants in a namespace. */
export type NamespaceAccess = {namespace: string; grants: BindingContent[]; owners: Subject[]};

type Member = {subject: Subject; owner: boolean; namespaces: Set<string>; roles: Map<string, Set<string>>};

/** A ClusterRole and its binding for each set of subjects who hold the same roles in the same namespaces. */
export function listingObjects(
  tenant: ResolvedTenant,
  access: readonly NamespaceAccess[],
  owners: {subjects: readonly Subject[]; rules: PolicyRule[]},
  writer: Writer,
): KubeObject[] {
  const groups = new Map<string, Member[]>();
  for (const member of membersOf(access, owners.subjects)) {
    // "*" keeps the name as it is when a namespace is added to a tenant whose members are bound in all.
    const namespaceList = (names: Set<string>): string =>
      names.size === access.length ? '*' : [...names].join();
    const roles = [...member.roles].sort(([a], [b]) => compareText(a, b));
    const hash = hashOf(roles.flatMap(([role, names]) => [role, namespaceList(names)]));
    const group = `${writer === 'git' ? '' : 'live-'}${member.owner ? 'owners' : 'members'}`;
    addTo(groups, tenantRoleName(tenant.name, group, hash), member);
  }

  return [...groups].flatMap(([name, members]) => {
    const [{owner, namespaces, roles}] = members as [Member];
    const grants = [...roles].flatMap(([role, names]) =>
      [...names].map(namespace => ({tenant: tenant.name, namespace, role})),
    );
    const rules = [
      ...namespaceRules(sortedUnique(namespaces)),
      ...(grants.length > 0 ? [grantsRule(grants)] : []),
      ...readByName(admissionGroup, ['validatingadmissionpolicybindings'], [cordonBindingName(tenant.name)]),
      ...(owner ? owners.rules : []),
    ];
    const metadata = objectMeta(name, undefined, tenantLabels(tenant.name, writer));
    const subjects = members.map(({subject}) => subject);
    return [clusterRole(metadata, rules), binding(metadata, name, subjects)];
  });
}

/** The owners' right to see one self-service namespace, apart from the others so that it can outlive it. */
export function deletionObjects(tenant: ResolvedTenant, namespace: string): KubeObject[] {
  if (tenant.owners.length === 0) return [];
  const name = deletionRoleName(tenant.name, namespace);
  const metadata = objectMeta(name, undefined, tenantLabels(tenant.name, 'webhook'));
  return [
    clusterRole(metadata, namespaceRules([namespace])),
    binding(metadata, name, tenant.owners.map(subjectOf)),
  ];
}

/** A list or a watch by name is one with a field selector. `kubectl delete` waits with both. */
function namespaceRules(names: string[]): PolicyRule[] {
  return readByName('', ['namespaces'], names, ['get', 'list', 'watch']);
}

function membersOf(access: readonly NamespaceAccess[], owners: readonly Subject[]): Member[] {
  const members = new Map<string, Member>();
  const memberFor = (subject: Subject): Member => {
    const key = subjectKey(subject);
    const member = members.get(key) ?? {subject, owner: false, namespaces: new Set(), roles: new Map()};
    members.set(key, member);
    return member;
  };

  for (const subject of owners) memberFor(subject).owner = true;
  for (const {namespace, grants, owners: patchers} of access) {
    for (const subject of patchers) memberFor(subject).namespaces.add(namespace);
    for (const {role, subjects} of grants) {
      for (const subject of subjects) {
        // In a RoleBinding, an account with no namespace is one of the binding's own.
        const member = memberFor(
          subject.kind === 'ServiceAccount'
            ? {...subject, namespace: subject.namespace ?? namespace}
            : subject,
        );
        member.namespaces.add(namespace);
        member.roles.set(role, (member.roles.get(role) ?? new Set<string>()).add(namespace));
      }
    }
  }
  return [...members].sort(([a], [b]) => compareText(a, b)).map(([, member]) => member);
}

/** What owners read to understand their tenant: the Tenant, the configuration, the policies, promotion's roles. */
export function ownerRules(model: Model, tenant: ResolvedTenant): PolicyRule[] {
  const configuration = model.repository.configuration?.value.metadata.name;
  const promotions = (tenant.spec.rules ?? []).flatMap(rule => rule.permissions?.promotions ?? []);
  const promotionRoles = sortedUnique([
    ...(tenant.gates.rules ? promotions.flatMap(({clusterRoles = []}) => clusterRoles) : []),
    ...(tenant.gates.owner ? model.configuration.promotionClusterRoles : []),
  ]);
  const policyResources = ['mutating', 'validating'].flatMap(type => [
    `${type}admissionpolicies`,
    `${type}admissionpolicybindings`,
  ]);
  return [
    ...readByName('capsule.clastix.io', ['tenants'], [tenant.name]),
    ...readByName('capsule.clastix.io', ['capsuleconfigurations'], configuration ? [configuration] : []),
    // A list by name is one with a field selector on metadata.name.
    ...readByName(admissionGroup, policyResources, policyNames(model.settings.webhook.enabled), [
      'get',
      'list',
    ]),
    ...readByName(rbacGroup, ['clusterroles'], promotionRoles),
  ];
}

/** No rule for no names: RBAC reads an empty list as every name. */
function readByName(
  group: string,
  resources: string[],
  resourceNames: string[],
  verbs = ['get'],
): PolicyRule[] {
  return resourceNames.length === 0 ? [] : [{apiGroups: [group], resources, verbs, resourceNames}];
}
