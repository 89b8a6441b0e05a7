import type {TenantStatus} from './generated/types.js';
import type {ResolvedTenant} from './types.js';

export function tenantStatus({spec, namespaces, owners, promotions}: ResolvedTenant): TenantStatus {
  return {
    state: spec.cordoned ? 'Cordoned' : 'Active',
    size: namespaces.length,
    ...(namespaces.length > 0 && {namespaces: namespaces.map(({name}) => name)}),
    ...(owners.length > 0 && {
      owners: owners.map(({kind, name, clusterRoles}) => ({kind, name, clusterRoles})),
    }),
    ...(promotions.length > 0 && {promotions}),
  };
}
