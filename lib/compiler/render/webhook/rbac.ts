// What the webhook may do. docs/webhook.md gives the reason for each right.
import {isBinding} from '../../../kube/core/bindings.js';
import {builtInKinds, isKind, kinds, kindsDefinedIn} from '../../../kube/core/kinds.js';
import {groupOf, type KubeObject, rbacGroup} from '../../../kube/core/object.js';
import {likelyResources} from '../../../kube/core/plurals.js';
import type {PolicyRule} from '../../../kube/core/types.js';
import {sortedUnique} from '../../../util/text.js';
import {isListedKind} from '../../format/copies.js';
import {
  certificateSecret,
  hooksName,
  ownerRole,
  selfServiceRole,
  webhookName,
  webhookNamespace,
  webhookRole,
} from '../../format/names.js';
import {bindingsNamedBy} from '../../model/bindings.js';
import {classKinds} from '../../model/classes.js';
import type {Model, ResolvedTenant} from '../../model/types.js';
import {policyNames} from '../../policies/registry.js';
import {binding, clusterRole} from '../rbac.js';
import type {WebhookConfig} from './config.js';
import {webhookCopies} from './replications.js';

const name = webhookRole;
const read = ['get', 'list', 'watch'];
const keep = [...read, 'create', 'update', 'patch', 'delete'];

function rule(group: string, resources: string[], verbs: string[], resourceNames?: string[]): PolicyRule {
  return {apiGroups: [group], resources, verbs, ...(resourceNames && {resourceNames})};
}

/** Every ClusterRole that the Tenant binds, or would bind to an account that its rules promote. */
export function rolesNamedBy({owners, spec, gates}: ResolvedTenant): string[] {
  const permissions = (spec.rules ?? []).flatMap(rule => rule.permissions ?? []);

  const promotions = gates.rules ? permissions.flatMap(({promotions = []}) => promotions) : [];
  return sortedUnique([
    ...[...owners, ...promotions].flatMap(({clusterRoles = []}) => clusterRoles),
    ...bindingsNamedBy(spec).map(({clusterRoleName}) => clusterRoleName),
  ]);
}

function clusterRules({tenants, configuration, settings}: Model, config: WebhookConfig): PolicyRule[] {
  const admission = 'admissionregistration.k8s.io';
  const bound = sortedUnique([
    ownerRole,
    selfServiceRole,
    ...tenants.flatMap(rolesNamedBy),
    ...(tenants.some(({gates}) => gates.owner) ? configuration.promotionClusterRoles : []),
  ]);
  const policies = ['mutating', 'validating'].flatMap(type => [
    `${type}admissionpolicies`,
    `${type}admissionpolicybindings`,
  ]);
  const hooks = ['mutatingwebhookconfigurations', 'validatingwebhookconfigurations'];
  const audits = tenants.some(({spec}) => spec.rules?.some(({enforce}) => enforce?.action === 'audit'));
  return [
    rule('capsule.clastix.io', ['tenants'], [...read, 'update', 'patch']),
    rule('capsule.clastix.io', ['capsuleconfigurations', 'tenantowners'], read),
    rule('', ['namespaces', 'persistentvolumes'], [...read, 'patch']),
    rule('', ['serviceaccounts'], ['list', 'watch', 'patch']),
    rule('', ['limitranges', 'resourcequotas'], keep),
    rule('networking.k8s.io', ['networkpolicies'], keep),
    rule(rbacGroup, ['clusterrolebindings', 'clusterroles', 'rolebindings'], keep),
    rule(rbacGroup, ['clusterroles'], ['bind'], bound),
    // RBAC lets nobody write a role with a right that they lack, and the owners' listing roles hold these.
    rule('capsule-gitops', ['grants'], ['get']),
    rule(admission, policies, ['get', 'list'], policyNames(true)),
    rule(admission, ['validatingadmissionpolicybindings'], ['get']),
    rule(admission, hooks, settings.webhook.certificate === 'cert-manager' ? read : [...read, 'patch'], [
      hooksName,
    ]),
    ...(config.hostnames ? [rule('networking.k8s.io', ['ingresses'], read)] : []),
    ...config.classKinds.map(kind =>
      rule(groupOf(classKinds[kind].type.apiVersion), [classKinds[kind].type.resource], ['list', 'watch']),
    ),
    ...(audits ? [rule('', ['events'], ['create'])] : []),
  ];
}

/** RBAC lets nobody write a Role or a binding with a right that they lack, so those take more. */
function copyRules(model: Model, {copies}: WebhookConfig): PolicyRule[] {
  if (!copies) return [];
  const known = [...builtInKinds, ...kindsDefinedIn(model.repository.others.map(({value}) => value))];
  const roles = webhookCopies(model).flatMap(({content}) => (isBinding(content) ? content.roleRef : []));
  const bound = sortedUnique(roles.filter(({kind}) => kind === 'ClusterRole').map(role => role.name));
  return [
    ...copies.kinds
      .filter(type => !isListedKind(type))
      .map(type => {
        const resource = known.find(info => isKind(type, info))?.resource;
        const verbs = isKind(type, kinds.role) ? [...keep, 'escalate'] : keep;
        return rule(groupOf(type.apiVersion), resource ? [resource] : likelyResources(type.kind), verbs);
      }),
    ...(bound.length > 0 ? [rule(rbacGroup, ['clusterroles'], ['bind'], bound)] : []),
    ...(roles.some(({kind}) => kind === 'Role') ? [rule(rbacGroup, ['roles'], ['bind'])] : []),
  ];
}

function ownNamespaceRules({settings}: Model, {copies}: WebhookConfig): PolicyRule[] {
  const ownCertificate = settings.webhook.certificate !== 'cert-manager';
  return [
    rule('', ['configmaps'], [...read, 'create', 'update']),
    rule('coordination.k8s.io', ['leases'], ['create']),
    rule('coordination.k8s.io', ['leases'], ['get', 'update'], [webhookName]),
    ...(ownCertificate ? [rule('', ['secrets'], ['create'])] : []),
    rule('', ['secrets'], ownCertificate ? [...read, 'update'] : read, [certificateSecret]),
    ...(copies ? [rule('', ['secrets'], ['list', 'watch'])] : []),
  ];
}

export function webhookRbac(model: Model, config: WebhookConfig): KubeObject[] {
  const account = {name: webhookName, namespace: webhookNamespace};
  const subjects = [{kind: 'ServiceAccount', ...account}];
  const inOwnNamespace = {name, namespace: webhookNamespace};
  return [
    {apiVersion: 'v1', kind: 'ServiceAccount', metadata: account},
    clusterRole({name}, [...clusterRules(model, config), ...copyRules(model, config)]),
    binding({name}, name, subjects),
    {...clusterRole(inOwnNamespace, ownNamespaceRules(model, config)), kind: 'Role'},
    {...binding(inOwnNamespace, name, subjects), roleRef: {apiGroup: rbacGroup, kind: 'Role', name}},
  ];
}
