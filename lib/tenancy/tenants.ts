import type {LiveTenant} from '../compiler/model/types.js';
import type {Cluster} from '../kube/client/connect.js';
import {groupBy} from '../util/group-by.js';
import {sortedUnique} from '../util/text.js';
import {findNamespaces, getTenants, type TenantNamespace} from './namespaces.js';
import type {CallerRights} from './rights.js';

/** A tenant as far as the caller can see it. Only owners and administrators read the Tenant itself. */
export type VisibleTenant = {name: string; tenant: LiveTenant | undefined; namespaces: TenantNamespace[]};

export async function findTenants(
  cluster: Cluster,
  rights: CallerRights,
  only?: string,
): Promise<{views: VisibleTenant[]; unseen: string[]}> {
  const [tenants, {namespaces, unseen}] = await Promise.all([
    getTenants(cluster, rights, only),
    findNamespaces(cluster, rights, only),
  ]);
  const tenantsByName = new Map(tenants.map(tenant => [tenant.metadata.name, tenant]));
  const namespacesByTenant = groupBy(namespaces, ({tenant}) => tenant);
  const views = sortedUnique([...tenantsByName.keys(), ...namespacesByTenant.keys()]).map(name => ({
    name,
    tenant: tenantsByName.get(name),
    namespaces: namespacesByTenant.get(name) ?? [],
  }));
  return {views, unseen};
}
