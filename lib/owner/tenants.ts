import type {Cluster} from '../cluster/connect.js';
import {groupBy} from '../group.js';
import {sortedUnique} from '../kube/object.js';
import {findPlaces, getTenants, type LiveTenant, type Place} from './places.js';
import type {Rights} from './rights.js';

/** A tenant as far as the caller can see it. Only owners and administrators read the Tenant itself. */
export type TenantView = {name: string; tenant: LiveTenant | undefined; places: Place[]};

export async function findTenants(
  cluster: Cluster,
  rights: Rights,
  only?: string,
): Promise<{views: TenantView[]; unseen: string[]}> {
  const [tenants, {places, unseen}] = await Promise.all([
    getTenants(cluster, rights, only),
    findPlaces(cluster, rights, only),
  ]);
  const tenantsByName = new Map(tenants.map(tenant => [tenant.metadata.name, tenant]));
  const placesByTenant = groupBy(places, place => place.tenant);
  const views = sortedUnique([...tenantsByName.keys(), ...placesByTenant.keys()]).map(name => ({
    name,
    tenant: tenantsByName.get(name),
    places: placesByTenant.get(name) ?? [],
  }));
  return {views, unseen};
}
