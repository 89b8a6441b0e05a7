// Reading what `describe` shows, with whatever rights the caller has.
import {annotationKeys} from '../../compiler/format/keys.js';
import {isRunByCapsule} from '../../compiler/format/ownership.js';
import {isKnownFormat, knownFormats} from '../../compiler/format/versions.js';
import {hasStatus, ignoreStatus} from '../../kube/client/api-error.js';
import {refTo} from '../../kube/client/client.js';
import type {Cluster} from '../../kube/client/connect.js';
import {kinds} from '../../kube/core/kinds.js';
import type {KubeObject, TypeMeta} from '../../kube/core/object.js';
import type {NetworkPolicy, ResourceQuota} from '../../kube/core/types.js';
import {findCordons} from '../../tenancy/cordons.js';
import {
  getTenants,
  type TenantNamespace,
  tenantNamespacesOf,
  withRolesFromBindings,
} from '../../tenancy/namespaces.js';
import {readCallerRights, requireTenancy} from '../../tenancy/rights.js';
import {findTenants, isEdited, type VisibleTenant, warningsAbout} from '../../tenancy/tenants.js';
import {inParallel} from '../../util/async.js';
import {CannotTell, Refusal} from '../../util/errors.js';
import {orList} from '../../util/text.js';
import type {Page, Screen} from './layout.js';
import {type Contents, type Listed, namespacePage, tenantPage} from './pages.js';

export type Description = {page: Page; unseen: string[]; warnings: string[]};

/** With no name: the caller's only tenant, or that of the current namespace. */
export async function describeTenant(
  cluster: Cluster,
  name: string | undefined,
  screen: Screen,
): Promise<Description> {
  const rights = await readCallerRights(cluster);
  const {views, unseen} = await findTenants(cluster, rights, name);
  const isCurrent = ({namespaces}: VisibleTenant): boolean =>
    namespaces.some(({namespace}) => namespace.metadata.name === cluster.namespace);
  const view = views.length === 1 ? views[0] : views.find(isCurrent);
  if (!view) {
    if (views.length > 1)
      throw new CannotTell(
        `you are in ${views.length} tenants`,
        'name one; "kubectl capsule list tenants" shows them',
      );
    if (name === undefined) throw new Refusal('no tenant of yours was found', unseen[0]);
    if (rights.administrator) throw new Refusal(`there is no tenant "${name}"`);
    throw new CannotTell(
      `you are not in tenant "${name}", or it does not exist`,
      unseen[0] ?? '"kubectl capsule list tenants" shows yours',
    );
  }

  const {contents, hidden} = await contentsOf(cluster, view.namespaces);
  const rest = view.namespaces.some(({namespace}) => isRunByCapsule(namespace))
    ? capsuleHides(view.name)
    : `only owners read tenant "${view.name}" itself; for its rules, describe one of your namespaces`;
  return {
    page: tenantPage(
      {...view, ...contents, tenant: isEdited(view) ? undefined : view.tenant, rights},
      screen,
    ),
    warnings: warningsAbout(view),
    unseen: [...unseen, ...(view.tenant ? [] : [rest]), ...hidden],
  };
}

export async function describeNamespace(
  cluster: Cluster,
  name: string,
  screen: Screen,
): Promise<Description> {
  const [rights, namespace] = await Promise.all([readCallerRights(cluster), readNamespace(cluster, name)]);
  const granted = tenantNamespacesOf([namespace], rights);
  const known = rights.administrator || rights.namespaces.includes(name);
  const [visible] = known ? granted : await withRolesFromBindings(cluster, granted);
  if (!visible) {
    await requireTenancy(cluster);
    throw new Refusal(
      `namespace "${name}" belongs to no tenant`,
      'name one of yours; "kubectl capsule list namespaces" shows them',
    );
  }
  const format = namespace.metadata.annotations?.[annotationKeys.format];
  if (format !== undefined && !isKnownFormat(format)) {
    throw new CannotTell(
      `the rules of namespace "${name}" are in format ${format}, and this program reads format ${orList(knownFormats)}`,
      'use the release that rendered the cluster',
    );
  }

  const [cordons, [tenant], {contents, hidden}] = await Promise.all([
    findCordons(cluster, rights),
    getTenants(cluster, rights, visible.tenant),
    contentsOf(cluster, [visible]),
  ]);
  const view = {name: visible.tenant, tenant, namespaces: [visible], cordon: cordons.get(visible.tenant)};
  return {
    page: namespacePage(
      {...view, ...contents, tenant: isEdited(view) ? undefined : tenant, rights},
      visible,
      screen,
    ),
    warnings: warningsAbout(view),
    unseen: [...(!tenant && isRunByCapsule(namespace) ? [capsuleHides(visible.tenant)] : []), ...hidden],
  };
}

function capsuleHides(tenant: string): string {
  return `Capsule does not let you read tenant "${tenant}", so its owners and rules are not shown`;
}

async function readNamespace(cluster: Cluster, name: string): Promise<KubeObject> {
  try {
    return await cluster.get(refTo(kinds.namespace, name));
  } catch (error) {
    if (!hasStatus(error, 403, 404)) throw error;
    await requireTenancy(cluster);
    const fix = '"kubectl capsule list namespaces" shows yours';
    if (error.status === 404) throw new Refusal(`there is no namespace "${name}"`, fix);
    throw new CannotTell(`you may not read namespace "${name}", or it does not exist`, fix);
  }
}

async function contentsOf(
  cluster: Cluster,
  namespaces: TenantNamespace[],
): Promise<{contents: Contents; hidden: string[]}> {
  const names = namespaces.map(({namespace}) => namespace.metadata.name);
  const listAll = async <T>(kind: TypeMeta): Promise<Listed<T>> => {
    const lists = await inParallel(names, namespace =>
      ignoreStatus([403], cluster.list<T>(kind, {namespace})),
    );
    return {items: lists.flatMap(list => list ?? []), readable: names.filter((_, index) => lists[index])};
  };
  const hiddenOf = (what: string, {readable}: Listed<unknown>): string[] => {
    const closed = names.filter(name => !readable.includes(name));
    return closed.length > 0 ? [`you may not read ${what} in ${closed.join(', ')}`] : [];
  };
  const [quotas, networkPolicies] = await Promise.all([
    listAll<ResourceQuota>(kinds.resourceQuota),
    listAll<NetworkPolicy>(kinds.networkPolicy),
  ]);
  return {
    contents: {quotas, networkPolicies},
    hidden: [...hiddenOf('the quota', quotas), ...hiddenOf('the network policies', networkPolicies)],
  };
}
