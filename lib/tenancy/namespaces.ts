// Finding the caller's namespaces with no right to list them.
import {labelKeys} from '../compiler/format/keys.js';
import {tenantOf} from '../compiler/format/ownership.js';
import {withRenderedStatus} from '../compiler/format/tenant-status.js';
import type {LiveTenant} from '../compiler/model/types.js';
import {ignoreStatus} from '../kube/client/api-error.js';
import {refTo} from '../kube/client/client.js';
import type {Cluster} from '../kube/client/connect.js';
import {kinds} from '../kube/core/kinds.js';
import type {KubeObject} from '../kube/core/object.js';
import {inParallel} from '../util/async.js';
import {groupBy} from '../util/group-by.js';
import {compareText, sortedUnique} from '../util/text.js';
import {bindingsIn, bindsUser} from './bindings.js';
import {type CallerRights, requireTenancy} from './rights.js';

/** A namespace of a tenant, and the caller's ClusterRoles in it. */
export type TenantNamespace = {namespace: KubeObject; tenant: string; roles: string[] | undefined};

/** `unseen` says what the caller's rights hid. */
export type FoundNamespaces = {namespaces: TenantNamespace[]; unseen: string[]};

/** Past this many, reading each namespace's bindings for the caller's roles is not worth the wait. */
const mostRoleLookUps = 50;

/** Leaves out those that are gone or hidden. */
export async function getNamespaces(cluster: Cluster, names: readonly string[]): Promise<KubeObject[]> {
  const found = await inParallel(names, name =>
    ignoreStatus([403, 404], cluster.get(refTo(kinds.namespace, name))),
  );
  return found.filter(namespace => namespace !== undefined);
}

/** The Tenants that the caller may read, or just the one named. */
export async function getTenants(
  cluster: Cluster,
  rights: CallerRights,
  only?: string,
): Promise<LiveTenant[]> {
  if (rights.administrator && only === undefined)
    return (
      (await ignoreStatus([403, 404], cluster.list<LiveTenant>(kinds.tenant)))?.map(withRenderedStatus) ?? []
    );
  const found = await inParallel(only === undefined ? rights.tenants : [only], name =>
    ignoreStatus([403, 404], cluster.get<LiveTenant>(refTo(kinds.tenant, name))),
  );
  return found.filter(tenant => tenant !== undefined).map(withRenderedStatus);
}

/** Those of the namespaces that belong to a tenant, sorted, with the roles that we granted the caller. */
export function tenantNamespacesOf(namespaces: KubeObject[], {grants}: CallerRights): TenantNamespace[] {
  const granted = groupBy(grants, grant => grant.namespace);
  return namespaces
    .flatMap(namespace => {
      const tenant = tenantOf(namespace);
      const roles = sortedUnique(granted.get(namespace.metadata.name)?.map(({role}) => role) ?? []);
      return tenant === undefined ? [] : [{namespace, tenant, roles}];
    })
    .sort((a, b) => compareText(a.namespace.metadata.name, b.namespace.metadata.name));
}

/** The caller's namespaces by name, in one more round trip wherever we granted the access. */
export async function findNamespaces(
  cluster: Cluster,
  rights: CallerRights,
  tenant?: string,
): Promise<FoundNamespaces> {
  const granted = groupBy(rights.grants, grant => grant.namespace);
  const visibleAmong = (namespaces: KubeObject[]): TenantNamespace[] =>
    tenantNamespacesOf(namespaces, rights).filter(each => each.tenant === (tenant ?? each.tenant));

  const unlisted = rights.incomplete
    ? [
        'this list may be short, since an authorizer of the cluster does not list what it grants; name a namespace with -n',
      ]
    : [];

  if (!rights.administrator && rights.namespaces.length > 0) {
    const names = rights.namespaces.filter(
      name => tenant === undefined || (granted.get(name)?.some(grant => grant.tenant === tenant) ?? true),
    );
    const visible = visibleAmong(await getNamespaces(cluster, names));
    if (visible.length > 0 || granted.size > 0) return {namespaces: visible, unseen: unlisted};
  }

  // Administrators may list, and so may anyone through Capsule's proxy.
  const labelSelector = labelKeys.capsuleTenant + (tenant === undefined ? '' : `=${tenant}`);
  const listed = await ignoreStatus([403], cluster.list(kinds.namespace, {labelSelector}));
  if (rights.administrator && listed?.length) return {namespaces: visibleAmong(listed), unseen: []};

  const byCapsule = (await requireTenancy(cluster)) === 'capsule';
  const visible = visibleAmong(listed ?? (await guessNamespaces(cluster, rights)));
  const hidden = !listed && (visible.length > 0 || byCapsule);
  const why = byCapsule
    ? 'Capsule runs this cluster, and without its proxy it lets no owner list namespaces'
    : 'no Tenant names you';
  return {
    namespaces: await withRolesFromBindings(cluster, visible),
    unseen: hidden
      ? [`${why}, so you may have other namespaces than these; name one with -n`]
      : listed
        ? []
        : unlisted,
  };
}

async function guessNamespaces(cluster: Cluster, rights: CallerRights): Promise<KubeObject[]> {
  const named = (await getTenants(cluster, rights)).flatMap(({status}) => status?.namespaces ?? []);
  return getNamespaces(cluster, sortedUnique([cluster.namespace, ...named]));
}

export async function withRolesFromBindings(
  cluster: Cluster,
  visible: TenantNamespace[],
): Promise<TenantNamespace[]> {
  if (visible.length === 0 || visible.length > mostRoleLookUps)
    return visible.map(each => ({...each, roles: undefined}));
  const user = await cluster.whoAmI();
  return inParallel(visible, async each => {
    const bindings = await bindingsIn(cluster, each.namespace.metadata.name);
    const own = bindings?.filter(binding => bindsUser(binding, user));
    return {...each, roles: own && sortedUnique(own.map(({roleRef}) => roleRef.name))};
  });
}
