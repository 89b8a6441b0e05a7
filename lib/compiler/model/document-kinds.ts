// The kinds of document that a repository is made of. Any other Kubernetes object passes through as it is.

import type {KubeObject} from '../../kube/core/object.js';
import {labelKeys} from '../format/keys.js';
import type {Sourced} from '../source/objects.js';
import {FieldReporter} from './checks/field.js';
import {checkConfiguration, checkNamespace, checkTenantOwner} from './checks/other-kinds.js';
import {checkReplication} from './checks/replication.js';
import {checkTenant} from './checks/tenant.js';
import type {
  CapsuleConfigurationV1beta2,
  GlobalTenantResourceV1beta2,
  NamespaceV1,
  SettingsV1,
  TenantOwnerV1beta2,
  TenantResourceV1beta2,
  TenantV1beta2,
} from './generated/types.js';
import {checkSettings} from './load/settings.js';
import type {
  CapsuleConfiguration,
  LoadedRepository,
  Replication,
  Settings,
  Tenant,
  TenantOwner,
} from './types.js';

type DocumentKind = {
  /** Whether a repository has at most one, whatever its name. */
  isSingle: boolean;
  /** Reports what the schema cannot. A Capsule document has been converted to v1beta2 by then. */
  check(document: KubeObject, at: FieldReporter, settings: Settings): void;
  /** The tenant whose problems those of the document are. */
  tenantOf?(document: KubeObject): string | undefined;
};

type KindWithSchema = (
  | TenantV1beta2
  | TenantOwnerV1beta2
  | GlobalTenantResourceV1beta2
  | TenantResourceV1beta2
  | CapsuleConfigurationV1beta2
  | SettingsV1
  | NamespaceV1
)['kind'];

export const documentKinds = {
  Tenant: {
    isSingle: false,
    check: (document, at, settings) => checkTenant(document as Tenant, settings, at),
    tenantOf: ({metadata}) => metadata.name,
  },
  TenantOwner: {isSingle: false, check: (document, at) => checkTenantOwner(document as TenantOwner, at)},
  CapsuleConfiguration: {
    isSingle: true,
    check: (document, at) => checkConfiguration(document as CapsuleConfiguration, at),
  },
  GlobalTenantResource: {
    isSingle: false,
    check: (document, at) => checkReplication(document as Replication, at),
  },
  TenantResource: {isSingle: false, check: (document, at) => checkReplication(document as Replication, at)},
  Settings: {isSingle: true, check: (document, at) => checkSettings(document['spec'] ?? {}, at.in('spec'))},
  Namespace: {
    isSingle: false,
    check: checkNamespace,
    tenantOf: ({metadata}) => metadata.labels?.[labelKeys.capsuleTenant],
  },
} satisfies Record<KindWithSchema, DocumentKind>;

export function documentKindOf({kind}: {kind: string}): DocumentKind {
  return documentKinds[kind as KindWithSchema];
}

/** Every document of a repository that becomes an object on the cluster. */
export function documentsIn({
  configuration,
  tenants,
  tenantOwners,
  namespaces,
  others,
}: LoadedRepository): Sourced<KubeObject>[] {
  return [...(configuration ? [configuration] : []), ...tenants, ...tenantOwners, ...namespaces, ...others];
}
