// The parts of the model that belong to no tenant.
import {groupOf, type KubeObject} from '../../../kube/core/object.js';
import {keysReadBy, type LabelSelector} from '../../../kube/core/selector.js';
import {compareText, sortedUnique} from '../../../util/text.js';
import {labelKeys} from '../../format/keys.js';
import type {CapsuleConfigurationSpec} from '../generated/types.js';
import type {ClassKind, Configuration, Identity, LoadedRepository, Model, Tenant} from '../types.js';

export const namespaceNameLabel = 'kubernetes.io/metadata.name';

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

const classKinds = new Map<string, ClassKind>([
  ['storage.k8s.io/StorageClass', 'storage'],
  ['networking.k8s.io/IngressClass', 'ingress'],
  ['scheduling.k8s.io/PriorityClass', 'priority'],
  ['node.k8s.io/RuntimeClass', 'runtime'],
  ['gateway.networking.k8s.io/GatewayClass', 'gateway'],
  ['resource.k8s.io/DeviceClass', 'device'],
]);

const defaultMarks = [
  'storageclass.kubernetes.io/is-default-class',
  'storageclass.beta.kubernetes.io/is-default-class',
  'ingressclass.kubernetes.io/is-default-class',
];

export function classesOf({others, settings}: LoadedRepository): Pick<Model, 'classes' | 'classDefaults'> {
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
    const kind = classKinds.get(`${groupOf(value.apiVersion)}/${value.kind}`);
    if (!kind) continue;
    const {name, labels = {}, annotations = {}} = value.metadata;
    classes[kind].push({name, labels});
    if (value['globalDefault'] === true || defaultMarks.some(key => annotations[key] === 'true'))
      classDefaults[kind] ??= name;
  }
  const stated: Record<string, string | undefined> = {...settings.clusterDefaults};
  for (const kind of classKinds.values()) {
    classes[kind].sort((a, b) => compareText(a.name, b.name));
    const name = stated[`${kind}Class`];
    if (name) classDefaults[kind] = name;
  }
  return {classes, classDefaults};
}

type Peer = {namespaceSelector?: LabelSelector};
type Peers = {ingress?: {from?: Peer[]}[]; egress?: {to?: Peer[]}[]};

/** The Namespace labels that NetworkPolicies select by, apart from those that nobody can choose. */
export function networkLabelsOf(tenants: readonly Tenant[], others: readonly KubeObject[] = []): string[] {
  const policies = [
    ...tenants.flatMap(({spec}) => spec?.networkPolicies?.items ?? []),
    ...others
      .filter(({apiVersion, kind}) => kind === 'NetworkPolicy' && groupOf(apiVersion) === 'networking.k8s.io')
      .map(({spec}) => spec ?? {}),
  ] as Peers[];
  // Passed-through objects meet no schema, so a list may be anything.
  const list = <T>(items: T[] | undefined): T[] => (Array.isArray(items) ? items.filter(Boolean) : []);
  const keys = policies
    .flatMap(({ingress, egress}) => [
      ...list(ingress).flatMap(({from}) => list(from)),
      ...list(egress).flatMap(({to}) => list(to)),
    ])
    .flatMap(({namespaceSelector: selector}) =>
      keysReadBy({...selector, matchExpressions: list(selector?.matchExpressions)}),
    );
  return sortedUnique(keys).filter(key => key !== namespaceNameLabel && key !== labelKeys.capsuleTenant);
}
