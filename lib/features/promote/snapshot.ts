// Reads what a promotion depends on: the tenant, its namespaces and their bindings.
import {isRunByCapsule, tenantOf} from '../../compiler/format/ownership.js';
import {decodeTenantSettings} from '../../compiler/format/tenant-settings.js';
import {withRenderedStatus} from '../../compiler/format/tenant-status.js';
import type {LiveTenant} from '../../compiler/model/types.js';
import {hasStatus, ignoreStatus} from '../../kube/client/api-error.js';
import {refTo} from '../../kube/client/client.js';
import type {Cluster} from '../../kube/client/connect.js';
import {kinds} from '../../kube/core/kinds.js';
import type {KubeObject} from '../../kube/core/object.js';
import type {AccountName} from '../../kube/core/subjects.js';
import {bindingsIn} from '../../tenancy/bindings.js';
import {getNamespaces, getTenants} from '../../tenancy/namespaces.js';
import {readCallerRights, requireTenancy} from '../../tenancy/rights.js';
import {inParallel} from '../../util/async.js';
import {Refusal} from '../../util/errors.js';
import {shellWord} from '../../util/terminal.js';
import {sortedUnique} from '../../util/text.js';
import {findNamespace, type LiveAccount, type TenantSnapshot} from './status.js';

export async function readTenantSnapshot(
  cluster: Cluster,
  name: string,
  tenant: LiveTenant | undefined,
  namespaces: KubeObject[],
): Promise<TenantSnapshot> {
  const capsule = namespaces.length > 0 && namespaces.every(isRunByCapsule);
  const settings = tenant && !capsule ? decodeTenantSettings(tenant) : undefined;
  const mechanism = capsule ? 'capsule' : settings?.webhook ? 'webhook' : 'slots';
  // A namespace that is being deleted loses its bindings, the caller's own among them.
  const lasting = namespaces.filter(({metadata}) => !metadata.deletionTimestamp);
  return withFreshBindings(cluster, {
    name,
    mechanism,
    tenant,
    settings,
    namespaces: lasting,
    bindings: [],
    hidden: [],
  });
}

export async function withFreshBindings(cluster: Cluster, snapshot: TenantSnapshot): Promise<TenantSnapshot> {
  const names = snapshot.namespaces.map(({metadata}) => metadata.name);
  const lists = await inParallel(names, name => bindingsIn(cluster, name));
  return {
    ...snapshot,
    bindings: lists.flatMap(list => list ?? []),
    hidden: names.filter((_, index) => !lists[index]),
  };
}

export async function readAccount(
  cluster: Cluster,
  snapshot: TenantSnapshot,
  {namespace, name}: AccountName,
): Promise<LiveAccount> {
  // Once its namespace is gone, so is the right to ask for it.
  if (!findNamespace(snapshot, namespace)) return {namespace, name, object: undefined};
  return {namespace, name, object: await cluster.find(refTo(kinds.serviceAccount, name, namespace))};
}

/** The tenant of a namespace, for one of its owners. The namespace itself may be gone. */
export async function snapshotOfNamespace(cluster: Cluster, namespace: string): Promise<TenantSnapshot> {
  let namespaceObject: KubeObject | undefined;
  try {
    namespaceObject = await cluster.find(refTo(kinds.namespace, namespace));
  } catch (error) {
    if (!hasStatus(error, 403)) throw error;
    await requireTenancy(cluster);
    throw new Refusal(
      `you (${(await cluster.whoAmI()).username}) are no owner of namespace "${namespace}", or it does not exist`,
      'name one of yours with -n; "kubectl capsule list namespaces" shows them',
    );
  }

  const name = namespaceObject ? tenantOf(namespaceObject) : await formerTenantOf(cluster, namespace);
  if (name === undefined) {
    await requireTenancy(cluster);
    throw new Refusal(
      `namespace "${namespace}" ${namespaceObject ? 'belongs to no tenant' : 'does not exist'}`,
      'name the namespace of the account with -n; "kubectl capsule list namespaces" shows yours',
    );
  }

  // Capsule lets no owner read the Tenant, and judges the caller itself when the label is set.
  const ours = !namespaceObject || !isRunByCapsule(namespaceObject);
  const tenant = await (ours
    ? ownTenant(cluster, name)
    : ignoreStatus([403], cluster.find<LiveTenant>(refTo(kinds.tenant, name))));
  const others = (tenant?.status?.namespaces ?? []).filter(other => other !== namespace);
  const siblings = (await getNamespaces(cluster, sortedUnique(others))).filter(
    other => tenantOf(other) === name,
  );
  return readTenantSnapshot(
    cluster,
    name,
    tenant,
    namespaceObject ? [namespaceObject, ...siblings] : siblings,
  );
}

async function formerTenantOf(cluster: Cluster, namespace: string): Promise<string | undefined> {
  const tenants = await getTenants(cluster, await readCallerRights(cluster));
  return tenants.find(({status}) => status?.namespaces?.includes(namespace))?.metadata.name;
}

async function ownTenant(cluster: Cluster, name: string): Promise<LiveTenant> {
  try {
    return withRenderedStatus(await cluster.get<LiveTenant>(refTo(kinds.tenant, name)));
  } catch (error) {
    if (hasStatus(error, 404))
      throw new Refusal(`tenant "${name}" no longer exists, and its promotions went with it`);
    if (!hasStatus(error, 403)) throw error;
    throw new Refusal(
      `you (${(await cluster.whoAmI()).username}) are no owner of tenant "${name}", and only owners promote and demote`,
      `ask an owner, or propose it with --git DIR; "kubectl capsule describe tenant ${shellWord(name)}" shows your roles`,
    );
  }
}
