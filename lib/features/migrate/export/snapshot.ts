// All that an export reads from a cluster that Capsule runs.
import {labelKeys} from '../../../compiler/format/keys.js';
import {allClassKinds, classKinds} from '../../../compiler/model/classes.js';
import {missingKinds, replicationKinds} from '../../../compiler/model/field-table.js';
import type {CapsuleConfiguration, Replication, Tenant} from '../../../compiler/model/types.js';
import {ignoreStatus} from '../../../kube/client/api-error.js';
import type {Client} from '../../../kube/client/client.js';
import {isKind, kinds} from '../../../kube/core/kinds.js';
import {identityOf, type KubeObject, type TypeMeta} from '../../../kube/core/object.js';
import {findOperator} from '../../../tenancy/capsule-operator.js';
import {CannotTell} from '../../../util/errors.js';
import {capsuleTenantOf} from '../adopt/capsule-objects.js';
import {findSources, type LiveSource} from './sources.js';

export type CapsuleSnapshot = {
  release: string;
  configuration: CapsuleConfiguration | undefined;
  tenants: Tenant[];
  owners: KubeObject[];
  /** Those of a tenant. */
  namespaces: KubeObject[];
  /** Those in a tenant's namespace with a promotion label. */
  accounts: KubeObject[];
  classes: KubeObject[];
  replications: Replication[];
  sources: LiveSource[];
  /** Whether the values of Secrets may be written. */
  withSecrets: boolean;
  quotas: KubeObject[];
  /** Objects of Capsule's kinds that we lack, apart from those that its operator makes for itself. */
  unsupported: KubeObject[];
};

export async function takeSnapshot(cluster: Client, withSecrets = false): Promise<CapsuleSnapshot> {
  const [{release}, {runner, workloads}] = await Promise.all([cluster.version(), findOperator(cluster)]);
  if (runner === 'none')
    throw new CannotTell(
      'this cluster has no Tenant CRD, so there is nothing to export',
      'start a repository with kubectl capsule init',
    );
  if (runner === 'capsule-gitops')
    throw new CannotTell('capsule-gitops runs this cluster already: its Tenants are in your repository');

  const list = async <T extends KubeObject>(kind: TypeMeta, labelSelector?: string): Promise<T[]> =>
    ((await ignoreStatus([404], cluster.list<T>(kind, {labelSelector}))) ?? []).filter(
      ({metadata}) => !metadata.deletionTimestamp,
    );
  const listAll = async (all: TypeMeta[]): Promise<KubeObject[]> =>
    (await Promise.all(all.map(kind => list(kind)))).flat();

  const served = (
    await Promise.all(
      ['v1beta2', 'v1beta1'].map(version => cluster.discover(`capsule.clastix.io/${version}`)),
    )
  ).flatMap(found => found ?? []);
  if (!served.some(({apiVersion, kind}) => apiVersion === kinds.tenant.apiVersion && kind === 'Tenant'))
    throw new CannotTell(
      'this Capsule does not serve Tenants as v1beta2',
      'upgrade it to v0.2 or later first',
    );
  const lackingKinds = served.filter(
    ({kind}) => Object.hasOwn(missingKinds, kind) && kind !== 'QuantityLedger',
  );

  const [configurations, tenants, owners, allNamespaces, promoted, promotedOwners, classes, quotas, lacking] =
    await Promise.all([
      list<CapsuleConfiguration>(kinds.configuration),
      list<Tenant>(kinds.tenant),
      list(kinds.tenantOwner),
      list(kinds.namespace),
      list(kinds.serviceAccount, `${labelKeys.promote}=true`),
      list(kinds.serviceAccount, `${labelKeys.promoteOwner}=true`),
      listAll(allClassKinds.map(kind => classKinds[kind].type)),
      list(kinds.resourceQuota),
      listAll(lackingKinds),
    ]);

  const replications = (await listAll(
    served.filter(({kind}) => replicationKinds.includes(kind)),
  )) as Replication[];
  const args = workloads.flatMap(({spec}) =>
    spec.template.spec.containers.flatMap(container => container.args ?? []),
  );
  const inUse = /--configuration-name[= ](\S+)/.exec(args.join(' '))?.[1] ?? 'default';
  const namespaces = allNamespaces.filter(namespace => capsuleTenantOf(namespace) !== undefined);
  const names = new Set<string | undefined>(namespaces.map(({metadata}) => metadata.name));
  const accounts = new Map([...promoted, ...promotedOwners].map(account => [identityOf(account), account]));
  return {
    release,
    configuration: configurations.find(({metadata}) => metadata.name === inUse) ?? configurations[0],
    tenants,
    owners,
    namespaces,
    accounts: [...accounts.values()].filter(({metadata}) => names.has(metadata.namespace)),
    classes,
    replications,
    sources: await findSources(cluster, {replications, tenants, namespaces}, withSecrets),
    withSecrets,
    quotas,
    unsupported: lacking.filter(
      ({metadata}) => !metadata.ownerReferences?.some(owner => isKind(owner, kinds.tenant)),
    ),
  };
}
