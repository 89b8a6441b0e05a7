// The columns of `list`.
import {annotationKeys, labelKeys} from '../../compiler/format/keys.js';
import {isRunByCapsule} from '../../compiler/format/ownership.js';
import {kinds} from '../../kube/core/kinds.js';
import {type Cordon, formatCordon, isCordonedByGit} from '../../tenancy/cordons.js';
import type {TenantNamespace} from '../../tenancy/namespaces.js';
import type {CallerRights} from '../../tenancy/rights.js';
import {isCordoned, type VisibleTenant} from '../../tenancy/tenants.js';
import {groupBy} from '../../util/group-by.js';
import type {Listing} from '../../util/output.js';
import {formatAge} from '../../util/table.js';
import {sortedUnique} from '../../util/text.js';
import type {PromotedAccount} from '../promote/find.js';

const unknown = '<unknown>';

/** Every owner holds this by default, so it would only widen the column. */
const deleterRole = 'capsule-namespace-deleter';

export function formatCallerRoles(
  namespaces: TenantNamespace[],
  {administrator}: CallerRights,
  all = false,
): string {
  if (administrator) return 'administrator';
  if (namespaces.some(({roles}) => !roles)) return unknown;
  const roles = sortedUnique(namespaces.flatMap(each => each.roles ?? []));
  return (all || roles.length === 1 ? roles : roles.filter(role => role !== deleterRole)).join(',');
}

export function namespaceState({namespace}: TenantNamespace, cordon: Cordon | undefined): string {
  if (namespace.metadata.deletionTimestamp) return 'Terminating';
  return cordon || isCordonedByGit(namespace) ? 'Cordoned' : 'Active';
}

export function namespaceOrigin({namespace}: TenantNamespace): string {
  if (isRunByCapsule(namespace)) return 'capsule';
  return namespace.metadata.labels?.[labelKeys.managedBy] === 'webhook' ? 'self-service' : 'git';
}

export function tenantState(view: VisibleTenant): string {
  return view.tenant?.metadata.deletionTimestamp ? 'Terminating' : isCordoned(view) ? 'Cordoned' : 'Active';
}

export function namespaceListing(
  rights: CallerRights,
  cordons: Map<string, Cordon>,
  wide: boolean,
): Listing<TenantNamespace> {
  return {
    columns: [
      {header: 'NAME', cell: ({namespace}) => namespace.metadata.name},
      {header: 'TENANT', cell: ({tenant}) => tenant},
      {header: 'ROLE', cell: each => formatCallerRoles([each], rights, wide)},
      {header: 'STATUS', cell: each => namespaceState(each, cordons.get(each.tenant))},
      {header: 'AGE', cell: ({namespace}) => formatAge(namespace.metadata.creationTimestamp)},
      {header: 'ORIGIN', cell: namespaceOrigin, wide: true},
    ],
    name: ({namespace}) => `namespace/${namespace.metadata.name}`,
    item: ({namespace}) => ({...namespace, metadata: {...namespace.metadata, managedFields: undefined}}),
  };
}

/** The last column is there only while some tenant is cordoned on the cluster. */
export function tenantListing(
  rights: CallerRights,
  views: VisibleTenant[],
  wide: boolean,
): Listing<VisibleTenant> {
  const namespacesOf = ({tenant, namespaces}: VisibleTenant): string[] =>
    tenant?.status?.namespaces ?? namespaces.map(({namespace}) => namespace.metadata.name);
  const isOwner = ({name}: VisibleTenant): boolean => !rights.administrator && rights.tenants.includes(name);
  return {
    columns: [
      {header: 'NAME', cell: ({name}) => name},
      {
        header: 'ROLE',
        cell: view => (isOwner(view) ? 'owner' : formatCallerRoles(view.namespaces, rights, wide)),
      },
      {header: 'STATUS', cell: tenantState},
      {header: 'NAMESPACES', cell: view => String(namespacesOf(view).length)},
      {header: 'AGE', cell: ({tenant}) => formatAge(tenant?.metadata.creationTimestamp)},
      {
        header: 'OWNERS',
        cell: ({tenant}) =>
          tenant ? (tenant.status?.owners ?? []).map(({name}) => name).join(',') : unknown,
        wide: true,
      },
      {
        header: 'SOURCE',
        cell: ({tenant, namespaces}) =>
          (tenant ?? namespaces[0]?.namespace)?.metadata.annotations?.[annotationKeys.source] ?? '',
        wide: true,
      },
      ...(views.some(({cordon}) => cordon)
        ? [{header: 'CORDON', cell: ({cordon}: VisibleTenant) => (cordon ? formatCordon(cordon) : '')}]
        : []),
    ],
    name: ({name}) => `tenant.capsule.clastix.io/${name}`,
    item(view) {
      const {name, tenant, cordon} = view;
      const inForce = {state: tenantState(view), cordon: cordon && {by: cordon.by, at: cordon.at}};
      return tenant
        ? {
            ...tenant,
            metadata: {...tenant.metadata, managedFields: undefined},
            status: {...tenant.status, ...inForce},
          }
        : {
            apiVersion: kinds.tenant.apiVersion,
            kind: 'Tenant',
            metadata: {name},
            status: {...inForce, namespaces: namespacesOf(view)},
          };
    },
  };
}

export const promotionListing: Listing<PromotedAccount> = {
  columns: [
    {header: 'NAMESPACE', cell: ({namespace}) => namespace},
    {header: 'NAME', cell: ({name}) => name},
    {header: 'PROMOTION', cell: ({promotion}) => promotion},
    {header: 'ROLES', cell: row => formatHeld(row, 'role')},
    {header: 'TARGETS', cell: row => formatHeld(row, 'namespace')},
    {header: 'STATUS', cell: ({status}) => status},
    {header: 'TENANT', cell: ({tenant}) => tenant, wide: true},
    {header: 'VIA', cell: ({via}) => via, wide: true},
  ],
  name: ({name}) => `serviceaccount/${name}`,
  item: ({labels, advice, ...promotion}) => promotion,
};

function formatHeld({held, status}: PromotedAccount, part: 'role' | 'namespace'): string {
  return status === 'Unknown' ? unknown : sortedUnique(held.map(right => right[part])).join(',');
}

/** A row of the table says that each of its roles holds in each of its targets, so some promotions need several. */
export function tableRowsOf(promotion: PromotedAccount): PromotedAccount[] {
  const byRole = groupBy(promotion.held, ({role}) => role);
  const byTargets = groupBy(byRole.values(), rights => rights.map(({namespace}) => namespace).join());
  return byTargets.size === 0
    ? [promotion]
    : [...byTargets.values()].map(groups => ({...promotion, held: groups.flat()}));
}
