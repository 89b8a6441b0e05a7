// The parts of the model that belong to no tenant.
import {isKind} from '../../../kube/core/kinds.js';
import {namespaceSelectorsOf} from '../../../kube/core/network-policy.js';
import {groupOf, type KubeObject, namespaceNameLabel} from '../../../kube/core/object.js';
import {keysReadBy} from '../../../kube/core/selector.js';
import {compareText, sortedUnique} from '../../../util/text.js';
import {labelKeys} from '../../format/keys.js';
import {allClassKinds, classKinds, isDefaultClass} from '../classes.js';
import type {CapsuleConfigurationSpec} from '../generated/types.js';
import type {Configuration, Identity, LoadedRepository, Model, Tenant} from '../types.js';

export function configurationOf(spec: Partial<CapsuleConfigurationSpec> = {}): Configuration {
  const deleterRole = spec.rbac?.deleter || 'capsule-namespace-deleter';
  const provisionerRole = spec.rbac?.provisioner || 'capsule-namespace-provisioner';
  const identity = ({kind, name}: Identity): Identity => ({kind, name});
  return {
    administrators: (spec.administrators ?? []).map(identity),
    users: [
      ...(spec.users ?? []).map(identity),
      ...(spec.userNames ?? []).map(name => identity({kind: 'User', name})),
      ...(spec.userGroups ?? []).map(name => identity({kind: 'Group', name})),
    ],
    allowServiceAccountPromotion: spec.allowServiceAccountPromotion ?? false,
    forceTenantPrefix: spec.forceTenantPrefix ?? false,
    protectedNamespaceRegex: spec.protectedNamespaceRegex || undefined,
    administrationClusterRoles: spec.rbac?.administrationClusterRoles ?? ['admin', deleterRole],
    promotionClusterRoles: spec.rbac?.promotionClusterRoles ?? [provisionerRole, deleterRole],
    deleterRole,
    provisionerRole,
  };
}

export function classesOf({
  others,
  settings,
  liveDefaults,
}: LoadedRepository): Pick<Model, 'classes' | 'classDefaults'> {
  const classes: Model['classes'] = {
    storage: [],
    ingress: [],
    priority: [],
    runtime: [],
    gateway: [],
    device: [],
  };
  const classDefaults: Model['classDefaults'] = {};
  for (const {value} of others) {
    const kind = allClassKinds.find(each => isKind(value, classKinds[each].type));
    if (!kind) continue;
    const {name, labels = {}} = value.metadata;
    classes[kind].push({name, labels});
    if (isDefaultClass(value)) classDefaults[kind] ??= name;
  }
  const stated: Record<string, string | undefined> = {...settings.clusterDefaults};
  const live: Record<string, string | undefined> = {...liveDefaults};
  for (const kind of allClassKinds) {
    classes[kind].sort((a, b) => compareText(a.name, b.name));
    const name = stated[`${kind}Class`] ?? classDefaults[kind] ?? live[`${kind}Class`];
    if (name) classDefaults[kind] = name;
  }
  return {classes, classDefaults};
}

/** The Namespace labels that NetworkPolicies select by, apart from those that nobody can choose. */
export function networkLabelsOf(tenants: readonly Tenant[], others: readonly KubeObject[] = []): string[] {
  const policies = [
    ...tenants.flatMap(({spec}) => spec?.networkPolicies?.items ?? []),
    ...others
      .filter(({apiVersion, kind}) => kind === 'NetworkPolicy' && groupOf(apiVersion) === 'networking.k8s.io')
      .map(({spec}) => spec ?? {}),
  ];
  return sortedUnique(policies.flatMap(namespaceSelectorsOf).flatMap(keysReadBy)).filter(
    key => key !== namespaceNameLabel && key !== labelKeys.capsuleTenant,
  );
}
