import {isRunByCapsule, writerOf} from '../compiler/format/ownership.js';
import {isEditedByHand} from '../compiler/format/spec-digest.js';
import type {LiveTenant} from '../compiler/model/types.js';
import type {Cluster} from '../kube/client/connect.js';
import {kinds} from '../kube/core/kinds.js';
import {Refusal} from '../util/errors.js';
import {groupBy} from '../util/group-by.js';
import {nearest} from '../util/spelling.js';
import {sortedUnique} from '../util/text.js';
import {type Cordon, findCordons, isCordonedByGit} from './cordons.js';
import {findNamespaces, getTenants, type TenantNamespace} from './namespaces.js';
import type {CallerRights} from './rights.js';

/** A tenant as far as the caller can see it. Only owners and administrators read the Tenant itself. */
export type VisibleTenant = {
  name: string;
  tenant: LiveTenant | undefined;
  namespaces: TenantNamespace[];
  /** The one that `cordon` made on the cluster. */
  cordon: Cordon | undefined;
};

export async function findTenants(
  cluster: Cluster,
  rights: CallerRights,
  only?: string,
): Promise<{views: VisibleTenant[]; unseen: string[]}> {
  const [cordons, tenants, {namespaces, unseen}] = await Promise.all([
    findCordons(cluster, rights),
    getTenants(cluster, rights, only),
    findNamespaces(cluster, rights, only),
  ]);
  const tenantsByName = new Map(tenants.map(tenant => [tenant.metadata.name, tenant]));
  const namespacesByTenant = groupBy(namespaces, ({tenant}) => tenant);
  const views = sortedUnique([...tenantsByName.keys(), ...namespacesByTenant.keys()]).map(name => ({
    name,
    tenant: tenantsByName.get(name),
    namespaces: namespacesByTenant.get(name) ?? [],
    cordon: cordons.get(name),
  }));
  return {views, unseen};
}

/** For an administrator, who can tell a tenant that is missing from one that is hidden. */
export async function requireTenant(cluster: Cluster, name: string): Promise<void> {
  const names = (await cluster.list(kinds.tenant, {metadataOnly: true})).map(({metadata}) => metadata.name);
  if (names.includes(name)) return;
  const near = nearest(name, names);
  throw new Refusal(
    `there is no tenant "${name}"`,
    near ? `did you mean "${near}"?` : '"kubectl capsule list tenants" shows them',
  );
}

/** Whether the Tenant says something else than Git, whose namespaces then go by Git. Under Capsule the Tenant decides. */
export function isEdited({tenant, namespaces}: Pick<VisibleTenant, 'tenant' | 'namespaces'>): boolean {
  const isOurs = (tenant && writerOf(tenant)) ?? namespaces.some(({namespace}) => !isRunByCapsule(namespace));
  return Boolean(tenant && isOurs && isEditedByHand(tenant));
}

/** Only if every namespace that the caller sees refuses writes. The Tenant is asked only when it has none. */
export function isCordoned(view: VisibleTenant): boolean {
  const {tenant, namespaces, cordon} = view;
  if (cordon) return true;
  if (tenant && namespaces.every(({namespace}) => isRunByCapsule(namespace)))
    return tenant.spec.cordoned === true && !isEdited(view);
  return namespaces.length > 0 && namespaces.every(({namespace}) => isCordonedByGit(namespace));
}

/** Where the Tenant and what is in force part ways. */
export function warningsAbout(view: VisibleTenant): string[] {
  const open = view.namespaces.filter(({namespace}) => !isCordonedByGit(namespace));
  const isPartial = !isCordoned(view) && open.length < view.namespaces.length;
  return [
    ...(isEdited(view)
      ? [
          `Tenant "${view.name}" was edited on the cluster, which changes nothing in Git's namespaces; "describe" goes by the namespaces`,
        ]
      : []),
    ...(isPartial
      ? [
          `tenant "${view.name}" is frozen only in part, and still writes in ${open.map(({namespace}) => namespace.metadata.name).join(', ')}`,
        ]
      : []),
  ];
}
